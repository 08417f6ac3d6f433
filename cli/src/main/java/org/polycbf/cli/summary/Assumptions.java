package org.polycbf.cli.summary;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.polycbf.internal.number.Decimals;
import org.polycbf.internal.service.NamedRange;
import org.polycbf.internal.service.ProblemHandle;

/** Says what a proved claim takes for granted, in lines that fit a terminal. */
public final class Assumptions {
  private static final Pattern LINE = Pattern.compile("\\S.{0,78}(?= |$)|\\S+");

  private Assumptions() {}

  /** Says for how long the state is kept safe. */
  public static String extent(ProblemHandle problem) {
    if (openSides(problem).isEmpty()) {
      return problem.isDiscrete() ? "at every step" : "for all time";
    }
    return (problem.isDiscrete() ? "at every step " : "") + "until it crosses an open side";
  }

  /** Writes each as {@code gap above 100}. */
  static List<String> openSides(ProblemHandle problem) {
    List<String> sides = new ArrayList<>();
    for (int i = 0; i < problem.stateCount(); i++) {
      NamedRange range = problem.states().get(i);
      if (problem.isOpen(i, false)) {
        sides.add(range.name() + " below " + Decimals.text(range.low(), 6));
      }
      if (problem.isOpen(i, true)) {
        sides.add(range.name() + " above " + Decimals.text(range.high(), 6));
      }
    }
    return sides;
  }

  static List<String> of(ProblemHandle problem) {
    boolean ideal = !problem.hasNoise() && !problem.hasDelay();
    List<String> lines = new ArrayList<>(ideal ? ideal(problem) : real(problem));
    if (!problem.disturbances().isEmpty()) {
      lines.add(
          (ideal ? "It" : "The claim")
              + " holds however the disturbances vary within their ranges.");
    }
    if (!openSides(problem).isEmpty()) {
      lines.addAll(
          lines(
              "The claim ends when the state crosses an open side. Past one, the filter still guards the rest, with no proof."));
    }
    if (!problem.caution().isEmpty()) {
      lines.addAll(lines("The proof asks more than the problem does: " + problem.caution() + "."));
    }
    return lines;
  }

  private static List<String> ideal(ProblemHandle problem) {
    String first = "The claim assumes that the filter sees the true state, that its input acts at";
    if (problem.isDiscrete()) {
      return List.of(
          first,
          "once, and that it runs once a step. It is about the steps alone, and says",
          "nothing of what happens between them.");
    }
    return problem.loop().isEmpty()
        ? List.of(
            first,
            "once, and that it runs in a fast loop: the proof is in continuous time.",
            "For a guarantee at your loop's rate, give the problem a period.")
        : List.of(
            first,
            "once, and that it runs once a period, with the input held meanwhile. The state",
            "is then allowed between samples too, and is in the set at each one.");
  }

  private static List<String> real(ProblemHandle problem) {
    String readings =
        problem.hasNoise()
            ? "no reading is wrong by more than the noise"
            : "the readings are exact";
    String inputs =
        problem.hasDelay()
            ? "each input acts exactly the delay after its reading. Until the first does, the"
                + " fallback acts. If the true state starts in the set and stays there for that"
                + " first delay, it is allowed at all times. A start near the edge may not stay."
            : "there is no delay. If the true state starts in the set, it is allowed at all times.";
    String text =
        "The claim assumes that the filter runs once a period, with the input held meanwhile, that "
            + readings
            + ", and that "
            + inputs;
    return lines(text);
  }

  static List<String> lines(String text) {
    return LINE.matcher(text).results().map(MatchResult::group).toList();
  }
}
