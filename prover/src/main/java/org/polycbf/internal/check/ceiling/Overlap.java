package org.polycbf.internal.check.ceiling;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.number.Surely;

/** Looks for a cell that is left, and that a zonotope may meet. It is for one thread. */
final class Overlap {
  private final Zonotope reach;
  private final Interval[] hull;
  private final OuterSet.Separator separator;

  /** Rows {@code a, b} with {@code a.x <= b} all over the zonotope. Neighbours often share one. */
  private final List<double[]> fences = new ArrayList<>();

  Overlap(Zonotope reach, OuterSet.Separator separator) {
    this.reach = reach;
    this.separator = separator;
    hull = reach.hull();
  }

  /** Returns such a cell within one, or null if it is shown that there is none. */
  @Nullable StateCell with(StateCell cell) {
    List<StateCell> halves = cell.halves();
    if (cell.isLost() || isApart(cell, halves.isEmpty())) {
      return null;
    }
    if (halves.isEmpty()) {
      return cell;
    }
    int axis = cell.depth() % hull.length;
    int nearer = reach.centre(axis) > halves.get(0).side(axis).high() ? 1 : 0;
    StateCell met = with(halves.get(nearer));
    return met != null ? met : with(halves.get(1 - nearer));
  }

  private boolean isApart(StateCell cell, boolean worthAGuess) {
    for (int i = 0; i < hull.length; i++) {
      if (Surely.less(hull[i].high(), cell.side(i).low())
          || Surely.less(cell.side(i).high(), hull[i].low())) {
        return true;
      }
    }
    for (int k = fences.size() - 1; k >= 0; k--) {
      if (isBeyond(fences.get(k), cell)) {
        return true;
      }
    }
    Optional<double[]> guess = worthAGuess ? separator.direction(reach, cell) : Optional.empty();
    if (guess.isEmpty()) {
      return false;
    }
    double[] fence = Arrays.copyOf(guess.get(), hull.length + 1);
    fence[hull.length] = reach.most(Arrays.copyOf(fence, hull.length));
    fences.add(fence);
    return isBeyond(fence, cell);
  }

  private boolean isBeyond(double[] fence, StateCell cell) {
    double least = 0;
    double size = 0;
    for (int i = 0; i < hull.length; i++) {
      double term = fence[i] * (fence[i] > 0 ? cell.side(i).low() : cell.side(i).high());
      least += term;
      size += Math.abs(term);
    }
    return Surely.less(fence[hull.length], least - Zonotope.ROUNDING * size);
  }
}
