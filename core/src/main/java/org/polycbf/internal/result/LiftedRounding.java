package org.polycbf.internal.result;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.polycbf.internal.expr.Calculus;
import org.polycbf.internal.expr.Constant;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.model.Alpha;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.model.Lifting;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.model.Sides;
import org.polycbf.internal.model.Step;
import org.polycbf.internal.number.Vectors;
import org.polycbf.runtime.internal.FilterData;
import org.polycbf.runtime.internal.LiftedData;

/**
 * Turns a lifted piece into the doubles of a filter. Where there can be none, it throws {@code
 * IllegalArgumentException}.
 */
final class LiftedRounding {
  /** The condition that {@code x + map F} is in the piece, with a margin for each row. */
  private record Stage(double[][] map, double[] margins) {}

  private final Model model;
  private final Alpha alpha;
  private final Barrier barrier;
  private final Lifting lifting;
  private final int n;
  private final int extra;

  LiftedRounding(Model model, Alpha alpha, Barrier barrier) {
    this.model = model;
    this.alpha = alpha;
    this.barrier = barrier;
    lifting = barrier.lifting().orElseThrow();
    n = model.stateCount();
    extra = lifting.extra();
  }

  /** Returns the piece. With no extra variable it is a plain one. */
  FilterData.Piece piece(PieceRounding rounding) {
    require(model.feedback().isIdeal(), "allows for no noise or delay");
    require(model.sides().stream().allMatch(Sides.WALLS::equals), "takes no wrap or open side");
    FilterData.Piece hull = rounding.piece(hull());
    return extra == 0 ? hull : hull.lifting(data());
  }

  /** Returns the rows that name no extra variable. */
  private Barrier hull() {
    List<List<BigDecimal>> rows = new ArrayList<>();
    List<BigDecimal> margins = new ArrayList<>();
    for (int r = 0; r < lifting.rows().size(); r++) {
      List<BigDecimal> row = new ArrayList<>(lifting.rows().get(r));
      if (row.subList(n, n + extra).stream().allMatch(entry -> entry.signum() == 0)) {
        row.subList(n, n + extra).clear();
        rows.add(row);
        margins.add(
            barrier.step().isPresent() ? barrier.step().get().margins().get(r) : BigDecimal.ZERO);
      }
    }
    require(!rows.isEmpty(), "needs rows that bound the states alone");
    return new Barrier(rows, barrier.step().map(step -> step.withMargins(margins)));
  }

  private LiftedData data() {
    double[][] a = lifting.a();
    double[][] rows = boxRows(a);
    RoundFrame round = RoundFrame.of(rows);
    // Rows that are divided by their slacks and this are of about unit length.
    double shrink = Math.sqrt((double) (extra + n) / rows.length);
    double[][] frame = frame(round, shrink);
    List<Stage> stages = stages(a);
    int bounds = n + extra + 1;
    // A row and its opposite become one, with two bounds.
    Map<List<Double>, double[]> table = new LinkedHashMap<>();
    Map<List<Double>, Double> slacks = new LinkedHashMap<>();
    for (int r = 0; r < rows.length; r++) {
      double[] normal = Arrays.copyOf(rows[r], extra + n);
      boolean opposite = table.containsKey(key(-1, normal));
      List<Double> key = key(opposite ? -1 : 1, normal);
      if (slacks.putIfAbsent(key, round.slacks()[r]) == null) {
        double[] turned = Vectors.times(1 / round.slacks()[r] / shrink, normal);
        table.put(key, unbounded(Vectors.forward(round.factor(), turned), frame, stages.size()));
      }
      double[] row = Objects.requireNonNull(table.get(key));
      double height = Vectors.height(rows[r], round.centre());
      for (int s = 0; s <= stages.size(); s++) {
        double margin = s == 0 ? 0 : stages.get(s - 1).margins()[r];
        double room = (height - margin) / Objects.requireNonNull(slacks.get(key));
        int at = bounds + 2 * s + (opposite ? 1 : 0);
        row[at] = opposite ? Math.min(row[at], room) : Math.max(row[at], -room);
      }
    }
    double[][] maps =
        stages.stream()
            .flatMap(stage -> Arrays.stream(frame).map(row -> times(row, stage.map())))
            .toArray(double[][]::new);
    return new LiftedData(extra, table.values().toArray(double[][]::new), frame, maps);
  }

  /** Returns the rows in z and then the states, with the state box scaled to [-1, 1]. */
  private double[][] boxRows(double[][] a) {
    double[][] lift = lifting.lift();
    double[] b = lifting.b();
    double[][] rows = new double[a.length][];
    for (int r = 0; r < rows.length; r++) {
      rows[r] = Arrays.copyOf(lift[r], extra + n + 1);
      rows[r][extra + n] = b[r];
      for (int i = 0; i < n; i++) {
        Range range = model.states().get(i);
        rows[r][extra + i] = a[r][i] * range.half();
        rows[r][extra + n] += a[r][i] * range.centre();
      }
    }
    return rows;
  }

  /** Adding zero clears the sign of a zero. */
  private static List<Double> key(int sign, double[] normal) {
    return Arrays.stream(normal).map(entry -> sign * entry + 0.0).boxed().toList();
  }

  /** Since z comes first in the factor, the last coordinates are those of the states alone. */
  private double[][] frame(RoundFrame round, double shrink) {
    double[][] frame = new double[n][n + 1];
    for (int k = 0; k < n; k++) {
      Range range = model.states().get(k);
      for (int i = 0; i <= k; i++) {
        frame[i][k] = shrink * round.factor()[extra + k][extra + i] / range.half();
      }
      frame[k][n] = range.centre() + range.half() * round.centre()[extra + k];
    }
    return frame;
  }

  /** Returns a row of {@link LiftedData}, with no bounds yet. */
  private double[] unbounded(double[] turned, double[][] frame, int stages) {
    double[] row = new double[n + extra + 3 + 2 * stages];
    System.arraycopy(turned, extra, row, 0, n);
    System.arraycopy(turned, 0, row, n, extra);
    // The depth is measured with z following the state, as it does in the frame.
    double[] slopes = times(row, frame);
    Arrays.setAll(slopes, i -> slopes[i] * model.states().get(i).half());
    row[n + extra] = Vectors.norm(slopes);
    for (int at = n + extra + 1; at < row.length; at += 2) {
      row[at] = Double.NEGATIVE_INFINITY;
      row[at + 1] = Double.POSITIVE_INFINITY;
    }
    return row;
  }

  private List<Stage> stages(double[][] a) {
    if (barrier.step().isEmpty()) {
      double[][] identity = new double[n][n];
      IntStream.range(0, n).forEach(i -> identity[i][i] = 1);
      double gain = alpha instanceof Alpha.Gain given ? given.gain().value() : 0;
      return List.of(stage(a, identity, gain, new double[a.length]));
    }
    Step step = barrier.step().get();
    return step.stages().stream()
        .map(
            stage ->
                stage(
                    a,
                    stage.map().stream().map(LiftedRounding::doubles).toArray(double[][]::new),
                    stage.gain().doubleValue(),
                    doubles(step.margins())))
        .toList();
  }

  /** Divides {@code A map F + gain h >= margins} by the gain, and pays for the disturbances. */
  private Stage stage(double[][] a, double[][] map, double gain, double[] margins) {
    require(gain > 0, "needs a positive gain, as alpha and in each stage");
    double[][] scaled =
        Arrays.stream(map).map(row -> Vectors.times(1 / gain, row)).toArray(double[][]::new);
    double[] costs = Vectors.times(1 / gain, margins);
    for (int k = 0; k < model.disturbances().size(); k++) {
      double[] push = Vectors.times(scaled, spread(k));
      Arrays.setAll(costs, r -> costs[r] + Math.abs(Vectors.dot(a[r], push)));
    }
    return new Stage(scaled, costs);
  }

  /** Returns what a disturbance may add to the rates, or take off. */
  private double[] spread(int disturbance) {
    Range range = model.disturbances().get(disturbance);
    List<Expr> slopes = Calculus.derivatives(model.rates(), n + model.inputCount() + disturbance);
    require(
        slopes.stream().allMatch(Expr::isConstant),
        "takes only disturbances that are added to the rates, unlike " + range.name());
    return slopes.stream()
        .mapToDouble(slope -> Constant.of(slope).value() * range.half())
        .toArray();
  }

  private double[] times(double[] row, double[][] matrix) {
    double[] product = new double[n];
    IntStream.range(0, n).forEach(k -> Vectors.add(product, row[k], matrix[k]));
    return product;
  }

  private static double[] doubles(List<BigDecimal> numbers) {
    return numbers.stream().mapToDouble(BigDecimal::doubleValue).toArray();
  }

  private static void require(boolean condition, String message) {
    if (!condition) {
      throw new IllegalArgumentException("a lifted piece " + message);
    }
  }
}
