package org.polycbf.cli.summary;

import java.util.ArrayList;
import java.util.List;
import org.polycbf.internal.model.Feedback;
import org.polycbf.internal.model.Model;

/** Says what a proved claim takes for granted, in lines that fit a terminal. */
final class Assumptions {
  private Assumptions() {}

  static List<String> of(Model model) {
    List<String> lines = new ArrayList<>();
    Feedback feedback = model.feedback();
    if (feedback.isIdeal()) {
      lines.add("The claim assumes that the filter sees the true state, that its input acts at");
      if (model.period().isEmpty()) {
        lines.add("once, and that it runs in a fast loop: the proof is in continuous time.");
        lines.add("For a guarantee at your loop's rate, give the problem a period.");
      } else {
        lines.add("once, and that it runs once a period, with the input held meanwhile. The state");
        lines.add("is then allowed between samples too, and is in the set at each one.");
      }
    } else {
      lines.add("The claim assumes that the filter runs once a period, with the input held");
      lines.add(
          feedback.hasNoise()
              ? "meanwhile, that no reading is wrong by more than the noise, and that each input"
              : "meanwhile, that the readings are exact, and that each input");
      if (feedback.hasDelay()) {
        lines.add("acts exactly the delay after its reading. Until the first does, the fallback");
        lines.add(
            "acts. If the true state starts in the set and stays there for that first delay,");
        lines.add("it is allowed at all times. A start near the edge may not stay.");
      } else {
        lines.add("has no delay. If the true state starts in the set, it is allowed at all times.");
      }
    }
    if (!model.disturbances().isEmpty()) {
      lines.add(
          (feedback.isIdeal() ? "It" : "The claim")
              + " holds however the disturbances vary within their ranges.");
    }
    return lines;
  }
}
