package org.polycbf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.polycbf.runtime.SafetyFilter;

/** Drives the cart of planar-obstacle through a union of pieces, on a loop of 10 kHz. */
@Tag("slow")
class UnionLoopTest {
  private static final Problem ROOM = Problem.read(Path.of("../examples/planar-obstacle.yaml"));
  private static final double STEP = 1e-4;

  private static Result union;

  @BeforeAll
  static void learn() {
    union = Polycbf.learn(ROOM, Options.defaults().withPieces(8));
  }

  @Test
  void followsWaypointsAllRoundThePillar() {
    Cart cart = new Cart(0, 4);

    for (double[] goal : new double[][] {{5, 6}, {10, 2}, {5, -2}, {0, 2}}) {
      cart.drive(goal[0], goal[1], 2);

      assertThat(Math.hypot(cart.state[0] - goal[0], cart.state[1] - goal[1])).isLessThan(0.01);
    }
    assertThat(union.pieces()).hasSizeBetween(2, 8);
    assertThat(cart.leastGap).isPositive();
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 40, 80, 120, 158, 180, 220, 260, 300})
  void neverTouchesThePillarWhenDrivenStraightAtIt(int degrees) {
    double x = 4 * Math.cos(Math.toRadians(degrees));
    double y = 4 * Math.sin(Math.toRadians(degrees));
    Cart cart = new Cart(5 + x, 2 + y);
    assertThat(cart.filter.margin(cart.state)).isPositive();

    cart.drive(5 - x, 2 - y, 10);

    assertThat(cart.leastGap).isStrictlyBetween(0.0, 1.0);
  }

  @Test
  void theNumberOfPiecesIsChecked() {
    Options paper = Options.defaults().withMethod(Options.Method.PAPER);

    assertThatThrownBy(() -> paper.withPieces(0)).isInstanceOf(BadInputException.class);
    assertThatThrownBy(() -> Polycbf.learn(ROOM, paper.withPieces(2)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("one piece");
  }

  private static final class Cart {
    final SafetyFilter filter = union.filter();
    final double[] state;
    double leastGap = Double.POSITIVE_INFINITY;

    Cart(double x, double y) {
      state = new double[] {x, y, 0, 0};
    }

    /** Heads for a point for 8 s, with a critically damped controller that knows of no pillar. */
    void drive(double x, double y, double frequency) {
      double[] goal = {x, y};
      double[] input = new double[2];
      for (int step = 0; step < 8 / STEP; step++) {
        for (int i = 0; i < 2; i++) {
          input[i] = frequency * (frequency * (goal[i] - state[i]) - 2 * state[2 + i]);
        }
        filter.apply(state, input, input);
        for (int i = 0; i < 2; i++) {
          state[i] += STEP * (state[2 + i] + STEP * input[i] / 2);
          state[2 + i] += STEP * input[i];
        }
        leastGap = Math.min(leastGap, Math.hypot(state[0] - 5, state[1] - 2) - 2);
      }
    }
  }
}
