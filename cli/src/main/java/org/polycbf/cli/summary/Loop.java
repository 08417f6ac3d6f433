package org.polycbf.cli.summary;

import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.number.Decimals;
import org.polycbf.internal.simulate.Noise;
import org.polycbf.internal.simulate.Sampling;

/** Words the period, the noise and the delay, of a claim or of a run. */
public final class Loop {
  private Loop() {}

  /** Adds what a claim is for, as rows and as facts. */
  static void claimed(Summary summary, Model model) {
    model
        .period()
        .ifPresent(
            period ->
                add(
                    summary,
                    period.value(),
                    noisy(model, Noise.sizes(model)),
                    "",
                    model.feedback().delay().value()));
  }

  /** Adds what a run had, as rows and as facts. */
  static void simulated(Summary summary, Model model, Sampling loop) {
    add(
        summary,
        loop.period(),
        noisy(model, loop.noise().sizes()),
        kind(loop.noise()),
        loop.delay());
  }

  /** Returns sentences for a picture's caption. */
  public static String caption(Model model, Sampling loop) {
    String held = "Inputs are held for " + seconds(loop.period());
    String late = loop.hasDelay() ? ", and act " + seconds(loop.delay()) + " late." : ".";
    String noise = " Noise: " + text(noisy(model, loop.noise().sizes())) + kind(loop.noise()) + ".";
    return held + late + (loop.hasNoise() ? noise : "");
  }

  private static void add(
      Summary summary, double period, Map<String, Double> noise, String kind, double delay) {
    summary.row("period", seconds(period)).put("period", period);
    if (!noise.isEmpty()) {
      summary.row("noise", text(noise) + kind).put("noise", noise);
    }
    if (delay > 0) {
      summary.row("delay", seconds(delay)).put("delay", delay);
    }
  }

  private static Map<String, Double> noisy(Model model, double[] sizes) {
    Map<String, Double> noisy = new LinkedHashMap<>();
    for (int i = 0; i < sizes.length; i++) {
      if (sizes[i] > 0) {
        noisy.put(model.states().get(i).name(), sizes[i]);
      }
    }
    return noisy;
  }

  /** Names the states of one size together, to keep a caption short. */
  private static String text(Map<String, Double> noise) {
    Map<Double, StringJoiner> groups = new LinkedHashMap<>();
    noise.forEach(
        (name, size) -> groups.computeIfAbsent(size, key -> new StringJoiner(", ")).add(name));
    return groups.entrySet().stream()
        .map(group -> group.getValue() + " within " + Decimals.text(group.getKey(), 6))
        .collect(Collectors.joining("; "));
  }

  private static String kind(Noise noise) {
    return " (" + noise.kind().name().toLowerCase(Locale.ROOT) + ")";
  }

  private static String seconds(double time) {
    return Decimals.text(time, 6) + " s";
  }
}
