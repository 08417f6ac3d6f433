package org.polycbf.cli.summary;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import org.polycbf.internal.number.Decimals;
import org.polycbf.internal.service.CalibrationReport;
import org.polycbf.internal.service.NamedRange;
import org.polycbf.internal.service.ProblemHandle;

/** Says what a log has shown of a model. */
public final class CalibrationSummary {
  /** Rows this many periods apart, or with no period this many seconds, suggest a smaller unit. */
  private static final double FAR_APART = 500;

  private static final double SLOW_STEP = 5;

  private CalibrationSummary() {}

  /**
   * Returns the verdict, and what was fitted and widened.
   *
   * @param given the problem before any fit
   * @param stop what ended the work early, if anything did
   */
  public static Summary of(
      CalibrationReport report, ProblemHandle given, List<String> fit, Optional<String> stop) {
    CalibrationReport.Counts counts = report.counts();
    boolean fitted = !fit.isEmpty() && counts.rows() > 0;
    Summary summary = verdict(report, fitted ? "the fitted model" : "the model", stop);
    summary.row("rows", rows(report));
    summary.put("rows", counts.rows()).put("checked", counts.checked());
    summary.put("unexplained", counts.contradicted()).put("gaps", counts.gaps());
    if (report.hasVaryingInputs()) {
      summary.row("inputs", "taken to change between rows");
    }
    Map<String, Double> parameters = report.parameters();
    given
        .parameters()
        .forEach(
            (name, before) -> {
              if (fitted && fit.stream().map(String::strip).anyMatch(name::equals)) {
                String after = Decimals.text(Objects.requireNonNull(parameters.get(name)));
                summary.row("fitted", name + " = " + after + ", from " + Decimals.text(before, 6));
              }
            });
    summary.put("parameters", parameters);
    report.revised().ifPresent(revised -> disturbances(summary, report.checked(), revised));
    if (!report.obstacle().isEmpty()) {
      summary.row("not widened", report.obstacle()).put("reason", report.obstacle());
    } else if (report.revised().isEmpty() && report.contradiction().isPresent()) {
      stop.ifPresent(cause -> summary.row("not widened", "stopped by " + cause));
    }
    unvisited(summary, report);
    return summary;
  }

  /** Ends a summary with what it does not show. */
  public static Summary withCaveats(Summary summary, CalibrationReport report) {
    CalibrationReport.Counts counts = report.counts();
    ProblemHandle problem = report.checked();
    if (counts.lost() > 0 && report.contradiction().isPresent()) {
      summary.warn(lost(report));
    }
    warnOfUnits(summary, report);
    if (!problem.hasNoise()
        && !problem.isDiscrete()
        && 4 * counts.contradicted() > counts.checked()
        && counts.contradicted() > 1) {
      summary.warn(
          "the problem gives no noise, so each reading is taken to be exact. If they are not, add 'noise': it costs far less than a wider disturbance");
    }
    return summary.say(
        "A log is evidence, not a proof. It says nothing of states and loads that it never met.");
  }

  /** A model names no units, so only the user can say whether the log's are the same. */
  private static void warnOfUnits(Summary summary, CalibrationReport report) {
    long rows = report.counts().rows();
    double step = (report.times().high() - report.times().low()) / Math.max(1, rows - 1);
    double usual =
        report
            .checked()
            .loop()
            .map(loop -> FAR_APART * loop.period())
            .orElse(report.explains() ? Double.POSITIVE_INFINITY : SLOW_STEP);
    if (rows > 1 && step >= usual) {
      summary.warn(
          "the rows are %s s apart on average. If the log's time is not in seconds, give a factor, as in --column 't=COLUMN*0.001' for milliseconds"
              .formatted(Decimals.text(step, 3)));
    }
    if (report.contradiction().isPresent()) {
      report
          .unconvertedUnits()
          .forEach(
              (name, unit) ->
                  summary.warn(
                      "the log's header gives %s in %s, and it was not converted. If the model has another unit, add --column '%s=COLUMN*FACTOR'"
                          .formatted(name, unit, name)));
    }
  }

  /** Describes the first contradiction, which there must be. */
  public static String contradiction(CalibrationReport report) {
    CalibrationReport.Contradiction first = report.contradiction().orElseThrow();
    NamedRange allowed = first.allowed();
    double miss = Math.abs(first.reading() - allowed.clamp(first.reading()));
    double size = Math.max(Math.abs(allowed.low()), Math.abs(allowed.high()));
    double finest = Math.min(miss, allowed.high() - allowed.low());
    int digits = (int) Math.max(4, Math.min(12, 2 + Math.log10(size / finest)));
    return "contradicted at %s %s, t=%s: %s is %s, but the model allows %s to %s"
        .formatted(
            report.unit(),
            first.row(),
            Decimals.text(first.time()),
            allowed.name(),
            Decimals.text(first.reading(), digits),
            Decimals.text(allowed.low(), digits),
            Decimals.text(allowed.high(), digits));
  }

  private static Summary verdict(CalibrationReport report, String model, Optional<String> stop) {
    if (report.contradiction().isPresent()) {
      CalibrationReport.Contradiction first = report.contradiction().get();
      Map<String, Object> facts = new LinkedHashMap<>();
      facts.put(report.unit(), first.row());
      facts.put("t", first.time());
      facts.put("state", first.allowed().name());
      facts.put("reading", first.reading());
      facts.put("allowed", ends(first.allowed()));
      return new Summary(Exit.NO, "contradicted").say(contradiction(report)).put("first", facts);
    }
    if (report.explains()) {
      return new Summary(Exit.DONE, "explained").say("explained: no row contradicts " + model);
    }
    String reason =
        report.counts().lost() > 0
            ? lost(report)
            : "stopped by " + stop.orElse("an interrupt") + ", with no contradiction so far";
    return new Summary(Exit.UNDECIDED, "undecided")
        .say("undecided: " + reason)
        .put("reason", reason);
  }

  private static String lost(CalibrationReport report) {
    return "the model is undefined, or too stiff to follow, on the way to %s %s and %s more rows"
        .formatted(report.unit(), report.counts().firstLost(), report.counts().lost() - 1);
  }

  private static String rows(CalibrationReport report) {
    CalibrationReport.Counts counts = report.counts();
    String text =
        "%s over %s s, of which %s were checked"
            .formatted(
                counts.rows(),
                Decimals.text(report.times().high() - report.times().low(), 5),
                counts.checked());
    if (counts.contradicted() > 0) {
      text += " and " + counts.contradicted() + " not explained";
    }
    return counts.gaps() == 0
        ? text
        : text
            + "; nothing was checked across "
            + counts.gaps()
            + (counts.gaps() == 1 ? " gap" : " gaps");
  }

  private static void disturbances(Summary summary, ProblemHandle checked, ProblemHandle revised) {
    Map<String, Object> ranges = new LinkedHashMap<>();
    for (NamedRange range : revised.disturbances()) {
      ranges.put(range.name(), ends(range));
      int own = checked.disturbanceNames().indexOf(range.name());
      if (own < 0) {
        summary.row("added", text(range));
      } else if (!range.equals(checked.disturbances().get(own))) {
        summary.row("widened", text(range) + ", from " + brackets(checked.disturbances().get(own)));
      }
    }
    summary.put("disturbances", ranges);
  }

  private static void unvisited(Summary summary, CalibrationReport report) {
    Map<String, Object> ranges = new LinkedHashMap<>();
    List<String> names = report.checked().stateNames();
    for (int i = 0; i < names.size(); i++) {
      List<double[]> stretches = report.unvisited(i);
      ranges.put(names.get(i), stretches);
      if (!stretches.isEmpty() && report.counts().rows() > 0) {
        String text =
            stretches.stream()
                .map(ends -> Decimals.text(ends[0], 4) + " to " + Decimals.text(ends[1], 4))
                .collect(Collectors.joining(", "));
        summary.row("never visited", names.get(i) + " from " + text);
      }
    }
    summary.put("unvisited", ranges);
  }

  private static double[] ends(NamedRange range) {
    return new double[] {range.low(), range.high()};
  }

  private static String text(NamedRange range) {
    return range.name() + " = " + brackets(range);
  }

  private static String brackets(NamedRange range) {
    return "[" + Decimals.text(range.low(), 6) + ", " + Decimals.text(range.high(), 6) + "]";
  }
}
