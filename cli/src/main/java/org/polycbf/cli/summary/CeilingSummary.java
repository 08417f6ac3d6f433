package org.polycbf.cli.summary;

import java.math.RoundingMode;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.polycbf.cli.options.TimeLimit;
import org.polycbf.internal.number.Decimals;
import org.polycbf.internal.service.CeilingHandle;
import org.polycbf.internal.service.ProblemOrResult;

/** Says what {@code bound} found. A ceiling is rounded up and a share down, so both stay true. */
public final class CeilingSummary {
  private static final int DIGITS = 4;
  private static final int JSON_DIGITS = 12;

  private CeilingSummary() {}

  public static Summary of(ProblemOrResult input, CeilingHandle ceiling, TimeLimit clock) {
    Summary summary = Summary.done().say(headline(ceiling));
    summary.put("ceiling", Decimals.round(ceiling.volume(), JSON_DIGITS, RoundingMode.CEILING));
    summary.put("ceiling_proved", ceiling.error().isEmpty());
    ceiling.error().ifPresent(error -> summary.put("ceiling_error", Decimals.round(error, 2)));
    summary.row("ceiling", figure(ceiling));
    ceiling
        .setVolume()
        .ifPresent(
            volume -> summary.row("the set", Decimals.text(volume, DIGITS)).put("volume", volume));
    share(ceiling).ifPresent(share -> summary.row("share", share + " of the ceiling"));
    ceiling
        .share()
        .ifPresent(
            share -> summary.put("share_of_ceiling", Decimals.round(share, 6, RoundingMode.FLOOR)));
    ResultSummary.time(summary, clock);
    if (input.result().isPresent() && !input.isProved()) {
      summary.say("The result holds no proved set, so it has no share of the ceiling.");
    }
    if (!isNothingSafe(ceiling)) {
      String outlook =
          clock.cutShortBy().isPresent()
              ? "More time, by --time-limit, lowers the ceiling."
              : "The search ended with nothing left to gain, so more time would not lower it.";
      Assumptions.lines(meaning(ceiling) + " " + outlook).forEach(summary::say);
    }
    input.problem().warnings().forEach(summary::warn);
    return summary.put("warnings", summary.warnings());
  }

  /** Makes the summary of a command that was stopped before it had read its files. */
  public static Summary unread(TimeLimit clock) {
    String reason = "time ran out while reading the files, so there is no ceiling.";
    Summary summary = new Summary(Exit.UNDECIDED, "undecided");
    ResultSummary.time(summary.say("undecided: " + reason).put("reason", reason), clock);
    return summary;
  }

  /** Returns the figures by their labels, for a report. */
  public static List<Map.Entry<String, String>> rows(CeilingHandle ceiling) {
    return Stream.concat(
            Stream.of(Map.entry("ceiling", figure(ceiling))),
            share(ceiling).stream().map(share -> Map.entry("share of ceiling", share)))
        .toList();
  }

  /** Returns a sentence for under a picture's title. */
  public static String caption(CeilingHandle ceiling) {
    return isNothingSafe(ceiling)
        ? "No safe set exists."
        : "Ceiling on any safe set: "
            + roundedUp(ceiling)
            + (ceiling.error().isEmpty() ? "" : " (sampled)")
            + share(ceiling).map(share -> ", of which this fills " + share).orElse("")
            + ".";
  }

  /** Says in plain words what the number is, and what it leaves out. */
  public static String meaning(CeilingHandle ceiling) {
    return "The ceiling is the volume that is left without the states from which it is proved that"
        + " no controller can keep the system allowed. No set of any shape can be larger."
        + (ceiling.error().isEmpty()
            ? ""
            : " Which states are lost is proved, but the volume of the rest is sampled.")
        + " It does not count what a period, noise or delay costs, so the largest safe set may be"
        + " smaller.";
  }

  private static String headline(CeilingHandle ceiling) {
    if (isNothingSafe(ceiling)) {
      return "proved: no safe set exists. No controller can keep a set with any volume allowed.";
    }
    if (ceiling.error().isEmpty()) {
      return "proved: no safe set has a volume above " + roundedUp(ceiling) + ".";
    }
    return ceiling.volume() == 0
        ? "sampled: every state that was tried is lost, so any safe set is too small to measure."
        : "sampled: no safe set has a volume above about " + roundedUp(ceiling) + ".";
  }

  private static boolean isNothingSafe(CeilingHandle ceiling) {
    return ceiling.volume() == 0 && ceiling.error().isEmpty();
  }

  private static String figure(CeilingHandle ceiling) {
    return roundedUp(ceiling)
        + (ceiling.error().isEmpty()
            ? " (proved)"
            : " (sampled, with a standard error of %s)"
                .formatted(Decimals.text(ceiling.error().getAsDouble(), 2)));
  }

  private static String roundedUp(CeilingHandle ceiling) {
    return Decimals.text(Decimals.round(ceiling.volume(), DIGITS, RoundingMode.CEILING));
  }

  private static Optional<String> share(CeilingHandle ceiling) {
    return ceiling.share().stream()
        .mapToObj(share -> Decimals.text(Decimals.round(100 * share, 3, RoundingMode.FLOOR)) + "%")
        .findFirst();
  }
}
