package org.polycbf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.polycbf.runtime.SafetyFilter;
import org.polycbf.runtime.Status;

class FollowerTest {
  private static final double RADIUS = 0.15;
  private static final Follower.Laser LASER = new Follower.Laser(0, Math.PI / 180, 0.05, 30);
  private static final Problem CART =
      Problem.parse(
          """
          states: {x: [-2, 14], y: [-2, 2], vx: [-1, 1], vy: [-1, 1]}
          inputs: {ax: [-2, 2], ay: [-2, 2]}
          dynamics: {x: vx, y: vy, vx: ax, vy: ay}
          alpha: 10
          """);

  private final Follower follower = new Follower(CART, List.of("x", "y"), RADIUS, 0.25);
  private final SafetyFilter filter = follower.filter();
  private final double[] safe = new double[2];

  @Test
  void aCartThatIsDrivenAtTheFarWallGetsThereAndNeverTouchesOne() {
    double[] state = new double[4];
    for (int tick = 0; tick < 6500; tick++) {
      if (tick % 1300 == 0) {
        scan(state, 5);
      }
      Status status = filter.apply(state, new double[] {2, 0.3}, safe);
      assertThat(status).as("at %s", Arrays.toString(state)).isIn(Status.PASSED, Status.CORRECTED);
      for (int i = 0; i < 2; i++) {
        state[i] += 0.001 * state[2 + i];
        state[2 + i] += 0.001 * safe[i];
      }
      assertThat(Math.min(5 - state[0], 1 - Math.abs(state[1]))).isGreaterThanOrEqualTo(RADIUS);
    }
    assertThat(state[0]).isGreaterThan(4.5);
  }

  @Test
  void aRobotWithNoiseAndDelayPassesFromSetToSet() {
    Problem robot =
        Problem.parse(
            """
            states: {x: [-2, 14], y: [-2, 2]}
            inputs: {u: [-1, 1], w: [-1, 1]}
            dynamics: {x: u, y: w}
            period: 0.05
            noise: {x: 0.03, y: 0.03}
            delay: 0.15
            """);
    Follower late = new Follower(robot, List.of("x", "y"), RADIUS, 0.25);
    Random random = new Random(1);
    Deque<double[]> pending = new ArrayDeque<>(Collections.nCopies(3, new double[2]));
    double[] state = new double[2];
    for (int tick = 0; tick < 300; tick++) {
      double[] reading =
          Arrays.stream(state).map(x -> x + (random.nextInt(2) - 0.5) * 0.06).toArray();
      if (tick % 15 == 0) {
        scan(late, state, 7);
      }
      double[] input = {1, 0.1};
      assertThat(late.filter().apply(reading, input, input)).isIn(Status.PASSED, Status.CORRECTED);
      pending.add(input);
      double[] acting = pending.remove();
      Arrays.setAll(state, i -> state[i] + 0.05 * acting[i]);
      assertThat(Math.min(7 - state[0], 1 - Math.abs(state[1]))).isGreaterThanOrEqualTo(RADIUS);
    }
    assertThat(state[0]).isGreaterThan(6.5);
  }

  @Test
  void withNoSetTheFilterGivesTheFallback() {
    assertThat(filter.apply(at(0), new double[] {1, 1}, safe)).isEqualTo(Status.RECOVERING);
    assertThat(safe).containsExactly(0, 0);
    assertThat(filter.apply(at(Double.NaN), safe, safe)).isEqualTo(Status.INVALID);
    assertThat(filter.margin(at(0))).isNegative();
    assertThat(follower.isSpoilt()).isFalse();
  }

  @Test
  void aSetIsTakenOnlyIfItHoldsTheStateAndOneLeftBehindIsNotSpoilt() {
    scan(at(0), 12);
    assertThat(status(0)).isEqualTo(Status.PASSED);

    assertThat(scan(at(9), 12).spoilt()).isFalse();
    assertThat(status(0)).isEqualTo(Status.PASSED);
    assertThat(status(9)).isEqualTo(Status.PASSED);
    assertThat(status(0)).isEqualTo(Status.RECOVERING);
  }

  @Test
  void aNewObstacleSpoilsTheSetInUseThoughNewerOnesWereOffered() {
    scan(at(0), 12);
    assertThat(status(1.5)).isEqualTo(Status.PASSED);
    scan(at(9), 12);

    Follower.Update update = scan(at(0), 1);

    assertThat(update.spoilt()).isTrue();
    assertThat(update.result().status()).isEqualTo(Verdict.PROVED);
    assertThat(status(1.5)).isEqualTo(Status.RECOVERING);
    assertThat(follower.isSpoilt()).isTrue();
    assertThat(status(0)).isEqualTo(Status.PASSED);
    assertThat(follower.isSpoilt()).isFalse();
  }

  @Test
  void aSetThatIsSpoiltWhileOnOfferIsNeverTaken() {
    scan(at(0), 12);

    Follower.Update update = scan(at(0), 0.1);

    assertThat(update.spoilt()).isTrue();
    assertThat(update.result().status()).isEqualTo(Verdict.NONE);
    assertThat(update.result().reason()).contains("within its radius");
    assertThat(status(0)).isEqualTo(Status.RECOVERING);
  }

  @Test
  void takingASetAllocatesNothing() {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    double[] state = at(0);
    long least = Long.MAX_VALUE;
    for (int round = 0; round < 4; round++) {
      scan(state, 12);
      long before = threads.getCurrentThreadAllocatedBytes();
      filter.apply(state, safe, safe);
      least = Math.min(least, threads.getCurrentThreadAllocatedBytes() - before);
    }
    assertThat(least).isZero();
  }

  @Test
  void badArgumentsAreRefusedAndChangeNothing() {
    scan(at(0), 12);

    assertThatThrownBy(() -> scan(new double[2], 1)).isInstanceOf(BadInputException.class);
    assertThatThrownBy(() -> scan(at(1e11), 1)).hasMessageContaining("too far");
    assertThatThrownBy(() -> new Follower(CART, List.of("x", "z"), 1, 0)).hasMessageContaining("z");
    assertThatThrownBy(() -> new Follower(CART, List.of("x", "y"), -1, 0))
        .hasMessageContaining("radius");
    assertThat(status(1.5)).isEqualTo(Status.PASSED);
  }

  private Status status(double x) {
    return filter.apply(at(x), new double[2], safe);
  }

  private static double[] at(double x) {
    return new double[] {x, 0, 0, 0};
  }

  private Follower.Update scan(double[] state, double end) {
    return scan(follower, state, end);
  }

  /** Scans a corridor with walls at y = -1 and 1, at x = -1, and at some x ahead. */
  private static Follower.Update scan(Follower follower, double[] state, double end) {
    double[] ranges = new double[360];
    for (int beam = 0; beam < ranges.length; beam++) {
      double cos = Math.cos(Math.toRadians(beam));
      double sin = Math.sin(Math.toRadians(beam));
      ranges[beam] =
          Math.min(
              Math.abs(((cos > 0 ? end : -1) - state[0]) / cos),
              Math.abs(((sin > 0 ? 1 : -1) - state[1]) / sin));
    }
    return follower.update(LASER, ranges, new double[] {state[0], state[1], 0}, state);
  }

  @Test
  void aHeadingThatWrapsMayBeInAnyTurnButIsNoAxis() {
    Problem robot =
        Problem.parse(
            """
            states: {x: [-3, 3], y: [-3, 3], th: [-pi, pi]}
            wrap: [th]
            inputs: {v: [-1, 1], w: [-1, 1]}
            dynamics: {x: v*cos(th), y: v*sin(th), th: w}
            """);
    Follower follower = new Follower(robot, List.of("x", "y"), 0.15, 0.25);
    double[] ranges = new double[360];
    Arrays.fill(ranges, 2);
    double[] state = {0, 0, 20};
    Follower.Laser laser = new Follower.Laser(-Math.PI, Math.PI / 180, 0.05, 12);

    assertThat(follower.update(laser, ranges, new double[3], state).result().status())
        .isEqualTo(Verdict.PROVED);
    assertThat(follower.filter().apply(state, new double[] {0.1, 1}, new double[2]))
        .isEqualTo(Status.PASSED);
    assertThatThrownBy(() -> new Follower(robot, List.of("x", "th"), 0.15, 0.25))
        .hasMessageContaining("th is in wrap");
  }
}
