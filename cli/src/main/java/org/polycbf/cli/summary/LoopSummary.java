package org.polycbf.cli.summary;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import org.polycbf.internal.number.Decimals;
import org.polycbf.internal.service.ProblemHandle;
import org.polycbf.internal.service.RunConditions;
import org.polycbf.internal.service.SampledLoop;

/** Words the period, the noise and the delay, of a claim or of a run. */
public final class LoopSummary {
  private LoopSummary() {}

  /** Adds what a claim is for, as rows and as facts. */
  static void claimed(Summary summary, ProblemHandle problem) {
    steps(summary, problem);
    problem.loop().ifPresent(loop -> add(summary, problem, loop, ""));
  }

  /** Adds what a run had, as rows and as facts. */
  static void simulated(Summary summary, ProblemHandle problem, RunConditions conditions) {
    steps(summary, problem);
    conditions.loop().ifPresent(loop -> add(summary, problem, loop, kind(conditions)));
  }

  /** Writes a length of time in a run, with its unit. */
  public static String span(ProblemHandle problem, RunConditions conditions, double time) {
    return conditions.loop().map(loop -> span(problem, loop, time)).orElse(seconds(time));
  }

  /** Returns the label of an axis of time. */
  public static String timeAxis(ProblemHandle problem, RunConditions conditions) {
    return conditions.loop().filter(loop -> isInSteps(problem, loop)).isPresent()
        ? "step"
        : "t (s)";
  }

  private static boolean isInSteps(ProblemHandle problem, SampledLoop loop) {
    return problem.isDiscrete() && problem.loop().isEmpty() && loop.period() == 1;
  }

  /** Returns sentences for a picture's caption, unless the runs are in continuous time. */
  public static Optional<String> caption(ProblemHandle problem, RunConditions conditions) {
    return conditions.loop().map(loop -> caption(problem, loop, kind(conditions)));
  }

  private static String caption(ProblemHandle problem, SampledLoop loop, String kind) {
    String step = isInSteps(problem, loop) ? "" : " of " + seconds(loop.period());
    String held =
        problem.isDiscrete()
            ? "Each dot is a step" + step
            : "Inputs are held for " + seconds(loop.period());
    String acts = problem.isDiscrete() ? ", and inputs act " : ", and act ";
    String late = loop.hasDelay() ? acts + span(problem, loop, loop.delay()) + " late." : ".";
    String noise = " Noise: " + text(noisy(problem, loop.noise())) + kind + ".";
    return held + late + (loop.hasNoise() ? noise : "");
  }

  private static void add(Summary summary, ProblemHandle problem, SampledLoop loop, String kind) {
    if (!isInSteps(problem, loop)) {
      summary.row("period", seconds(loop.period())).put("period", loop.period());
    }
    Map<String, Double> noise = noisy(problem, loop.noise());
    if (!noise.isEmpty()) {
      summary.row("noise", text(noise) + kind).put("noise", noise);
    }
    if (loop.hasDelay()) {
      summary.row("delay", span(problem, loop, loop.delay())).put("delay", loop.delay());
    }
  }

  private static void steps(Summary summary, ProblemHandle problem) {
    if (problem.isDiscrete()) {
      summary.row("dynamics", "discrete").put("discrete", true);
    }
  }

  private static String span(ProblemHandle problem, SampledLoop loop, double time) {
    return isInSteps(problem, loop)
        ? Decimals.text(time, 6) + (time == 1 ? " step" : " steps")
        : seconds(time);
  }

  private static Map<String, Double> noisy(ProblemHandle problem, double[] sizes) {
    Map<String, Double> noisy = new LinkedHashMap<>();
    for (int i = 0; i < sizes.length; i++) {
      if (sizes[i] > 0) {
        noisy.put(problem.states().get(i).name(), sizes[i]);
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

  private static String kind(RunConditions conditions) {
    return " (" + conditions.disturbances().noiseWord() + ")";
  }

  private static String seconds(double time) {
    return Decimals.text(time, 6) + " s";
  }
}
