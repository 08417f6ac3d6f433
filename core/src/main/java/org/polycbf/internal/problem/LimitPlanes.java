package org.polycbf.internal.problem;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.polycbf.BadInputException;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.expr.Op;
import org.polycbf.internal.io.Place;
import org.polycbf.internal.model.InputLimit;
import org.polycbf.internal.number.Rational;

/**
 * Turns one limit on the inputs into planes, by following its form: sums and maxima of convex parts
 * are convex. Only a round part gives anything up.
 */
final class LimitPlanes {
  /**
   * The sides of the polygon in a circle. It gives up 0.48% of the radius, and twice that in a
   * ball.
   */
  private static final int SIDES = 32;

  private static final int MOST_PLANES = 2048;

  private final InputSpace space;
  private final String text;
  private final Place place;
  private boolean rounded;

  /** Whether powers may be replaced by {@link Chords}, which is the last thing tried. */
  private boolean chords;

  LimitPlanes(InputSpace space, String text, Place place) {
    this.space = space;
    this.text = text;
    this.place = place;
  }

  /** Tells whether the planes that were made lie strictly inside a round limit. */
  boolean isRounded() {
    return rounded;
  }

  /** Returns planes within which the slack is not negative. */
  InputLimit of(Expr slack) {
    List<Map<Expr, Rational>> excess;
    try {
      excess =
          above(slack, -1)
              .or(() -> ball(slack.negate()))
              .or(() -> cone(slack))
              .or(() -> withChords(slack))
              .orElseThrow(
                  () ->
                      refusal(
                          "is not convex in the inputs, as far as its form shows. The smaller side may add up inputs, abs, max, hypot and squares, each scaled by something of one sign. Other powers need inputs with finite ranges"));
    } catch (StackOverflowError e) {
      throw place.error("the limit is too long; name its parts under define", e);
    }
    List<Expr> quantities =
        excess.stream().flatMap(plane -> plane.keySet().stream()).distinct().toList();
    return new InputLimit(
        quantities,
        excess.stream()
            .map(
                plane ->
                    quantities.stream()
                        .map(q -> plane.getOrDefault(q, Rational.ZERO).negate())
                        .toList())
            .toList(),
        text);
  }

  /**
   * Returns planes whose largest is at least sign times a node. Each is a sum of weighted
   * quantities.
   */
  private Optional<List<Map<Expr, Rational>>> above(Expr node, int sign) {
    if (space.isAffine(node)) {
      return Optional.of(List.of(Map.of(node, Rational.of(sign))));
    }
    Expr a = node.left();
    Expr b = node.right();
    return switch (node.op()) {
      case NEGATE -> above(a, -sign);
      case ADD, SUBTRACT ->
          above(a, sign)
              .flatMap(
                  first ->
                      above(b, node.op() == Op.ADD ? sign : -sign)
                          .map(second -> sums(first, second)));
      case MULTIPLY -> space.hasInput(a) ? scaled(a, b, sign) : scaled(b, a, sign);
      case DIVIDE -> scaled(a, Expr.ONE.over(b), sign);
      case ABS -> sign > 0 ? either(above(a, 1), above(a, -1)) : Optional.empty();
      case MAX, MIN ->
          (node.op() == Op.MAX) == (sign > 0)
              ? either(above(a, sign), above(b, sign))
              : Optional.empty();
      case SQRT -> sign > 0 ? SumOfSquares.of(a, space).flatMap(this::length) : Optional.empty();
      case POWER, REAL_POWER -> sign > 0 && chords ? Chords.above(node, space) : Optional.empty();
      default -> Optional.empty();
    };
  }

  private Optional<List<Map<Expr, Rational>>> scaled(Expr node, Expr factor, int sign) {
    if (space.hasInput(factor)) {
      return Optional.empty();
    }
    boolean positive = space.isNotNegative(factor);
    if (!positive && !space.isNotNegative(factor.negate())) {
      return Optional.empty();
    }
    Expr size = positive ? factor : factor.negate();
    Map<Expr, Expr> products = new HashMap<>();
    return above(node, positive ? sign : -sign)
        .map(
            planes ->
                planes.stream()
                    .map(
                        plane -> {
                          Map<Expr, Rational> scaled = new LinkedHashMap<>();
                          plane.forEach(
                              (q, weight) ->
                                  scaled.merge(
                                      products.computeIfAbsent(q, size::times),
                                      weight,
                                      Rational::plus));
                          return scaled;
                        })
                    .toList());
  }

  /**
   * A sum of squares is at most R if its root is at most that of R. Where R is negative, so is the
   * radius.
   */
  private Optional<List<Map<Expr, Rational>>> ball(Expr excess) {
    return SumOfSquares.of(excess, space)
        .map(
            squares -> {
              Expr room = squares.rest().negate();
              Expr radius =
                  room.isConstant() && space.isNotNegative(room)
                      ? SumOfSquares.root(room)
                      : SumOfSquares.root(Expr.of(Op.MAX, room, Expr.ZERO))
                          .plus(Expr.of(Op.MIN, room, Expr.ZERO));
              return sums(norm(squares.terms()), List.of(Map.of(radius, Rational.of(-1))));
            });
  }

  /** Takes the root of both sides of {@code a^2 + b^2 <= c^2}, where c keeps one sign. */
  private Optional<List<Map<Expr, Rational>>> cone(Expr slack) {
    if (slack.op() != Op.SUBTRACT || !space.hasInput(slack.right())) {
      return Optional.empty();
    }
    return SumOfSquares.of(slack.left(), space)
        .filter(larger -> larger.terms().size() == 1 && larger.rest().isZero())
        .map(larger -> larger.terms().get(0))
        .flatMap(c -> Stream.of(c, c.negate()).filter(space::isNotNegative).findFirst())
        .flatMap(radius -> above(slack.right().apply(Op.SQRT).minus(radius), 1));
  }

  private Optional<List<Map<Expr, Rational>>> withChords(Expr slack) {
    chords = true;
    rounded = true;
    return above(slack, -1);
  }

  private Optional<List<Map<Expr, Rational>>> length(SumOfSquares squares) {
    List<Expr> terms = new ArrayList<>(squares.terms());
    if (!squares.rest().isZero()) {
      terms.add(SumOfSquares.root(squares.rest()));
    }
    return space.isNotNegative(squares.rest()) ? Optional.of(norm(terms)) : Optional.empty();
  }

  /** The length of (r, e) is at most the largest {@code (r cos t + e sin t) / cos(pi / SIDES)}. */
  private List<Map<Expr, Rational>> norm(List<Expr> terms) {
    if (terms.size() > 3) {
      throw refusal(
          "is round in "
              + terms.size()
              + " directions, and at most three are supported. Split it, or use abs and max");
    }
    if (terms.isEmpty()) {
      return List.of(Map.of(Expr.ZERO, Rational.ONE));
    }
    List<Map<Expr, Rational>> planes =
        List.of(Map.of(terms.get(0), Rational.ONE), Map.of(terms.get(0), Rational.of(-1)));
    for (Expr term : terms.subList(1, terms.size())) {
      rounded = true;
      List<Map<Expr, Rational>> next = new ArrayList<>();
      for (int k = 0; k < SIDES / 2; k++) {
        double angle = (2 * k + 1) * Math.PI / SIDES - Math.PI / 2;
        for (Map<Expr, Rational> plane : planes) {
          next.add(
              add(
                  Map.of(term, weight(StrictMath.sin(angle))),
                  weight(StrictMath.cos(angle)),
                  plane));
        }
      }
      planes = next;
    }
    return planes;
  }

  /** The hair added is far more than the rounding to short decimals takes. */
  private static Rational weight(double component) {
    double weight = (1 + 1e-8) * component / StrictMath.cos(Math.PI / SIDES);
    return Rational.of(new BigDecimal(weight).setScale(9, RoundingMode.HALF_EVEN));
  }

  private Optional<List<Map<Expr, Rational>>> either(
      Optional<List<Map<Expr, Rational>>> a, Optional<List<Map<Expr, Rational>>> b) {
    return a.flatMap(
        first ->
            b.map(
                second -> {
                  checkCount(first.size() + second.size());
                  return Stream.concat(first.stream(), second.stream()).toList();
                }));
  }

  private List<Map<Expr, Rational>> sums(List<Map<Expr, Rational>> a, List<Map<Expr, Rational>> b) {
    checkCount(a.size() * b.size());
    return a.stream()
        .flatMap(first -> b.stream().map(second -> add(first, Rational.ONE, second)))
        .toList();
  }

  private static Map<Expr, Rational> add(
      Map<Expr, Rational> a, Rational factor, Map<Expr, Rational> b) {
    Map<Expr, Rational> sum = new LinkedHashMap<>(a);
    b.forEach((quantity, weight) -> sum.merge(quantity, factor.times(weight), Rational::plus));
    return sum;
  }

  private void checkCount(int planes) {
    if (planes > MOST_PLANES) {
      throw refusal("needs more than " + MOST_PLANES + " planes. Split it into several lines");
    }
  }

  private BadInputException refusal(String cause) {
    return place.error("the limit " + Place.quote(text) + " " + cause);
  }
}
