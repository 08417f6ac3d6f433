package org.polycbf.internal.learn;

import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.polycbf.Verdict;
import org.polycbf.internal.learn.base.TimeScale;
import org.polycbf.internal.model.Alpha;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.number.Decimals;
import org.polycbf.internal.prove.Predictor;
import org.polycbf.internal.result.Certificate;

/**
 * Chooses a gain where the filter's estimate of the state may be wrong. A higher gain lets the state
 * brake later, but noise costs each row in proportion to it, so the best one lies in between.
 */
final class GainSearch {
  private static final double RATIO = 1.6;

  /** How many times the first gain may be lowered. */
  private static final int LOWEST = 5;

  /** Another gain must buy this share of volume. */
  private static final double WORTHWHILE = 0.01;

  private GainSearch() {}

  /** Tells whether the problem leaves a gain open that is worth a search. */
  static boolean suits(Model model) {
    return model.alpha().isEmpty() && !Predictor.isExact(model);
  }

  /** Learns with lower and lower gains while that helps, and failing that with higher ones. */
  static Certificate best(
      Model model, Alpha.Gain first, Function<Alpha, Certificate> learner, Deadline deadline) {
    Certificate initial = learner.apply(first);
    Certificate best = initial;
    for (int way = -1; way <= 1 && best.equals(initial); way += 2) {
      for (int rung = way; rung >= -LOWEST && !deadline.passed(); rung += way) {
        double gain = gain(first, rung);
        if (gain > Math.max(TimeScale.idealGain(model), first.gain().value())) {
          break;
        }
        Certificate next = learner.apply(Alpha.gain(gain));
        if (beats(next, best)) {
          best = next;
        } else if (best.status() == Verdict.PROVED) {
          break;
        }
      }
    }
    return best;
  }

  /** Tells whether a result is enough of an improvement to replace another. */
  static boolean beats(Certificate next, Certificate best) {
    int moreStarts = best.startsLeftOut().size() - next.startsLeftOut().size();
    return next.status() == Verdict.PROVED
        && (best.status() != Verdict.PROVED
            || moreStarts > 0
            || (moreStarts == 0 && next.volume() > (1 + WORTHWHILE) * best.volume()));
  }

  /** Returns the gains to try for a given set, from the highest down, with those that learning tries. */
  static DoubleStream toVerify(Model model) {
    Alpha.Gain first = (Alpha.Gain) TimeScale.alpha(model);
    return IntStream.rangeClosed(-2 * LOWEST, 2 * LOWEST)
        .mapToDouble(halfRung -> gain(first, -halfRung / 2.0))
        .filter(gain -> gain < TimeScale.deadbeat(model));
  }

  private static double gain(Alpha.Gain first, double rung) {
    double value = first.gain().value();
    return rung == 0 ? value : Decimals.round(value * Math.pow(RATIO, rung), 2).doubleValue();
  }
}
