package org.polycbf.internal.export;

import java.util.ArrayList;
import java.util.List;
import org.polycbf.Verdict;
import org.polycbf.internal.io.Flow;
import org.polycbf.internal.io.Json;
import org.polycbf.internal.io.Node;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.number.Decimals;
import org.polycbf.internal.problem.Alphas;
import org.polycbf.internal.result.Certificate;
import org.polycbf.internal.result.ResultFile;

/**
 * Says what was proved and under which assumptions, for the head of a file. No line starts with a
 * user's text, where a tool could take it for a directive.
 */
final class Claim {
  /** The head of a runtime's file, which several filters may share. */
  static final List<String> SHARED =
      List.of(
          "What was proved, and under which assumptions, is at the head of each filter's file.");

  private Claim() {}

  /** Returns the verdict and the assumptions. */
  static List<String> brief(Certificate result) {
    if (result.status() != Verdict.PROVED) {
      return List.of(
          "NOT PROVED: THIS FILTER GUARANTEES NOTHING.",
          "The result is " + ResultFile.word(result.status()) + ". Reason: " + result.why());
    }
    Model model = result.problem().model();
    List<String> lines = new ArrayList<>();
    lines.add("Proved: every state in the safe set is allowed, and at each one some input within");
    lines.add("the limits meets the filter's condition, which keeps the state in the set.");
    lines.add("That assumes that the model is right, that the filter sees the true state, that");
    if (model.period().isEmpty()) {
      lines.add("its input acts at once, and that it runs in a fast loop: the proof is in");
      lines.add("continuous time, and says nothing about an input that is held between calls.");
    } else {
      String period = Decimals.text(model.period().get().value());
      lines.add("its input acts at once, and that it runs every " + period + " s, with the input");
      lines.add("held meanwhile. The state is then allowed between calls, and in the set at each.");
    }
    if (!model.disturbances().isEmpty()) {
      lines.add("It holds however the disturbances vary within their ranges.");
    }
    lines.add("Only the statuses passed and corrected carry the guarantee. The filter works in");
    lines.add("doubles, and forgives 1e-9 in rows scaled to unit length in the state box.");
    return lines;
  }

  /** Returns the same, and then the problem that it is about. */
  static List<String> full(Certificate result) {
    Model model = result.problem().model();
    List<String> lines = new ArrayList<>(brief(result));
    lines.add("");
    ranges("state", model.states(), lines);
    ranges("input", model.inputs(), lines);
    ranges("disturbance", model.disturbances(), lines);
    lines.add("alpha: " + Alphas.text(result.alpha()));
    for (Node.Entry entry : result.problem().document().entries()) {
      switch (entry.key()) {
        case "states", "inputs", "disturbances", "alpha", "start", "nominal" -> {}
        default -> describe(entry, lines);
      }
    }
    if (result.status() == Verdict.PROVED) {
      Node.Table file = Json.parse(ResultFile.text(result), "the result").table("a result");
      lines.add("digest: " + file.get("digest").text("a digest"));
    }
    return lines;
  }

  private static void ranges(String kind, List<Range> ranges, List<String> lines) {
    for (int k = 0; k < ranges.size(); k++) {
      Range range = ranges.get(k);
      String ends =
          Decimals.text(range.low().value()) + " to " + Decimals.text(range.high().value());
      lines.add(kind + " " + k + ": " + range.name() + ", from " + ends);
    }
  }

  private static void describe(Node.Entry section, List<String> lines) {
    String head = section.key() + (section.value() instanceof Node.Table ? ", " : ": ");
    Flow.lines(section.value()).forEach(line -> lines.add(head + line));
  }
}
