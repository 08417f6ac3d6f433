package org.polycbf.internal.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.polycbf.internal.check.Implication;
import org.polycbf.internal.check.Implication.Offer;
import org.polycbf.internal.check.Region;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.expr.NormalForm;
import org.polycbf.internal.expr.Polynomial;
import org.polycbf.internal.expr.Polynomial.Monomial;
import org.polycbf.internal.expr.Tape;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.number.Rational;

/**
 * Suggests multipliers for an {@link Implication}. It tries a {@link ConstantMultiplier}. Then it
 * divides the goal by the row most like it, and what is left by a second row, as Gaussian
 * elimination would. Only offers whose signs look right at some samples are passed on.
 */
final class Multipliers {
  private static final int FIRST_ROWS = 3;
  private static final int SECOND_ROWS = 4;
  private static final int PIVOTS = 3;
  private static final int SAMPLES = 48;
  private static final int DENSE = 24;

  private record Division(Polynomial quotient, Polynomial rest) {}

  private final Region region;
  private final NormalForm forms;
  private final List<Polynomial> rows;
  private final List<double[]> samples = new ArrayList<>();
  private final Map<Integer, double[]> atomValues = new HashMap<>();
  private final Map<Monomial, Double> squares = new HashMap<>();

  private Multipliers(Region region) {
    this.region = region;
    Interval[] box = region.box();
    forms = new NormalForm(box);
    rows = region.rows().stream().map(forms::of).toList();
    SplittableRandom random = new SplittableRandom(0);
    for (int k = 0; k < SAMPLES; k++) {
      samples.add(
          Arrays.stream(box)
              .mapToDouble(
                  side ->
                      Math.max(
                          side.low(),
                          Math.min(
                              side.high(),
                              side.isFinite()
                                  ? side.middle() + side.width() * random.nextDouble(-0.6, 0.6)
                                  : random.nextDouble(-1e3, 1e3))))
              .toArray());
    }
  }

  /** Returns a search for one thread. */
  static Implication.Search search() {
    Map<Region, Multipliers> known = new HashMap<>();
    return (goal, region) -> known.computeIfAbsent(region, Multipliers::new).offers(goal);
  }

  private List<Offer> offers(Expr expression) {
    Polynomial goal = forms.of(expression);
    for (int r = 0; r < rows.size(); r++) {
      Optional<Rational> constant = ConstantMultiplier.of(goal, rows.get(r));
      if (constant.isPresent()) {
        return List.of(new Offer(Expr.ONE, Map.of(r, Expr.number(constant.get()))));
      }
    }
    List<Offer> offers = new ArrayList<>();
    consider(offers, goal, Polynomial.ONE, Map.of());
    List<Integer> alike =
        IntStream.range(0, rows.size())
            .boxed()
            .filter(r -> likeness(goal, rows.get(r)) > 0)
            .sorted(Comparator.comparingDouble(r -> -likeness(goal, rows.get(r))))
            .toList();
    for (int first : alike.subList(0, Math.min(FIRST_ROWS, alike.size()))) {
      for (Monomial pivot : pivots(rows.get(first))) {
        Division once = divide(goal, rows.get(first), pivot);
        consider(offers, goal, Polynomial.ONE, Map.of(first, once.quotient));
        for (int second : alike.subList(0, Math.min(SECOND_ROWS, alike.size()))) {
          if (second != first && offers.size() < 2 && !once.rest.isZero()) {
            eliminate(
                offers,
                goal,
                once,
                first,
                second,
                divide(rows.get(second), rows.get(first), pivot));
          }
        }
      }
      if (offers.size() >= 2) {
        break;
      }
    }
    // The simplest rest is the quickest to check, and the likeliest to hold.
    return offers.stream()
        .sorted(Comparator.comparingInt(offer -> rest(goal, offer).terms().size()))
        .toList();
  }

  /** Clears from the goal's remainder an atom in which the second row's remainder is linear. */
  private void eliminate(
      List<Offer> offers, Polynomial goal, Division once, int first, int second, Division other) {
    for (int atom : other.rest.atoms()) {
      Map<Monomial, Polynomial> powers = other.rest.by(a -> a == atom);
      Polynomial scale = powers.getOrDefault(Monomial.of(atom), Polynomial.ZERO);
      Polynomial share =
          once.rest.by(a -> a == atom).getOrDefault(Monomial.of(atom), Polynomial.ZERO);
      if (!scale.isZero()
          && !share.isZero()
          && powers.keySet().stream().allMatch(power -> power.degree() <= 1)) {
        Monomial common =
            Polynomial.of(scale.commonFactor(), Rational.ONE)
                .plus(Polynomial.of(share.commonFactor(), Rational.ONE))
                .commonFactor();
        Rational sign = Rational.of(values(scale.over(common), false)[0] < 0 ? -1 : 1);
        scale = scale.over(common).times(sign);
        share = share.over(common).times(sign);
        consider(
            offers,
            goal,
            scale,
            Map.of(
                first,
                scale.times(once.quotient).minus(share.times(other.quotient)),
                second,
                share));
      }
    }
  }

  /**
   * Returns the products that a row could be solved for: those that divide no other of its terms.
   */
  private List<Monomial> pivots(Polynomial row) {
    return row.terms().keySet().stream()
        .filter(
            product ->
                product.degree() > 0
                    && row.terms().keySet().stream()
                            .filter(other -> divides(product, other))
                            .count()
                        == 1)
        .sorted(Comparator.comparingInt(Monomial::degree))
        .limit(PIVOTS)
        .toList();
  }

  private static boolean divides(Monomial divisor, Monomial product) {
    return divisor.powers().entrySet().stream()
        .allMatch(power -> product.exponent(power.getKey()) >= power.getValue());
  }

  private static Division divide(Polynomial dividend, Polynomial row, Monomial pivot) {
    Rational inverse = Rational.ONE.over(Objects.requireNonNull(row.terms().get(pivot)));
    Division division = new Division(Polynomial.ZERO, dividend);
    for (int pass = 0; pass < 4 && division.rest.terms().size() < 2000; pass++) {
      Map<Monomial, Rational> divisible = new LinkedHashMap<>(division.rest.terms());
      divisible.keySet().removeIf(product -> !divides(pivot, product));
      Polynomial more = new Polynomial(divisible).over(pivot).times(inverse);
      division = new Division(division.quotient.plus(more), division.rest.minus(more.times(row)));
    }
    return division;
  }

  private void consider(
      List<Offer> offers, Polynomial goal, Polynomial scale, Map<Integer, Polynomial> multipliers) {
    if (!Arrays.stream(values(scale, false)).allMatch(value -> value > 0)
        || !multipliers.values().stream().allMatch(this::seemsNotNegative)) {
      return;
    }
    Map<Integer, Expr> written = new TreeMap<>();
    multipliers.forEach((row, multiplier) -> written.put(row, forms.expression(multiplier)));
    Offer offer = new Offer(forms.expression(scale), written);
    Polynomial rest = rest(goal, offer);
    if (!isDense(rest) && seemsNotNegative(rest)) {
      offers.add(offer);
    }
  }

  /**
   * Tells whether a rest is better left to cells. Within one curved row in several states, a long
   * one that is not quadratic takes the check more boxes than it will try.
   */
  private boolean isDense(Polynomial rest) {
    return rows.size() == 1
        && rows.get(0).atoms().length > 2
        && rest.terms().size() > DENSE
        && rest.terms().keySet().stream().anyMatch(product -> product.degree() > 2);
  }

  private Polynomial rest(Polynomial goal, Offer offer) {
    Expr rest = offer.scale().times(forms.expression(goal));
    for (Map.Entry<Integer, Expr> entry : offer.multipliers().entrySet()) {
      rest = rest.minus(entry.getValue().times(region.rows().get(entry.getKey())));
    }
    return forms.of(rest);
  }

  private boolean seemsNotNegative(Polynomial form) {
    double[] values = values(form, false);
    double[] sizes = values(form, true);
    return IntStream.range(0, SAMPLES).noneMatch(k -> values[k] < -1e-13 * sizes[k]);
  }

  /**
   * Returns the cosine between two forms, with each term at its typical size and constants left
   * out.
   */
  private double likeness(Polynomial a, Polynomial b) {
    return inner(a, b) / Math.sqrt(inner(a, a) * inner(b, b));
  }

  private double inner(Polynomial a, Polynomial b) {
    double sum = 0;
    for (Map.Entry<Monomial, Rational> term : b.terms().entrySet()) {
      Rational other = a.terms().get(term.getKey());
      if (other != null && !term.getKey().powers().isEmpty()) {
        sum +=
            other.doubleValue()
                * term.getValue().doubleValue()
                * squares.computeIfAbsent(
                    term.getKey(),
                    product ->
                        Arrays.stream(values(Polynomial.of(product, Rational.ONE), false))
                            .filter(Double::isFinite)
                            .map(v -> v * v)
                            .sum());
      }
    }
    return sum;
  }

  /** Returns a form at each sample, or else the sum of its terms' sizes. */
  private double[] values(Polynomial form, boolean absolute) {
    double[] sums = new double[SAMPLES];
    form.terms()
        .forEach(
            (product, coefficient) -> {
              double[] term = new double[SAMPLES];
              Arrays.fill(term, coefficient.doubleValue());
              product
                  .powers()
                  .forEach(
                      (atom, exponent) -> {
                        double[] values =
                            atomValues.computeIfAbsent(
                                atom,
                                any ->
                                    samples.stream()
                                        .mapToDouble(
                                            Tape.of(forms.atom(atom)).evaluator()::evaluate)
                                        .toArray());
                        Arrays.setAll(term, k -> term[k] * Math.pow(values[k], exponent));
                      });
              Arrays.setAll(sums, k -> sums[k] + (absolute ? Math.abs(term[k]) : term[k]));
            });
    return sums;
  }
}
