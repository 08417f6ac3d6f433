package org.polycbf.internal.prove;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.PriorityQueue;
import org.polycbf.internal.geometry.Halfspace;
import org.polycbf.internal.geometry.Polytope;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.number.Interval;

/** Covers a piece with cells on which a check holds, halving those on which it is not settled. */
final class Search {
  /** Open cells are halved this many at a time, whatever the number of threads. */
  private static final int BATCH = 4;

  /** The work that a cell costs besides its corners. */
  private static final int CELL_COST = 300;

  /** The most corners that open cells may hold, to bound memory. */
  private static final int MOST_HELD = 2_500_000;

  /** The search goes on past a few cells that cannot be cut, since another may refute. */
  private static final int MOST_STUCK = 32;

  private static final String ADVICE =
      "; the margin there may be zero, so try a slightly smaller set or a larger alpha";

  private record Cell(Polytope polytope, Check.Finding finding) {}

  private record Waiting(Polytope polytope, Check.Open open, long order) {}

  private record Half(Waiting parent, Halfspace side) {}

  private final Piece piece;
  private final Deadline deadline;
  private final long effort;

  Search(Piece piece, Deadline deadline, long effort) {
    this.piece = piece;
    this.deadline = deadline;
    this.effort = effort;
  }

  /** Returns nothing if, and only if, the check held on cells that cover the piece. */
  Optional<Proof> objection(Check check) {
    PriorityQueue<Waiting> waiting =
        new PriorityQueue<>(
            Comparator.comparingDouble((Waiting cell) -> cell.open.margin())
                .thenComparingLong(Waiting::order));
    List<Check.Open> stuck = new ArrayList<>();
    long work = 0;
    long held = 0;
    for (List<Cell> cells = List.of(examine(piece.polytope(), check)); ; ) {
      for (Cell cell : cells) {
        int corners = cell.polytope.corners().size();
        work += CELL_COST + corners;
        if (cell.finding instanceof Check.Fails fails) {
          return Optional.of(fails.refutation());
        } else if (cell.finding instanceof Check.Open open && open.cut().isEmpty()) {
          stuck.add(open);
        } else if (cell.finding instanceof Check.Open open) {
          waiting.add(new Waiting(cell.polytope, open, work));
          held += corners;
        }
      }
      if (waiting.isEmpty() && stuck.isEmpty()) {
        return Optional.empty();
      }
      if (deadline.passed()) {
        Check.Open open = waiting.isEmpty() ? stuck.get(0) : waiting.element().open;
        return Optional.of(undecided("time", open, "; try a longer time limit"));
      }
      if (waiting.isEmpty() || stuck.size() >= MOST_STUCK) {
        return Optional.of(undecided("precision", stuck.get(0), ADVICE));
      }
      if (work > effort || held > MOST_HELD) {
        return Optional.of(undecided("the work budget", waiting.element().open, ADVICE));
      }
      List<Half> halves = new ArrayList<>();
      for (int k = 0; k < BATCH && !waiting.isEmpty(); k++) {
        Waiting parent = waiting.remove();
        held -= parent.polytope.corners().size();
        Halfspace side = parent.open.cut().orElseThrow();
        halves.add(new Half(parent, side));
        halves.add(new Half(parent, side.flip()));
      }
      cells =
          halves.parallelStream()
              .map(half -> examine(half.parent.polytope.cut(half.side), half.parent.open.next()))
              .toList();
    }
  }

  private Cell examine(Polytope cell, Check check) {
    if (cell.isEmpty()) {
      // A half with no interior lies within the other half, which is closed.
      return new Cell(cell, new Check.Holds());
    }
    Interval[] box = cell.bounds();
    for (int i = 0; i < box.length; i++) {
      box[i] = box[i].intersect(piece.model().states().get(i).enclosure());
    }
    return new Cell(cell, check.check(cell, box));
  }

  private Proof undecided(String what, Check.Open open, String advice) {
    return new Proof.Undecided(
        open.state(),
        "%s ran out while checking %s near %s%s"
            .formatted(
                what, open.next().subject(), piece.model().describe(open.state(), 6), advice));
  }
}
