package org.polycbf.internal.result;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.EnumSet;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.polycbf.internal.problem.Definition;
import org.polycbf.runtime.SafetyFilter;
import org.polycbf.runtime.Status;
import org.polycbf.runtime.internal.RelayFilter;

/** The filter with joint limits, input functions, angles, open sides and discrete time. */
class LimitsAndSidesTest {
  private static final String STEERED =
      """
      "states": {"x": [-180, 180], "y": [-2, 2]}, "wrap": ["x"], "open": {"y": "high"},
      "inputs": {"u": [-1, 1], "v": [-9, 9]}, "dynamics": {"x": "50*tan(u)", "y": "v + a + b - c - d"},
      "disturbances": {"a": [0, 1], "b": [0, 1], "c": [0, 1], "d": [0, 1]},
      "require": ["abs(tan(u)) + abs(v - y) <= 1.5"]""";

  private final Random random = new Random(2);

  /** The inputs are in a unit of their own, and time in another. The set is not proved. */
  @ParameterizedTest
  @CsvSource({
    "1, 1, inf",
    "1e-9, 1, inf",
    "1e9, 1, 1e20",
    "1, 1e-9, 1000",
    "1e4, 1e5, inf",
    "1e-6, 1e-6, inf"
  })
  void everyAnswerMeetsTheLimitsWhateverTheUnits(double unit, double pace, String range) {
    String problem =
        """
        "parameters": {"k": %s, "r": %s}, "states": {"x": [-2, 2], "y": [-2, 2]},
        "inputs": {"u": ["-%s", "%<s"], "v": ["-3*k", "3*k"]},
        "dynamics": {"x": "r*(u/k + 2*y)", "y": "r*(v - u)/k"},
        "require": ["u^2 + v^2 <= 4*k^2", "abs(v - k*x/20) <= k*(1.5 - cos(y))"]""";
    SafetyFilter filter =
        Filters.of(
            result(
                problem.formatted(unit, pace, range),
                pace,
                "[[1, 0], [-1, 0], [0, 1], [0, -1]]",
                "[1, 1, 1, 1]"));
    Set<Status> seen = EnumSet.noneOf(Status.class);
    double[] u = new double[2];
    for (int k = 0; k < 20_000; k++) {
      double[] x = numbers(k % 3 == 0 ? 30 : 1.2);
      double[] nominal = numbers(k % 50 == 0 ? Double.NaN : k % 7 == 0 ? 1e6 * unit : 2 * unit);

      Status status = filter.apply(x, nominal, u);

      seen.add(status);
      assertThat(Math.hypot(u[0], u[1]) / unit).isLessThan(2);
      assertThat(Math.abs(u[1] / unit - x[0] / 20)).isLessThan(1.5 - Math.cos(x[1]) + 1e-10);
    }
    assertThat(seen).containsExactly(Status.values());
  }

  @Test
  void theMarginCountsOpenSidesButNoSeam() {
    SafetyFilter round = Filters.of(steered("[180, 180, 1, 2]"));
    SafetyFilter part = Filters.of(steered("[-90, 180, 1, 2]"));

    assertThat(round.margin(new double[] {180, 0.5})).isEqualTo(0.75);
    assertThat(round.margin(new double[] {1e4, 1.5})).isEqualTo(0.25);
    assertThat(round.margin(new double[] {0, 3})).isEqualTo(-0.5);
    assertThat(part.margin(new double[] {135 - 720, 0.5})).isCloseTo(0.25, within(1e-15));
    assertThat(part.margin(new double[] {-162, 0.5})).isCloseTo(-0.1, within(1e-15));
  }

  @Test
  void anInputThatIsLeftAloneComesBackAsItWas() {
    SafetyFilter filter = Filters.of(steered("[180, 180, 2, 2]"));
    for (int k = 0; k < 1000; k++) {
      double steer = random.nextDouble(-0.7, 0.7);
      double[] u = {steer, -0.2};

      assertThat(filter.apply(new double[] {0, 0}, u, u)).isEqualTo(Status.CORRECTED);
      assertThat(u[0]).isEqualTo(steer);
    }
  }

  @Test
  void aFilterThatWaitsForASetMeetsTheLimits() {
    Definition problem = steered("[180, 180, 1, 2]").problem();
    RelayFilter<String> relay =
        new RelayFilter<>(Filters.idle(problem), problem.model().feedback().fallback());
    double[] u = {1, 9};

    Status status =
        Filters.around(relay, problem, Optional.empty()).apply(new double[] {0, 2}, u, u);

    assertThat(status).isEqualTo(Status.RECOVERING);
    assertThat(u).containsExactly(new double[] {0, 0.5}, within(1e-12));
  }

  @Test
  void allocatesNothing() {
    SafetyFilter filter = Filters.of(steered("[-90, 180, 1, 2]"));
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    double[] x = new double[2];
    double[] u = new double[2];
    long least = Long.MAX_VALUE;
    for (int round = 0; round < 5; round++) {
      long before = threads.getCurrentThreadAllocatedBytes();
      for (int k = 0; k < 1000; k++) {
        x[0] = k % 100 == 0 ? Double.NaN : 7.0 * k;
        x[1] = k % 31 - 15;
        u[0] = k % 7 * 0.4 - 1;
        filter.apply(x, u, u);
      }
      least = Math.min(least, threads.getCurrentThreadAllocatedBytes() - before);
    }
    assertThat(least).isZero();
  }

  /** At each step the nominal input is the largest that passes. */
  @ParameterizedTest
  @CsvSource({"1", "0.5", "0.01"})
  void whatDiscreteStepsForgiveDoesNotAddUp(double gain) {
    String problem =
        """
        "states": {"x": [-1, 1], "y": [-1, 1]}, "inputs": {"u": [-1, 1], "v": [0, 0]},
        "discrete": true, "dynamics": {"x": "x + u", "y": "0"}""";
    SafetyFilter filter = Filters.of(result(problem, gain, "[[-1, 0]]", "[0.7]"));
    double[] x = {0.7, 0};
    double[] safe = new double[2];
    for (int step = 0; step < 2000; step++) {
      double passes = -1e-8;
      for (double more = 1e-8; more > 1e-22; more /= 2) {
        boolean passed = filter.apply(x, new double[] {passes + more, 0}, safe) == Status.PASSED;
        passes += passed ? more : 0;
      }
      x[0] += passes;

      assertThat(filter.margin(x)).isBetween(-0.6e-9, -1e-12);
    }
  }

  private static Certificate steered(String offsets) {
    return result(STEERED, 1, "[[1, 0], [-1, 0], [0, 1], [0, -1]]", offsets);
  }

  private static Certificate result(String problem, double alpha, String a, String b) {
    return ResultFile.parse(
        """
        {"format": 2, "status": "undecided", "states": ["x", "y"], "inputs": ["u", "v"], "alpha": %s,
         "pieces": [{"kind": "polytope", "A": %s, "b": %s}], "problem": {%s}}"""
            .formatted(alpha, a, b, problem),
        "r.json");
  }

  private double[] numbers(double size) {
    return random.doubles(2, -1, 1).map(share -> share * size).toArray();
  }
}
