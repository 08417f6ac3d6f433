package org.polycbf.internal.expr;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.polycbf.internal.expr.Polynomial.Monomial;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.number.Rational;
import org.polycbf.internal.number.Surely;

/**
 * Multiplies expressions out exactly, so that what cancels is seen to be zero. Whatever is not a
 * sum or a product, such as a variable or {@code cos(th)}, is an <em>atom</em>. A form has the
 * value of its expression wherever that is defined in the box. It is for one thread.
 *
 * <p>A kink that the box does not straddle is taken on the box's side. For {@link Op#KINK} that is
 * right only in an expression whose value does not depend on it at zero.
 */
public final class NormalForm {
  /** A product with more terms stays an atom. */
  private static final int MOST_TERMS = 20_000;

  private static final int HIGHEST_POWER = 8;

  private record Key(Op op, int variable, Polynomial left, Polynomial right) {}

  private final Interval[] box;
  private final Map<Key, Integer> numbers = new HashMap<>();
  private final List<Expr> atoms = new ArrayList<>();

  /** Takes a range, which may be infinite, for every variable. */
  public NormalForm(Interval[] box) {
    this.box = box.clone();
  }

  public Expr atom(int number) {
    return atoms.get(number);
  }

  public Polynomial of(Expr expression) {
    return Tape.of(expression)
        .fold(
            new Algebra<Polynomial>() {
              @Override
              public Polynomial leaf(Expr node) {
                return number(
                    new Key(node.op(), node.index(), Polynomial.ZERO, Polynomial.ZERO), node);
              }

              @Override
              public Polynomial apply(Expr node, Polynomial a, Polynomial b) {
                if (node.op() == Op.ABS || (node.op() == Op.MAX && b.isZero())) {
                  // A factor that is not negative comes out, so that it is seen to be one of the
                  // whole.
                  Monomial factor =
                      a.commonFactor()
                          .only(
                              atom ->
                                  side(Polynomial.of(Monomial.of(atom), Rational.ONE))
                                      .equals(Optional.of(Rational.ONE)));
                  if (factor.degree() > 0) {
                    return apply(node, a.over(factor), b.over(factor))
                        .times(Polynomial.of(factor, Rational.ONE));
                  }
                }
                return expand(node, a, b)
                    .orElseGet(
                        () ->
                            number(
                                new Key(node.op(), -1, a, b),
                                Expr.of(
                                    node.op(),
                                    expression(a),
                                    node.op() == Op.REAL_POWER ? node.right() : expression(b))));
              }
            })
        .get(0);
  }

  private Optional<Polynomial> expand(Expr node, Polynomial a, Polynomial b) {
    return switch (node.op()) {
      case NEGATE -> Optional.of(Polynomial.ZERO.minus(a));
      case ADD -> Optional.of(a.plus(b));
      case SUBTRACT -> Optional.of(a.minus(b));
      case MULTIPLY -> product(a, b);
      case DIVIDE -> product(a, reciprocal(b));
      case POWER -> power(a, node.right().value().numerator().intValueExact());
      case ABS -> side(a).map(a::times);
      case KINK -> side(a).map(Polynomial.ONE::times);
      case MAX, MIN ->
          side(a.minus(b)).map(sign -> (sign.signum() > 0) == (node.op() == Op.MAX) ? a : b);
      default -> Optional.empty();
    };
  }

  private static Optional<Polynomial> product(Polynomial a, Polynomial b) {
    return (long) a.terms().size() * b.terms().size() > MOST_TERMS
        ? Optional.empty()
        : Optional.of(a.times(b));
  }

  private static Optional<Polynomial> power(Polynomial base, int exponent) {
    Optional<Polynomial> power = Optional.of(base).filter(any -> exponent <= HIGHEST_POWER);
    for (int k = 1; k < exponent; k++) {
      power = power.flatMap(lower -> product(lower, base));
    }
    return power;
  }

  private Polynomial reciprocal(Polynomial divisor) {
    if (divisor.terms().size() != 1) {
      return number(
          new Key(Op.DIVIDE, -1, Polynomial.ONE, divisor), Expr.ONE.over(expression(divisor)));
    }
    Map.Entry<Monomial, Rational> term = divisor.terms().entrySet().iterator().next();
    return Polynomial.ONE.over(term.getKey()).times(Rational.ONE.over(term.getValue()));
  }

  /**
   * Returns a form with the same sign wherever this one is defined, with divisors of known sign
   * multiplied away.
   */
  public Polynomial cleared(Polynomial form) {
    Polynomial result = form;
    for (int atom : form.atoms()) {
      Polynomial divisor =
          atom(atom).op() == Op.DIVIDE
                  && atom(atom).left().op() == Op.NUMBER
                  && atom(atom).left().value().equals(Rational.ONE)
              ? of(atom(atom).right())
              : Polynomial.ZERO;
      Map<Monomial, Polynomial> powers = result.by(other -> other == atom);
      int highest = powers.keySet().stream().mapToInt(Monomial::degree).max().orElse(0);
      Optional<Rational> sign = side(divisor);
      if (!divisor.isZero() && sign.isPresent() && highest <= HIGHEST_POWER) {
        result = Polynomial.ZERO;
        for (Map.Entry<Monomial, Polynomial> power : powers.entrySet()) {
          Polynomial term = power.getValue().times(sign.get().power(Math.abs(highest)));
          for (int k = power.getKey().degree(); k < highest; k++) {
            term = term.times(divisor);
          }
          result = result.plus(term);
        }
      }
    }
    return result;
  }

  /** Returns 1 if a form is nowhere negative in the box, and else -1 if it is nowhere positive. */
  public Optional<Rational> side(Polynomial form) {
    Interval range = Tape.of(expression(form)).enclose(box).get(0);
    return Surely.atMost(0, range.low())
        ? Optional.of(Rational.ONE)
        : Surely.atMost(range.high(), 0) ? Optional.of(Rational.of(-1)) : Optional.empty();
  }

  private Polynomial number(Key key, Expr atom) {
    if (atom.op() == Op.NUMBER) {
      return Polynomial.of(Monomial.ONE, atom.value());
    }
    if (numbers.putIfAbsent(key, atoms.size()) == null) {
      atoms.add(atom);
    }
    return Polynomial.of(Monomial.of(Objects.requireNonNull(numbers.get(key))), Rational.ONE);
  }

  public Expr expression(Polynomial form) {
    return expression(form, UnaryOperator.identity());
  }

  /** Writes a form as an expression, with something else in the place of each atom. */
  public Expr expression(Polynomial form, UnaryOperator<Expr> replacement) {
    Expr sum = Expr.ZERO;
    for (Map.Entry<Monomial, Rational> term : form.terms().entrySet()) {
      Expr product = Expr.ONE;
      for (Map.Entry<Integer, Integer> power : term.getKey().powers().entrySet()) {
        product = product.times(replacement.apply(atom(power.getKey())).power(power.getValue()));
      }
      sum = sum.plus(Expr.number(term.getValue()).times(product));
    }
    return sum;
  }

  public Expr expression(Monomial product) {
    return expression(Polynomial.of(product, Rational.ONE));
  }
}
