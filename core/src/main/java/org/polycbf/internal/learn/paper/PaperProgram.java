package org.polycbf.internal.learn.paper;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.polycbf.internal.expr.Calculus;
import org.polycbf.internal.geometry.Halfspace;
import org.polycbf.internal.geometry.Polytope;
import org.polycbf.internal.learn.scale.ScaledModel;
import org.polycbf.internal.model.Alpha;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.number.Vectors;

/**
 * The paper's program for some samples {@code x_k}, solved locally by sequential linear programming
 * in a trust region. For one thread.
 *
 * <pre>
 * min over A, b, u_k   sum_k |A x_k + b|_1
 * such that            A x_k + b >= 0,   each row of A has unit length,   u_k is within the limits,
 *                      A (f(x_k) + g(x_k) u_k) + alpha(A x_k + b) >= 0
 * </pre>
 *
 * <p>Counterexamples add constraints to it.
 */
final class PaperProgram {
  private static final int ITERATIONS = 25;
  private static final double LARGEST_MOVE = 0.15;
  private static final double SMALLEST_MOVE = 1e-4;

  /** A gain in merit that is not worth another linear program. */
  private static final double NEGLIGIBLE = 1e-3;

  /** A shortfall that is only rounding, as where the margin cannot be more than zero. */
  private static final double TOLERANCE = 1e-7;

  /** Beyond this, feedback costs minutes for each step. */
  private static final int MOST_CORNERS = 1000;

  private final VisitedStates samples;
  private final BarrierCondition condition;
  private final AllowedSetConstraints containment;
  private final List<double[]> rays = new ArrayList<>();

  /** Whether the condition can fail between vertices at which it holds. */
  private final boolean curved;

  private boolean watching;

  PaperProgram(Model model, ScaledModel scaled, Alpha alpha, VisitedStates samples) {
    this.samples = samples;
    condition = new BarrierCondition(model, scaled, alpha, samples);
    containment = new AllowedSetConstraints(model, scaled, samples);
    int variables = model.stateCount() + model.inputCount();
    curved = !model.rates().stream().allMatch(rate -> Calculus.isAffine(rate, 0, variables));
  }

  /** Returns the set of some rows, cut from a box well beyond the state box. */
  static Polytope polytope(List<double[]> rows) {
    double[] reach = new double[rows.get(0).length - 1];
    Arrays.fill(reach, 2);
    return Polytope.box(Vectors.times(-1, reach), reach)
        .cut(rows.stream().map(Halfspace::of).toList());
  }

  /** Tells whether a guess has few enough corners for {@link #watchBoundary}. */
  static boolean takesFeedback(List<double[]> guess) {
    return polytope(guess).corners().size() <= MOST_CORNERS;
  }

  /**
   * From now on, also imposes the condition and the allowed set where they fail most: at the set's
   * vertices, and at the middles of its edges unless the dynamics are affine.
   */
  void watchBoundary() {
    watching = true;
  }

  /** Returns the least value of a constraint, up to the margin that they aim for. */
  double margin(List<double[]> rows) {
    return linearize(rows, SMALLEST_MOVE).least();
  }

  /** Learns that the claim fails at a state of the set of these rows. */
  void feedBack(List<double[]> rows, double[] counterexample) {
    double[] ray = Witness.ray(rows, samples.centre(), counterexample);
    rays.add(ray);
    if (Vectors.norm(ray) < 0.999) {
      rays.add(Witness.toBoundary(ray));
    }
  }

  /** Returns the rows of a solution near the guess, unless none that is feasible was found. */
  Optional<List<double[]>> solve(List<double[]> guess, Deadline deadline) {
    double limit = LARGEST_MOVE;
    Linearization current = linearize(guess, limit);
    for (int k = 0; k < ITERATIONS && limit > SMALLEST_MOVE && !deadline.passed(); k++) {
      Linearization.Move move = current.solve(limit).orElse(null);
      if (move == null) {
        limit /= 2;
        continue;
      }
      double expected = current.merit() - move.merit();
      if (expected < NEGLIGIBLE || isHopeless(current, expected, ITERATIONS - k)) {
        break;
      }
      Linearization trial = linearize(move.rows(), limit);
      double share = (current.merit() - trial.merit()) / expected;
      if (share > 0) {
        current = trial;
      }
      limit = Math.min(LARGEST_MOVE, limit * (share > 0.6 ? 1.5 : share > 0.2 ? 1 : 0.4));
    }
    return current.least() >= -TOLERANCE ? Optional.of(current.rows()) : Optional.empty();
  }

  /** Tells whether the moves that are left would not reach feasibility at this pace. */
  private boolean isHopeless(Linearization current, double expected, int moves) {
    double penalty = current.merit() - samples.objective(current.rows());
    return current.least() < -TOLERANCE && expected * moves < penalty / 2;
  }

  private Linearization linearize(List<double[]> rows, double limit) {
    Linearization program = new Linearization(rows, samples, limit);
    samples.states().forEach(state -> condition.impose(Witness.fixed(state), program));
    if (!watching) {
      return program;
    }
    Polytope set = polytope(rows);
    List<Witness> corners = Witness.corners(set, rows);
    containment.separate(corners, program);
    List<Witness> witnesses = new ArrayList<>(corners);
    for (int corner = 0; curved && corner < corners.size(); corner++) {
      for (int slot = 0; slot < set.dimension(); slot++) {
        int other = set.neighbour(corner, slot);
        if (other > corner) {
          witnesses.add(corners.get(corner).halfwayTo(corners.get(other)));
        }
      }
    }
    rays.forEach(ray -> witnesses.add(Witness.onRay(rows, samples.centre(), ray)));
    for (Witness witness : witnesses) {
      condition.impose(witness, program);
      containment.impose(witness, program);
    }
    return program;
  }
}
