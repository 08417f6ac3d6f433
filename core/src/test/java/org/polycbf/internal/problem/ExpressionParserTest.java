package org.polycbf.internal.problem;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.polycbf.BadInputException;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.expr.Tape;
import org.polycbf.internal.io.Place;

class ExpressionParserTest {
  private static Expr parse(String text) {
    return new ExpressionParser(text, new Place("f", 3), name -> Expr.variable(0)).expression();
  }

  private static double atThree(String text) {
    return Tape.of(parse(text)).evaluator().evaluate(new double[] {3});
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      -x^2 | -9
      2^x^2 | 512
      2**-1*x | 1.5
      x - 1 - 1 | 1
      x/2/3 | 0.5
      1 + 2*-x | -5
      -(1 - x)^3 | 8
      min(x, 5, 1) + max(x, 2) | 4
      sqrt(abs(-12*x)) | 6
      log(exp(x)) + cos(pi) | 2
      tan(atan(x)) + tanh(0) + sin(π/2) | 4
      .5e1 + 1.E-1 | 5.1
      θ₁ – 2·θ₁ × 2 | -9
      """)
  void followsTheUsualRules(String text, double value) {
    assertThat(atThree(text)).isCloseTo(value, within(1e-12));
  }

  @Test
  void decimalsAreExact() {
    assertThat(parse("0.1 + 0.2 - 0.3").isZero()).isTrue();
    assertThat(parse("1.00000000000000000000001 - 1").isZero()).isFalse();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      2x | needs *
      x² | powers with ^
      1,5 | decimals with a point
      (x | ) is missing
      x + | missing at the end
      sine(x) | did you mean 'sin'
      ln(x) | called log
      sin x | needs parentheses
      sin(x, x) | one argument
      min(x) | two or more
      x/(1 - 1) | division by zero
      x^1001 | exponent
      1e999999999 | too large
      1e-99999999999999 | too small
      """)
  void namesTheCause(String text, String cause) {
    assertThatThrownBy(() -> parse(text))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("f, line 3", cause);
  }

  @Test
  void depthIsLimitedButLongSumsAreFine() {
    for (String opener : new String[] {"(", "-", "x^", "sin("}) {
      assertThatThrownBy(() -> parse(opener.repeat(20_000) + "x")).hasMessageContaining("nested");
    }
    assertThat(atThree("x+".repeat(20_000) + "x")).isEqualTo(60_003);
  }
}
