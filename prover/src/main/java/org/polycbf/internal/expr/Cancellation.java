package org.polycbf.internal.expr;

import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import org.polycbf.internal.expr.Polynomial.Monomial;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.number.Rational;

/** Rewrites an expression so that what cancels in it is gone, and it can be enclosed tightly. */
public final class Cancellation {
  private static final int MOST_DIVISORS = 16;
  private static final int HIGHEST_POWER = 6;
  private static final long MOST_TERMS = 200_000;

  private Cancellation() {}

  /**
   * Returns an expression with the same value wherever this one is defined in a box: multiplied
   * out, and over one divisor if that is shorter.
   */
  public static Expr of(Expr expression, Interval[] box) {
    NormalForm forms = new NormalForm(box);
    Polynomial plain = forms.of(expression);
    Fraction fraction = fraction(forms, plain);
    if (fraction.above.isZero()) {
      return Expr.ZERO;
    }
    return fraction.above.terms().size() < plain.terms().size() || fraction.below.isConstant()
        ? collected(forms, fraction.above).over(fraction.below)
        : collected(forms, plain);
  }

  /** A form over a divisor that is not zero wherever the whole is defined. */
  public record Fraction(Polynomial above, Expr below) {}

  /** Multiplies away the reciprocals of sums in a form, as far as that stays short. */
  public static Fraction fraction(NormalForm forms, Polynomial form) {
    Polynomial above = form;
    Expr below = Expr.ONE;
    for (int round = 0; round < MOST_DIVISORS; round++) {
      OptionalInt found =
          Arrays.stream(above.atoms()).filter(atom -> isReciprocal(forms.atom(atom))).max();
      if (found.isEmpty()) {
        break;
      }
      Expr divisor = forms.atom(found.getAsInt()).right();
      Polynomial factor = forms.of(divisor);
      Map<Monomial, Polynomial> powers = above.by(atom -> atom == found.getAsInt());
      int highest =
          Math.max(0, powers.keySet().stream().mapToInt(Monomial::degree).max().orElse(0));
      int lowest = Math.min(0, powers.keySet().stream().mapToInt(Monomial::degree).min().orElse(0));
      if (highest - lowest > HIGHEST_POWER
          || above.terms().size() * Math.pow(factor.terms().size(), highest - lowest)
              > MOST_TERMS) {
        break;
      }
      above = Polynomial.ZERO;
      for (Map.Entry<Monomial, Polynomial> power : powers.entrySet()) {
        Polynomial term = power.getValue();
        for (int k = power.getKey().degree(); k < highest; k++) {
          term = term.times(factor);
        }
        above = above.plus(term);
      }
      for (; highest > 0 && !factor.isZero(); highest--) {
        Optional<Polynomial> lower = above.quotient(factor);
        if (lower.isEmpty()) {
          break;
        }
        above = lower.get();
      }
      below = below.times(divisor.power(highest));
    }
    return new Fraction(above, below);
  }

  private static boolean isReciprocal(Expr atom) {
    return atom.op() == Op.DIVIDE
        && !atom.isConstant()
        && atom.left().op() == Op.NUMBER
        && atom.left().value().equals(Rational.ONE);
  }

  /** Adds up like terms, also those whose coefficients hold constants such as {@code sqrt(2)}. */
  public static Expr collected(NormalForm forms, Polynomial form) {
    Expr sum = Expr.ZERO;
    for (Map.Entry<Monomial, Polynomial> like :
        form.by(atom -> !forms.atom(atom).isConstant()).entrySet()) {
      sum = sum.plus(forms.expression(like.getValue()).times(forms.expression(like.getKey())));
    }
    return sum;
  }
}
