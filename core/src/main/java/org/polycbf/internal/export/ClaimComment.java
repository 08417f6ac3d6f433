package org.polycbf.internal.export;

import java.util.ArrayList;
import java.util.List;
import org.polycbf.Verdict;
import org.polycbf.internal.io.Flow;
import org.polycbf.internal.io.Json;
import org.polycbf.internal.io.Node;
import org.polycbf.internal.model.Feedback;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.model.Sides;
import org.polycbf.internal.number.Decimals;
import org.polycbf.internal.problem.Alphas;
import org.polycbf.internal.problem.Definition;
import org.polycbf.internal.result.Certificate;
import org.polycbf.internal.result.Filters;
import org.polycbf.internal.result.ResultFile;

/**
 * Says what was proved and under which assumptions, for the head of a file. No line starts with a
 * user's text, where a tool could take it for a directive.
 */
final class ClaimComment {
  /** The head of a runtime's file, which several filters may share. */
  static final List<String> SHARED =
      List.of(
          "What was proved, and under which assumptions, is at the head of each filter's file.");

  private ClaimComment() {}

  /** Tells whether a file's text is a runtime's. */
  static boolean isShared(String text) {
    return text.startsWith(SourceText.comment("//", SHARED))
        || text.startsWith(SourceText.comment("#", SHARED));
  }

  /** Returns the verdict and the assumptions. */
  static List<String> brief(Certificate result) {
    if (result.status() != Verdict.PROVED) {
      return List.of(
          "NOT PROVED: THIS FILTER GUARANTEES NOTHING.",
          "The result is " + ResultFile.word(result.status()) + ". Reason: " + result.why());
    }
    Model model = result.problem().model();
    List<String> lines = new ArrayList<>(model.feedback().isIdeal() ? ideal(model) : real(model));
    if (!result.problem().written().model().disturbances().isEmpty()) {
      lines.add("It holds however the disturbances vary within their ranges.");
    }
    lines.addAll(scope(result.problem()));
    lines.add("Only the statuses passed and corrected carry the guarantee. The filter works in");
    lines.add("doubles. Being in the set forgives 1e-9 half-widths of the state box, and the");
    lines.add("condition only as much as alpha gives at that depth, so it cannot add up.");
    return lines;
  }

  /** Says how the problem's sides and inputs bear on the claim. */
  private static List<String> scope(Definition problem) {
    Model model = problem.model();
    List<String> lines = new ArrayList<>();
    if (model.hasOpenSide()) {
      lines.add("The claim holds until the state crosses an open side of the state box. Past one,");
      lines.add("the filter still guards the other rows, and the status is recovering.");
    }
    if (model.sides().contains(Sides.WRAP)) {
      lines.add("An angle that wraps may have any value: the set repeats with each turn of it.");
    }
    if (!model.limits().isEmpty()) {
      lines.add("The limits include those on the inputs together, at the state as it was read.");
      lines.add("Whatever the status, the answer meets them if it can, to 1e-9 of their size.");
    }
    if (!Filters.curves(problem).isEmpty()) {
      lines.add("An input inside a function is given and returned as the problem names it. Its");
      lines.add("nearness to the nominal one, and its weight, are measured after the function.");
    }
    return lines;
  }

  private static List<String> ideal(Model model) {
    List<String> lines = new ArrayList<>();
    lines.add("Proved: every state in the safe set is allowed, and at each one some input within");
    lines.add("the limits meets the filter's condition, which keeps the state in the set.");
    lines.add("That assumes that the model is right, that the filter sees the true state, that");
    if (model.discrete()) {
      lines.add("it runs once at each step, and that its input acts in that step. Time is");
      lines.add("discrete, so the claim says nothing about what happens between two steps.");
    } else if (model.period().isEmpty()) {
      lines.add("its input acts at once, and that it runs in a fast loop: the proof is in");
      lines.add("continuous time, and says nothing about an input that is held between calls.");
    } else {
      lines.add(
          "its input acts at once, and that it runs every " + period(model) + " s, with the input");
      lines.add("held meanwhile. The state is then allowed between calls, and in the set at each.");
    }
    return lines;
  }

  /** With noise or delay the filter does not see the state that the claim is about. */
  private static List<String> real(Model model) {
    Feedback feedback = model.feedback();
    String delay = Decimals.text(feedback.delay().value());
    List<String> lines = new ArrayList<>();
    String stays = feedback.hasDelay() ? " and stays there for the first " + delay + " s" : "";
    lines.add("Proved: if the true state starts in the safe set" + stays + ",");
    lines.add("it is allowed at all times, and every status is passed or corrected.");
    lines.add(
        "That assumes that the model is right, that the filter runs every "
            + period(model)
            + " s,");
    lines.add(
        feedback.hasNoise()
            ? "that no reading is wrong by more than the problem's noise,"
            : "that its readings are exact,");
    if (feedback.hasDelay()) {
      lines.add(
          "and that each input acts " + delay + " s after its reading, and until the next acts.");
      lines.add("The filter takes every input that it returns to be applied. At its first call,");
      lines.add("and after a reset, the inputs on their way must be the fallback.");
    } else {
      lines.add("and that each input acts at once, and until the next call.");
    }
    return lines;
  }

  private static String period(Model model) {
    return Decimals.text(model.period().orElseThrow().value());
  }

  /** Returns the same, and then the problem that it is about. */
  static List<String> full(Certificate result) {
    Model model = result.problem().written().model();
    List<String> lines = new ArrayList<>(brief(result));
    lines.add("");
    ranges("state", model.states(), lines);
    ranges("input", model.inputs(), lines);
    ranges("disturbance", model.disturbances(), lines);
    if (model.feedback().hasDelay()) {
      lines.add("fallback inputs: " + SourceText.row(result.problem().fallback()));
    }
    lines.add("alpha: " + Alphas.text(result.alpha()));
    for (Node.Entry entry : result.problem().document().entries()) {
      switch (entry.key()) {
        case "states", "inputs", "disturbances", "alpha", "start", "nominal" -> {}
        default -> describe(entry, lines);
      }
    }
    // A range that names a state is a limit too.
    result.problem().written().limits().stream()
        .map(limit -> "require: " + limit.text())
        .filter(line -> !lines.contains(line))
        .forEachOrdered(lines::add);
    result.rateLimits().stream()
        .map(
            limit ->
                "the filter keeps the rate of %s from %s"
                    .formatted(model.states().get(limit.state()).name(), ends(limit.rate())))
        .forEach(lines::add);
    if (result.status() == Verdict.PROVED) {
      Node.Table file = Json.parse(ResultFile.text(result), "the result").table("a result");
      lines.add("digest: " + file.get("digest").text("a digest"));
    }
    return lines;
  }

  private static void ranges(String kind, List<Range> ranges, List<String> lines) {
    for (int k = 0; k < ranges.size(); k++) {
      Range range = ranges.get(k);
      lines.add(kind + " " + k + ": " + range.name() + ", from " + ends(range));
    }
  }

  private static String ends(Range range) {
    return Decimals.text(range.low().value()) + " to " + Decimals.text(range.high().value());
  }

  private static void describe(Node.Entry section, List<String> lines) {
    String head = section.key() + (section.value() instanceof Node.Table ? ", " : ": ");
    Flow.lines(section.value()).forEach(line -> lines.add(head + line));
  }
}
