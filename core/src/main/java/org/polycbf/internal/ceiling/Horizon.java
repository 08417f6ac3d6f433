package org.polycbf.internal.ceiling;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.polycbf.internal.check.ceiling.PlaneRule;
import org.polycbf.internal.measure.Simplex;
import org.polycbf.internal.measure.Slab;
import org.polycbf.internal.number.Vectors;

/**
 * The linear program of staying allowed for one length of time, with the inputs held for each of
 * some moves. Its multipliers give a costate for the prover. It is for one thread.
 *
 * <p>Its vectors hold the states and then what the controller chooses, each in half-widths from its
 * middle, and then a one. A state whose rate has no bound is among those choices.
 */
final class Horizon {
  private static final int VARIABLES = 72;
  private static final int FEWEST_MOVES = 8;
  private static final int MOST_ROWS = 80;
  private static final int MOST_SUBSTEPS = 24;

  /** A stretch is short enough for a cubic if the rates turn a vector by no more than this. */
  private static final double TURN = 0.15;

  private final ScaledInclusion system;
  private final boolean discrete;
  private final int n;
  private final int m;
  private final int rows;
  private final int moves;
  private final int[] substeps;
  private final double[] seconds;

  /** Each limit as its slopes in the start and the moves, and then its constant. */
  private final List<double[]> limits = new ArrayList<>();

  /** Takes the length in seconds, or in steps. */
  Horizon(ScaledInclusion system, boolean discrete, double length) {
    this.system = system;
    this.discrete = discrete;
    n = system.states();
    m = system.choices();
    rows = system.rows().size() <= MOST_ROWS ? system.rows().size() : 0;
    int most = Math.max(FEWEST_MOVES, VARIABLES / Math.max(1, m));
    moves = discrete ? (int) Math.max(1, Math.min(most, length)) : most;
    substeps = new int[moves];
    seconds = new double[moves];
    int size = n + m * moves + 1;
    double[][] path = new double[n + m + 1][size];
    IntStream.range(0, n).forEach(i -> path[i][i] = 1);
    path[n + m][size - 1] = 1;
    for (int k = 0; k < moves; k++) {
      // Early moves matter most, so they are shorter.
      double span = length * (0.5 + (k + 0.5) / moves) / moves;
      substeps[k] =
          (int)
              Math.max(
                  1,
                  discrete
                      ? Math.min(50 * MOST_SUBSTEPS, Math.round(span))
                      : Math.min(MOST_SUBSTEPS, 1 + span * system.speed() / TURN));
      seconds[k] = discrete ? 1 : span / substeps[k];
      for (int j = 0; j < m; j++) {
        path[n + j] = new double[size];
        path[n + j][n + k * m + j] = 1;
      }
      move(k, path);
    }
  }

  /**
   * Takes a path through one move, and adds the rows' means within it and the states at its end.
   */
  private void move(int k, double[][] path) {
    RealMatrix step = system.step(seconds[k]);
    RealMatrix whole = MatrixUtils.createRealIdentityMatrix(path.length);
    RealMatrix sum = whole.scalarMultiply(0);
    for (int s = 0; s < substeps[k]; s++) {
      RealMatrix next = step.multiply(whole);
      sum = sum.add(discrete ? whole : whole.add(next).scalarMultiply(0.5));
      whole = next;
    }
    RealMatrix before = MatrixUtils.createRealMatrix(path);
    for (int r = 0; r < rows; r++) {
      limits.add(
          before.preMultiply(
              Vectors.times(1.0 / substeps[k], sum.preMultiply(system.rows().get(r)))));
    }
    double[][] after = whole.multiply(before).getData();
    for (int i = 0; i < n; i++) {
      path[i] = after[i];
      limits.add(after[i]);
    }
  }

  /** A start that can stay allowed, and a costate that shows that none can go further that way. */
  record Edge(double[] start, List<PlaneRule.Stretch> costate) {}

  /** Returns the start that reaches furthest along an axis, if any can stay allowed. */
  Optional<Edge> furthest(int axis, int sign) {
    double[] objective = new double[n + m * moves];
    objective[axis] = sign;
    Simplex program =
        new Simplex(
            slabs(
                n,
                limit -> Arrays.copyOf(limit, objective.length),
                limit -> limit[objective.length]));
    return Double.isFinite(program.maximise(objective))
        ? Optional.of(
            new Edge(
                Arrays.copyOf(program.point(), n),
                costate(program.terms(objective), objective.length)))
        : Optional.empty();
  }

  /**
   * Returns where a ray from a start that can stay allowed leaves those, unless that is past its
   * end.
   */
  Optional<Edge> along(double[] from, double[] ray) {
    double[] objective = new double[1 + m * moves];
    objective[0] = 1;
    Simplex program =
        new Simplex(
            slabs(
                1,
                limit -> {
                  double[] normal = Arrays.copyOfRange(limit, n - 1, limit.length - 1);
                  normal[0] = Vectors.dot(ray, Arrays.copyOf(limit, n));
                  return normal;
                },
                limit -> limit[limit.length - 1] + Vectors.dot(from, Arrays.copyOf(limit, n))));
    double reach = program.maximise(objective);
    return reach > 0 && reach < 1
        ? Optional.of(
            new Edge(
                Vectors.plus(from, reach, ray),
                costate(program.terms(objective), objective.length)))
        : Optional.empty();
  }

  private List<Slab> slabs(
      int first, UnaryOperator<double[]> normals, ToDoubleFunction<double[]> constants) {
    int size = first + m * moves;
    List<Slab> slabs = new ArrayList<>();
    IntStream.range(0, size).forEach(v -> slabs.add(Slab.axis(size, v, -1, 1)));
    for (int r = 0; r < limits.size(); r++) {
      double constant = constants.applyAsDouble(limits.get(r));
      boolean state = r % (rows + n) >= rows;
      slabs.add(
          new Slab(
              normals.apply(limits.get(r)),
              (state ? -1 : 0) - constant,
              state ? 1 - constant : Double.POSITIVE_INFINITY));
    }
    return slabs;
  }

  /** Runs back from the end. A state's multiplier makes the costate jump, and a row's drives it. */
  private List<PlaneRule.Stretch> costate(List<Simplex.Term> terms, int variables) {
    double[] multipliers = new double[limits.size()];
    int last = -1;
    for (Simplex.Term term : terms) {
      if (term.slab() >= variables && term.weight() > 1e-9) {
        multipliers[term.slab() - variables] += term.sign() * term.weight();
        last = Math.max(last, (term.slab() - variables) / (rows + n));
      }
    }
    Deque<PlaneRule.Stretch> costate = new ArrayDeque<>();
    double[] p = new double[n];
    for (int k = last; k >= 0; k--) {
      int at = k * (rows + n);
      p = Vectors.plus(p, 1, Arrays.copyOfRange(multipliers, at + rows, at + rows + n));
      double[] weights =
          Vectors.times(
              -1 / (substeps[k] * seconds[k]), Arrays.copyOfRange(multipliers, at, at + rows));
      for (int s = 0; s < substeps[k]; s++) {
        double[] slope = system.backward(p, weights);
        double[] start = Vectors.plus(p, seconds[k], slope);
        double[] term = Vectors.times(seconds[k], slope);
        for (int order = 2; order <= 6 && !discrete; order++) {
          term = Vectors.times(seconds[k] / order, system.backward(term, new double[0]));
          Vectors.add(start, 1, term);
        }
        double[][] points =
            discrete
                ? new double[][] {start, p}
                : new double[][] {
                  start,
                  Vectors.plus(start, -seconds[k] / 3, system.backward(start, weights)),
                  Vectors.plus(p, seconds[k] / 3, slope),
                  p
                };
        costate.push(system.stretch(seconds[k], points, weights));
        p = start;
      }
    }
    return List.copyOf(costate);
  }
}
