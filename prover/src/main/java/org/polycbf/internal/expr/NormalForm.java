package org.polycbf.internal.expr;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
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
 * <p>An abs, min or max that the box does not straddle is taken on the box's side. So is a {@link
 * Op#KINK}, but if the box reaches its zero, only where what multiplies it is zero there too.
 */
public final class NormalForm {
  /** A product with more terms stays an atom. */
  private static final int MOST_TERMS = 20_000;

  private static final int HIGHEST_POWER = 8;

  /** So does one of a higher degree or with longer numbers, as in a tower of powers. */
  private static final int HIGHEST_DEGREE = 64;

  private static final int MOST_BITS = 20_000;

  private record Key(Op op, int variable, Polynomial left, Polynomial right) {}

  private final Interval[] box;
  private final Map<Key, Integer> numbers = new HashMap<>();
  private final List<Expr> atoms = new ArrayList<>();

  /** The argument of each kink that has one sign in the box, but may be zero. */
  private final Map<Integer, Polynomial> kinks = new TreeMap<>();

  /** Takes a range, which may be infinite, for every variable. */
  public NormalForm(Interval[] box) {
    this.box = box.clone();
  }

  public Expr atom(int number) {
    return atoms.get(number);
  }

  public Polynomial of(Expr expression) {
    return settled(Tape.of(expression).fold(new Expansion()).get(0));
  }

  private final class Expansion implements Algebra<Polynomial> {
    @Override
    public Polynomial leaf(Expr node) {
      return number(new Key(node.op(), node.index(), Polynomial.ZERO, Polynomial.ZERO), node);
    }

    @Override
    public Polynomial apply(Expr node, Polynomial a, Polynomial b) {
      return switch (node.op()) {
        case NEGATE, ADD, SUBTRACT, MULTIPLY -> combine(node, a, b);
        default -> factored(node, settled(a), settled(b));
      };
    }
  }

  /**
   * A factor that is not negative comes out of a size, so that it is seen to be one of the whole.
   */
  private Polynomial factored(Expr node, Polynomial a, Polynomial b) {
    Monomial factor =
        node.op() == Op.ABS || (node.op() == Op.MAX && b.isZero())
            ? a.commonFactor().only(atom -> Surely.atMost(0, range(atom(atom)).low()))
            : Monomial.ONE;
    return combine(node, a.over(factor), b.over(factor)).times(Polynomial.of(factor, Rational.ONE));
  }

  private Polynomial combine(Expr node, Polynomial a, Polynomial b) {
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

  /** Puts the box's side for each kink whose multipliers are multiples of its argument. */
  private Polynomial settled(Polynomial form) {
    Polynomial result = form;
    for (Map.Entry<Integer, Polynomial> kink : kinks.entrySet()) {
      Map<Monomial, Polynomial> powers = result.by(atom -> atom == kink.getKey());
      if (powers.keySet().stream().anyMatch(power -> power.degree() != 0)
          && powers.entrySet().stream()
              .allMatch(
                  power ->
                      power.getKey().degree() == 0
                          || power.getValue().isMultipleOf(kink.getValue()))) {
        Rational sign = side(kink.getValue()).orElseThrow();
        result =
            powers.entrySet().stream()
                .map(power -> power.getValue().times(sign.power(Math.abs(power.getKey().degree()))))
                .reduce(Polynomial.ZERO, Polynomial::plus);
      }
    }
    return result;
  }

  private Polynomial kink(Polynomial argument) {
    Expr value = expression(argument);
    if (Surely.less(0, range(value).abs().low())) {
      return Polynomial.ONE.times(side(argument).orElseThrow());
    }
    Polynomial kink = number(new Key(Op.KINK, -1, argument, argument), value.apply(Op.KINK));
    if (side(argument).isPresent()) {
      Arrays.stream(kink.atoms()).forEach(atom -> kinks.put(atom, argument));
    }
    return kink;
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
      case KINK -> Optional.of(kink(a));
      case MAX, MIN ->
          side(a.minus(b)).map(sign -> (sign.signum() > 0) == (node.op() == Op.MAX) ? a : b);
      default -> Optional.empty();
    };
  }

  private static Optional<Polynomial> product(Polynomial a, Polynomial b) {
    return (long) a.terms().size() * b.terms().size() > MOST_TERMS
            || largestExponent(a) + largestExponent(b) > HIGHEST_DEGREE
            || bits(a) + bits(b) > MOST_BITS
        ? Optional.empty()
        : Optional.of(a.times(b));
  }

  private static int largestExponent(Polynomial form) {
    return form.terms().keySet().stream()
        .flatMap(product -> product.powers().values().stream())
        .mapToInt(Math::abs)
        .max()
        .orElse(0);
  }

  private static int bits(Polynomial form) {
    return form.terms().values().stream().mapToInt(Rational::bits).max().orElse(0);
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
      Polynomial before = result;
      result =
          side(divisor)
              .filter(any -> !divisor.isZero())
              .flatMap(sign -> cleared(before, atom, divisor, sign))
              .orElse(before);
    }
    return result;
  }

  /** Multiplies by the power of the divisor's size that takes away the atom, its reciprocal. */
  private static Optional<Polynomial> cleared(
      Polynomial form, int atom, Polynomial divisor, Rational sign) {
    Map<Monomial, Polynomial> powers = form.by(other -> other == atom);
    int highest = powers.keySet().stream().mapToInt(Monomial::degree).max().orElse(0);
    Optional<Polynomial> sum = Optional.of(Polynomial.ZERO).filter(any -> highest <= HIGHEST_POWER);
    for (Map.Entry<Monomial, Polynomial> power : powers.entrySet()) {
      Optional<Polynomial> term =
          Optional.of(power.getValue().times(sign.power(Math.abs(highest))));
      for (int k = power.getKey().degree(); k < highest; k++) {
        term = term.flatMap(lower -> product(lower, divisor));
      }
      sum = term.isPresent() ? sum.map(term.get()::plus) : term;
    }
    return sum;
  }

  /** Returns the same function, with what is under a root for each square of that root. */
  public Polynomial withoutSquaredRoots(Polynomial form) {
    Expr sum = Expr.ZERO;
    for (Map.Entry<Monomial, Polynomial> group :
        form.by(atom -> atom(atom).op() == Op.SQRT).entrySet()) {
      Expr product = expression(group.getValue());
      for (Map.Entry<Integer, Integer> power : group.getKey().powers().entrySet()) {
        Expr root = atom(power.getKey());
        product =
            product
                .times(root.left().power(power.getValue() / 2))
                .times(root.power(power.getValue() % 2));
      }
      sum = sum.plus(product);
    }
    return of(sum);
  }

  private Interval range(Expr expression) {
    return Tape.of(expression).enclose(box).get(0);
  }

  /** Returns 1 if a form is nowhere negative in the box, and else -1 if it is nowhere positive. */
  public Optional<Rational> side(Polynomial form) {
    Interval range = range(expression(form));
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
