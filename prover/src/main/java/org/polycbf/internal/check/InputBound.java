package org.polycbf.internal.check;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.expr.NormalForm;
import org.polycbf.internal.expr.Op;
import org.polycbf.internal.expr.Polynomial;
import org.polycbf.internal.expr.Polynomial.Monomial;
import org.polycbf.internal.expr.Tape;
import org.polycbf.internal.number.Decimals;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.number.Rational;
import org.polycbf.internal.number.Surely;

/**
 * A lower bound on a sum of functions of the state x, the change c of the input from a law, and
 * some unknowns within a region:
 *
 * <pre>  constant(x) + sum_j slope_j(x) c_j - cost_j(x) |c_j|</pre>
 *
 * <p>Each term of a function is bounded on its own. One with a factor c_j costs nothing at the law,
 * and one with a factor such as the speed costs nothing at rest.
 */
final class InputBound {
  private static final int MOST_BEARINGS = 2;

  private final int n;
  private final int m;

  /** The variables are the states, the changes, and then the unknowns. */
  private final Region region;

  /** The unknowns from this one on belong to the path, and their terms are bounded together. */
  private final int firstFar;

  private final NormalForm forms;
  private final Expr[] slopes;
  private final Expr[] costs;
  private Expr constant = Expr.ZERO;

  /** The inputs that move the row even when every state that could be zero is. */
  private final BitSet direct = new BitSet();

  InputBound(int n, int m, int firstFar, Region region) {
    this.n = n;
    this.m = m;
    this.firstFar = firstFar;
    this.region = region;
    forms = new NormalForm(region.box());
    slopes = new Expr[m];
    costs = new Expr[m];
    Arrays.fill(slopes, Expr.ZERO);
    Arrays.fill(costs, Expr.ZERO);
  }

  /** Returns the bound's affine part, for these changes. */
  Expr affine(List<Expr> changes) {
    return IntStream.range(0, m)
        .mapToObj(j -> slopes[j].times(changes.get(j)))
        .reduce(constant, Expr::plus);
  }

  /** Returns a function of the states that is not negative. */
  Expr cost(int input) {
    return costs[input];
  }

  /** Adds a function, which must be defined on the region. */
  void add(Expr function) throws Rejection {
    Map<Monomial, Polynomial> groups =
        forms.of(function).by(atom -> forms.atom(atom).uses(n, n + m));
    for (Map.Entry<Monomial, Polynomial> group : groups.entrySet()) {
      if (group.getKey().powers().entrySet().stream()
          .anyMatch(
              power -> forms.atom(power.getKey()).op() != Op.VARIABLE || power.getValue() < 0)) {
        throw new Rejection("a row and the dynamics are too long to multiply out");
      }
      if (group.getKey().powers().size() == 1 && !vanishesAtRest(group.getValue())) {
        direct.set(input(group.getKey().powers().firstKey()));
      }
    }
    for (Map.Entry<Monomial, Polynomial> group : groups.entrySet()) {
      add(group.getKey(), group.getValue());
    }
  }

  /** Adds a product of changes times a factor, which lies within {@code middle +- radius}. */
  private void add(Monomial changes, Polynomial factor) throws Rejection {
    Polynomial middle = Polynomial.ZERO;
    Expr radius = Expr.ZERO;
    for (Map.Entry<Polynomial, Polynomial> part : split(factor, changes.degree() == 0)) {
      Interval range = finite(region.range(forms.expression(part.getValue())));
      Rational centre =
          Rational.of(
              Decimals.round(
                  Math.abs(range.middle()) < 1e-3 * range.width() ? 0 : range.middle(), 6));
      middle = middle.plus(part.getKey().times(centre));
      radius = radius.plus(upper(range.minus(centre.enclosure())).times(size(part.getKey())));
    }
    if (changes.degree() == 0) {
      constant = constant.plus(forms.expression(middle)).minus(radius);
      return;
    }
    // Which input pays is free. A robot at a wall must be able to turn, and a car to drive along
    // it.
    boolean atRest = vanishesAtRest(factor);
    int payer =
        changes.powers().keySet().stream()
            .min(Comparator.comparing(atom -> direct.get(input(atom)) == atRest))
            .orElseThrow();
    int j = input(payer);
    if (changes.degree() == 1) {
      slopes[j] = slopes[j].plus(forms.expression(middle));
      costs[j] = costs[j].plus(radius);
      return;
    }
    boolean square = changes.powers().values().stream().allMatch(exponent -> exponent % 2 == 0);
    Expr harm =
        square ? Expr.of(Op.MAX, forms.expression(middle).negate(), Expr.ZERO) : size(middle);
    Interval others =
        Tape.of(forms.expression(changes.times(Monomial.of(payer), -1)))
            .enclose(region.box())
            .get(0);
    costs[j] = costs[j].plus(upper(finite(others)).times(harm.plus(radius)));
  }

  /**
   * Writes a factor as a sum of products, each of a function of the state and of one that is only
   * bounded.
   */
  private List<Map.Entry<Polynomial, Polynomial>> split(Polynomial factor, boolean atLaw) {
    List<Map.Entry<Polynomial, Polynomial>> parts = new ArrayList<>();
    List<Polynomial> farTerms = new ArrayList<>();
    for (Map.Entry<Monomial, Polynomial> group :
        factor.by(atom -> forms.atom(atom).uses(n, Integer.MAX_VALUE)).entrySet()) {
      Polynomial unknown = Polynomial.of(group.getKey(), Rational.ONE);
      if (forms.expression(unknown).uses(firstFar, Integer.MAX_VALUE)) {
        farTerms.add(unknown.times(group.getValue()));
      } else {
        parts.add(Map.entry(group.getValue(), unknown));
      }
    }
    Polynomial far = Polynomial.sum(farTerms);
    if (!far.isZero()) {
      Expr speeds = forms.expression(far.commonFactor().only(this::isState));
      IntPredicate ofSpeeds =
          atom ->
              !forms.atom(atom).uses(n, Integer.MAX_VALUE)
                  && IntStream.range(0, n)
                      .anyMatch(i -> speeds.uses(i) && forms.atom(atom).uses(i));
      Monomial common = far.commonFactor().only(ofSpeeds);
      // A sum such as a cos(th) + b sin(th) stays whole, since it is zero for a car that drives
      // along a wall.
      IntPredicate bearing =
          atom ->
              forms.atom(atom).op() != Op.VARIABLE
                  && !forms.atom(atom).uses(n, Integer.MAX_VALUE)
                  && !ofSpeeds.test(atom);
      Map<Polynomial, List<Polynomial>> kinds = new LinkedHashMap<>();
      far.over(common)
          .by(bearing.negate())
          .forEach(
              (rest, sum) -> {
                Rational lead =
                    sum.terms().entrySet().stream()
                        .min(Comparator.comparing(term -> term.getKey().powers().toString()))
                        .orElseThrow()
                        .getValue();
                kinds
                    .computeIfAbsent(sum.times(Rational.ONE.over(lead)), any -> new ArrayList<>())
                    .add(Polynomial.of(rest, lead));
              });
      (atLaw && kinds.size() <= MOST_BEARINGS
              ? kinds
              : Map.of(Polynomial.ONE, List.of(far.over(common))))
          .forEach(
              (kind, rest) ->
                  parts.add(
                      Map.entry(
                          kind.times(Polynomial.of(common, Rational.ONE)), Polynomial.sum(rest))));
    }
    return parts;
  }

  private Expr size(Polynomial form) {
    return forms.expression(form).apply(Op.ABS);
  }

  private boolean vanishesAtRest(Polynomial factor) {
    return factor.commonFactor().only(this::isState).degree() > 0;
  }

  private boolean isState(int atom) {
    return forms.atom(atom).op() == Op.VARIABLE && forms.atom(atom).index() < n;
  }

  private int input(int atom) {
    return forms.atom(atom).index() - n;
  }

  private static Expr upper(Interval range) {
    return Expr.number(
        Rational.of(
            new BigDecimal(range.magnitude()).round(new MathContext(6, RoundingMode.CEILING))));
  }

  private static Interval finite(Interval range) throws Rejection {
    if (!range.isFinite() || !Surely.less(range.magnitude(), 1e300)) {
      throw new Rejection(PeriodTerms.UNBOUNDED);
    }
    return range;
  }
}
