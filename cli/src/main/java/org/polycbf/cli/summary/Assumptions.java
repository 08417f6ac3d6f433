package org.polycbf.cli.summary;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.polycbf.internal.service.ProblemHandle;

/** Says what a proved claim takes for granted, in lines that fit a terminal. */
final class Assumptions {
  private static final Pattern LINE = Pattern.compile("\\S.{0,78}(?= |$)");

  private Assumptions() {}

  static List<String> of(ProblemHandle problem) {
    boolean ideal = !problem.hasNoise() && !problem.hasDelay();
    List<String> lines = new ArrayList<>(ideal ? ideal(problem) : real(problem));
    if (!problem.disturbances().isEmpty()) {
      lines.add(
          (ideal ? "It" : "The claim")
              + " holds however the disturbances vary within their ranges.");
    }
    return lines;
  }

  private static List<String> ideal(ProblemHandle problem) {
    String first = "The claim assumes that the filter sees the true state, that its input acts at";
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
    return LINE.matcher(text).results().map(MatchResult::group).toList();
  }
}
