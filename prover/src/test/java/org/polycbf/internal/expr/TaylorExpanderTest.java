package org.polycbf.internal.expr;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.polycbf.internal.number.Vectors;

class TaylorExpanderTest {
  private static final int N = 3;
  private static final List<Op> OPS =
      Arrays.stream(Op.values())
          .filter(op -> op.arity() > 0 && op != Op.POWER && op != Op.REAL_POWER)
          .toList();

  @Test
  void seededExpressionsLieWithinTheirForms() {
    Random random = new Random(0);
    int finite = 0;
    for (int run = 0; run < 6000; run++) {
      Expr expression = expression(random, 4);
      boolean round = random.nextBoolean();
      double half = Math.pow(10, -2 * random.nextDouble());
      double[] middle = random.doubles(N, -2, 2).toArray();
      TaylorForm form = expand(expression, middle, half, round);
      finite += form.isFinite() ? 1 : 0;
      Tape.Evaluator evaluator = Tape.of(expression).evaluator();
      for (int sample = 0; sample < 30 && form.isFinite(); sample++) {
        double[] t = random.doubles(N, -2, 2).map(x -> Math.max(-1, Math.min(1, x))).toArray();
        t = Vectors.times(round ? 1 / Math.max(1, Vectors.norm(t)) : 1, t);
        double value = evaluator.evaluate(Vectors.plus(middle, half, t));
        double slack = 1e-9 * (1 + Math.abs(value));
        assertThat(value).isBetween(form.range().low() - slack, form.range().high() + slack);
        assertThat(value - quadratic(form, t))
            .isBetween(form.rest().low() - slack, form.rest().high() + slack);
      }
    }
    assertThat(finite).isGreaterThan(2000);
  }

  @Test
  void theRestShrinksWithTheCubeOfTheDomain() {
    Expr curved = Expr.variable(0).times(Expr.variable(1)).apply(Op.SIN).over(Expr.variable(2));
    double[] middle = {0.5, 1, 2};

    assertThat(
            expand(curved, middle, 0.01, false).rest().width()
                / expand(curved, middle, 0.001, false).rest().width())
        .isBetween(900.0, 1100.0);
  }

  @Test
  void whatRoundingLosesIsInTheRest() {
    Expr x = Expr.variable(0);
    Expr large = Expr.number(1L << 60).times(x);

    TaylorForm form = expand(large.plus(x).minus(large), new double[N], 1, false);

    assertThat(form.slope(0) + form.rest().high()).isGreaterThanOrEqualTo(1);
  }

  @Test
  void whatIsUndefinedSomewhereIsNotFiniteEvenIfItCancels() {
    Expr root = Expr.variable(0).apply(Op.SQRT);

    assertThat(expand(root.minus(root), new double[] {0.999999, 0, 0}, 1, false).isFinite())
        .isFalse();
  }

  private static TaylorForm expand(Expr expression, double[] middle, double half, boolean round) {
    TaylorForm[] variables = new TaylorForm[N];
    Arrays.setAll(variables, i -> TaylorForm.variable(i, middle[i], half, round));
    return new TaylorExpander(List.of(expression)).compose(variables).get(0);
  }

  private static double quadratic(TaylorForm form, double[] t) {
    double sum = 0;
    for (int i = 0; i < N; i++) {
      sum += form.slope(i) * t[i];
      for (int k = 0; k <= i; k++) {
        sum += form.bend(i, k) * t[i] * t[k];
      }
    }
    return sum;
  }

  private static Expr expression(Random random, int depth) {
    if (depth == 0) {
      return Expr.variable(random.nextInt(N)).plus(Expr.number(random.nextInt(3)));
    }
    Expr a = expression(random, depth - 1);
    Expr b = expression(random, random.nextInt(depth));
    return switch (random.nextInt(8)) {
      case 0 -> a.power(2 + random.nextInt(3));
      case 1 -> Expr.of(Op.POWER, a, Expr.number(random.nextInt(9) - 3).over(Expr.number(2)));
      case 2, 3 -> a.times(b);
      case 4 -> a.minus(b);
      default -> Expr.of(OPS.get(random.nextInt(OPS.size())), a, b);
    };
  }
}
