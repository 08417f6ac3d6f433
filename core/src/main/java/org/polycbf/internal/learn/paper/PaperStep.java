package org.polycbf.internal.learn.paper;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.polycbf.internal.geometry.Polytope;
import org.polycbf.internal.geometry.TooLargeException;
import org.polycbf.internal.learn.scale.ScaledModel;
import org.polycbf.internal.measure.Facets;
import org.polycbf.internal.measure.Volume;
import org.polycbf.internal.model.Alpha;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.number.Vectors;
import org.polycbf.internal.prove.Prover;
import org.polycbf.internal.search.Answer;

/** One step of the paper's algorithm. Steps share nothing, so threads may run several at once. */
record PaperStep(Model model, Alpha alpha, SampleGrid grid, Deadline deadline) {
  /** How many counterexamples a step may feed back. */
  private static final int ROUNDS = 6;

  /** Keeps the start inside when the rows are rounded to short decimals. */
  private static final double START_CLEARANCE = 1e-10;

  /** Rows that differ by less than this are one. */
  private static final double SAME = 1e-6;

  private static final double DOUBTFUL = Linearization.MARGIN / 4;

  /** How a step ended. */
  sealed interface Ending {}

  /** The ways to end with nothing for the prover to judge. */
  enum NoSolution implements Ending {
    FLAT,
    TOO_LARGE,
    INFEASIBLE,
    NO_LARGER
  }

  /** A solution of the program, and the prover's word on it. */
  record Iterate(Answer answer, double volume) implements Ending {
    boolean isProved() {
      return answer instanceof Answer.Proved;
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
          ? NoSolution.FLAT
          : solve(grid.visited(count), guess, toBeat, feedBack);
    } catch (TooLargeException e) {
      return NoSolution.TOO_LARGE;
    }
  }

  private Ending solve(
      VisitedStates samples, List<double[]> guess, double toBeat, boolean feedBack) {
    ScaledModel scaled = new ScaledModel(model);
    PaperProgram program = new PaperProgram(model, scaled, alpha, samples);
    double[] start = samples.states().get(0);
    Ending ending = NoSolution.INFEASIBLE;
    List<double[]> from = guess;
    for (int round = 0; round <= ROUNDS; round++) {
      List<double[]> rows = program.solve(from, deadline).orElse(null);
      if (rows == null || deadline.passed()) {
        break;
      }
      List<double[]> facets = distinct(rows, start);
      Polytope set = PaperProgram.polytope(facets);
      if (volume(set) <= toBeat) {
        return NoSolution.NO_LARGER;
      }
      boolean bare = round == 0;
      boolean more = feedBack && (!bare || PaperProgram.takesFeedback(guess));
      program.watchBoundary();
      if (!bare || isWorthProving(program.margin(facets), toBeat)) {
        Barrier barrier = scaled.barrier(withoutRedundant(facets, set));
        Answer answer = Prover.prove(model, barrier, alpha, deadline);
        if (answer instanceof Answer.Degenerate) {
          break;
        }
        ending = new Iterate(answer, volume(set));
        Optional<double[]> failure = failure(answer);
        failure.ifPresent(state -> program.feedBack(rows, scaled.toScaled(state)));
        more &= failure.isPresent();
      }
      if (!more) {
        break;
      }
      // The bare program merges facets that a sound set needs, so its answer is a poor guess.
      from = bare ? guess : rows;
    }
    return ending;
  }

  /**
   * Screens a solution of the bare program by its margin on the boundary. Near zero the prover
   * would be slow. Well below, it would refute, which is of use only while nothing is proved.
   */
  private static boolean isWorthProving(double margin, double toBeat) {
    return margin > DOUBTFUL || (margin < -DOUBTFUL && toBeat == 0);
  }

  /** Returns the volume of a set of scaled states, in the user's units. */
  private double volume(Polytope set) {
    return model.states().stream().mapToDouble(Range::half).reduce(Volume.of(set), (a, b) -> a * b);
  }

  /**
   * Returns one of each group of rows that have merged, moved clear of the start. If that is on a
   * side of the state box, the side itself comes first, to trim what the move adds.
   */
  private static List<double[]> distinct(List<double[]> rows, double[] start) {
    int n = start.length;
    List<double[]> kept = new ArrayList<>();
    for (int k = 0; k < n; k++) {
      if (Math.abs(start[k]) > 1 - SAME) {
        double[] side = Vectors.times(-Math.signum(start[k]), UnitVectors.axis(n + 1, k));
        side[n] = 1;
        kept.add(side);
      }
    }
    for (double[] original : rows) {
      double[] row = original.clone();
      row[n] += Math.max(0, START_CLEARANCE - Vectors.height(row, start));
      if (kept.stream().allMatch(other -> Vectors.norm(Vectors.plus(row, -1, other)) > SAME)) {
        kept.add(row);
      }
    }
    return kept;
  }

  private static List<double[]> withoutRedundant(List<double[]> rows, Polytope set) {
    int first = set.rows().size() - rows.size();
    return Arrays.stream(Facets.of(set))
        .filter(index -> index >= first)
        .mapToObj(index -> rows.get(index - first))
        .toList();
  }

  private static Optional<double[]> failure(Answer answer) {
    if (answer instanceof Answer.Refuted refuted) {
      return Optional.of(refuted.state().stream().mapToDouble(BigDecimal::doubleValue).toArray());
    }
    return answer instanceof Answer.Undecided stuck ? Optional.of(stuck.state()) : Optional.empty();
  }
}
