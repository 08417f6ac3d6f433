package org.polycbf.internal.number;

import static org.assertj.core.api.Assertions.assertThat;

import ch.obermuhlner.math.big.BigDecimalMath;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.util.Map;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;

class IntervalTest {
  private static final MathContext PRECISE = new MathContext(60);
  private final Random random = new Random(1);

  @Test
  void arithmeticEnclosesExactResultsFromUnderflowToOverflow() {
    for (int k = 0; k < 4000; k++) {
      int range = k % 2 == 0 ? 4 : 1070;
      Interval a = interval(range);
      Interval b = interval(range);
      Rational x = Rational.of(pick(a));
      Rational y = Rational.of(pick(b));
      assertHolds(a.plus(b), x.plus(y));
      assertHolds(a.minus(b), x.minus(y));
      assertHolds(a.times(b), x.times(y));
      assertHolds(a.power(2 + k % 4), x.power(2 + k % 4));
      if (b.low() > 0 || b.high() < 0) {
        assertHolds(a.over(b), x.over(y));
      } else {
        assertThat(a.over(b).isDefined()).isFalse();
      }
    }
  }

  @Test
  void functionsEncloseSixtyDigitValues() {
    Map<UnaryOperator<Interval>, BiFunction<BigDecimal, MathContext, BigDecimal>> pairs =
        Map.of(
            Elementary::sin, BigDecimalMath::sin,
            Elementary::cos, BigDecimalMath::cos,
            Elementary::tan, BigDecimalMath::tan,
            Elementary::atan, BigDecimalMath::atan,
            Elementary::tanh, BigDecimalMath::tanh,
            Elementary::exp, BigDecimalMath::exp,
            Elementary::log, BigDecimalMath::log,
            Interval::sqrt, BigDecimalMath::sqrt);
    pairs.forEach(
        (ours, precise) -> {
          random.setSeed(2);
          int defined = 0;
          for (int k = 0; k < 150; k++) {
            Interval x = interval(4);
            Interval y = ours.apply(x);
            if (y.isDefined()) {
              defined++;
              assertHolds(y, Rational.of(precise.apply(new BigDecimal(pick(x)), PRECISE)));
            }
          }
          assertThat(defined).isGreaterThan(30);
        });
  }

  @Test
  void extremaAndPolesAreNotMissed() {
    assertThat(Elementary.sin(new Interval(1.5, 1.6)).high()).isEqualTo(1);
    assertThat(Elementary.cos(new Interval(-3.2, -3.1)).low()).isEqualTo(-1);
    assertThat(Elementary.tan(new Interval(Math.PI / 2, 1.6)).isDefined()).isFalse();
    assertThat(Elementary.tan(new Interval(-1.6, -1.5)).isDefined()).isFalse();
    assertHolds(Elementary.PI, Rational.of(BigDecimalMath.pi(PRECISE)));
  }

  @Test
  void undefinedStaysUndefined() {
    Interval bad = Elementary.log(new Interval(0, 1));
    assertThat(bad.times(Interval.ZERO).isDefined()).isFalse();
    assertThat(Interval.ZERO.times(bad).isDefined()).isFalse();
    assertThat(bad.max(Interval.ONE).isDefined()).isFalse();
    assertThat(Elementary.sin(bad).isDefined()).isFalse();
    assertThat(Elementary.tanh(bad).isDefined()).isFalse();
    assertThat(bad.power(0).isDefined()).isFalse();
  }

  @Test
  void exactResultsStayExact() {
    assertThat(Interval.ONE.minus(new Interval(-1, 1).power(2)).sqrt().low()).isZero();
  }

  @Test
  void fractionsRoundToTheNearestDouble() {
    for (int k = 0; k < 2000; k++) {
      BigInteger top = new BigInteger(1 + random.nextInt(200), random);
      BigInteger bottom = new BigInteger(1 + random.nextInt(200), random).add(BigInteger.ONE);
      Rational fraction = Rational.of(top.negate(), bottom);
      BigDecimal quotient = new BigDecimal(top).divide(new BigDecimal(bottom), PRECISE).negate();
      assertThat(fraction.doubleValue()).isEqualTo(Double.parseDouble(quotient.toString()));
      assertHolds(fraction.enclosure(), fraction);
      double any = number(1070);
      assertThat(Rational.of(any)).isEqualTo(Rational.of(new BigDecimal(any)));
    }
  }

  private double number(int range) {
    int exponent = Math.min(1020, random.nextInt(2 * range) - range);
    return random.nextInt(20) == 0 ? 0 : Math.scalb(random.nextDouble() * 2 - 1, exponent);
  }

  private Interval interval(int range) {
    double a = number(range);
    double b = random.nextBoolean() ? a : number(range);
    return new Interval(Math.min(a, b), Math.max(a, b));
  }

  private double pick(Interval x) {
    return new double[] {x.low(), x.middle(), x.high()}[random.nextInt(3)];
  }

  private static void assertHolds(Interval interval, Rational value) {
    assertThat(
            interval.low() == Double.NEGATIVE_INFINITY
                || Rational.of(interval.low()).compareTo(value) <= 0)
        .isTrue();
    assertThat(
            interval.high() == Double.POSITIVE_INFINITY
                || Rational.of(interval.high()).compareTo(value) >= 0)
        .isTrue();
  }
}
