package org.polycbf.internal.search;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.polycbf.internal.check.BallBound;
import org.polycbf.internal.check.EllipsoidRule;
import org.polycbf.internal.expr.TaylorForm;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.number.Interval;

/** Suggests the multipliers, inputs and cuts that prove an ellipsoid. It is for one thread. */
final class BallSearch implements EllipsoidRule.Search {
  /** In more states there would be too many boxes. */
  private static final int MOST_STATES_IN_BOXES = 6;

  /** So many steps of an enclosure take as long as the check of one corner. */
  private static final int STEPS_PER_CORNER = 4;

  /** A goal that fails on so narrow a box has next to no margin. */
  private static final double NARROWEST = 1e-3;

  private final int n;
  private final IntFunction<MarginProgram> solvers;
  private final Map<Integer, MarginProgram> made = new HashMap<>();
  private final Deadline deadline;
  private long stepsLeft;
  private Optional<BallBound.Offer> last = Optional.empty();

  BallSearch(int n, IntFunction<MarginProgram> solvers, Deadline deadline, long effort) {
    this.n = n;
    this.solvers = solvers;
    this.deadline = deadline;
    stepsLeft = STEPS_PER_CORNER * Math.min(effort, Long.MAX_VALUE / STEPS_PER_CORNER);
  }

  /**
   * Half the constant is the best multiplier for an affine goal. Goals in a row are often alike.
   */
  @Override
  public Stream<BallBound.Offer> offers(BallBound goal) {
    double constant = goal.base().rest().low();
    if (!(constant > 0) || !goal.base().isFinite() || deadline.passed()) {
      return Stream.empty();
    }
    return Stream.concat(
        Stream.concat(Stream.of(new BallBound.Offer(constant / 2, new double[0])), last.stream()),
        Stream.of(goal).flatMap(any -> solve(goal, constant).stream()));
  }

  /** Each t is a multiple of its size's reach, which keeps the matrix well scaled. */
  private Optional<BallBound.Offer> solve(BallBound goal, double unit) {
    double[] reaches =
        goal.sizes().stream()
            .mapToDouble(size -> size.range().magnitude() + 1e-12 * unit)
            .toArray();
    last =
        MaxDet.solve(
                1 + reaches.length,
                values ->
                    List.of(matrix(goal, unit, reaches, values), new double[][] {{values[0]}}),
                1,
                deadline)
            .map(
                values ->
                    new BallBound.Offer(
                        unit * values[0],
                        IntStream.range(0, reaches.length)
                            .mapToDouble(k -> reaches[k] * values[1 + k])
                            .toArray()));
    return last;
  }

  /** Returns the goal's matrix with a border for each size, whose square is a Schur complement. */
  private double[][] matrix(BallBound goal, double unit, double[] reaches, double[] values) {
    double[][] matrix = new double[n + 1 + reaches.length][n + 1 + reaches.length];
    matrix[n][n] = 1 - values[0];
    for (int i = 0; i < n; i++) {
      for (int k = 0; k < i; k++) {
        matrix[i][k] = goal.base().bend(i, k) / 2 / unit;
      }
      matrix[i][i] = goal.base().bend(i, i) / unit + values[0];
      matrix[n][i] = goal.base().slope(i) / 2 / unit;
    }
    for (int k = 0; k < reaches.length; k++) {
      TaylorForm size = goal.sizes().get(k);
      double scale = 1 / Math.sqrt(reaches[k] * unit);
      double[] border = matrix[n + 1 + k];
      for (int i = 0; i < n; i++) {
        border[i] = scale * size.slope(i);
      }
      border[n] = scale * size.rest().middle();
      border[n + 1 + k] = 2 * values[1 + k];
      matrix[n][n] -= reaches[k] * values[1 + k] / 2 / unit;
    }
    return matrix;
  }

  /** Maximises the least goal at the corners of the box, with a multiplier for each. */
  @Override
  public Optional<EllipsoidRule.Choice> choose(
      List<List<TaylorForm>> goals, List<Range> inputs, TaylorForm room) {
    if (n > MOST_STATES_IN_BOXES) {
      return Optional.empty();
    }
    int m = inputs.size();
    int variables = m + goals.size();
    double[] low = new double[variables];
    double[] high = new double[variables];
    Arrays.fill(high, Double.POSITIVE_INFINITY);
    for (int j = 0; j < m; j++) {
      Range range = inputs.get(j);
      low[j] = range.low().isFinite() ? range.low().enclosure().high() : Double.NEGATIVE_INFINITY;
      high[j] =
          range.high().isFinite()
              ? Math.max(low[j], range.high().enclosure().low())
              : Double.POSITIVE_INFINITY;
    }
    int count = goals.size() << n;
    double[] rows = new double[count * (1 + variables)];
    double[] rooms = atCorners(room);
    double cap = 0;
    for (int r = 0; r < goals.size(); r++) {
      TaylorForm alone = goals.get(r).get(0);
      cap = Math.max(cap, alone.range().magnitude());
      for (int column = 0; column <= m; column++) {
        double[] values = atCorners(goals.get(r).get(column));
        for (int corner = 0; corner < values.length; corner++) {
          int at = ((r << n) + corner) * (1 + variables);
          rows[at + column] = values[corner] - (column == 0 ? alone.rest().width() / 2 : 0);
          rows[at + 1 + m + r] = -rooms[corner];
        }
      }
    }
    double[] best = new double[variables];
    return made.computeIfAbsent(variables, solvers::apply)
                .solve(rows, count, low, high, cap + 1e-9, best)
            > 0
        ? Optional.of(
            new EllipsoidRule.Choice(
                Arrays.copyOf(best, m), Arrays.copyOfRange(best, m, variables)))
        : Optional.empty();
  }

  /** Returns a form's values at the corners, but for its mixed terms. */
  private double[] atCorners(TaylorForm form) {
    double[] values = new double[1 << n];
    values[0] = form.rest().middle();
    for (int i = 0; i < n; i++) {
      for (int corner = 0; corner < 1 << i; corner++) {
        values[corner] += form.bend(i, i);
        values[corner + (1 << i)] = values[corner] + form.slope(i);
        values[corner] -= form.slope(i);
      }
    }
    return values;
  }

  @Override
  public OptionalInt cut(Interval[] box, int work) {
    stepsLeft -= 2L * work;
    int widest = 0;
    for (int i = 0; i < n; i++) {
      widest = box[i].width() > box[widest].width() ? i : widest;
    }
    return n > MOST_STATES_IN_BOXES
            || stepsLeft < 0
            || box[widest].width() < NARROWEST
            || deadline.passed()
        ? OptionalInt.empty()
        : OptionalInt.of(widest);
  }
}
