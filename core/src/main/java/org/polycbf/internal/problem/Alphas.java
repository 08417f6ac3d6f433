package org.polycbf.internal.problem;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.polycbf.BadInputException;
import org.polycbf.internal.expr.Algebra;
import org.polycbf.internal.expr.Calculus;
import org.polycbf.internal.expr.Constant;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.expr.Op;
import org.polycbf.internal.expr.Tape;
import org.polycbf.internal.io.Node;
import org.polycbf.internal.io.Numerals;
import org.polycbf.internal.model.Alpha;
import org.polycbf.internal.number.Decimals;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.number.Rational;

/** Reads and checks {@code alpha}, and writes it such that it reads back exactly the same. */
public final class Alphas {
  private static final int LONGEST_GAIN = 2000;

  private Alphas() {}

  /** Returns a short decimal gain as a number, and any other alpha as an expression of h. */
  public static String text(Alpha alpha) {
    if (alpha instanceof Alpha.Curve curve) {
      return curve.text();
    }
    Constant gain = ((Alpha.Gain) alpha).gain();
    return Optional.of(gain)
        .filter(Constant::isRational)
        .flatMap(rational -> shortDecimal(rational.below()))
        .orElseGet(() -> Tape.of(gain.expression()).fold(new Printer()).get(0) + "*h");
  }

  static Alpha read(Node node, Scope scope, Optional<Constant> period, boolean discrete) {
    Alpha alpha = read(node, scope);
    if (discrete
        && !(alpha instanceof Alpha.Gain share
            && share.gain().isSurelyAtMost(Constant.of(Rational.ONE)))) {
      throw refusal(
          node,
          "must be a number of at most 1, since the problem is discrete: it is the share of a row's value that one step may use up");
    }
    if (period.isEmpty()) {
      return alpha;
    }
    if (!(alpha instanceof Alpha.Gain gain)) {
      throw refusal(node, "must be a gain, since the problem has a period");
    }
    Constant most = Constant.of(Expr.ONE.over(period.get().expression()));
    if (!gain.gain().isSurelyAtMost(most)) {
      throw refusal(
          node,
          "must be at most 1/period, which is "
              + Decimals.text(most.value(), 6)
              + ", or one step could jump the edge of the set. Lower it, or leave it out");
    }
    return alpha;
  }

  private static Alpha read(Node node, Scope scope) {
    Expr function = scope.alpha(node);
    if (function.isConstant()) {
      return gain(function, node, scope);
    }
    if (Calculus.mayJump(function)) {
      throw refusal(node, "must be continuous, so it cannot use sign or atan2");
    }
    Expr atZero = Calculus.substitute(List.of(function), h -> Expr.ZERO).get(0);
    if (!Tape.of(atZero).enclose().get(0).isZero()) {
      throw refusal(node, "must be exactly zero at h = 0");
    }
    if (Calculus.isAffine(function, 0, 1)) {
      return gain(Calculus.derivative(function, 0), node, scope);
    }
    checkIncreasing(function, node);
    return new Alpha.Curve(function, node.text("an expression of h"));
  }

  private static Alpha gain(Expr value, Node node, Scope scope) {
    Alpha.Gain gain = new Alpha.Gain(Scope.evaluate(value, node));
    if (!(gain.gain().enclosure().low() > 0)) {
      throw refusal(node, "must be positive");
    }
    try {
      // Better to find out now than after learning that a result could not hold it.
      scope.alpha(new Node.Text(text(gain), node.place()));
    } catch (ArithmeticException | BadInputException e) {
      throw refusal(node, "is too long a gain to store; give a decimal");
    }
    return gain;
  }

  /** Looks for a fall on a grid: it catches mistakes, and does not prove that there is none. */
  private static void checkIncreasing(Expr function, Node node) {
    Tape tape = new Tape(List.of(function, Calculus.derivative(function, 0)));
    Interval before = Interval.ZERO;
    for (double h = 1e-9; h < 1e6; h *= 1.1) {
      List<Interval> values = tape.enclose(Interval.of(h));
      Interval value = values.get(0);
      // Further out, an undefined value may be mere overflow.
      if (!value.isDefined() && h < 100) {
        throw refusal(node, "is undefined at h = " + Decimals.text(h, 3));
      }
      if (value.high() <= before.low() || values.get(1).high() < 0) {
        throw refusal(node, "must be increasing, and is not near h = " + Decimals.text(h, 3));
      }
      before = value;
    }
  }

  private static BadInputException refusal(Node node, String cause) {
    return node.place().error("alpha " + Scope.quoted(node) + " " + cause);
  }

  private static Optional<String> shortDecimal(Rational value) {
    BigDecimal near =
        new BigDecimal(value.numerator())
            .divide(new BigDecimal(value.denominator()), MathContext.DECIMAL128);
    return Rational.of(near).equals(value) && Numerals.survivesDoubles(near)
        ? Optional.of(Decimals.text(near.stripTrailingZeros()))
        : Optional.empty();
  }

  /** Writes a constant with parentheses around every operation. */
  private static final class Printer implements Algebra<String> {
    @Override
    public String leaf(Expr node) {
      if (node.op() == Op.PI) {
        return "pi";
      }
      Rational value = node.value();
      return shortDecimal(value).filter(text -> value.signum() >= 0).orElse("(" + value + ")");
    }

    @Override
    public String apply(Expr node, String a, String b) {
      if (a.length() + b.length() > LONGEST_GAIN) {
        throw new ArithmeticException("the expression is too long");
      }
      String name = node.op().name().toLowerCase(Locale.ROOT);
      return switch (node.op()) {
        case NEGATE -> "(-" + a + ")";
        case ADD -> "(" + a + "+" + b + ")";
        case SUBTRACT -> "(" + a + "-" + b + ")";
        case MULTIPLY -> "(" + a + "*" + b + ")";
        case DIVIDE -> "(" + a + "/" + b + ")";
        case POWER, REAL_POWER -> "(" + a + "^" + b + ")";
        case MIN, MAX, ATAN2 -> name + "(" + a + "," + b + ")";
        default -> name + "(" + a + ")";
      };
    }
  }
}
