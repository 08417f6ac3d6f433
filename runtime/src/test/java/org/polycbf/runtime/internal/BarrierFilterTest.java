package org.polycbf.runtime.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.within;
import static org.polycbf.runtime.Status.CORRECTED;
import static org.polycbf.runtime.Status.INFEASIBLE;
import static org.polycbf.runtime.Status.INVALID;
import static org.polycbf.runtime.Status.PASSED;
import static org.polycbf.runtime.Status.RECOVERING;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.BiConsumer;
import org.junit.jupiter.api.Test;
import org.polycbf.runtime.SafetyFilter;
import org.polycbf.runtime.Status;
import org.polycbf.runtime.internal.FilterData.Piece;

class BarrierFilterTest {
  private static final double INF = Double.POSITIVE_INFINITY;
  private static final double NAN = Double.NaN;
  private static final double FALLBACK = 0.75;
  private static final Piece UNIT = interval(-1, 1);

  private record Model(int corners, BiConsumer<double[], double[]> rates) implements Dynamics {
    @Override
    public void evaluate(double[] state, double[] terms) {
      rates.accept(state, terms);
    }
  }

  @Test
  void passesASafeInputBitForBit() {
    SafetyFilter filter = line(constant(0, 1), -2, 2, UNIT);
    for (double nominal : of(-0.0, 0.1 + 0.2, Double.MIN_VALUE, 1 + 1e-9)) {
      double[] u = {nominal};
      assertThat(filter.apply(of(0), u, u)).isEqualTo(PASSED);
      assertThat(Double.doubleToRawLongBits(u[0])).isEqualTo(Double.doubleToRawLongBits(nominal));
    }
  }

  @Test
  void correctsToTheConditionOrTheLimit() {
    SafetyFilter filter = line(constant(0, 1), -1.25, INF, UNIT);
    for (double nominal : of(0.5 + 3e-9, 1, 1e17, Double.MAX_VALUE)) {
      check(filter, 0.5, nominal, CORRECTED, 0.5);
    }
    check(filter, 0.5, -1.3, CORRECTED, -1.25);
    check(filter, 0.5, -Double.MAX_VALUE, CORRECTED, -1.25);
    check(line(constant(0, 1), 0.25, 0.25, UNIT), 0, 0, CORRECTED, 0.25);
  }

  @Test
  void forgivesOnlyRoundingAtTheBoundary() {
    SafetyFilter filter = line(constant(0, 1), -2, 2, UNIT);
    check(filter, 1 + 1.9e-9, -1, PASSED, -1);
    check(filter, 1 + 2.1e-9, -1, RECOVERING, -1);
    check(line(constant(1 + 1.9e-9, 1), -1, 1, UNIT), 1, 0, CORRECTED, -1);
    check(line(constant(1 + 2.1e-9, 1), -1, 1, UNIT), 1, 0, INFEASIBLE, -1);
  }

  @Test
  void recoversOutsideTheSet() {
    SafetyFilter filter = line(constant(0, 1), -2, 2, UNIT);
    check(filter, 1.5, 1, RECOVERING, -0.5);
    check(filter, 9, 1, RECOVERING, -2);
    assertThat(filter.margin(of(1.5))).isCloseTo(-0.25, within(1e-15));
  }

  @Test
  void servesEveryCornerAndSharesAShortfall() {
    check(line(constant(0, 1, 0.1, 2), -2, 2, UNIT), 0.5, 1, CORRECTED, 0.2);
    check(line(constant(-3, 1, 2, 1), -2, 2, UNIT), 0, 2, INFEASIBLE, 0.5);
  }

  @Test
  void fallsBackOnUnreadableValues() {
    SafetyFilter filter = line(constant(0, 1), -2, 2, UNIT);
    check(filter, NAN, 0, INVALID, FALLBACK);
    check(filter, INF, 0, INVALID, FALLBACK);
    check(filter, 0, NAN, INVALID, FALLBACK);
    check(filter, 0.5, -INF, INVALID, 0.5);
    check(line(constant(NAN, 1), -2, 2, UNIT), 0, 0, INVALID, FALLBACK);
    check(line(constant(0, INF), -2, 0.5, UNIT), 0, 0, INVALID, 0.5);
    assertThat(filter.apply(of(), of(0), of(0))).isEqualTo(INVALID);
    assertThat(filter.apply(of(0), of(), of(0))).isEqualTo(INVALID);
    assertThat(filter.margin(of(NAN))).isNaN();
    assertThatIllegalArgumentException().isThrownBy(() -> filter.apply(of(0), of(0), of()));
    assertThatIllegalArgumentException().isThrownBy(() -> line(constant(0, 1), 1, -1, UNIT));
  }

  @Test
  void aModelThatThrowsLeavesTheFallback() {
    Dynamics broken =
        new Model(
            1,
            (x, terms) -> {
              throw new IllegalStateException();
            });
    double[] u = {2};
    assertThatIllegalStateException()
        .isThrownBy(() -> line(broken, -2, 2, UNIT).apply(of(0), u, u));
    assertThat(u).containsExactly(FALLBACK);
  }

  @Test
  void usesThePieceThatAllowsTheNearestInput() {
    SafetyFilter filter = line(constant(0, 1), -9, 9, UNIT, interval(0, 2), interval(5, 6));
    check(filter, 0.5, 1.25, PASSED, 1.25);
    check(filter, 0.5, 5, CORRECTED, 1.5);
    check(filter, 0.5, -5, CORRECTED, -1.5);
    check(filter, -0.5, 2, CORRECTED, 1.5);
    check(filter, 4, 0, RECOVERING, 1);
    assertThat(filter.margin(of(0.75))).isCloseTo(0.375, within(1e-15));
  }

  @Test
  void appliesAlphaToTheRowsAsStored() {
    var data = new FilterData(of(2), of(-INF), of(INF), of(1), of(0), List.of(UNIT));
    check(new BarrierFilter(data, constant(0, 1), h -> h * h * h), 0, 99, CORRECTED, 9);
  }

  @Test
  void weighsInputsOfVeryDifferentScale() {
    var data =
        new FilterData(
            of(2), of(-INF, -INF), of(INF, INF), of(1e-18, 3e18), of(0, 0), List.of(UNIT));
    double[] u = {0, 0};
    assertThat(new BarrierFilter(data, constant(5, 1e-9, 1e9), h -> h).apply(of(0), u, u))
        .isEqualTo(CORRECTED);
    assertThat(u[0]).isCloseTo(-3e9, within(1e-3));
    assertThat(u[1]).isCloseTo(-1e-9, within(1e-21));
  }

  @Test
  void worksWithoutInputs() {
    var data = new FilterData(of(2), of(), of(), of(), of(), List.of(UNIT));
    var filter = new BarrierFilter(data, new Model(1, (x, terms) -> terms[0] = x[0]), h -> h);
    assertThat(filter.apply(of(0.25), of(), of())).isEqualTo(PASSED);
    assertThat(filter.apply(of(0.75), of(), of())).isEqualTo(INFEASIBLE);
    assertThat(filter.apply(of(2), of(), of())).isEqualTo(RECOVERING);
  }

  @Test
  void leavesOutOnlyRowsThatCannotBind() {
    Random random = new Random(2);
    var seen = EnumSet.noneOf(Status.class);
    for (int trial = 0; trial < 5000; trial++) {
      double[] terms = random.doubles(4, -1, 1).toArray();
      double low = random.nextInt(8) == 0 ? -INF : random.nextDouble(-2, 1);
      double high = Math.max(low, -1) + random.nextDouble(2);
      double x = random.nextDouble(-1, 1);
      double nominal = random.nextDouble(-3, 3);
      // At each corner, -1 - x <= f + g u <= 1 - x confines u to an interval.
      double from = low;
      double to = high;
      for (int at = 0; at < terms.length; at += 2) {
        double one = (-1 - x - terms[at]) / terms[at + 1];
        double other = (1 - x - terms[at]) / terms[at + 1];
        from = Math.max(from, Math.min(one, other));
        to = Math.min(to, Math.max(one, other));
      }
      double[] u = {nominal};

      Status status = line(constant(terms), low, high, UNIT).apply(of(x), u, u);

      seen.add(status);
      assertThat(status == INFEASIBLE).as("trial %d", trial).isEqualTo(from > to);
      if (from <= to) {
        assertThat(u[0])
            .as("trial %d", trial)
            .isCloseTo(Rows.clamp(nominal, from, to), within(1e-9));
      }
    }
    assertThat(seen).containsExactly(PASSED, CORRECTED, INFEASIBLE);
  }

  @Test
  void holdsACartThatWouldOtherwiseLeave() {
    assertThat(farthestCart(false)).isGreaterThan(2);
    assertThat(farthestCart(true)).isBetween(0.95, 1 + 1e-8);
  }

  @Test
  void allocatesNothing() {
    SafetyFilter filter = line(constant(-0.5, 1, 1, 1), -0.5, 2, UNIT, interval(0, 2));
    var threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    double[] state = {0};
    double[] u = {0};
    var seen = EnumSet.noneOf(Status.class);
    long least = Long.MAX_VALUE;
    // Loading and compiling classes allocate, so one clean round is what counts.
    for (int round = 0; round < 5; round++) {
      long before = threads.getCurrentThreadAllocatedBytes();
      for (int k = 0; k < 1000; k++) {
        state[0] = k % 100 == 0 ? NAN : k * 0.005 - 2;
        u[0] = k % 7 * 0.5 - 1;
        seen.add(filter.apply(state, u, u));
      }
      least = Math.min(least, threads.getCurrentThreadAllocatedBytes() - before);
    }
    assertThat(seen).containsExactly(Status.values());
    assertThat(least).isZero();
  }

  /** Drives x'' = u + d, |d| <= 0.2, hard at alternate walls of |x| <= 1, |x + v| <= 1. */
  private static double farthestCart(boolean filtered) {
    var piece =
        new Piece(
            new double[][] {{1, 0}, {-1, 0}, {1, 1}, {-1, -1}}, of(1, 1, 1, 1), Optional.empty());
    var data = new FilterData(of(1, 2), of(-2.5), of(2.5), of(1), of(0), List.of(piece));
    Dynamics cart =
        new Model(
            2,
            (x, terms) -> System.arraycopy(of(x[1], 0, -0.2, 1, x[1], 0, 0.2, 1), 0, terms, 0, 8));
    var filter = new BarrierFilter(data, cart, h -> 5 * h);
    var random = new Random(1);
    double[] x = {0, 0};
    double farthest = 0;
    for (int tick = 0; tick < 40_000; tick++) {
      double push = tick / 8000 % 2 == 0 ? 1 : -1;
      double[] u = {2.5 * push};
      if (filtered) {
        assertThat(filter.apply(x, u, u)).isIn(PASSED, CORRECTED);
      }
      x[0] += 1e-3 * x[1];
      x[1] += 1e-3 * (u[0] + (random.nextInt(10) == 0 ? -0.2 : 0.2) * push);
      farthest = Math.max(farthest, Math.abs(x[0]));
    }
    return farthest;
  }

  private static void check(
      SafetyFilter filter, double x, double nominal, Status status, double safe) {
    double[] u = {nominal};
    assertThat(filter.apply(of(x), u, u)).as("x=%s, u=%s", x, nominal).isEqualTo(status);
    assertThat(u[0]).as("x=%s, u=%s", x, nominal).isCloseTo(safe, within(1e-10));
  }

  /** One state in a box of half-width 2, one input, and a gain of 1. */
  private static SafetyFilter line(Dynamics dynamics, double low, double high, Piece... pieces) {
    var data = new FilterData(of(2), of(low), of(high), of(1), of(FALLBACK), List.of(pieces));
    return new BarrierFilter(data, dynamics, h -> h);
  }

  /** The same f and g everywhere, given for each corner in turn. */
  private static Model constant(double... values) {
    return new Model(
        values.length / 2, (x, terms) -> System.arraycopy(values, 0, terms, 0, values.length));
  }

  /** The rows are not of unit length, so that the filter has to scale them. */
  private static Piece interval(double from, double to) {
    return new Piece(new double[][] {{0.5}, {-3}}, of(-0.5 * from, 3 * to), Optional.empty());
  }

  private static double[] of(double... values) {
    return values;
  }
}
