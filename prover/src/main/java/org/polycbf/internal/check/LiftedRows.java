package org.polycbf.internal.check;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.polycbf.internal.model.Lifting;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.number.Rational;
import org.polycbf.internal.number.Surely;

/**
 * The polytope in x and z whose shadow is a lifted piece. A form on it has an entry for each state,
 * for each extra variable, for the constant, and then perhaps for each disturbance.
 */
final class LiftedRows {
  /** The rows that name one variable alone. */
  private final List<List<BigDecimal>> sides;

  final Interval[][] rows;

  /** The place of the constant. */
  final int one;

  /** Holds the polytope, by the rows that name one variable alone; then one; then disturbances. */
  final Interval[] box;

  LiftedRows(Model model, Lifting lifting) {
    sides = lifting.rows().stream().filter(row -> Lifting.sole(row) >= 0).toList();
    rows = Forms.enclose(lifting.rows());
    one = model.stateCount() + lifting.extra();
    box = new Interval[one + 1 + model.disturbances().size()];
    for (int v = 0; v < one; v++) {
      box[v] =
          new Interval(
              ends(v, 1).stream()
                  .mapToDouble(end -> end.enclosure().low())
                  .reduce(Double.NEGATIVE_INFINITY, Math::max),
              ends(v, -1).stream()
                  .mapToDouble(end -> end.enclosure().high())
                  .reduce(Double.POSITIVE_INFINITY, Math::min));
    }
    box[one] = Interval.ONE;
    for (int k = 0; k < model.disturbances().size(); k++) {
      box[one + 1 + k] = model.disturbances().get(k).enclosure();
    }
  }

  /** Returns the bounds that single rows put on a variable: low ones for a sign of 1, else high. */
  List<Rational> ends(int variable, int sign) {
    return sides.stream()
        .filter(row -> row.get(variable).signum() == sign)
        .map(row -> Rational.of(row.get(one)).negate().over(Rational.of(row.get(variable))))
        .toList();
  }

  boolean isBounded() {
    return Arrays.stream(box).allMatch(Interval::isFinite);
  }

  /** Tells whether every row is positive at a point. */
  boolean surrounds(double[] point) {
    Interval[] at = new Interval[one + 1];
    Arrays.setAll(at, v -> v < one ? Interval.of(point[v]) : Interval.ONE);
    return Arrays.stream(rows).allMatch(row -> Surely.less(0, Forms.range(row, at).low()));
  }

  /** Bounds a form from below on the polytope: what a sum of rows leaves of it, on the box. */
  double least(Interval[] form, List<Lifting.Multiplier> multipliers) {
    Interval[] rest = form.clone();
    for (Lifting.Multiplier multiplier : multipliers) {
      if (multiplier.weight().signum() < 0) {
        return Double.NEGATIVE_INFINITY;
      }
      Forms.add(rest, Forms.enclose(multiplier.weight()).negate(), rows[multiplier.row()]);
    }
    return Forms.range(rest, box).low();
  }

  /** Tells whether the box, alone or with one row, shows a form not to be below a floor. */
  boolean keep(Interval[] form, double floor) {
    return Surely.atMost(floor, least(form, List.of()))
        || IntStream.range(0, rows.length)
            .anyMatch(r -> Surely.atMost(floor, least(form, List.of(nearest(form, r)))));
  }

  /** Returns the multiple of a row that is most like a form. Any would be sound. */
  private Lifting.Multiplier nearest(Interval[] form, int row) {
    double along = 0;
    double size = 0;
    for (int v = 0; v < one; v++) {
      double entry = rows[row][v].middle() * box[v].width();
      along += entry * form[v].middle() * box[v].width();
      size += entry * entry;
    }
    double weight = along / size;
    return new Lifting.Multiplier(row, new BigDecimal(Double.isFinite(weight) ? weight : 0));
  }

  /** Tells whether the box, alone or with one row, leaves out a box of states or its interior. */
  boolean miss(Interval[] states) {
    Interval[] common = box.clone();
    for (int i = 0; i < states.length; i++) {
      if (Surely.atMost(states[i].high(), box[i].low())
          || Surely.atMost(box[i].high(), states[i].low())) {
        return true;
      }
      common[i] = box[i].intersect(states[i]);
    }
    return Arrays.stream(rows).anyMatch(row -> Surely.less(Forms.range(row, common).high(), 0));
  }
}
