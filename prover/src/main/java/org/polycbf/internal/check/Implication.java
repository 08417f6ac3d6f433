package org.polycbf.internal.check;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.expr.NormalForm;
import org.polycbf.internal.expr.Op;
import org.polycbf.internal.expr.Polynomial;
import org.polycbf.internal.expr.Polynomial.Monomial;
import org.polycbf.internal.number.Rational;
import org.polycbf.internal.number.Surely;

/**
 * Shows by algebra that a goal G is not negative on a {@link Region}, even where it is zero. A
 * search offers a scale N and a multiplier L for some of the region's rows h. Multiplied out
 * exactly,
 *
 * <pre>  N G = sum L h + rest</pre>
 *
 * so it is enough that N is positive, and that no L, nor the rest, is negative.
 */
public final class Implication {
  /** N, and L by the place of its row. */
  public record Offer(Expr scale, Map<Integer, Expr> multipliers) {
    public Offer {
      multipliers = Collections.unmodifiableMap(new TreeMap<>(multipliers));
    }
  }

  /** Suggests offers, the likeliest first. Any are sound. */
  public interface Search {
    Iterable<Offer> offers(Expr goal, Region region);
  }

  /** So many sizes in a goal are tried with each sign. */
  private static final int MOST_SIZES = 3;

  private final Region region;
  private final NormalForm forms;
  private final Set<Polynomial> shown = new HashSet<>();

  /** Makes one for one thread. */
  Implication(Region region) {
    this.region = region;
    forms = new NormalForm(region.box());
  }

  /** Tells whether a goal is shown to be defined and not negative. */
  boolean holds(Expr goal, Search search) {
    return holds(goal, search, MOST_SIZES);
  }

  private boolean holds(Expr goal, Search search, int depth) {
    if (!region.defines(List.of(goal))) {
      return false;
    }
    Polynomial form = forms.of(goal);
    if (shown.contains(form)) {
      return true;
    }
    for (Offer offer : search.offers(goal, region)) {
      if (follows(form, offer)) {
        shown.add(form);
        return true;
      }
    }
    return holdsEitherWay(form, search, depth);
  }

  /**
   * A size is at each state either its argument or minus that, so it is enough that both would do.
   */
  private boolean holdsEitherWay(Polynomial goal, Search search, int depth) {
    return depth > 0
        && Arrays.stream(goal.atoms())
            .mapToObj(forms::atom)
            .filter(atom -> atom.op() == Op.ABS && atom.left().op() != Op.VARIABLE)
            .findFirst()
            .filter(
                size ->
                    Stream.of(size.left(), size.left().negate())
                        .allMatch(
                            value ->
                                holds(
                                    forms.expression(
                                        goal, atom -> atom.equals(size) ? value : atom),
                                    search,
                                    depth - 1)))
            .isPresent();
  }

  private boolean follows(Polynomial goal, Offer offer) {
    Polynomial scale = forms.of(offer.scale());
    Polynomial rest = scale.times(goal);
    List<Polynomial> parts = new ArrayList<>();
    for (Map.Entry<Integer, Expr> entry : offer.multipliers().entrySet()) {
      parts.add(forms.of(entry.getValue()));
      rest =
          rest.minus(
              parts.get(parts.size() - 1).times(forms.of(region.rows().get(entry.getKey()))));
    }
    if (!region.defines(
        Stream.concat(Stream.of(offer.scale()), offer.multipliers().values().stream()).toList())) {
      return false;
    }
    return isPositive(scale)
        && parts.stream().allMatch(this::isNotNegative)
        && isNotNegative(hasSquaredRoot(rest) ? forms.withoutSquaredRoots(rest) : rest);
  }

  private boolean hasSquaredRoot(Polynomial form) {
    return form.by(atom -> forms.atom(atom).op() == Op.SQRT).keySet().stream()
        .anyMatch(roots -> roots.degree() > 1);
  }

  private boolean isPositive(Polynomial form) {
    return Quadratic.isPositive(form, true)
        || region.everywhere(
            List.of(forms.expression(form)), values -> Surely.less(0, values.get(0).low()));
  }

  /**
   * A factor of known sign is taken out first, since an enclosure cannot settle a value of zero.
   */
  private boolean isNotNegative(Polynomial given) {
    Polynomial form = forms.cleared(given);
    Polynomial rest = form;
    for (Map.Entry<Integer, Integer> power : form.commonFactor().powers().entrySet()) {
      Monomial atom = Monomial.of(power.getKey());
      Optional<Rational> sign = forms.side(Polynomial.of(atom, Rational.ONE));
      int taken = power.getValue() - (sign.isPresent() ? 0 : power.getValue() % 2);
      rest =
          rest.over(Monomial.ONE.times(atom, taken)).times(sign.orElse(Rational.ONE).power(taken));
    }
    return Quadratic.isPositive(rest, false)
        || region.everywhere(
            List.of(forms.expression(rest)), values -> Surely.atMost(0, values.get(0).low()));
  }
}
