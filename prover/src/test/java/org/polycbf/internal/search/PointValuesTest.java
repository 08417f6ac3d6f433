package org.polycbf.internal.search;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.expr.Op;
import org.polycbf.internal.number.Rational;

class PointValuesTest {
  @Test
  void aWholeExponentInDisguiseIsNotCalledUndefined() {
    Expr power = Expr.of(Op.POWER, Expr.variable(0), Expr.number(4).apply(Op.SQRT));
    assertThat(PointValues.whyUndefined(List.of(power), new Rational[] {Rational.of(-1)}))
        .isEmpty();
  }
}
