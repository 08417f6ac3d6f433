package org.polycbf.internal.search;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.PriorityQueue;
import org.polycbf.internal.check.Cell;
import org.polycbf.internal.check.Claim;
import org.polycbf.internal.model.Deadline;

/** Halves the cells on which a rule is not settled, the worst first, until none is left. */
final class Subdivision {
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

  private record Examined(Cell cell, CellSearch.Finding finding) {}

  private record Waiting(Cell cell, CellSearch.Open open, long order) {}

  private record Half(Cell cell, CellSearch search) {}

  private final Claim claim;
  private final Deadline deadline;
  private final long effort;

  Subdivision(Claim claim, Deadline deadline, long effort) {
    this.claim = claim;
    this.deadline = deadline;
    this.effort = effort;
  }

  /** Starts from a rule's first cell. Returns nothing if the rule closed every cell. */
  Optional<Answer> objection(Cell whole, CellSearch search) {
    return objection(List.of(whole), search);
  }

  /** The same from the cells that are still open. */
  Optional<Answer> objection(List<Cell> cells, CellSearch search) {
    PriorityQueue<Waiting> waiting =
        new PriorityQueue<>(
            Comparator.comparingDouble((Waiting one) -> one.open.margin())
                .thenComparingLong(Waiting::order));
    List<CellSearch.Open> stuck = new ArrayList<>();
    long work = 0;
    long held = 0;
    for (List<Examined> batch = cells.stream().map(cell -> examine(cell, search)).toList(); ; ) {
      for (Examined one : batch) {
        int corners = one.cell.polytope().corners().size();
        work += CELL_COST + corners;
        if (one.finding instanceof CellSearch.Fails fails) {
          return Optional.of(fails.refutation());
        } else if (one.finding instanceof CellSearch.Open open && open.cut().isEmpty()) {
          stuck.add(open);
        } else if (one.finding instanceof CellSearch.Open open) {
          waiting.add(new Waiting(one.cell, open, work));
          held += corners;
        }
      }
      if (waiting.isEmpty() && stuck.isEmpty()) {
        return Optional.empty();
      }
      if (deadline.passed()) {
        CellSearch.Open open = waiting.isEmpty() ? stuck.get(0) : waiting.element().open;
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
        held -= parent.cell.polytope().corners().size();
        for (Cell half : parent.cell.split(parent.open.cut().orElseThrow())) {
          halves.add(new Half(half, parent.open.next()));
        }
      }
      batch = halves.parallelStream().map(half -> examine(half.cell, half.search)).toList();
    }
  }

  private static Examined examine(Cell cell, CellSearch search) {
    return new Examined(
        cell, cell.polytope().isEmpty() ? new CellSearch.Closed() : search.examine(cell));
  }

  private Answer undecided(String what, CellSearch.Open open, String advice) {
    return new Answer.Undecided(
        claim,
        open.state(),
        "%s ran out while checking %s near %s%s"
            .formatted(
                what, open.next().subject(), claim.model().describe(open.state(), 6), advice));
  }
}
