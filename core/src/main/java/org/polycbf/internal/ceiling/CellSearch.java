package org.polycbf.internal.ceiling;

import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.polycbf.internal.check.ceiling.OuterSet;
import org.polycbf.internal.check.ceiling.Standing;
import org.polycbf.internal.check.ceiling.StateCell;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Sides;
import org.polycbf.internal.number.Interval;

/**
 * Wears the outer set away from its edge, with ever smaller cells. A cell that cannot be dropped
 * waits until one of the cells that its paths met has changed.
 */
final class CellSearch {
  private static final int BATCH = 2048;
  private static final int DEEPEST_A_STATE = 22;
  private static final int BYTES_A_CELL = 1200;

  /** A size of cell is given up once a round of retries drops less than this share of the edge. */
  private static final double WORTHWHILE = 0.01;

  private final Model model;
  private final OuterSet set;
  private final PathFollower follower;
  private final int n;
  private final Set<StateCell> queue = new LinkedHashSet<>();
  private final Map<StateCell, List<StateCell>> waiting = new LinkedHashMap<>();
  private int depth;
  private int dropped;

  CellSearch(Model model, OuterSet set, long seed) {
    this.model = model;
    this.set = set;
    follower = new PathFollower(model, set, seed);
    n = model.stateCount();
  }

  /** Tries one batch of cells, and tells whether there may be more to gain. */
  boolean advance(Deadline deadline) {
    if (queue.isEmpty() && !retry() && !deepen(deadline)) {
      return false;
    }
    List<StateCell> batch = queue.stream().limit(BATCH).toList();
    batch.forEach(queue::remove);
    List<List<StateCell>> met =
        batch.parallelStream()
            .map(
                cell ->
                    cell.isLost() || deadline.passed()
                        ? List.<StateCell>of()
                        : follower.tryToDrop(cell))
            .toList();
    for (int k = 0; k < batch.size(); k++) {
      if (batch.get(k).isLost()) {
        dropped++;
        enqueueAround(set.root(), batch.get(k));
      } else {
        waiting.put(batch.get(k), met.get(k));
      }
    }
    return !set.root().isLost();
  }

  private boolean retry() {
    if (dropped > WORTHWHILE * waiting.size()) {
      waiting.forEach(
          (cell, met) -> {
            if (met.stream().anyMatch(other -> other.isLost() || !other.halves().isEmpty())) {
              queue.add(cell);
            }
          });
      queue.forEach(waiting::remove);
    }
    dropped = 0;
    return !queue.isEmpty();
  }

  private boolean deepen(Deadline deadline) {
    if (depth >= DEEPEST_A_STATE * n
        || (long) BYTES_A_CELL * 2 * waiting.size() > Runtime.getRuntime().maxMemory()) {
      return false;
    }
    depth = depth == 0 ? 3 * n : depth + (n <= 2 ? n : 1);
    waiting.clear();
    // Obstacles go first, so that the cells beside them are seen to be on the edge.
    clear(set.root(), deadline);
    enqueueEdge(set.root(), deadline);
    return !queue.isEmpty();
  }

  private void clear(StateCell cell, Deadline deadline) {
    if (!cell.isLost()
        && !deadline.passed()
        && set.inspect(cell) == Standing.MIXED
        && cell.depth() < depth) {
      cell.split().forEach(half -> clear(half, deadline));
    }
  }

  private void enqueueEdge(StateCell cell, Deadline deadline) {
    if (cell.isLost() || deadline.passed() || (cell.halves().isEmpty() && !isOnEdge(cell))) {
      return;
    }
    if (cell.depth() < depth) {
      cell.split().forEach(half -> enqueueEdge(half, deadline));
    } else {
      queue.add(cell);
    }
  }

  private boolean isOnEdge(StateCell cell) {
    for (int i = 0; i < n; i++) {
      Interval whole = set.root().side(i);
      Sides sides = model.sides().get(i);
      if ((sides.isWall(false) && cell.side(i).low() == whole.low())
          || (sides.isWall(true) && cell.side(i).high() == whole.high())) {
        return true;
      }
    }
    return touchesLost(set.root(), cell);
  }

  private boolean touchesLost(StateCell within, StateCell cell) {
    List<StateCell> halves = within.halves();
    return touch(within, cell)
        && (within.isLost()
            || (!halves.isEmpty()
                && (touchesLost(halves.get(0), cell) || touchesLost(halves.get(1), cell))));
  }

  private void enqueueAround(StateCell within, StateCell lost) {
    if (within.isLost() || !touch(within, lost)) {
      return;
    }
    if (within.depth() < depth) {
      within.split().forEach(half -> enqueueAround(half, lost));
    } else if (!waiting.containsKey(within)) {
      queue.add(within);
    }
  }

  /** Tells whether two cells share more than an edge, also across the seam of an angle. */
  private boolean touch(StateCell a, StateCell b) {
    int faces = 0;
    for (int i = 0; i < n; i++) {
      double overlap =
          Math.min(a.side(i).high(), b.side(i).high()) - Math.max(a.side(i).low(), b.side(i).low());
      if (overlap < 0
          && !(model.sides().get(i) == Sides.WRAP
              && a.side(i).hull(b.side(i)).equals(set.root().side(i)))) {
        return false;
      }
      faces += overlap <= 0 ? 1 : 0;
    }
    return faces <= 1;
  }
}
