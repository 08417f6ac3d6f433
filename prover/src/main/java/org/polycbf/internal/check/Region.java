package org.polycbf.internal.check;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.polycbf.internal.expr.AffineForm;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.expr.Linearizer;
import org.polycbf.internal.expr.Op;
import org.polycbf.internal.expr.Tape;
import org.polycbf.internal.geometry.Halfspace;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.number.Rational;
import org.polycbf.internal.number.Surely;

/**
 * The points of a box at which some rows are defined and not negative. It decides plain facts about
 * them by halving the box, along the variables that a fact names. Threads may share it.
 */
public final class Region {
  private static final int MOST_BOXES = 40_000;

  /**
   * How many times a finite range is narrowed by halving the part of the box where it is largest.
   */
  private static final int REFINEMENTS = 24;

  /** Or fewer times, to keep within so many steps of a long expression. */
  private static final int MOST_STEPS = 1000;

  private final Interval[] box;
  private final List<Expr> rows;

  Region(Interval[] box, List<Expr> rows) {
    this.box = box.clone();
    this.rows = List.copyOf(rows);
  }

  /** Returns a box cut by those of some halfspaces that name one variable alone. */
  static Interval[] box(List<Halfspace> sides, Interval[] whole) {
    Interval[] bounds = whole.clone();
    int n = bounds.length;
    for (Halfspace side : sides) {
      Rational[] row = side.exact();
      int[] named = IntStream.range(0, n).filter(i -> row[i].signum() != 0).toArray();
      if (named.length == 1) {
        int i = named[0];
        Interval end = row[n].negate().over(row[i]).enclosure();
        bounds[i] =
            bounds[i].intersect(
                row[i].signum() > 0
                    ? new Interval(end.low(), Double.POSITIVE_INFINITY)
                    : new Interval(Double.NEGATIVE_INFINITY, end.high()));
      }
    }
    return bounds;
  }

  public Interval[] box() {
    return box.clone();
  }

  public List<Expr> rows() {
    return rows;
  }

  /** Tells whether some expressions are shown to be defined and bounded throughout. */
  boolean defines(List<Expr> expressions) {
    return new Tape(expressions).nodes().stream().noneMatch(node -> node.op() == Op.INFINITY)
        && expressions.stream()
            .allMatch(e -> everywhere(List.of(e), values -> values.get(0).isFinite()));
  }

  /** Tells whether the enclosures of some expressions pass a test on boxes that cover it. */
  boolean everywhere(List<Expr> expressions, Predicate<List<Interval>> test) {
    Halving halving = new Halving(expressions);
    Deque<Interval[]> open = new ArrayDeque<>();
    open.push(box);
    for (int work = 0; !open.isEmpty(); work++) {
      Interval[] part = open.pop();
      if (!test.test(halving.tape.enclose(part))
          && !halving.isOutside(part)
          && !test.test(halving.enclose(part))) {
        List<Interval[]> halves = halving.halves(part);
        if (halves.isEmpty() || work > MOST_BOXES || halving.failsAtMiddle(part, test)) {
          return false;
        }
        halves.forEach(open::push);
      }
    }
    return true;
  }

  /** Encloses an expression over it. The answer is not finite if no bound was found. */
  Interval range(Expr expression) {
    record Part(Interval[] box, Interval range) {}
    Halving halving = new Halving(List.of(expression));
    PriorityQueue<Part> parts =
        new PriorityQueue<>(
            Comparator.comparingDouble(
                part ->
                    part.range.isFinite() ? -part.range.magnitude() : Double.NEGATIVE_INFINITY));
    int refinements = Math.min(REFINEMENTS, MOST_STEPS / halving.tape.nodes().size());
    parts.add(new Part(box, halving.enclose(box).get(0)));
    for (int work = 0;
        !parts.isEmpty() && work < (parts.element().range.isFinite() ? refinements : MOST_BOXES);
        work++) {
      List<Interval[]> halves = halving.halves(parts.element().box);
      if (halves.isEmpty()) {
        break;
      }
      parts.remove();
      halves.stream()
          .filter(half -> !halving.isOutside(half))
          .forEach(half -> parts.add(new Part(half, halving.enclose(half).get(0))));
    }
    return parts.stream().map(Part::range).reduce(Interval::hull).orElse(Interval.ZERO);
  }

  /** Some expressions, and the rows that name none but their variables. */
  private final class Halving {
    private final Tape tape;
    private final int[] axes;
    private final Tape ownRows;
    private final Linearizer linearizer;

    Halving(List<Expr> expressions) {
      tape = new Tape(expressions);
      linearizer = new Linearizer(expressions);
      IntPredicate named = v -> expressions.stream().anyMatch(e -> e.uses(v));
      axes = IntStream.range(0, box.length).filter(named).toArray();
      ownRows =
          new Tape(
              rows.stream()
                  .filter(row -> IntStream.range(0, box.length).filter(row::uses).allMatch(named))
                  .toList());
    }

    List<Interval> enclose(Interval[] part) {
      return linearizer.enclose(part).stream().map(AffineForm::range).toList();
    }

    boolean isOutside(Interval[] part) {
      return ownRows.enclose(part).stream().anyMatch(height -> Surely.less(height.high(), 0));
    }

    /** Then no more halving could help. */
    boolean failsAtMiddle(Interval[] part, Predicate<List<Interval>> test) {
      Interval[] middle =
          Arrays.stream(part)
              .map(side -> side.isFinite() ? Interval.of(side.middle()) : side)
              .toArray(Interval[]::new);
      return !isOutside(middle) && !test.test(tape.enclose(middle)) && !test.test(enclose(middle));
    }

    /** Returns none if it is too small to halve. */
    List<Interval[]> halves(Interval[] part) {
      int best = -1;
      double widest = 1e-9;
      for (int axis : axes) {
        if (Surely.less(widest, part[axis].width() / box[axis].width())) {
          widest = part[axis].width() / box[axis].width();
          best = axis;
        }
      }
      if (best < 0) {
        return List.of();
      }
      Interval[] lower = part.clone();
      Interval[] upper = part.clone();
      lower[best] = new Interval(part[best].low(), part[best].middle());
      upper[best] = new Interval(part[best].middle(), part[best].high());
      return List.of(lower, upper);
    }
  }
}
