package org.polycbf.cli.summary;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.polycbf.Verdict;
import org.polycbf.cli.options.TimeLimit;
import org.polycbf.internal.number.Decimals;
import org.polycbf.internal.service.LearningService;
import org.polycbf.internal.service.LearningService.StartOutlook;
import org.polycbf.internal.service.NamedRange;
import org.polycbf.internal.service.OutputFiles;
import org.polycbf.internal.service.ProblemHandle;
import org.polycbf.internal.service.ResultHandle;
import org.polycbf.internal.service.UserText;

/** Says what {@code learn} or {@code verify} found. */
public final class ResultSummary {
  /** Begins the label of a state's range in the set. */
  public static final String RANGE_OF = "range of ";

  private static final int MOST_ROWS = 24;
  private static final int LONGEST_ROW = 160;
  private static final Pattern LONG_NUMBER =
      Pattern.compile("(?<![\\w.])\\d++\\.\\d{7,}+([eE][-+]?\\d++)?");

  private final ResultHandle result;
  private final ProblemHandle problem;
  private final Summary summary;
  private final @Nullable TimeLimit clock;

  private ResultSummary(ResultHandle result, List<double[]> leftOut, @Nullable TimeLimit clock) {
    this.result = result;
    this.clock = clock;
    problem = result.problem();
    summary = new Summary(exit(result.status(), leftOut), UserText.word(result.status()));
  }

  /**
   * Makes the summary.
   *
   * @param leftOut starts that the set had to hold and does not
   * @param saved where the result was written, if it was
   * @param clock what timed the work, unless the result was only read
   */
  public static Summary of(
      ResultHandle result,
      List<double[]> leftOut,
      @Nullable Path saved,
      @Nullable TimeLimit clock) {
    ResultSummary parts = new ResultSummary(result, leftOut, clock);
    parts.answer();
    parts.set();
    parts.conditions();
    parts.sensors();
    parts.starts(leftOut);
    if (clock != null) {
      time(parts.summary, clock);
    }
    Summary summary = parts.summary;
    if (saved != null) {
      summary.file(saved);
    }
    if (result.status() == Verdict.PROVED) {
      Assumptions.of(parts.problem).forEach(summary::say);
    }
    parts.warnings();
    return summary;
  }

  /** Saves a result without losing a proved one, and makes the summary as {@link #of} does. */
  public static Summary afterSaving(
      ResultHandle result, List<double[]> leftOut, Path file, TimeLimit clock) {
    Optional<Path> backup = OutputFiles.saveWithBackup(result, file);
    Summary summary = of(result, leftOut, file, clock);
    backup.ifPresent(
        kept ->
            summary
                .say("The proved result that was in " + file + " is kept as " + kept)
                .put("backup", kept.toString()));
    return summary;
  }

  /** Makes the summary of a command that was stopped before it had read its files. */
  public static Summary unread(Verdict status, TimeLimit clock) {
    String word = UserText.word(status);
    String reason = "time ran out while reading the files, so nothing was saved.";
    Summary summary = new Summary(exit(status, List.of()), word);
    time(summary.say(word + ": " + reason).put("reason", reason), clock);
    return summary;
  }

  /** Works out a figure that the summary can do without if the command has to end. */
  private <T> Optional<T> inTime(Supplier<T> figure) {
    return clock == null ? Optional.of(figure.get()) : clock.inTime(figure);
  }

  private boolean isLate() {
    return clock != null && clock.cutShortBy().isPresent();
  }

  private static Exit exit(Verdict status, List<double[]> leftOut) {
    return switch (status) {
      case PROVED -> leftOut.isEmpty() ? Exit.DONE : Exit.NO;
      case REFUTED, NONE -> Exit.NO;
      case UNDECIDED -> Exit.UNDECIDED;
    };
  }

  private void answer() {
    String headline =
        switch (result.status()) {
          case PROVED ->
              "every state in the set is allowed, and the filter can keep it there"
                  + (problem.hasDelay() ? " once its inputs arrive" : "")
                  + (Assumptions.openSides(problem).isEmpty()
                      ? "."
                      : ", until it crosses an open side.");
          case REFUTED -> "the claim fails for this set.";
          case UNDECIDED -> result.reason();
          case NONE -> "no safe set was found: " + result.reason();
        };
    summary.say(UserText.word(result.status()) + ": " + headline);
    result.counterexample().ifPresent(this::counterexample);
    if (result.counterexample().isEmpty() && !result.reason().isEmpty()) {
      summary.put("reason", result.reason());
    }
  }

  private void warnings() {

    problem.warnings().forEach(summary::warn);
    // A set that was cut short is small for that reason.
    if (!isLate()) {
      inTime(result::sizeWarnings).ifPresent(warnings -> warnings.forEach(summary::warn));
    }
    summary.put("warnings", summary.warnings());
  }

  private void counterexample(List<BigDecimal> flaw) {
    StringBuilder state = new StringBuilder();
    for (int i = 0; i < problem.stateCount(); i++) {
      state.append(i == 0 ? "" : ", ").append(problem.states().get(i).name());
      state.append('=').append(Decimals.text(flaw.get(i)));
    }
    summary.row("counterexample", state.toString()).row("reason", result.reason());
    summary.put("counterexample", new TreeMap<>(Map.of("state", flaw, "reason", result.reason())));
  }

  private void set() {
    int pieces = result.pieces().size();
    int facets = result.facets();
    String alpha = result.alpha();
    boolean chosen = !problem.hasAlpha();
    summary.put("method", result.method()).put("volume", result.volume()).put("facets", facets);
    summary.put("pieces", pieces);
    summary.put("alpha", UserText.number(alpha).map(Object.class::cast).orElse(alpha));

    if (facets == 0) {
      return;
    }
    boolean proved = result.status() == Verdict.PROVED;
    if (result.volume() > 0) {
      summary.row(
          "volume",
          Decimals.text(result.volume(), 4) + sampling() + (proved ? "" : " in the state box"));
      result
          .volumeError()
          .ifPresent(
              error -> summary.put("volume_error", Decimals.round(error * result.volume(), 2)));
    }
    // The ranges go first: they say more, and the share may need a million samples.
    Optional<List<NamedRange>> ranges =
        proved ? inTime(() -> result.ranges(this::isLate)) : Optional.empty();
    if (proved) {
      inTime(result::share).ifPresent(share -> share.ifPresent(this::share));
    }
    if (pieces > 1) {
      summary.row("pieces", Integer.toString(pieces));
    }
    if (result.isLifted()) {
      int extra = result.pieces().get(0).extra();
      summary.row("rows", facets + ", lifted by " + extra + " extra variables");
      summary.put("extra_variables", extra);
    } else {
      summary.row(result.isCurved() ? "rows" : "facets", facets + (pieces > 1 ? " in all" : ""));
    }
    // A result that was only read is for a report, which has a table of all the rows.
    if (result.isCurved() && clock != null) {
      rows();
    }
    ranges.ifPresent(this::ranges);
    summary.row("alpha", alpha + (chosen ? " (chosen, since the problem gives none)" : ""));
  }

  /** Shows the first piece's rows, as many as can be taken in at a glance. */
  private void rows() {
    List<List<String>> all = result.pieces().stream().map(ResultHandle.Piece::rows).toList();
    summary.put("h", all);
    List<String> first = all.get(0);
    String label = all.size() > 1 ? "piece 1" : "the set";
    for (String row : first.subList(0, Math.min(first.size(), MOST_ROWS))) {
      summary.row(label, inequality(row));
      label = "";
    }
    if (first.size() > MOST_ROWS) {
      summary.row("", "and " + (first.size() - MOST_ROWS) + " more");
    }
  }

  /** Long numbers lose digits, and long rows their end. */
  private static String inequality(String row) {
    String text =
        LONG_NUMBER
            .matcher(row.strip().replaceAll("\\s+", " "))
            .replaceAll(number -> Decimals.text(Double.parseDouble(number.group()), 6));
    String shown = text.length() > LONGEST_ROW ? text.substring(0, LONGEST_ROW) + "..." : text;
    return text.matches(".*[<>≤≥].*") ? shown : shown + " >= 0";
  }

  private void rateLimits() {
    Map<String, double[]> facts = new LinkedHashMap<>();
    for (NamedRange range : result.rateLimits()) {
      summary.row(
          "rate of " + range.name(),
          "kept from %s to %s by the filter"
              .formatted(Decimals.text(range.low(), 4), Decimals.text(range.high(), 4)));
      facts.put(range.name(), new double[] {range.low(), range.high()});
    }
    if (!facts.isEmpty()) {
      summary.put("rate_limits", facts);
    }
  }

  private void conditions() {
    LoopSummary.claimed(summary, problem);
    if (!Assumptions.openSides(problem).isEmpty()) {
      summary.row("open sides", String.join(", ", Assumptions.openSides(problem)));
    }
    problem.inputLimits().forEach(limit -> summary.row("input limit", limit));
    rateLimits();
    Map<String, double[]> facts = new LinkedHashMap<>();
    for (NamedRange range : problem.disturbances()) {
      double[] ends = {range.low(), range.high()};
      summary.row(
          "disturbance",
          range.name() + " from " + Decimals.text(ends[0], 6) + " to " + Decimals.text(ends[1], 6));
      facts.put(range.name(), ends);
    }
    if (!facts.isEmpty()) {
      summary.put("disturbances", facts);
    }
  }

  private void sensors() {
    List<Map<String, String>> facts = new ArrayList<>();
    for (ProblemHandle.SensorSummary sensor : problem.sensors()) {
      summary.row("sensor", sensor.entry() + ": " + sensor.content());
      facts.add(
          new TreeMap<>(Map.of("file", sensor.file().toString(), "summary", sensor.content())));
    }
    if (!facts.isEmpty()) {
      summary.put("sensors", facts);
    }
  }

  private String sampling() {
    if (result.volumeError().isEmpty()) {
      return result.isCurved() || result.isLifted() ? " (sampled)" : "";
    }
    double error = result.volumeError().getAsDouble();
    return error == 0
        ? ""
        : " (sampled, with a standard error of " + Decimals.text(100 * error, 2) + "%)";
  }

  private void share(double share) {
    summary.row("share", Decimals.text(100 * share, 3) + "% of the allowed set");
    summary.put("share", Decimals.round(share, 4));
  }

  private void ranges(List<NamedRange> ranges) {
    Map<String, double[]> facts = new LinkedHashMap<>();
    for (NamedRange range : ranges) {
      String name = range.name();
      double magnitude = Math.max(Math.abs(range.low()), Math.abs(range.high()));
      // A narrow range far from zero needs more digits for its ends to differ.
      int digits = 4 + (int) Math.min(13, Math.log10(magnitude / (range.high() - range.low())));
      summary.row(
          RANGE_OF + name,
          outward(range.low(), digits, RoundingMode.FLOOR)
              + " to "
              + outward(range.high(), digits, RoundingMode.CEILING)
              + (problem.wraps(problem.stateNames().indexOf(name)) ? " (it wraps)" : ""));
      facts.put(name, new double[] {range.low(), range.high()});
    }
    summary.put("ranges", facts);
  }

  /**
   * Rounds an end of a range so that the range still holds the set, to within the end's own
   * rounding.
   */
  private static String outward(double end, int digits, RoundingMode way) {
    return Decimals.text(
        Decimals.round(end, Math.max(digits, 11)).round(new MathContext(digits, way)).doubleValue(),
        digits);
  }

  private void starts(List<double[]> leftOut) {
    List<double[]> doomed = new ArrayList<>();
    summary.put("starts_left_out", leftOut).put("starts_doomed", doomed);
    if (leftOut.isEmpty()) {
      return;
    }
    List<StartOutlook> outlooks =
        inTime(() -> LearningService.outlooks(problem, leftOut))
            .orElse(Collections.nCopies(leftOut.size(), StartOutlook.UNKNOWN));
    for (int k = 0; k < leftOut.size(); k++) {
      double[] start = leftOut.get(k);
      StartOutlook outlook = outlooks.get(k);
      String why =
          switch (outlook) {
            case NOT_ALLOWED -> "doomed, since it is not an allowed state";
            case DOOMED -> "doomed, since every input leads out of the allowed set";
            case UNKNOWN -> "no set was found to hold it, though one may exist";
          };
      summary.row("start left out", problem.describe(start, 6) + ": " + why);
      if (outlook != StartOutlook.UNKNOWN) {
        doomed.add(start);
      }
    }
  }

  static void time(Summary summary, TimeLimit clock) {
    double seconds = clock.elapsed();
    String cut = clock.cutShortBy().map(cause -> ", cut short by " + cause).orElse("");
    summary.row("time", Decimals.text(seconds, seconds < 10 ? 2 : 3) + " s" + cut);
    summary.put("seconds", Decimals.round(seconds, 3)).put("cut_short", !cut.isEmpty());
  }
}
