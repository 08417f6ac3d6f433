package org.polycbf.internal.check.ceiling;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.polycbf.internal.expr.Calculus;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.expr.Op;
import org.polycbf.internal.expr.Tape;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.model.Sides;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.number.Surely;

/**
 * Encloses where the state can be after one more step of time, under any inputs and one steady
 * disturbance. It leaves out the paths that cross a wall of the state box, which are lost already.
 */
final class ReachStep {
  private static final int WIDENINGS = 3;

  private final Model model;
  private final int n;
  private final int m;
  private final InputBox inputBox;
  private final Tape rates;

  /**
   * The rates, and then their slopes in each state, at a second copy of the inputs that follows the
   * disturbances. Then their slopes in each input, at the first copy. Last come terms that have no
   * value where a rate jumps.
   */
  private final Tape slopes;

  /** The state box, with no end where there is no wall. */
  private final Interval[] walls;

  ReachStep(Model model) {
    this.model = model;
    n = model.stateCount();
    m = model.inputCount();
    inputBox = new InputBox(model);
    rates = new Tape(model.rates());
    List<Expr> own = new ArrayList<>(model.rates());
    IntStream.range(0, n).forEach(k -> own.addAll(Calculus.derivatives(model.rates(), k)));
    int shift = m + model.disturbances().size();
    List<Expr> all =
        new ArrayList<>(
            Calculus.substitute(own, v -> Expr.variable(v >= n && v < n + m ? v + shift : v)));
    IntStream.range(0, m).forEach(j -> all.addAll(Calculus.derivatives(model.rates(), n + j)));
    rates.nodes().stream()
        .filter(node -> node.op() == Op.SIGN || node.op() == Op.KINK)
        .forEach(jump -> all.add(Expr.ONE.over(jump.left())));
    slopes = new Tape(all);
    walls = new Interval[n];
    for (int i = 0; i < n; i++) {
      Interval side = model.states().get(i).enclosure();
      Sides sides = model.sides().get(i);
      walls[i] =
          new Interval(
              sides.isWall(false) ? side.low() : Double.NEGATIVE_INFINITY,
              sides.isWall(true) ? side.high() : Double.POSITIVE_INFINITY);
    }
  }

  /**
   * Returns nothing if there is no bound, or if a path may cross an open side and so end the claim.
   */
  Optional<Zonotope> after(Zonotope from, double duration, Interval[] disturbances) {
    Interval[] start = clip(from.hull());
    double time = model.discrete() ? 1 : duration;
    if (!Surely.less(0, time) || !Double.isFinite(time)) {
      return Optional.empty();
    }
    Interval[] trial = start;
    for (int k = 0; k <= n + WIDENINGS; k++) {
      trial = model.discrete() ? trial : widen(trial);
      Interval[] box = clip(trial);
      Interval[] inputs = inputBox.over(box);
      List<Interval> during = rates.enclose(join(box, inputs, disturbances));
      // No path can be the first to touch the edge of a box whose rates keep all strictly inside.
      Interval[] swept = clip(advance(start, during, new Interval(0, time)));
      if (model.discrete() || isInside(swept, trial)) {
        Zonotope next =
            tight(from, time, model.discrete() ? start : swept, inputs, disturbances)
                .orElseGet(() -> Zonotope.of(clipped(advance(start, during, Interval.of(time)))));
        return next.isFinite() && !mayEndClaim(swept) ? Optional.of(next) : Optional.empty();
      }
      trial = clip(advance(start, during, new Interval(0, (1.25 + k) * time)));
    }
    return Optional.empty();
  }

  /** Uses Taylor's theorem about the centre and the middle of the inputs, where slopes exist. */
  private Optional<Zonotope> tight(
      Zonotope from, double time, Interval[] swept, Interval[] inputs, Interval[] disturbances) {
    Interval[] centre = new Interval[n];
    Arrays.setAll(centre, i -> Interval.of(from.centre(i)));
    Interval[] box = new Interval[n];
    Arrays.setAll(box, i -> swept[i].hull(centre[i]));
    Interval[] middle = new Interval[m];
    Arrays.setAll(middle, j -> Interval.of(inputs[j].isFinite() ? inputs[j].middle() : 0));
    List<Interval> at = slopes.enclose(join(box, inputs, disturbances, middle));
    List<Interval> pace = rates.enclose(join(centre, middle, disturbances));
    if (!at.stream().allMatch(Interval::isFinite)
        || !Arrays.stream(inputs).allMatch(Interval::isFinite)) {
      return Optional.empty();
    }
    Interval[][] map = new Interval[n][n];
    Interval[] origin = new Interval[n];
    Interval[] bend = slopeTimes(at, 0, time);
    for (int i = 0; i < n; i++) {
      for (int k = 0; k < n; k++) {
        map[i][k] = at.get(n + k * n + i).times(time).plus(i == k ? Interval.ONE : Interval.ZERO);
      }
      origin[i] = centre[i].plus(pace.get(i).plus(bend[i].times(0.5)).times(time));
    }
    List<Interval[]> added = new ArrayList<>();
    for (int j = 0; j < m; j++) {
      int column = n + n * n + j * n;
      Interval share = Interval.of(inputs[j].minus(middle[j]).magnitude()).times(time).times(0.5);
      Interval[] turn = slopeTimes(at, column, time);
      Interval[] late = new Interval[n];
      Interval[] early = new Interval[n];
      for (int i = 0; i < n; i++) {
        late[i] = at.get(column + i).times(share);
        early[i] = at.get(column + i).plus(turn[i]).times(share);
      }
      added.add(late);
      added.add(early);
    }
    return Optional.of(from.mapped(origin, map, added))
        .filter(next -> next.isFinite() && next.generatorCount() <= Zonotope.MOST_GENERATORS);
  }

  /**
   * Returns a time, times the slopes in the states, times the column that starts at a place. In
   * discrete time nothing changes within a step, and it is zero.
   */
  private Interval[] slopeTimes(List<Interval> at, int column, double time) {
    Interval[] product = new Interval[n];
    for (int i = 0; i < n; i++) {
      Interval sum = Interval.ZERO;
      for (int k = 0; k < n && !model.discrete(); k++) {
        sum = sum.plus(at.get(n + k * n + i).times(at.get(column + k)));
      }
      product[i] = sum.times(time);
    }
    return product;
  }

  private boolean mayEndClaim(Interval[] box) {
    for (int i = 0; i < n; i++) {
      Range range = model.states().get(i);
      Sides sides = model.sides().get(i);
      if ((sides.isOpen(false) && !Surely.less(range.low().enclosure().high(), box[i].low()))
          || (sides.isOpen(true) && !Surely.less(box[i].high(), range.high().enclosure().low()))) {
        return true;
      }
    }
    return false;
  }

  /** A side that lies wholly beyond a wall becomes undefined. */
  private Interval[] clip(Interval[] box) {
    Interval[] clipped = new Interval[n];
    Arrays.setAll(clipped, i -> box[i].intersect(walls[i]));
    return clipped;
  }

  /** The same, but such a side stays as it is. */
  private Interval[] clipped(Interval[] box) {
    Interval[] clipped = clip(box);
    Arrays.setAll(clipped, i -> clipped[i].isDefined() ? clipped[i] : box[i]);
    return clipped;
  }

  private static Interval[] advance(Interval[] box, List<Interval> rates, Interval time) {
    Interval[] moved = new Interval[box.length];
    Arrays.setAll(moved, i -> box[i].plus(rates.get(i).times(time)));
    return moved;
  }

  private static Interval[] widen(Interval[] box) {
    Interval[] wider = new Interval[box.length];
    Arrays.setAll(
        wider, i -> new Interval(Math.nextDown(box[i].low()), Math.nextUp(box[i].high())));
    return wider;
  }

  private static boolean isInside(Interval[] inner, Interval[] outer) {
    for (int i = 0; i < inner.length; i++) {
      if (!Surely.less(outer[i].low(), inner[i].low())
          || !Surely.less(inner[i].high(), outer[i].high())) {
        return false;
      }
    }
    return true;
  }

  private static Interval[] join(Interval[]... parts) {
    List<Interval> all = new ArrayList<>();
    for (Interval[] part : parts) {
      Collections.addAll(all, part);
    }
    return all.toArray(new Interval[0]);
  }
}
