package org.polycbf.internal.check;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.polycbf.internal.expr.Calculus;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.expr.NormalForm;
import org.polycbf.internal.expr.Op;
import org.polycbf.internal.expr.Polynomial;
import org.polycbf.internal.expr.Tape;
import org.polycbf.internal.model.Formula;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.number.Rational;
import org.polycbf.internal.number.Surely;

/** What a curved row must be like, for its gradient to say which way the state moves. */
final class Smoothness {
  /** Small enough for the test of a quadratic row to pass whenever it can. */
  private static final Rational SLIGHT = Rational.of(new BigDecimal("1e-40"));

  private Smoothness() {}

  /**
   * Refuses a row unless it has a continuous gradient on the region, which is not zero where the
   * row is.
   */
  static void require(Formula row, Region region) throws Rejection {
    List<Expr> all = withGradient(row.value(), region);
    if (!region.defines(all) || !all.stream().allMatch(part -> isContinuous(part, region))) {
      throw new Rejection(
          "the row %s is not differentiable throughout the set. Split a min or an abs into several rows, or square a root away"
              .formatted(row.text()));
    }
    if (!isRegular(row.value(), region)) {
      throw new Rejection(
          "the gradient of the row %s may vanish where the row is zero, so the filter could not tell which way is out. Write it without a power, as x for x^3"
              .formatted(row.text()));
    }
  }

  private static List<Expr> withGradient(Expr height, Region region) {
    return Stream.concat(
            Stream.of(height),
            IntStream.range(0, region.box().length)
                .filter(height::uses)
                .mapToObj(i -> Calculus.derivative(height, i)))
        .toList();
  }

  /** Tells whether a function and its gradient are shown not to be zero together. */
  static boolean isRegular(Expr height, Region region) {
    if (Ball.states(height, region.box().length).isPresent()) {
      return true;
    }
    List<Expr> all = withGradient(height, region);
    // Where h is zero, |gradient|^2 + c h is the gradient's size.
    NormalForm forms = new NormalForm(region.box());
    Polynomial size =
        forms.of(all.stream().skip(1).map(slope -> slope.power(2)).reduce(Expr.ZERO, Expr::plus));
    return (Stream.of(SLIGHT, SLIGHT.negate())
                .anyMatch(c -> Quadratic.isPositive(size.plus(forms.of(height).times(c)), true))
            && region.defines(all))
        || region.everywhere(
            all, values -> values.stream().anyMatch(value -> Surely.less(0, value.abs().low())));
  }

  /**
   * Tells whether no {@link Op#KINK} makes an expression jump: its argument is not zero on the
   * region, or where that is zero the expression does not depend on it. Other jumps have no finite
   * derivative.
   */
  static boolean isContinuous(Expr expression, Region region) {
    List<Expr> kinks =
        Tape.of(expression).nodes().stream().filter(node -> node.op() == Op.KINK).toList();
    int first = region.box().length;
    Expr free = expression;
    for (int k = kinks.size() - 1; k >= 0; k--) {
      free = Calculus.replace(free, kinks.get(k), Expr.variable(first + k));
    }
    Interval[] anywhere = new Interval[first + kinks.size()];
    Arrays.fill(anywhere, new Interval(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY));
    for (int k = 0; k < kinks.size(); k++) {
      Expr argument = kinks.get(k).left();
      NormalForm forms = new NormalForm(anywhere);
      boolean nested = Tape.of(argument).nodes().stream().anyMatch(node -> node.op() == Op.KINK);
      boolean idle = !nested && !forms.expression(forms.of(atZero(free, argument))).uses(first + k);
      if (!idle
          && !region.everywhere(
              List.of(argument), values -> Surely.less(0, values.get(0).abs().low()))) {
        return false;
      }
    }
    return true;
  }

  /** The kink of {@code max(a, b)} is where a - b is zero, and there a is b. */
  private static Expr atZero(Expr expression, Expr argument) {
    Expr zeroed = Calculus.replace(expression, argument, Expr.ZERO);
    return switch (argument.op()) {
      case SUBTRACT -> Calculus.replace(zeroed, argument.left(), argument.right());
      case NEGATE -> atZero(zeroed, argument.left());
      default -> zeroed;
    };
  }
}
