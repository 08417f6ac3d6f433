package org.polycbf.runtime.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;

class InputCurveTest {
  private int evaluations;

  @Test
  void invertsToRoundingWhereTheSlopeIsZeroInfiniteOrNegative() {
    check(Math::tan, -1.57, 1.57);
    check(u -> u * u * u, -2, 3);
    check(u -> u * u, 0, 9000);
    check(u -> -u * Math.abs(u), -5, 1);
    check(Math::cbrt, -8, 1);
    check(u -> Math.pow(u, 0.1), 0, 1);
    check(Math::acos, -1, 1);
    check(u -> Math.exp(-u), -300, 300);
    check(u -> 1 / u, 1e-9, 1e9);
  }

  @Test
  void aSmoothFunctionTakesFewSteps() {
    InputCurve curve = curve(Math::tan, -0.6, 0.6);
    for (int k = -100; k < 100; k++) {
      curve.inverse(Math.tan(0.006 * k));
    }
    assertThat(evaluations).isLessThan(200 * 12);
  }

  /** The value found must be as near as that of the double next to the true input. */
  private void check(DoubleUnaryOperator f, double low, double high) {
    InputCurve curve = curve(f, low, high);
    Random random = new Random(1);
    for (int k = 0; k < 2000; k++) {
      double drawn = random.nextDouble(low, high) * Math.pow(0.5, k % 2 * random.nextInt(200));
      double u = Rows.clamp(drawn, low, high);
      double value = f.applyAsDouble(u);
      double next = f.applyAsDouble(u < high ? Math.nextUp(u) : Math.nextDown(u));
      double between =
          Rows.clamp(value / 2 + next / 2, Math.min(value, next), Math.max(value, next));

      double found = curve.inverse(between);

      assertThat(found).isBetween(low, high);
      assertThat(f.applyAsDouble(found))
          .as("at %s", u)
          .isCloseTo(between, within(Math.abs(next - value) + 2 * Math.ulp(value)));
    }
  }

  private InputCurve curve(DoubleUnaryOperator f, double low, double high) {
    double atLow = f.applyAsDouble(low);
    DoubleUnaryOperator counted =
        u -> {
          evaluations++;
          return f.applyAsDouble(u);
        };
    return new InputCurve(0, counted, low, high, low, atLow, f.applyAsDouble(high), atLow);
  }
}
