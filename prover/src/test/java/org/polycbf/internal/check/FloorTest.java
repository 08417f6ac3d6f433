package org.polycbf.internal.check;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.expr.Op;
import org.polycbf.internal.expr.Tape;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.number.Rational;

class FloorTest {
  private static final Interval[] BOX = {new Interval(-1, 2), new Interval(-2, 1)};
  private static final Op[] UNARY = {Op.SIN, Op.COS, Op.ABS, Op.SIGN, Op.TANH};

  /** A grid's least value is attained, so no floor above it may be shown. */
  @Test
  void noFloorAboveAValueIsShownAndMostBelowTheLeastAre() {
    Random random = new Random(1);
    int shown = 0;
    for (int k = 0; k < 300; k++) {
      Expr function = expression(random, 3);
      Tape.Evaluator values = Tape.of(function).evaluator();
      double least = Double.POSITIVE_INFINITY;
      for (int at = 0; at < 97 * 97; at++) {
        int row = at / 97;
        least =
            Math.min(least, values.evaluate(new double[] {-1 + at % 97 / 32.0, -2 + row / 32.0}));
      }

      assertThat(holds(function, least + 1e-7)).as("expression %d", k).isFalse();
      shown += holds(function, least - 0.1) ? 1 : 0;
    }
    assertThat(shown).isGreaterThan(250);
  }

  @Test
  void aFunctionThatIsUndefinedSomewhereHasNoFloor() {
    Expr x = Expr.variable(0);

    assertThat(holds(x.apply(Op.SQRT), -1)).isFalse();
    assertThat(holds(Expr.ONE.over(x.power(2)), 0)).isFalse();
  }

  private static boolean holds(Expr function, double floor) {
    return Floor.holds(function.minus(Expr.number(Rational.of(floor))), BOX, Deadline.NEVER);
  }

  private static Expr expression(Random random, int depth) {
    if (depth == 0) {
      return Expr.variable(random.nextInt(2)).plus(Expr.number(random.nextInt(3) - 1));
    }
    Expr left = expression(random, depth - 1);
    return switch (random.nextInt(5)) {
      case 0 -> left.plus(expression(random, depth - 1));
      case 1 -> left.minus(expression(random, depth - 1));
      case 2 -> left.times(expression(random, depth - 1));
      default -> left.apply(UNARY[random.nextInt(UNARY.length)]);
    };
  }
}
