package org.polycbf.internal.expr;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.polycbf.internal.number.Interval;

class NormalFormTest {
  private static final Expr X = Expr.variable(0);
  private static final Expr Y = Expr.variable(1);
  private static final Interval[] BOX = {new Interval(0, 2), new Interval(-2, 0)};
  private static final List<Op> OPS =
      List.of(
          Op.NEGATE,
          Op.ADD,
          Op.SUBTRACT,
          Op.MULTIPLY,
          Op.MULTIPLY,
          Op.DIVIDE,
          Op.POWER,
          Op.ABS,
          Op.KINK,
          Op.KINK,
          Op.MIN,
          Op.MAX);

  /** The points are on a grid, so many are on a kink. */
  @Test
  void aFormHasTheValueOfItsExpressionAndAClearedOneItsSign() {
    Random random = new Random(1);
    for (int k = 0; k < 3000; k++) {
      Expr expression = expression(random, 4);
      NormalForm forms = new NormalForm(BOX);
      Polynomial form = forms.of(expression);
      List<Expr> all =
          List.of(expression, forms.expression(form), forms.expression(forms.cleared(form)));
      for (int at = 0; at < 9; at++) {
        List<Expr> point = List.of(Expr.number(at / 3), Expr.number(-at % 3));
        List<Expr> values = Calculus.substitute(all, point::get);
        if (values.get(0).op() == Op.NUMBER) {
          assertThat(values.get(1).value()).as("expression %d", k).isEqualTo(values.get(0).value());
          assertThat(values.get(2).value().signum()).isEqualTo(values.get(0).value().signum());
        }
      }
    }
  }

  @Test
  void cancellingKeepsEveryValueThatIsDefined() {
    Random random = new Random(2);
    int compared = 0;
    for (int k = 0; k < 3000; k++) {
      Expr expression = expression(random, 4);
      List<Expr> both = List.of(expression, Cancellation.of(expression, BOX));
      for (int at = 0; at < 9; at++) {
        List<Expr> point = List.of(Expr.number(at / 3), Expr.number(-at % 3));
        List<Expr> values = Calculus.substitute(both, point::get);
        if (values.get(0).op() == Op.NUMBER) {
          assertThat(values.get(1).value()).as("expression %d", k).isEqualTo(values.get(0).value());
          compared++;
        }
      }
    }
    assertThat(compared).isGreaterThan(10_000);
  }

  @Test
  void aKinkAtTheEdgeIsSettledOnlyWhereItsValueThereDoesNotMatter() {
    NormalForm forms = new NormalForm(BOX);
    Expr gap = X.minus(Y);

    assertThat(forms.of(gap.apply(Op.KINK).times(gap).times(Y))).isEqualTo(forms.of(gap.times(Y)));
    assertThat(forms.of(Y.apply(Op.KINK).times(Y))).isEqualTo(forms.of(Y.negate()));
    assertThat(forms.of(X.apply(Op.KINK).times(Y))).isNotEqualTo(forms.of(Y));
  }

  @Test
  void aTowerOfPowersStaysSmall() {
    Expr tower = X.times(Expr.number(3));
    for (int k = 0; k < 30; k++) {
      tower = tower.power(8);
    }

    assertThat(new NormalForm(BOX).of(tower).terms()).hasSize(1);
  }

  private static Expr expression(Random random, int depth) {
    if (depth == 0 || random.nextInt(8) == 0) {
      return random.nextInt(3) > 0
          ? Expr.variable(random.nextInt(2))
          : Expr.number(random.nextInt(-2, 3));
    }
    Op op = OPS.get(random.nextInt(OPS.size()));
    return Expr.of(
        op,
        expression(random, depth - 1),
        op == Op.POWER ? Expr.number(random.nextInt(-2, 4)) : expression(random, depth - 1));
  }
}
