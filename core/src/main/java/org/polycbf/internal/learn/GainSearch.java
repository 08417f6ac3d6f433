package org.polycbf.internal.learn;

import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.polycbf.Verdict;
import org.polycbf.internal.check.Predictor;
import org.polycbf.internal.learn.scale.TimeScale;
import org.polycbf.internal.model.Alpha;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.number.Decimals;
import org.polycbf.internal.result.Certificate;

/**
 * Chooses a gain where the filter's estimate of the state may be wrong. A higher gain lets the
 * state brake later, but noise costs each row in proportion to it, so the best one lies in between.
 */
final class GainSearch {
  private static final double RATIO = 1.6;

  /** How many times the first gain may be raised or lowered. */
  private static final int MOST_STEPS = 4;

  /** The share of volume that a lower gain must buy, and that a higher one may cost. */
  private static final double WORTHWHILE = 0.01;

  private static final double NEGLIGIBLE = 0.001;

  private GainSearch() {}

  /** Tells whether the problem leaves a gain open that is worth a search. */
  static boolean suits(Model model) {
    return model.alpha().isEmpty() && !Predictor.isExact(model);
  }

  /**
   * Learns with higher and higher gains while that loses next to nothing, since a higher one lets
   * more commands pass. Failing that, it lowers the gain while that helps.
   */
  static Certificate best(
      Model model, Alpha.Gain first, Function<Alpha, Certificate> learner, Deadline deadline) {
    double highest = TimeScale.idealGain(model);
    Certificate initial = learner.apply(first);
    Certificate best = initial;
    for (int way = 1; way >= -1 && best.equals(initial); way -= 2) {
      for (int step = way; Math.abs(step) <= MOST_STEPS && !deadline.passed(); step += way) {
        if (way > 0 && gain(first, step - 1) >= highest) {
          break;
        }
        Certificate next = learner.apply(Alpha.gain(Math.min(highest, gain(first, step))));
        if (beats(next, best, way > 0 ? 1 - NEGLIGIBLE : 1 + WORTHWHILE)) {
          best = next;
        } else if (best.status() == Verdict.PROVED) {
          break;
        }
      }
    }
    return best;
  }

  /** Tells whether a result holds more starts than another, or else so many times its volume. */
  static boolean beats(Certificate next, Certificate best, double factor) {
    int moreStarts = best.startsLeftOut().size() - next.startsLeftOut().size();
    return next.status() == Verdict.PROVED
        && (best.status() != Verdict.PROVED
            || moreStarts > 0
            || (moreStarts == 0 && next.volume() > factor * best.volume()));
  }

  /** Returns the gains to try for a given set: those that learning tries, and some between. */
  static DoubleStream toVerify(Model model) {
    Alpha.Gain first = (Alpha.Gain) TimeScale.alpha(model);
    DoubleStream gains =
        IntStream.rangeClosed(-2 * MOST_STEPS, 2 * MOST_STEPS)
            .mapToDouble(halfStep -> gain(first, -halfStep / 2.0));
    return DoubleStream.concat(DoubleStream.of(TimeScale.idealGain(model)), gains)
        .filter(gain -> gain < TimeScale.deadbeat(model));
  }

  private static double gain(Alpha.Gain first, double step) {
    double value = first.gain().value();
    return step == 0 ? value : Decimals.round(value * Math.pow(RATIO, step), 2).doubleValue();
  }
}
