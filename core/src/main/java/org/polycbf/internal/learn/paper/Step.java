package org.polycbf.internal.learn.paper;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.polycbf.internal.geometry.Polytope;
import org.polycbf.internal.geometry.TooLargeException;
import org.polycbf.internal.learn.ScaledModel;
import org.polycbf.internal.model.Alpha;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.prove.Proof;
import org.polycbf.internal.prove.Prover;

/** One step of the paper's algorithm. Steps share nothing, so threads may run several at once. */
record Step(Model model, Alpha alpha, Grid grid, Deadline deadline) {
  /** How many counterexamples a step may feed back. */
  private static final int ROUNDS = 6;

  /** Keeps the start inside when the rows are rounded to short decimals. */
  private static final double ROOM = 1e-5;

  /** How a step ended. */
  sealed interface Ending {}

  /** The ways to end with nothing for the prover to judge. */
  enum Miss implements Ending {
    FLAT,
    TOO_LARGE,
    INFEASIBLE,
    NO_LARGER
  }

  /** A solution of the program, and the prover's word on it. */
  record Iterate(Barrier barrier, Proof proof, double volume) implements Ending {
    boolean isProved() {
      return proof instanceof Proof.Proved;
    }
  }

  /**
   * Solves the program for the first so many states of the grid.
   *
   * @param toBeat a volume that is proved already; no time is spent on proving less
   * @param feedBack whether to feed counterexamples back
   */
  Ending run(int count, double toBeat, boolean feedBack) {
    try {
      List<double[]> guess = grid.hull(count);
      return guess.isEmpty()
          ? Miss.FLAT
          : solve(grid.visited(count), guess, toBeat, feedBack ? ROUNDS : 0);
    } catch (TooLargeException e) {
      return Miss.TOO_LARGE;
    }
  }

  private Ending solve(Samples samples, List<double[]> guess, double toBeat, int rounds) {
    ScaledModel scaled = new ScaledModel(model);
    Program program = new Program(model, scaled, alpha, samples);
    Ending ending = Miss.INFEASIBLE;
    List<double[]> from = guess;
    for (int round = 0; round <= rounds && !deadline.passed(); round++) {
      List<double[]> rows = program.solve(from, deadline).orElse(null);
      if (rows == null) {
        break;
      }
      Barrier barrier = scaled.barrier(facets(rows, samples.states().get(0)));
      double volume = barrier.polytope(model).volume();
      if (volume <= toBeat) {
        return Miss.NO_LARGER;
      }
      Proof proof = Prover.prove(model, barrier, alpha, deadline);
      if (proof instanceof Proof.Degenerate) {
        break;
      }
      ending = new Iterate(barrier, proof, volume);
      Optional<double[]> failure = failure(proof);
      if (failure.isEmpty()) {
        break;
      }
      program.feedBack(rows, scaled.toScaled(failure.get()));
      // The bare program merges facets that a sound set needs, so its answer is a poor guess.
      from = round == 0 ? guess : rows;
    }
    return ending;
  }

  /** Returns the rows that are not redundant. */
  private static List<double[]> facets(List<double[]> rows, double[] start) {
    Polytope set = Program.polytope(rows);
    int first = set.rows().size() - rows.size();
    List<double[]> facets = new ArrayList<>();
    for (int index : set.facets()) {
      if (index >= first) {
        double[] row = rows.get(index - first).clone();
        row[start.length] += Math.max(0, ROOM - Vectors.height(row, start));
        facets.add(row);
      }
    }
    return facets;
  }

  private static Optional<double[]> failure(Proof proof) {
    if (proof instanceof Proof.Refuted refuted) {
      return Optional.of(refuted.state().stream().mapToDouble(BigDecimal::doubleValue).toArray());
    }
    return proof instanceof Proof.Undecided stuck ? Optional.of(stuck.state()) : Optional.empty();
  }
}
