package org.polycbf.internal.measure;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.polycbf.internal.expr.Calculus;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.expr.Tape;
import org.polycbf.internal.geometry.TooLargeException;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.model.Curves;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.number.Vectors;

/** The part of a piece of any shape that is in the state box. It is for one thread. */
public final class CurvedSolid {
  private static final int MOST_SHAVES = 4;
  private static final int BISECTIONS = 30;
  private static final int MOST_SPLITS = 1000;

  private final Membership membership;
  private final List<Expr> rows;
  private final Tape tape;
  private final Tape.Evaluator evaluator;
  private final Optional<Ellipsoid> ellipsoid;
  private final Optional<Interval[]> bounds;

  /** Past the deadline, the bounds may be looser. */
  public CurvedSolid(Model model, Barrier piece, Deadline deadline) {
    membership = new Membership(piece);
    List<Expr> curves = piece.curves().map(Curves::heights).orElse(List.of());
    rows =
        Stream.concat(curves.stream(), IntStream.range(0, piece.size()).mapToObj(piece::height))
            .toList();
    tape = new Tape(rows);
    evaluator = tape.evaluator();
    double[] middle = model.states().stream().mapToDouble(Range::centre).toArray();
    ellipsoid =
        curves.stream()
            .flatMap(row -> Ellipsoid.of(row, middle).stream())
            .min(Comparator.comparingDouble(Ellipsoid::volume));
    Interval[] box = hullBounds(model, piece, deadline);
    ellipsoid.ifPresent(round -> Arrays.setAll(box, i -> box[i].intersect(round.range(i))));
    bounds = shaved(box, deadline);
  }

  private static Interval[] hullBounds(Model model, Barrier piece, Deadline deadline) {
    Interval[] box = model.states().stream().map(Range::enclosure).toArray(Interval[]::new);
    try {
      FactoredPolytope hull =
          new FactoredPolytope(box.clone(), piece.halfspaces(), deadline::passed);
      Arrays.setAll(box, i -> hull.isEmpty() ? Interval.UNDEFINED : hull.range(i));
      return box;
    } catch (TooLargeException e) {
      return box;
    }
  }

  public boolean holds(double[] state) {
    return membership.holds(state);
  }

  /** Returns a box that holds it, or nothing if it is surely empty. */
  public Optional<Interval[]> bounds() {
    return bounds.map(Interval[]::clone);
  }

  /** The same for its slice, where each state but two has its value in {@code at}. */
  public Optional<Interval[]> sliceBounds(int across, int up, double[] at) {
    return bounds()
        .flatMap(
            box -> {
              Arrays.setAll(
                  box, i -> i == across || i == up ? box[i] : box[i].intersect(Interval.of(at[i])));
              return shaved(box, Deadline.NEVER);
            });
  }

  /**
   * Returns intervals that hold each state's range, closer than the bounds; none if it is empty.
   */
  public List<Interval> ranges(Deadline deadline) {
    return bounds.stream()
        .flatMap(
            box ->
                IntStream.range(0, box.length)
                    .mapToObj(
                        i ->
                            isEllipsoid()
                                ? box[i]
                                : new Interval(
                                    -end(box, i, -1, deadline), end(box, i, 1, deadline))))
        .toList();
  }

  /** Tells whether it is where one quadratic is not negative. */
  public boolean isEllipsoid() {
    return ellipsoid
        .filter(round -> rows.stream().filter(row -> !staysPositive(row, round)).count() == 1)
        .isPresent();
  }

  private static boolean staysPositive(Expr row, Ellipsoid round) {
    int n = round.centre().length;
    if (!Calculus.isAffine(row, 0, n)) {
      return false;
    }
    double[] fall = new double[n];
    for (int i = 0; i < n; i++) {
      Expr slope = Calculus.derivative(row, i);
      Vectors.add(fall, Tape.of(slope).evaluator().evaluate(round.centre()), round.frame()[i]);
    }
    return Tape.of(row).evaluator().evaluate(round.centre()) >= (1 - 1e-9) * Vectors.norm(fall);
  }

  /** Returns its projection on a plane, where that has a closed form. */
  public Optional<List<double[]>> projection(int across, int up) {
    return ellipsoid.filter(any -> isEllipsoid()).map(round -> round.projection(across, up));
  }

  /** Returns a state that is well inside every row, unless sampling finds none. */
  public Optional<double[]> deepState() {
    if (isEllipsoid()) {
      return ellipsoid.map(Ellipsoid::centre);
    }
    List<double[]> inside =
        Covers.of(this, Deadline.NEVER).stream()
            .flatMap(cover -> Covers.pilot(cover, this).stream())
            .toList();
    double[] usual = new double[rows.size()];
    inside.forEach(state -> Vectors.add(usual, 1.0 / inside.size(), heights(state)));
    return inside.stream().max(Comparator.comparingDouble(state -> depth(state, usual)));
  }

  /** Returns the least height of a row, each in its own unit. */
  double depth(double[] state, double[] units) {
    double[] heights = heights(state);
    double least = Double.POSITIVE_INFINITY;
    for (int r = 0; r < heights.length; r++) {
      least = Math.min(least, heights[r] / (units[r] + Double.MIN_NORMAL));
    }
    return Double.isNaN(least) ? Double.NEGATIVE_INFINITY : least;
  }

  double[] heights(double[] state) {
    double[] heights = new double[rows.size()];
    evaluator.evaluate(state, heights);
    return heights;
  }

  /** Returns an ellipsoid that holds it, if a row is one. */
  Optional<Ellipsoid> ellipsoid() {
    return ellipsoid;
  }

  /** Tells whether a box is shown to have no state of it. */
  boolean misses(Interval[] box) {
    return tape.enclose(box).stream().anyMatch(height -> height.high() < 0);
  }

  /** Cuts from each side of a box the thickest slab that misses it. */
  private Optional<Interval[]> shaved(Interval[] box, Deadline deadline) {
    if (!Stream.of(box).allMatch(Interval::isDefined) || misses(box)) {
      return Optional.empty();
    }
    for (int round = 0; round < MOST_SHAVES && !deadline.passed(); round++) {
      Interval[] before = box.clone();
      for (int i = 0; i < box.length; i++) {
        double low = shave(box, i, box[i].low(), box[i].high());
        box[i] = new Interval(low, shave(box, i, box[i].high(), low));
      }
      if (Arrays.equals(before, box)) {
        break;
      }
    }
    return Optional.of(box);
  }

  private double shave(Interval[] box, int axis, double from, double toward) {
    Interval[] slab = box.clone();
    slab[axis] = Interval.of(from);
    double clear = from;
    double step = misses(slab) ? (toward - from) / 2 : 0;
    for (int k = 0; k < BISECTIONS && step != 0; k++, step /= 2) {
      slab[axis] = Interval.of(clear).hull(Interval.of(clear + step));
      clear += misses(slab) ? step : 0;
    }
    return clear;
  }

  /** Bounds a state times a sign from above, by splitting the box that reaches farthest. */
  private double end(Interval[] whole, int axis, int sign, Deadline deadline) {
    ToDoubleFunction<Interval[]> reach = box -> box[axis].times(sign).high();
    PriorityQueue<Interval[]> boxes =
        new PriorityQueue<>(Comparator.comparingDouble(reach).reversed());
    SplittableRandom random = new SplittableRandom(0);
    Interval[] first = whole;
    for (int k = 0; k < MOST_SPLITS && !deadline.passed(); k++) {
      double[] state =
          Stream.of(first)
              .mapToDouble(side -> side.low() + random.nextDouble() * side.width())
              .toArray();
      state[axis] = sign * (reach.applyAsDouble(first) - 1e-9 * whole[axis].width());
      if (holds(state)) {
        break;
      }
      halves(first, widest(first, whole)).forEach(boxes::add);
      if (boxes.isEmpty()) {
        return reach.applyAsDouble(whole);
      }
      first = boxes.remove();
    }
    return reach.applyAsDouble(first);
  }

  private static int widest(Interval[] box, Interval[] whole) {
    return IntStream.range(0, box.length)
        .boxed()
        .max(Comparator.comparingDouble(i -> box[i].width() / whole[i].width()))
        .orElseThrow();
  }

  /** Returns those halves of a box that may meet it. */
  Stream<Interval[]> halves(Interval[] box, int axis) {
    Interval[] low = box.clone();
    Interval[] high = box.clone();
    low[axis] = new Interval(box[axis].low(), box[axis].middle());
    high[axis] = new Interval(box[axis].middle(), box[axis].high());
    return Stream.of(low, high).filter(half -> !misses(half));
  }
}
