package org.polycbf.internal.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.polycbf.internal.expr.Calculus;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.expr.Tape;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.number.Interval;

/** Finds states where some rows are not negative, in doubles. It is for one thread. */
public final class SetPoints {
  private final Interval[] box;
  private final Tape.Evaluator evaluator;
  private final double[] values;
  private final int n;
  private final int count;

  public SetPoints(Interval[] box, List<Expr> rows) {
    this.box = box.clone();
    n = box.length;
    count = rows.size();
    List<Expr> all = new ArrayList<>(rows);
    IntStream.range(0, n).forEach(i -> all.addAll(Calculus.derivatives(rows, i)));
    evaluator = new Tape(all).evaluator();
    values = new double[all.size()];
  }

  /** Takes a piece's hull and its curved rows, within a box. */
  public static SetPoints of(Barrier piece, Interval[] box) {
    return new SetPoints(
        box,
        Stream.concat(
                piece.curves().stream().flatMap(curves -> curves.heights().stream()),
                IntStream.range(0, piece.size()).mapToObj(piece::height))
            .toList());
  }

  /**
   * Moves a state by Newton's steps until it is inside.
   *
   * @param depth how far inside each row, in widths of the box
   */
  public Optional<double[]> pullIn(double[] from, double depth) {
    double[] state = from.clone();
    for (int step = 0; step < 60; step++) {
      Arrays.setAll(state, i -> Math.max(box[i].low(), Math.min(box[i].high(), state[i])));
      evaluator.evaluate(state, values);
      int worst = -1;
      double least = depth / 2;
      for (int r = 0; r < count; r++) {
        double distance = values[r] > 0 && slope(r) == 0 ? 1 : values[r] / slope(r);
        if (!(distance >= least)) {
          least = Double.isFinite(distance) ? distance : Double.NEGATIVE_INFINITY;
          worst = r;
        }
      }
      if (worst < 0 || !Double.isFinite(least)) {
        return worst < 0 ? Optional.of(state) : Optional.empty();
      }
      move(state, worst, (depth - least) * (step < 10 ? 1 : 1.5));
    }
    return Optional.empty();
  }

  /**
   * Returns up to so many seeded states inside. Every other one is drawn to the edge of some row.
   */
  public List<double[]> sample(int wanted) {
    SplittableRandom random = new SplittableRandom(0);
    List<double[]> states = new ArrayList<>();
    for (int k = 0; k < 4 * wanted && states.size() < wanted; k++) {
      double[] state = new double[n];
      // Some fall on the sides of the box, and some at zero, where margins vanish.
      Arrays.setAll(
          state,
          i ->
              random.nextInt(8) == 0
                  ? 0
                  : box[i].middle() + box[i].width() * random.nextDouble(-0.6, 0.6));
      for (int step = 0, row = count == 0 ? 0 : random.nextInt(count);
          step < 6 && k % 2 == 1 && count > 0;
          step++) {
        evaluator.evaluate(state, values);
        double distance = values[row] / slope(row);
        if (Math.abs(distance) < 2) {
          move(state, row, -distance);
        }
      }
      pullIn(state, 0).or(() -> pullIn(state, 1e-9)).ifPresent(states::add);
    }
    return states;
  }

  /**
   * Returns {@link #sample}s, and states at all scales around them. A fault may hide beside a point
   * where two edges meet.
   */
  List<double[]> suspects(int wanted) {
    SplittableRandom random = new SplittableRandom(1);
    List<double[]> states = new ArrayList<>(sample(wanted));
    for (double[] centre : List.copyOf(states)) {
      for (int k = 0; k < 3; k++) {
        double size = StrictMath.pow(10, random.nextDouble(-7, -1));
        double[] state = new double[n];
        Arrays.setAll(state, i -> centre[i] + size * box[i].width() * random.nextDouble(-1, 1));
        evaluator.evaluate(state, values);
        for (int row = 0; row < count; row++) {
          if (Math.abs(values[row] / slope(row)) < 2 * size && random.nextBoolean()) {
            move(state, row, -values[row] / slope(row));
            evaluator.evaluate(state, values);
          }
        }
        pullIn(state, 1e-14).ifPresent(states::add);
      }
    }
    return states;
  }

  private void move(double[] state, int row, double distance) {
    double length = distance / slope(row);
    Arrays.setAll(
        state,
        i -> state[i] + length * values[(1 + i) * count + row] * box[i].width() * box[i].width());
  }

  private double slope(int row) {
    double sum = 0;
    for (int i = 0; i < n; i++) {
      double slope = values[(1 + i) * count + row] * box[i].width();
      sum += slope * slope;
    }
    return Math.sqrt(sum);
  }
}
