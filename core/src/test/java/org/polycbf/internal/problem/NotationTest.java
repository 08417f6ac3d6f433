package org.polycbf.internal.problem;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.expr.Op;
import org.polycbf.internal.expr.Tape;
import org.polycbf.internal.model.Formula;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.number.Rational;

class NotationTest {
  private static final List<Op> OPS =
      List.of(
          Op.NEGATE,
          Op.NEGATE,
          Op.ADD,
          Op.ADD,
          Op.SUBTRACT,
          Op.SUBTRACT,
          Op.MULTIPLY,
          Op.MULTIPLY,
          Op.DIVIDE,
          Op.POWER,
          Op.MIN,
          Op.MAX,
          Op.ABS,
          Op.SIN,
          Op.ATAN,
          Op.ATAN2,
          Op.SQRT);

  @Test
  void whatIsWrittenReadsBackAsTheSameFunction() {
    Notation notation = new Notation(Problems.of("alpha: 1"));
    Random random = new Random(1);
    int compared = 0;
    for (int k = 0; k < 3000; k++) {
      Expr expression = expression(random, 4);
      double[] state = {random.nextDouble(-2, 2), random.nextDouble(-2, 2)};
      Interval value =
          Tape.of(expression).enclose(Interval.of(state[0]), Interval.of(state[1])).get(0);
      if (value.isFinite() && value.width() < 1e-9) {
        Formula written = notation.write(expression);
        assertThat(Tape.of(written.value()).evaluator().evaluate(state))
            .as(written.text())
            .isCloseTo(value.middle(), within(1e-7));
        compared++;
      }
    }
    assertThat(compared).isGreaterThan(1500);
  }

  @Test
  void numbersAreWrittenExactly() {
    Notation notation = new Notation(Problems.of("alpha: 1"));
    for (Rational number :
        List.of(Rational.of(0.1), Rational.of(-1e-30), Rational.of(-22).over(Rational.of(7)))) {
      assertThat(notation.write(Expr.number(number)).value().value()).isEqualTo(number);
    }
  }

  private static Expr expression(Random random, int depth) {
    if (depth == 0 || random.nextInt(8) == 0) {
      return random.nextBoolean()
          ? Expr.variable(random.nextInt(2))
          : random.nextInt(8) == 0 ? Expr.PI : fraction(random);
    }
    Op op = OPS.get(random.nextInt(OPS.size()));
    return Expr.of(
        op,
        expression(random, depth - 1),
        op == Op.POWER ? fraction(random) : expression(random, depth - 1));
  }

  private static Expr fraction(Random random) {
    return Expr.number(random.nextInt(-3, 4)).over(Expr.number(random.nextInt(1, 4)));
  }
}
