package org.polycbf.cli.summary;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.number.Decimals;
import org.polycbf.internal.simulate.Run;

/** Says what happened in the run of {@code simulate}. */
public final class RunSummary {
  private RunSummary() {}

  /**
   * Makes the summary.
   *
   * @param period the seconds for which each input was held, if it was
   * @param checked whether the run was checked against every sensor file
   */
  public static Summary of(Model model, Run run, OptionalDouble period, boolean checked) {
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
    period.ifPresent(summary::period);
    return summary;
  }

  private static String describe(Model model, Run.Moment moment) {
    return "t=" + Decimals.text(moment.time(), 6) + " (" + model.describe(moment.state(), 4) + ")";
  }

  /** Returns a sample's status as the run's table spells it. */
  public static String status(Run.Sample sample) {
    return sample
        .status()
        .map(status -> status.name().toLowerCase(Locale.ROOT))
        .orElse("unfiltered");
  }
}
