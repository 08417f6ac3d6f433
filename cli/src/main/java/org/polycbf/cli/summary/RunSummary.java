package org.polycbf.cli.summary;

import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.polycbf.internal.number.Decimals;
import org.polycbf.internal.service.NamedRange;
import org.polycbf.internal.service.ProblemHandle;
import org.polycbf.internal.service.RunConditions;
import org.polycbf.internal.service.SimulatedRun;
import org.polycbf.internal.service.UserText;

/** Says what happened in the run of {@code simulate}. */
public final class RunSummary {
  private RunSummary() {}

  /**
   * Makes the summary.
   *
   * @param checked whether the run was checked against every sensor file
   */
  public static Summary of(
      ProblemHandle problem, SimulatedRun run, RunConditions conditions, boolean checked) {
    Summary summary = new Summary(Exit.DONE, run.failure().isPresent() ? "stopped" : "done");
    if (checked || run.departure().isPresent()) {
      summary.put("left_allowed_set", run.departure().isPresent());
    }
    run.departure()
        .ifPresentOrElse(
            left ->
                summary
                    .say("The state left the allowed set at " + describe(problem, left) + ".")
                    .put("left_at", left.time()),
            () ->
                summary.say(
                    "The state stayed in "
                        + (checked
                            ? "the allowed set."
                            : "all of the allowed set that was checked.")));
    run.crossing()
        .ifPresent(
            crossed ->
                summary
                    .say(
                        "It crossed an open side at "
                            + describe(problem, crossed)
                            + ", so the claim ended there.")
                    .put("crossed_open_side_at", crossed.time()));
    run.breach()
        .ifPresent(
            breach ->
                summary
                    .say(
                        "The inputs broke the limit %s at t=%s."
                            .formatted(
                                UserText.quote(breach.limit()), Decimals.text(breach.time(), 6)))
                    .put("broke_input_limit_at", breach.time()));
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
    List<SimulatedRun.Sample> samples = run.samples();
    Map<String, Long> counts =
        samples.stream()
            .collect(
                Collectors.groupingBy(RunSummary::status, TreeMap::new, Collectors.counting()));
    String rows =
        counts.entrySet().stream()
            .map(count -> count.getValue() + " " + count.getKey())
            .collect(Collectors.joining(", "));
    SimulatedRun.Sample last = samples.get(samples.size() - 1);
    summary
        .row("start", problem.describe(samples.get(0).state(), 6))
        .row("last row", describe(problem, new SimulatedRun.Moment(last.time(), last.state())))
        .row("rows", rows)
        .put("rows", counts)
        .put("rough", run.rough());
    if (conditions.hasNoise() || conditions.hasDelay()) {
      ranges(summary, problem, run);
    }
    LoopSummary.simulated(summary, problem, conditions);
    return summary;
  }

  /** The first departure may be slight, so this says how far the state went, and past what. */
  private static void ranges(Summary summary, ProblemHandle problem, SimulatedRun run) {
    Map<String, double[]> facts = new LinkedHashMap<>();
    for (int i = 0; i < problem.stateCount(); i++) {
      NamedRange box = problem.states().get(i);
      DoubleSummaryStatistics seen = new DoubleSummaryStatistics();
      for (SimulatedRun.Sample sample : run.samples()) {
        seen.accept(sample.state()[i]);
      }
      String low = end(seen.getMin(), problem, i, run);
      summary.row("range of " + box.name(), low + " to " + end(seen.getMax(), problem, i, run));
      facts.put(box.name(), new double[] {seen.getMin(), seen.getMax()});
    }
    summary.put("ranges", facts);
  }

  private static String end(double value, ProblemHandle problem, int state, SimulatedRun run) {
    String text = Decimals.text(value, 6);
    double limit = problem.states().get(state).clamp(value);
    return run.departure().isEmpty() || value == limit || !problem.isWall(state, value > limit)
        ? text
        : text + " (past its limit of " + Decimals.text(limit, 6) + ")";
  }

  private static String describe(ProblemHandle problem, SimulatedRun.Moment moment) {
    return "t="
        + Decimals.text(moment.time(), 6)
        + " ("
        + problem.describe(moment.state(), 4)
        + ")";
  }

  /** Returns a sample's status as the run's table spells it. */
  public static String status(SimulatedRun.Sample sample) {
    return sample
        .status()
        .map(status -> status.name().toLowerCase(Locale.ROOT))
        .orElse("unfiltered");
  }
}
