package org.polycbf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.polycbf.runtime.Status;

/** Follows a robot with a heading through a corridor from x = -1 to 4, and y = -1 to 1. */
class DifferentialDriveTest {
  private static final double RADIUS = 0.15;
  private static final Follower.Laser LASER = new Follower.Laser(0, Math.PI / 180, 0.05, 30);
  private static final String CMD_VEL =
      """
      states: {x: [-2, 6], y: [-2, 2], th: [-pi, pi]}
      wrap: [th]
      inputs: {v: [-0.22, 0.22], w: [-2.75, 2.75]}
      dynamics: {x: v*cos(th), y: v*sin(th), th: w}
      require: ['abs(v) + 0.08*abs(w) <= 0.22']
      period: 0.05
      alpha: 4
      """;

  private static Follower follower(String problem) {
    return new Follower(Problem.parse(problem), List.of("x", "y"), RADIUS, 0.25);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 2})
  void itDrivesFreelyStopsAtTheFarWallAndTurnsAway(int periodsLate) {
    double noise = 0.005 * periodsLate;
    Follower follower =
        follower(
            CMD_VEL + (periodsLate == 0 ? "" : "delay: 0.1\nnoise: {x: 0.01, y: 0.01, th: 0.01}"));
    Deque<double[]> pending = new ArrayDeque<>(Collections.nCopies(periodsLate, new double[2]));
    Random random = new Random(0);
    double[] state = new double[3];
    double farthest = 0;
    for (int tick = 0; tick < 700; tick++) {
      if (tick % 100 == 0) {
        assertThat(scan(follower, state).status()).as("tick %d", tick).isEqualTo(Verdict.PROVED);
      }
      double[] reading =
          Arrays.stream(state).map(x -> x + noise * (2 * random.nextInt(2) - 1)).toArray();
      double[] input =
          tick >= 500 && tick < 530 ? new double[] {0, 2 * Math.PI / 3} : new double[] {0.21, 0};
      Status status = follower.filter().apply(reading, input, input);
      assertThat(status)
          .as("tick %d", tick)
          .isIn(Status.PASSED, tick < 200 ? Status.PASSED : Status.CORRECTED);
      assertThat(Math.abs(input[0]) + 0.08 * Math.abs(input[1])).isLessThan(0.22 + 1e-8);
      pending.add(input);
      double[] acting = pending.remove();
      for (int step = 0; step < 50; step++) {
        move(state, acting[0], acting[1]);
      }
      farthest = Math.max(farthest, state[0]);
    }

    assertThat(farthest).isGreaterThan(3.6);
    assertThat(state[0]).isLessThan(farthest - 1);
  }

  @Test
  @Tag("slow")
  void oneThatTakesAnAccelerationBrakesInTime() {
    Follower follower =
        follower(
            """
            states: {x: [-2, 6], y: [-2, 2], th: [-pi, pi], v: [-1, 1]}
            wrap: [th]
            inputs: {a: [-1, 1], w: [-1, 1]}
            dynamics: {x: v*cos(th), y: v*sin(th), th: w, v: a}
            period: 0.02
            alpha: 10
            """);
    double[] state = new double[4];
    double fastest = 0;
    for (int tick = 0; tick < 350; tick++) {
      if (tick % 70 == 0) {
        assertThat(scan(follower, state).status()).as("tick %d", tick).isEqualTo(Verdict.PROVED);
      }
      double[] input = {1, 0};
      assertThat(follower.filter().apply(state, input, input))
          .as("tick %d", tick)
          .isIn(Status.PASSED, Status.CORRECTED);
      for (int step = 0; step < 20; step++) {
        move(state, state[3] + 0.0005 * input[0], input[1]);
        state[3] += 0.001 * input[0];
      }
      fastest = Math.max(fastest, state[3]);
    }

    assertThat(fastest).isGreaterThan(0.95);
    assertThat(state[0]).isGreaterThan(3.5);
  }

  @Test
  void thePieceIsCurvedAndFillsMostOfWhatWasSeenAtEveryHeading() {
    Result result = scan(follower(CMD_VEL), new double[3]);

    assertThat(result.pieces().get(0).isPlain()).isFalse();
    assertThat(result.volume() / (2 * Math.PI)).isBetween(4.5, (4 - 2 * RADIUS) * (2 - 2 * RADIUS));
  }

  @Test
  @Tag("slow")
  void planesAreNeverReplacedAndAnEllipsoidIsRefused() {
    assertThat(scan(follower(CMD_VEL + "shape: planes"), new double[3]).pieces())
        .allMatch(Result.Piece::isPlain);
    assertThatThrownBy(() -> follower(CMD_VEL + "shape: ellipsoid"))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("line 8")
        .hasMessageContaining("not ellipsoid");
  }

  /** Moves for a millisecond, and checks the walls. */
  private static void move(double[] state, double speed, double turn) {
    state[0] += 0.001 * speed * Math.cos(state[2] + 0.0005 * turn);
    state[1] += 0.001 * speed * Math.sin(state[2] + 0.0005 * turn);
    state[2] += 0.001 * turn;
    assertThat(Math.min(2.5 - Math.abs(state[0] - 1.5), 1 - Math.abs(state[1])))
        .isGreaterThanOrEqualTo(RADIUS);
  }

  private static Result scan(Follower follower, double[] state) {
    double[] ranges = new double[360];
    for (int beam = 0; beam < ranges.length; beam++) {
      double cos = Math.cos(state[2] + Math.toRadians(beam));
      double sin = Math.sin(state[2] + Math.toRadians(beam));
      ranges[beam] =
          Math.min(
              Math.abs(((cos > 0 ? 4 : -1) - state[0]) / cos),
              Math.abs(((sin > 0 ? 1 : -1) - state[1]) / sin));
    }
    return follower.update(LASER, ranges, Arrays.copyOf(state, 3), state).result();
  }
}
