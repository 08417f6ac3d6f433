package org.polycbf.internal.expr;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.CsvSource;
import org.polycbf.internal.geometry.Halfspace;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.number.Rational;
import org.polycbf.internal.number.Vectors;

/** Enclosures against 30 digits from mpmath, at and next to poles, jumps and branch cuts. */
class FunctionValuesTest {
  private static final Expr A = Expr.variable(0);
  private static final Expr B = Expr.variable(1);
  private static final double[] REACHES = {0, 0, 1e-300, 1e-16, 1e-9, 1e-3, 0.02, 0.4, 3};

  private final Random random = new Random(7);

  /** A slope of "none" does not exist there, so that no box around the point may bound it. */
  @ParameterizedTest
  @CsvFileSource(resources = "/functions.csv")
  void everyBoxAroundAPointHoldsItsValueAndSlopes(
      Op op, double a, double b, String value, String byA, String byB) {
    Expr function = Expr.of(op, A, B);
    List<Expr> all =
        List.of(function, Calculus.derivative(function, 0), Calculus.derivative(function, 1));
    List<String> truths = List.of(value, byA, byB);
    Linearizer forms = new Linearizer(all);
    Linearizer negated = new Linearizer(all.stream().map(Expr::negate).toList());
    assertThat(Tape.of(function).enclose(Interval.of(a), Interval.of(b)).get(0).width())
        .isLessThan(op == Op.ATAN2 && byA.equals("none") ? 7 : 1e-14);
    for (int trial = 0; trial < 60; trial++) {
      Interval[] box = {around(a), around(b)};
      for (int k = 0; k < all.size(); k++) {
        Interval plain = Tape.of(all.get(k)).enclose(box).get(0);
        AffineForm form = forms.enclose(box).get(k);
        if (truths.get(k).equals("none")) {
          assertThat(plain.isFinite() || form.isFinite()).isFalse();
          continue;
        }
        BigDecimal digits = new BigDecimal(truths.get(k));
        Rational truth = Rational.of(digits);
        Rational doubt = Rational.of(digits.abs().movePointLeft(29));
        assertBelow(plain, form, a, b, truth.plus(doubt));
        assertBelow(plain.negate(), negated.enclose(box).get(k), a, b, doubt.minus(truth));
      }
    }
  }

  private static void assertBelow(
      Interval plain, AffineForm form, double a, double b, Rational truth) {
    for (Interval range : List.of(plain, form.range())) {
      if (Double.isFinite(range.low())) {
        assertThat(Rational.of(range.low())).isLessThanOrEqualTo(truth);
      }
    }
    if (form.isFinite() && Vectors.isFinite(form.lowerBound())) {
      assertThat(
              Halfspace.of(form.lowerBound())
                  .height(new Rational[] {Rational.of(a), Rational.of(b)}))
          .isLessThanOrEqualTo(truth);
    }
  }

  private Interval around(double at) {
    return new Interval(
        at - REACHES[random.nextInt(REACHES.length)], at + REACHES[random.nextInt(REACHES.length)]);
  }

  @ParameterizedTest
  @CsvSource({
    "-1, -4.9e-324, -1, -1",
    "-1, 0, -1, 1",
    "-0.0, 0, -1, 1",
    "0, 1, -1, 1",
    "4.9e-324, 1, 1, 1"
  })
  void signIsAnythingAtZeroAndHasNoSlopeThere(double from, double to, double low, double high) {
    Expr sign = A.apply(Op.SIGN);
    List<Expr> both = List.of(sign, Calculus.derivative(sign, 0));
    Interval[] box = {new Interval(from, to)};
    for (List<Interval> ranges :
        List.of(
            new Tape(both).enclose(box),
            new Linearizer(both).enclose(box).stream().map(AffineForm::range).toList())) {
      assertThat(ranges.get(0)).isEqualTo(new Interval(low, high));
      assertThat(ranges.get(1).isDefined()).isEqualTo(low == high);
    }
  }

  @Test
  void nothingIsBoundedBeyondItsDomain() {
    for (Op op : List.of(Op.ASIN, Op.ACOS)) {
      for (Interval side :
          List.of(new Interval(0, Math.nextUp(1.0)), new Interval(Math.nextDown(-1.0), 0))) {
        assertThat(
                new Linearizer(List.of(Expr.ZERO.times(A.apply(op))))
                    .enclose(new Interval[] {side})
                    .get(0)
                    .isFinite())
            .isFalse();
      }
    }
    assertThat(Op.ATAN2.apply(Interval.UNDEFINED, Interval.ONE).isDefined()).isFalse();
    assertThat(Op.SIGN.apply(Interval.UNDEFINED, Interval.UNDEFINED).isDefined()).isFalse();
  }
}
