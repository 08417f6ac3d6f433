package org.polycbf.internal.expr;

import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import org.polycbf.internal.number.Rational;

/**
 * An exact sum of multiples of products of numbered <em>atoms</em>; see {@link NormalForm}.
 *
 * @param terms from each product to its coefficient, none of which is zero
 */
public record Polynomial(Map<Monomial, Rational> terms) {
  public static final Polynomial ZERO = new Polynomial(Map.of());
  public static final Polynomial ONE = of(Monomial.ONE, Rational.ONE);

  private static final int MOST_STEPS = 500;

  /** A product, as a map from each atom to its exponent, which may be negative but is not zero. */
  public static final class Monomial {
    public static final Monomial ONE = new Monomial(new TreeMap<>());

    private final SortedMap<Integer, Integer> powers;

    /** A map's own hash is the same for very many products, and is slow to find. */
    private final int hash;

    public Monomial(SortedMap<Integer, Integer> given) {
      SortedMap<Integer, Integer> own = new TreeMap<>(given);
      own.values().removeIf(exponent -> exponent == 0);
      powers = Collections.unmodifiableSortedMap(own);
      int code = 0;
      for (Map.Entry<Integer, Integer> power : own.entrySet()) {
        code = (code * 1009 + power.getKey()) * 31 + power.getValue();
      }
      hash = code;
    }

    public SortedMap<Integer, Integer> powers() {
      return powers;
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Monomial that && hash == that.hash && powers.equals(that.powers);
    }

    @Override
    public int hashCode() {
      return hash;
    }

    public static Monomial of(int atom) {
      return new Monomial(new TreeMap<>(Map.of(atom, 1)));
    }

    /** Returns this times a whole power of another. */
    public Monomial times(Monomial other, int exponent) {
      SortedMap<Integer, Integer> product = new TreeMap<>(powers);
      other.powers.forEach(
          (atom, own) -> product.merge(atom, Math.multiplyExact(own, exponent), Math::addExact));
      return new Monomial(product);
    }

    /** Returns the part that is made of some atoms. */
    public Monomial only(IntPredicate atoms) {
      SortedMap<Integer, Integer> part = new TreeMap<>(powers);
      part.keySet().removeIf(atom -> !atoms.test(atom));
      return new Monomial(part);
    }

    public int exponent(int atom) {
      return powers.getOrDefault(atom, 0);
    }

    public int degree() {
      return powers.values().stream().mapToInt(exponent -> exponent).sum();
    }
  }

  public Polynomial {
    terms = new LinkedHashMap<>(terms);
    terms.values().removeIf(coefficient -> coefficient.signum() == 0);
    terms = Collections.unmodifiableMap(terms);
  }

  public static Polynomial of(Monomial product, Rational coefficient) {
    return new Polynomial(Map.of(product, coefficient));
  }

  public boolean isZero() {
    return terms.isEmpty();
  }

  public Polynomial plus(Polynomial other) {
    return sum(List.of(this, other));
  }

  /** Adds many at once, which is much quicker than one by one. */
  public static Polynomial sum(List<Polynomial> parts) {
    Map<Monomial, Rational> sum = new LinkedHashMap<>();
    parts.forEach(
        part ->
            part.terms.forEach(
                (product, coefficient) -> sum.merge(product, coefficient, Rational::plus)));
    return new Polynomial(sum);
  }

  public Polynomial minus(Polynomial other) {
    return plus(other.times(Rational.of(-1)));
  }

  public Polynomial times(Rational factor) {
    return times(of(Monomial.ONE, factor));
  }

  public Polynomial times(Polynomial other) {
    Map<Monomial, Rational> sum = new LinkedHashMap<>();
    terms.forEach(
        (a, c) ->
            other.terms.forEach((b, d) -> sum.merge(a.times(b, 1), c.times(d), Rational::plus)));
    return new Polynomial(sum);
  }

  public Polynomial over(Monomial divisor) {
    return times(of(Monomial.ONE.times(divisor, -1), Rational.ONE));
  }

  /** Tells whether a short division shows this to be zero wherever another form is. */
  boolean isMultipleOf(Polynomial divisor) {
    Polynomial rest = this;
    for (int step = 0; step < MOST_STEPS && !rest.isZero() && !divisor.isZero(); step++) {
      Map.Entry<Monomial, Rational> top = rest.leading();
      Map.Entry<Monomial, Rational> lead = divisor.leading();
      Monomial share = top.getKey().times(lead.getKey(), -1);
      if (lead.getKey().powers.keySet().stream().anyMatch(atom -> share.exponent(atom) < 0)) {
        return false;
      }
      rest = rest.minus(divisor.times(of(share, top.getValue().over(lead.getValue()))));
    }
    return rest.isZero();
  }

  /** Returns the quotient by a form that is not zero, if long division soon leaves nothing over. */
  public Optional<Polynomial> quotient(Polynomial divisor) {
    Comparator<Monomial> order =
        (a, b) -> a.times(b, -1).powers().values().stream().findFirst().orElse(0);
    TreeMap<Monomial, Rational> rest = new TreeMap<>(order);
    rest.putAll(terms);
    Map.Entry<Monomial, Rational> lead =
        Collections.max(divisor.terms().entrySet(), Map.Entry.comparingByKey(order));
    Map<Monomial, Rational> quotient = new LinkedHashMap<>();
    int most = 20 + 4 * rest.size();
    while (!rest.isEmpty() && quotient.size() < most) {
      Monomial share = rest.lastKey().times(lead.getKey(), -1);
      Rational size = rest.lastEntry().getValue().over(lead.getValue());
      quotient.put(share, size);
      divisor
          .terms()
          .forEach(
              (product, coefficient) ->
                  rest.merge(
                      product.times(share, 1),
                      coefficient.times(size).negate(),
                      (a, b) -> a.plus(b).signum() == 0 ? null : a.plus(b)));
    }
    return rest.isEmpty() ? Optional.of(new Polynomial(quotient)) : Optional.empty();
  }

  /** Returns the term with the highest power of the first atom, then of the next, and so on. */
  private Map.Entry<Monomial, Rational> leading() {
    return Collections.max(
        terms.entrySet(),
        (a, b) -> a.getKey().times(b.getKey(), -1).powers.values().stream().findFirst().orElse(0));
  }

  /** Sorts the terms by their part in some atoms, and returns what multiplies each such part. */
  public Map<Monomial, Polynomial> by(IntPredicate atoms) {
    Map<Monomial, Map<Monomial, Rational>> groups = new LinkedHashMap<>();
    terms.forEach(
        (product, coefficient) ->
            groups
                .computeIfAbsent(product.only(atoms), any -> new LinkedHashMap<>())
                .put(product.only(atoms.negate()), coefficient));
    Map<Monomial, Polynomial> sorted = new LinkedHashMap<>();
    groups.forEach((part, group) -> sorted.put(part, new Polynomial(group)));
    return sorted;
  }

  /** Returns the largest product with positive exponents that divides every term. */
  public Monomial commonFactor() {
    SortedMap<Integer, Integer> least =
        new TreeMap<>(terms.keySet().stream().findFirst().orElse(Monomial.ONE).powers);
    for (Monomial product : terms.keySet()) {
      least.replaceAll((atom, exponent) -> Math.max(0, Math.min(exponent, product.exponent(atom))));
    }
    return new Monomial(least);
  }

  /** Returns the atoms that it uses, in order. */
  public int[] atoms() {
    return terms.keySet().stream()
        .flatMap(product -> product.powers.keySet().stream())
        .mapToInt(atom -> atom)
        .distinct()
        .sorted()
        .toArray();
  }
}
