package org.polycbf.internal.learn.reduction;

import java.util.ArrayList;
import java.util.List;
import org.polycbf.internal.learn.scale.TimeScale;
import org.polycbf.internal.model.Alpha;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Reduction;
import org.polycbf.internal.number.Decimals;
import org.polycbf.internal.prove.Prover;
import org.polycbf.internal.search.Answer;

/** Proves a piece that brings its reduction from another problem. */
public final class GivenReduction {
  /** Times the gain that suits the simple model. The learner chose its own before the ranges. */
  private static final double[] RAISES = {1, 2, 4, 10, 100};

  private GivenReduction() {}

  /**
   * Takes the problem's alpha, or else the first of some rising gains to serve. The piece keeps its
   * step condition, since a new one would not suit its simple model.
   */
  public static Answer prove(Model model, Barrier given, Deadline deadline) {
    double most = TimeScale.deadbeat(model);
    if (model.period().isPresent()) {
      return Prover.prove(model, given, model.alpha().orElseGet(() -> Alpha.gain(most)), deadline);
    }
    Reduction reduction = given.reduction().orElseThrow();
    Barrier piece = new Barrier(given.rows()).with(reduction);
    if (model.alpha().isPresent()) {
      return Prover.prove(model, piece, model.alpha().get(), deadline);
    }
    double gain =
        ReductionLearner.gainFor(reduction.model(model, wall -> true))
            .orElseGet(() -> TimeScale.chosenGain(model));
    List<Answer> failures = new ArrayList<>();
    for (double raise : RAISES) {
      double raised = Math.min(most, Decimals.round(raise * gain, 2).doubleValue());
      Answer answer = Prover.prove(model, piece, Alpha.gain(raised), deadline);
      if (answer instanceof Answer.Proved) {
        return answer;
      }
      failures.add(answer);
    }
    return failures.get(0);
  }
}
