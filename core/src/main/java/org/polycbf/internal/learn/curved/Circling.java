package org.polycbf.internal.learn.curved;

import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleFunction;
import org.polycbf.internal.expr.Constant;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.expr.NormalForm;
import org.polycbf.internal.expr.Op;
import org.polycbf.internal.expr.Polynomial;
import org.polycbf.internal.expr.Polynomial.Monomial;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.number.Decimals;
import org.polycbf.internal.number.Rational;

/**
 * Manoeuvres that hold one input at a limit, under which each flat wall swings as a sine: {@code
 * h''' = -k h'}. The middle of the swing, {@code h + h''/k}, then stays put, and the row asks that
 * it be a radius inside.
 */
final class Circling {
  /** Keeps the circle off the wall, which then needs no row of its own. */
  private static final double SPARE = 1.001;

  private Circling() {}

  static List<Manoeuvre> of(Motion motion, List<Expr> walls) {
    List<Manoeuvre> found = new ArrayList<>();
    for (int side = 0; side < 2 * motion.m; side++) {
      Range range = motion.model.inputs().get(side / 2);
      hardest(motion, side / 2, side % 2 == 0 ? range.high() : range.low())
          .ifPresent(
              law -> {
                List<List<Expr>> rows =
                    walls.stream().map(wall -> rows(motion, law, wall)).toList();
                if (rows.stream().noneMatch(List::isEmpty)
                    && !rows.stream().flatMap(List::stream).toList().equals(walls)) {
                  found.add(new Manoeuvre(law, wall -> rows(motion, law, wall), false));
                }
              });
    }
    return found;
  }

  private static Optional<List<Expr>> hardest(Motion motion, int input, Constant limit) {
    DoubleFunction<List<Expr>> law =
        ease -> {
          List<Expr> inputs = new ArrayList<>(motion.rest());
          inputs.set(
              input,
              Expr.number(
                  Rational.of(
                      Decimals.of((1 - ease) * limit.value())
                          .round(new MathContext(4, RoundingMode.DOWN)))));
          return inputs;
        };
    if (!limit.isFinite()) {
      return Optional.empty();
    }
    return motion.allows(law.apply(0))
        ? Optional.of(law.apply(0))
        : Motion.least(ease -> motion.allows(law.apply(ease))).stream()
            .mapToObj(ease -> law.apply(Math.min(1, ease + 0.002)))
            .findFirst();
  }

  private static List<Expr> rows(Motion motion, List<Expr> law, Expr wall) {
    NormalForm forms = motion.forms;
    Expr rate = motion.rate(wall, law);
    Polynomial first = forms.of(rate);
    if (first.isZero()) {
      return List.of(wall);
    }
    Expr bend = motion.rate(rate, law);
    Polynomial third = forms.of(motion.rate(bend, law));
    Map.Entry<Monomial, Rational> lead = first.terms().entrySet().iterator().next();
    for (Map.Entry<Monomial, Rational> term : third.terms().entrySet()) {
      Monomial factor = term.getKey().times(lead.getKey(), -1);
      Rational size = term.getValue().over(lead.getValue()).negate();
      if (size.signum() > 0 && third.plus(first.times(Polynomial.of(factor, size))).isZero()) {
        Polynomial swing = forms.of(bend).over(factor).times(Rational.ONE.over(size));
        // The radius may be in proportion to a speed.
        Monomial speed =
            swing
                .commonFactor()
                .only(
                    atom ->
                        forms.atom(atom).op() == Op.VARIABLE
                            && motion.box[forms.atom(atom).index()].low() > 0);
        double radius = motion.largest(forms.expression(swing.over(speed)));
        return radius > 0 && Double.isFinite(radius)
            ? List.of(
                wall.plus(forms.expression(swing))
                    .minus(Motion.decimal(SPARE * radius).times(forms.expression(speed))))
            : List.of();
      }
    }
    return List.of();
  }
}
