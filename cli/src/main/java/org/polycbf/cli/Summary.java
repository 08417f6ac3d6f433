package org.polycbf.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.polycbf.Verdict;
import org.polycbf.internal.io.Numerals;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.number.Decimals;
import org.polycbf.internal.problem.Alphas;
import org.polycbf.internal.result.Certificate;
import org.polycbf.internal.result.Counterexample;
import org.polycbf.internal.result.ResultFile;

/** Says what {@code learn} or {@code verify} found. */
final class Summary {
  private Summary() {}

  /**
   * Makes the report.
   *
   * @param leftOut starts that the set had to hold and does not
   * @param saved where the result was written, if it was
   */
  static Report of(
      Certificate result, List<double[]> leftOut, @Nullable Path saved, double seconds) {
    Model model = result.problem().model();
    Report report = new Report(exit(result.status(), leftOut), ResultFile.word(result.status()));
    report.say(ResultFile.word(result.status()) + ": " + headline(result));
    result.counterexample().ifPresent(flaw -> counterexample(report, model, flaw));
    if (!result.reason().isEmpty()) {
      report.put("reason", result.reason());
    }
    set(report, result);
    if (!result.pieces().isEmpty()) {
      leftOut.forEach(start -> report.row("start left out", model.describe(start, 6)));
    }
    report.put("starts_left_out", leftOut);
    report.row("time", Decimals.text(seconds, 2) + " s").put("seconds", Decimals.round(seconds, 3));
    if (saved != null) {
      report.row("saved", saved.toString()).put("file", saved.toString());
    }
    if (result.status() == Verdict.PROVED) {
      report.say("The claim assumes that the filter sees the true state, that its input acts at");
      report.say("once, and that it runs in a fast loop: the proof is in continuous time.");
    }
    return report;
  }

  private static Exit exit(Verdict status, List<double[]> leftOut) {
    return switch (status) {
      case PROVED -> leftOut.isEmpty() ? Exit.DONE : Exit.NO;
      case REFUTED, NONE -> Exit.NO;
      case UNDECIDED -> Exit.UNDECIDED;
    };
  }

  private static String headline(Certificate result) {
    return switch (result.status()) {
      case PROVED -> "every state in the set is allowed, and the filter can keep it there.";
      case REFUTED -> "the claim fails for this set.";
      case UNDECIDED -> result.reason();
      case NONE -> "no safe set was found. " + result.reason();
    };
  }

  private static void counterexample(Report report, Model model, Counterexample flaw) {
    StringBuilder state = new StringBuilder();
    for (int i = 0; i < model.stateCount(); i++) {
      state.append(i == 0 ? "" : ", ").append(model.states().get(i).name());
      state.append('=').append(Decimals.text(flaw.state().get(i)));
    }
    report.row("counterexample", state.toString()).row("reason", flaw.reason());
    report.put(
        "counterexample", new TreeMap<>(Map.of("state", flaw.state(), "reason", flaw.reason())));
  }

  private static void set(Report report, Certificate result) {
    int facets = result.pieces().stream().mapToInt(Barrier::size).sum();
    String alpha = Alphas.text(result.alpha());
    report.put("method", result.method()).put("facets", facets);
    report.put("alpha", Numerals.tryParse(alpha).map(Object.class::cast).orElse(alpha));
    if (Double.isFinite(result.volume())) {
      report.put("volume", result.volume());
    }
    if (facets > 0) {
      if (Double.isFinite(result.volume())) {
        report.row("volume", Decimals.text(result.volume(), 4));
      }
      boolean chosen = result.problem().model().alpha().isEmpty();
      report.row("facets", Integer.toString(facets));
      report.row("alpha", alpha + (chosen ? " (chosen, since the problem gives none)" : ""));
    }
  }
}
