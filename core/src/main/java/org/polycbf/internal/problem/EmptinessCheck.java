package org.polycbf.internal.problem;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.polycbf.internal.expr.Calculus;
import org.polycbf.internal.expr.Constant;
import org.polycbf.internal.expr.Tape;
import org.polycbf.internal.model.Block;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.model.Wall;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.number.Rational;

/**
 * Tries to show that the allowed set has no interior, by cutting the state box into cells that are
 * each ruled out. It gives up at the first allowed state, or after a fixed amount of work.
 */
final class EmptinessCheck {
  private static final int MAX_CELLS = 1000;
  private static final Rational TWO = Rational.of(2);

  private record SubBox(Rational[] low, Rational[] high, int depth) {
    Rational middle(int axis) {
      return low[axis].plus(high[axis]).over(TWO);
    }

    List<SubBox> cut(int axis, Rational at) {
      Rational[] lowerTop = high.clone();
      Rational[] upperBottom = low.clone();
      lowerTop[axis] = at;
      upperBottom[axis] = at;
      return List.of(
          new SubBox(low, lowerTop, depth + 1), new SubBox(upperBottom, high, depth + 1));
    }
  }

  private final Model model;
  private final int n;
  private final Tape slacks;
  private final List<Boolean> zeroIsOut;
  private final int[] wallAxes;

  private EmptinessCheck(Model model) {
    this.model = model;
    n = model.stateCount();
    List<Wall> walls = model.walls();
    slacks = new Tape(walls.stream().map(Wall::slack).toList());
    zeroIsOut =
        walls.stream().map(w -> w.obstacle() || SignAnalysis.of(w.slack()).thinZeros()).toList();
    wallAxes =
        IntStream.range(0, n)
            .filter(i -> walls.stream().anyMatch(w -> w.slack().uses(i)))
            .toArray();
  }

  static boolean isShown(Model model) {
    EmptinessCheck search = new EmptinessCheck(model);
    return search.hasOpposedWalls() || search.rulesOutEveryCell();
  }

  /** No cells settle parallel walls that leave no gap, such as x >= 0.3 and x <= 0.3. */
  private boolean hasOpposedWalls() {
    List<Rational[]> rows = new ArrayList<>();
    for (Wall wall : model.walls()) {
      Calculus.coefficients(wall.slack(), n).flatMap(this::scaled).ifPresent(rows::add);
    }
    for (Rational[] row : rows) {
      Rational[] opposite = Arrays.stream(row).map(Rational::negate).toArray(Rational[]::new);
      for (Rational[] other : rows) {
        if (Arrays.equals(opposite, 0, n, other, 0, n) && other[n].compareTo(opposite[n]) <= 0) {
          return true;
        }
      }
    }
    return false;
  }

  private Optional<Rational[]> scaled(Rational[] row) {
    return Arrays.stream(row, 0, n)
        .filter(slope -> slope.signum() != 0)
        .findFirst()
        .map(first -> Arrays.stream(row).map(v -> v.over(first.abs())).toArray(Rational[]::new));
  }

  private boolean rulesOutEveryCell() {
    AllowedSet allowed = new AllowedSet(model);
    Deque<SubBox> cells = new ArrayDeque<>();
    cells.add(
        new SubBox(
            model.states().stream().map(s -> s.low().below()).toArray(Rational[]::new),
            model.states().stream().map(s -> s.high().above()).toArray(Rational[]::new),
            0));
    for (int work = 0; work < MAX_CELLS && !cells.isEmpty(); work++) {
      SubBox cell = cells.remove();
      if (isBehindAWall(cell) || model.blocks().stream().anyMatch(block -> covers(block, cell))) {
        continue;
      }
      double[] middle =
          IntStream.range(0, n).mapToDouble(i -> cell.middle(i).doubleValue()).toArray();
      List<SubBox> parts = allowed.clearance(middle) > 0 ? List.of() : split(cell);
      if (parts.isEmpty()) {
        return false;
      }
      cells.addAll(parts);
    }
    return cells.isEmpty();
  }

  private boolean isBehindAWall(SubBox cell) {
    Interval[] box = new Interval[n];
    Arrays.setAll(box, i -> cell.low[i].enclosure().hull(cell.high[i].enclosure()));
    List<Interval> values = slacks.enclose(box);
    return IntStream.range(0, values.size())
        .anyMatch(k -> values.get(k).high() < 0 || (values.get(k).high() == 0 && zeroIsOut.get(k)));
  }

  private boolean covers(Block block, SubBox cell) {
    for (int i = 0; i < n; i++) {
      Range side = block.sides().get(i);
      if ((side.low().isFinite() && side.low().above().compareTo(cell.low[i]) > 0)
          || (side.high().isFinite() && side.high().below().compareTo(cell.high[i]) < 0)) {
        return false;
      }
    }
    return true;
  }

  /** Cuts along the face of a box to avoid, or else across an axis that some wall uses. */
  private List<SubBox> split(SubBox cell) {
    for (Block block : model.blocks()) {
      for (int i = 0; i < n; i++) {
        for (Constant face : List.of(block.sides().get(i).low(), block.sides().get(i).high())) {
          if (face.isFinite()
              && face.below().compareTo(cell.low[i]) > 0
              && face.below().compareTo(cell.high[i]) < 0) {
            return cell.cut(i, face.below());
          }
        }
      }
    }
    if (wallAxes.length == 0) {
      return List.of();
    }
    int axis = wallAxes[cell.depth % wallAxes.length];
    return cell.cut(axis, cell.middle(axis));
  }
}
