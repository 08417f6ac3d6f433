package org.polycbf.internal.check;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.polycbf.internal.expr.Calculus;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.expr.Tape;
import org.polycbf.internal.model.InputLimit;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.number.Rational;

/**
 * Tightens the {@link InputLimit}s, so that an input that meets them at the true state meets the
 * user's own at every reading of it. By the mean value theorem, a row L differs between the two by
 * at most {@code |dL/dx| . e}.
 */
public final class NoisyLimits {
  private NoisyLimits() {}

  /**
   * Returns the model with tighter limits, unless the difference has no bound.
   *
   * @param region a box that holds the true state
   * @param error per state, how far a reading may be from it
   */
  public static Optional<Model> of(Model model, Interval[] region, double[] error) {
    Interval[] box =
        Stream.concat(
                Arrays.stream(Predictor.widened(region, error)),
                model.inputs().stream().map(Range::enclosure))
            .toArray(Interval[]::new);
    List<InputLimit> limits =
        model.limits().stream().flatMap(limit -> tighten(limit, box, error).stream()).toList();
    return limits.size() == model.limits().size()
        ? Optional.of(model.withLimits(limits))
        : Optional.empty();
  }

  private static Optional<InputLimit> tighten(InputLimit limit, Interval[] box, double[] error) {
    List<Expr> quantities = new ArrayList<>(limit.quantities());
    if (!new Tape(quantities).enclose(box).stream().allMatch(Interval::isFinite)) {
      return Optional.empty();
    }
    Interval[][] slopes = new Interval[error.length][];
    Arrays.setAll(
        slopes,
        k -> new Tape(Calculus.derivatives(quantities, k)).enclose(box).toArray(Interval[]::new));
    List<List<Rational>> rows = new ArrayList<>();
    for (List<Rational> row : limit.rows()) {
      Interval[] weights = Rational.enclose(row.toArray(Rational[]::new));
      Interval cost = Interval.ZERO;
      for (int k = 0; k < error.length; k++) {
        if (error[k] != 0) {
          cost = cost.plus(IntervalMatrix.dot(weights, slopes[k]).abs().times(error[k]));
        }
      }
      if (!cost.isFinite()) {
        return Optional.empty();
      }
      rows.add(Stream.concat(row.stream(), Stream.of(Rational.of(-cost.high()))).toList());
    }
    quantities.add(Expr.ONE);
    return Optional.of(new InputLimit(quantities, rows, limit.text()));
  }
}
