package org.polycbf.cli.summary;

import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.number.Decimals;
import org.polycbf.internal.simulate.Run;
import org.polycbf.internal.simulate.Sampling;

/** Says what happened in the run of {@code simulate}. */
public final class RunSummary {
  private RunSummary() {}

  /**
   * Makes the summary.
   *
   * @param sampling how the loop read and acted, unless it did so continuously
   * @param checked whether the run was checked against every sensor file
   */
  public static Summary of(Model model, Run run, Optional<Sampling> sampling, boolean checked) {
    Summary summary = new Summary(Exit.DONE, run.failure().isPresent() ? "stopped" : "done");
    if (checked || run.departure().isPresent()) {
      summary.put("left_allowed_set", run.departure().isPresent());
    }
    run.departure()
        .ifPresentOrElse(
            left ->
                summary
                    .say("The state left the allowed set at " + describe(model, left) + ".")
                    .put("left_at", left.time()),
            () ->
                summary.say(
                    "The state stayed in "
                        + (checked
                            ? "the allowed set."
                            : "all of the allowed set that was checked.")));
    if (run.falseStart()) {
      summary.say("It left the safe set during the first delay, while the fallback acted, so no");
      summary.say("claim covers this run. Start deeper in the set, or change the fallback.");
      summary.put("left_set_in_first_delay", true);
    }
    if (!checked) {
      summary.say(
          "The check against a sensor file was skipped, since it is missing or has changed.");
      summary.put("sensor_check_skipped", true);
    }
    run.failure().ifPresent(cause -> summary.say(cause).put("reason", cause));
    if (run.rough()) {
      summary.say("The input chatters or the state moves very fast, so the run is less accurate.");
    }
    List<Run.Sample> samples = run.samples();
    Map<String, Long> counts =
        samples.stream()
            .collect(
                Collectors.groupingBy(RunSummary::status, TreeMap::new, Collectors.counting()));
    String rows =
        counts.entrySet().stream()
            .map(count -> count.getValue() + " " + count.getKey())
            .collect(Collectors.joining(", "));
    Run.Sample last = samples.get(samples.size() - 1);
    summary
        .row("start", model.describe(samples.get(0).state(), 6))
        .row("last row", describe(model, new Run.Moment(last.time(), last.state())))
        .row("rows", rows)
        .put("rows", counts)
        .put("rough", run.rough());
    if (sampling.filter(loop -> loop.hasNoise() || loop.hasDelay()).isPresent()) {
      ranges(summary, model, run);
    }
    sampling.ifPresent(loop -> Loop.simulated(summary, model, loop));
    return summary;
  }

  /** The first departure may be slight, so this says how far the state went, and past what. */
  private static void ranges(Summary summary, Model model, Run run) {
    Map<String, double[]> facts = new LinkedHashMap<>();
    for (int i = 0; i < model.stateCount(); i++) {
      Range box = model.states().get(i);
      DoubleSummaryStatistics seen = new DoubleSummaryStatistics();
      for (Run.Sample sample : run.samples()) {
        seen.accept(sample.state()[i]);
      }
      String low = end(seen.getMin(), box, run);
      summary.row("range of " + box.name(), low + " to " + end(seen.getMax(), box, run));
      facts.put(box.name(), new double[] {seen.getMin(), seen.getMax()});
    }
    summary.put("ranges", facts);
  }

  private static String end(double value, Range box, Run run) {
    String text = Decimals.text(value, 6);
    double limit = box.clamp(value);
    return run.departure().isEmpty() || value == limit
        ? text
        : text + " (past its limit of " + Decimals.text(limit, 6) + ")";
  }

  private static String describe(Model model, Run.Moment moment) {
    return "t=" + Decimals.text(moment.time(), 6) + " (" + model.describe(moment.state(), 4) + ")";
  }

  /** Returns a sample's status as the run's table spells it. */
  public static String status(Run.Sample sample) {
    return sample
        .call()
        .status()
        .map(status -> status.name().toLowerCase(Locale.ROOT))
        .orElse("unfiltered");
  }
}
