package org.polycbf.internal.expr;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.polycbf.internal.geometry.Halfspace;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.number.Rational;

class ExpressionTest {
  private static final Expr X = Expr.variable(0);
  private static final Expr Y = Expr.variable(1);
  private static final Op[] OPS =
      Arrays.stream(Op.values())
          .filter(op -> op.arity() > 0 && op != Op.SIGN && op != Op.KINK && op != Op.ATAN2)
          .toArray(Op[]::new);

  private final Random random = new Random(3);

  @Test
  void derivativesMatchDifferences() {
    int compared = 0;
    for (int k = 0; k < 2000; k++) {
      Expr e = expression(3);
      double x = random.nextGaussian();
      double y = random.nextGaussian();
      Tape.Evaluator value = Tape.of(e).evaluator();
      double slope = Tape.of(Calculus.derivative(e, 0)).evaluator().evaluate(new double[] {x, y});
      double ahead = value.evaluate(new double[] {x + 1e-6, y});
      double behind = value.evaluate(new double[] {x - 1e-6, y});
      if (Math.abs(slope) < 100 && Math.abs(ahead) < 100 && Math.abs(behind) < 100) {
        compared++;
        assertThat(slope).isCloseTo((ahead - behind) / 2e-6, within(1e-3));
      }
    }
    assertThat(compared).isGreaterThan(1000);
  }

  @Test
  void aDivisorTooLongToFoldStaysADivision() {
    Expr quotient = X.over(Expr.number(Rational.of(3).power(20_000)));
    assertThat(quotient.op()).isEqualTo(Op.DIVIDE);
  }

  @Test
  void affineFormsBoundTheFunctionFromBelow() {
    int compared = 0;
    for (int k = 0; k < 4000; k++) {
      Expr e = expression(3);
      Interval[] box = {side(), side()};
      AffineForm form = new Linearizer(List.of(e)).enclose(box).get(0);
      for (int s = 0; s < 6 && form.isFinite(); s++) {
        double[] p = {pick(box[0]), pick(box[1])};
        Interval value = Tape.of(e).enclose(Interval.of(p[0]), Interval.of(p[1])).get(0);
        Rational bound =
            Halfspace.of(form.lowerBound())
                .height(new Rational[] {Rational.of(p[0]), Rational.of(p[1])});
        assertThat(bound).isLessThanOrEqualTo(Rational.of(value.high()));
        assertThat(form.range().intersect(value).isDefined()).isTrue();
        compared++;
      }
    }
    assertThat(compared).isGreaterThan(10_000);
  }

  @Test
  void theRemainderIsSecondOrder() {
    Linearizer forms = new Linearizer(List.of(X.apply(Op.SIN).times(Y).over(Y.power(2).plus(X))));
    double wide =
        forms
            .enclose(new Interval[] {new Interval(1, 1.02), new Interval(2, 2.02)})
            .get(0)
            .looseness();
    double narrow =
        forms
            .enclose(new Interval[] {new Interval(1, 1.002), new Interval(2, 2.002)})
            .get(0)
            .looseness();
    assertThat(wide / narrow).isBetween(90.0, 110.0);
  }

  @Test
  void simplifyingNeverWidensTheDomain() {
    Expr log = X.apply(Op.LOG);
    for (Expr e : List.of(Expr.ZERO.times(log), log.power(0), Expr.ZERO.over(X), log.minus(log))) {
      assertThat(Tape.of(e).enclose(new Interval(-1, 1)).get(0).isDefined()).isFalse();
      assertThat(Calculus.coefficients(e, 1)).isEmpty();
    }
  }

  @Test
  void kinksAreNotAffine() {
    assertThat(Calculus.isAffine(Y.apply(Op.ABS), 1, 2)).isFalse();
    assertThat(Calculus.isAffine(X.apply(Op.ABS).times(Y), 1, 2)).isTrue();
    assertThat(Calculus.curvedVariables(List.of(X.plus(Y.apply(Op.ABS))), 2)).containsExactly(1);
  }

  private Expr expression(int depth) {
    if (depth == 0) {
      Expr number = Expr.number(random.nextInt(40) - 20).over(Expr.number(7));
      return new Expr[] {X, Y, X, number}[random.nextInt(4)];
    }
    Op op = OPS[random.nextInt(OPS.length)];
    Expr second =
        switch (op) {
          case POWER -> Expr.number(random.nextInt(8) - 3);
          case REAL_POWER -> Expr.number(random.nextInt(20) - 5).over(Expr.number(7));
          default -> expression(depth - 1);
        };
    return Expr.of(op, expression(random.nextInt(depth)), second);
  }

  private Interval side() {
    double low = random.nextInt(5) == 0 ? 0 : 2 * random.nextGaussian();
    return new Interval(low, low + Math.pow(10, 0.7 - 5 * random.nextDouble()));
  }

  private double pick(Interval x) {
    return Math.max(
        x.low(), Math.min(x.high(), x.low() + x.width() * (1.4 * random.nextDouble() - 0.2)));
  }
}
