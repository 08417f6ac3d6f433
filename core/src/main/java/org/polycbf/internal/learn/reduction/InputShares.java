package org.polycbf.internal.learn.reduction;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.polycbf.internal.check.Imitation;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.model.InputLimit;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.number.Vectors;

/**
 * Gives each simple input the widest range, in proportion to its share, that the real ones allow.
 */
final class InputShares {
  private static final int ROUNDS = 12;

  private final Decomposition parts;
  private final double[] rest;

  /** What the law leaves of each limit, which is affine in the simple inputs. */
  private final List<Expr> slacks = new ArrayList<>();

  /** Takes the law in the simple inputs, and a value for each variable at rest. */
  InputShares(Decomposition parts, List<Expr> law, double[] rest) {
    this.parts = parts;
    this.rest = rest;
    for (int j = 0; j < law.size(); j++) {
      Range range = parts.model.inputs().get(j);
      if (range.low().isFinite()) {
        slacks.add(law.get(j).minus(range.low().expression()));
      }
      if (range.high().isFinite()) {
        slacks.add(range.high().expression().minus(law.get(j)));
      }
    }
    for (InputLimit limit : parts.model.limits()) {
      List<Expr> quantities = Imitation.under(law, limit.quantities(), parts.n, parts.n + parts.p);
      limit.rows().forEach(row -> slacks.add(InputLimit.weigh(row, quantities)));
    }
    slacks.removeIf(Expr::isConstant);
  }

  /**
   * Returns the ranges, unless the law breaks a limit even with the simple inputs at rest.
   *
   * @param box with a place for every variable
   * @param gain beyond which a faster input is of no use, in 1/s
   * @param reserve the share of each limit's slack at rest that is kept back for the prover
   */
  Optional<Interval[]> divide(Interval[] box, Ranges ranges, double gain, double reserve) {
    int n = parts.n;
    List<double[]> rows = new ArrayList<>();
    slacks.forEach(slack -> rows.add(row(new Extremes(slack, box), rest, 0)));
    double[] wanted = new double[2 * parts.p];
    double[] most = new double[wanted.length];
    for (int side = 0; side < wanted.length; side++) {
      int k = side / 2;
      double useful = 2 * gain * parts.model.states().get(parts.stateOf(n + k)).half();
      double alone =
          rows.stream()
              .filter(row -> row[k] != 0)
              .mapToDouble(row -> row[parts.p] / Math.abs(row[k]))
              .reduce(useful, Math::min);
      wanted[side] = ranges.shares().get(side) * alone;
      most[side] =
          parts.disturbs(n + k) || ranges.kind() == Ranges.Kind.LIMITED
              ? Math.min(useful, wanted[side])
              : useful;
    }
    Interval[] tried = box.clone();
    for (int round = 0;
        round < ROUNDS && rows.stream().allMatch(row -> row[parts.p] > 0);
        round++) {
      double[] reach = fill(rows, wanted, most);
      for (int k = 0; k < parts.p; k++) {
        tried[n + k] = new Interval(rest[n + k] - reach[2 * k], rest[n + k] + reach[2 * k + 1]);
      }
      int before = rows.size();
      for (Expr slack : slacks) {
        Extremes extremes = new Extremes(slack, tried);
        double[] worst = extremes.lowest(1);
        double spare = reserve * extremes.at(rest);
        if (!(extremes.at(worst) >= 0.7 * spare)) {
          rows.add(row(extremes, worst, spare));
        }
      }
      if (rows.size() == before) {
        return Optional.of(Arrays.copyOfRange(tried, n, n + parts.p));
      }
    }
    return Optional.empty();
  }

  /**
   * Returns a slack's slope in each simple input at a state, and what it spares with all at rest.
   */
  private double[] row(Extremes slack, double[] state, double reserve) {
    double[] point = state.clone();
    System.arraycopy(rest, parts.n, point, parts.n, parts.p);
    double spare = slack.at(point);
    double[] row = new double[parts.p + 1];
    for (int k = 0; k < parts.p; k++) {
      point[parts.n + k] += 1;
      row[k] = slack.at(point) - spare;
      point[parts.n + k] = rest[parts.n + k];
    }
    row[parts.p] = spare - reserve;
    return row;
  }

  /** Raises every side in step, each until a limit or its own most stops it. */
  private static double[] fill(List<double[]> rows, double[] wanted, double[] most) {
    double[] reach = new double[wanted.length];
    double[] speed = wanted.clone();
    int p = wanted.length / 2;
    while (Arrays.stream(speed).anyMatch(rate -> rate > 0)) {
      double time = Double.POSITIVE_INFINITY;
      IntPredicate stopped = any -> true;
      for (int side = 0; side < reach.length; side++) {
        int own = side;
        if (speed[side] > 0 && (most[side] - reach[side]) / speed[side] < time) {
          time = (most[side] - reach[side]) / speed[side];
          stopped = other -> other == own;
        }
      }
      for (double[] row : rows) {
        double spare = row[p];
        double rising = 0;
        for (int k = 0; k < p; k++) {
          int side = row[k] > 0 ? 2 * k : 2 * k + 1;
          spare -= Math.abs(row[k]) * reach[side];
          rising += Math.abs(row[k]) * speed[side];
        }
        if (rising > 0 && spare / rising < time) {
          time = Math.max(0, spare / rising);
          double faint = 1e-6 * rising;
          stopped = side -> row[side / 2] * (side % 2 == 0 ? 1 : -1) * speed[side] > faint;
        }
      }
      Vectors.add(reach, Double.isFinite(time) ? time : 0, speed);
      IntStream.range(0, reach.length)
          .filter(stopped)
          .boxed()
          .toList()
          .forEach(side -> speed[side] = 0);
    }
    return reach;
  }
}
