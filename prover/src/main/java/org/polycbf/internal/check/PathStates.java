package org.polycbf.internal.check;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.polycbf.internal.expr.Calculus;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.expr.NormalForm;
import org.polycbf.internal.expr.Op;
import org.polycbf.internal.expr.Polynomial;
import org.polycbf.internal.expr.Polynomial.Monomial;
import org.polycbf.internal.expr.Tape;
import org.polycbf.internal.number.Elementary;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.number.Rational;

/**
 * Writes a function of a state y on a path in terms of the path's start x, where that keeps a
 * factor that makes a margin of zero work out.
 *
 * <ul>
 *   <li>A state with the rate {@code g y + b}, where b is the same all along the path, is {@code r
 *       x + s b}. Here r is {@code exp(integral of g)}, and s is at most T times the largest r. So
 *       a speed that is braked stays a multiple of its start.
 *   <li>A function such as {@code cos(th)}, whose rate is zero under the law, is its value at x to
 *       within a multiple of the change of input.
 * </ul>
 */
final class PathStates {
  /** So many functions of the second kind are followed in one expression, for each state. */
  private static final int SPARES = 4;

  private final int n;
  private final int m;
  private final int first;
  private final int path;
  private final Interval period;
  private final List<Expr> rates;
  private final Expr[] starts;
  private final Region region;

  /** Returns how many variables it needs for itself. */
  static int size(int states) {
    return (2 + SPARES) * states;
  }

  /**
   * Takes the states, the changes of input and the disturbances as the first variables.
   *
   * @param first where its own variables begin; those of the state on the path follow them
   * @param rates at the state on the path, which {@code wide} holds
   */
  PathStates(int m, int first, List<Expr> rates, List<Expr> law, Interval period, Region wide) {
    n = rates.size();
    this.m = m;
    this.first = first;
    this.rates = rates;
    this.period = period;
    path = first + size(n);
    starts = new Expr[n];
    Interval[] box = wide.box();
    Arrays.fill(box, first, path, new Interval(-1, 1));
    NormalForm forms = new NormalForm(box);
    for (int i = 0; i < n; i++) {
      int state = i;
      Polynomial rate = forms.of(rates.get(i));
      Polynomial steady =
          rate.by(atom -> forms.atom(atom).uses(path, Integer.MAX_VALUE))
              .getOrDefault(Monomial.ONE, Polynomial.ZERO);
      Polynomial growth = rate.minus(steady).over(forms.of(Expr.variable(path + i)).commonFactor());
      Expr b = forms.expression(steady);
      starts[i] = Expr.variable(path + i);
      boolean useful = b.isZero() || law.stream().anyMatch(input -> input.uses(state));
      boolean divides =
          growth.terms().keySet().stream()
              .allMatch(
                  term ->
                      forms
                          .of(Expr.variable(path + state))
                          .commonFactor()
                          .powers()
                          .keySet()
                          .stream()
                          .allMatch(atom -> term.exponent(atom) >= 0));
      // A disturbance in b would be averaged along the path, which is another value of it only if b
      // is affine in it.
      if (useful
          && divides
          && Calculus.isAffine(b, n + m, first)
          && (growth.isZero() || !b.uses(n + m, first))
          && wide.defines(List.of(rates.get(i)))) {
        Interval ratio =
            Elementary.exp(wide.range(forms.expression(growth)).times(period.hull(Interval.ZERO)));
        if (ratio.isFinite()) {
          box[first + i] = ratio;
          box[first + n + i] = ratio.times(period).hull(Interval.ZERO);
          starts[i] =
              (growth.isZero() ? Expr.ONE : Expr.variable(first + i))
                  .times(Expr.variable(i))
                  .plus(Expr.variable(first + n + i).times(b));
        }
      }
    }
    region = new Region(box, wide.rows());
  }

  /** Returns the region that it was given, with ranges for its own variables. */
  Region region() {
    return region;
  }

  /**
   * Returns an expression that equals a function on the path, for some values of its own variables.
   */
  Expr rewrite(Expr function) {
    NormalForm forms = new NormalForm(region.box());
    Polynomial form = forms.of(function);
    Polynomial atLaw =
        form.by(atom -> forms.atom(atom).uses(n, n + m))
            .getOrDefault(Monomial.ONE, Polynomial.ZERO);
    UnaryOperator<Expr> plain =
        atom ->
            atom.op() == Op.VARIABLE && atom.index() >= path ? starts[atom.index() - path] : atom;
    Map<Expr, Expr> followed = new HashMap<>();
    Iterator<Integer> spares = IntStream.range(first + 2 * n, path).iterator();
    for (int number : atLaw.atoms()) {
      Expr atom = forms.atom(number);
      if (atom.op() != Op.VARIABLE && atom.uses(path, Integer.MAX_VALUE) && !atom.uses(0, path)) {
        follow(atom, forms, spares).ifPresent(value -> followed.put(atom, value));
      }
    }
    return forms
        .expression(atLaw, atom -> followed.getOrDefault(atom, plain.apply(atom)))
        .plus(forms.expression(form.minus(atLaw), plain));
  }

  private Optional<Expr> follow(Expr atom, NormalForm forms, Iterator<Integer> spares) {
    Expr rate =
        IntStream.range(0, n)
            .mapToObj(
                i ->
                    atom.uses(path + i)
                        ? Calculus.derivative(atom, path + i).times(rates.get(i))
                        : Expr.ZERO)
            .reduce(Expr.ZERO, Expr::plus);
    if (Tape.of(atom).nodes().stream().anyMatch(node -> node.op() == Op.KINK)
        || !region.defines(List.of(atom, rate))) {
      return Optional.empty();
    }
    Expr value = Calculus.substitute(List.of(atom), v -> Expr.variable(v - path)).get(0);
    for (Map.Entry<Monomial, Polynomial> term :
        forms.of(rate).by(other -> forms.atom(other).uses(n, n + m)).entrySet()) {
      Expr change = forms.expression(term.getKey());
      double most = region.range(forms.expression(term.getValue())).times(period).magnitude();
      if (change.op() != Op.VARIABLE || !spares.hasNext() || !Double.isFinite(most)) {
        return Optional.empty();
      }
      value =
          value.plus(
              Expr.number(Rational.of(most)).times(Expr.variable(spares.next())).times(change));
    }
    return Optional.of(value);
  }
}
