package org.polycbf.internal.prove;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.polycbf.internal.expr.Calculus;
import org.polycbf.internal.model.Alpha;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.model.Step;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.number.Rational;

/**
 * How far the true flow over a period may be from what a step condition takes it to be.
 *
 * <p>The states and inputs are covered by cells, each with a box E of rates. Take a row {@code h =
 * a.x + b}, a state and an input in a cell with {@code h >= 0}, and the least value R that a stage
 * {@code a.M F + k h} has there under any disturbance. If {@code R + slack h + a.E >= 0}, then h
 * stays positive or zero through the period, and ends no lower than alpha allows.
 * docs/mathematics.md derives this.
 */
public final class StepError {
  /**
   * A box of states, its rates for some inputs, and its E, which is not finite if it is unknown.
   */
  public record Cell(Interval[] box, Interval[] rates, Interval[] error) {}

  private final Step step;
  private final Interval[] gains;
  private final LinearFlow flow;
  private final Excursion excursion;
  private final int n;
  private final List<Cell> cells;

  /** Over all instants: what the blend of maps misses of M, per unit of its weight. */
  private IntervalMatrix misfit;

  /** Over all instants: the time, per unit of the blend's weight. */
  private Interval stretch = Interval.ZERO;

  /**
   * The positive and the negative part of Phi, integrated with the weight that a steady drift has.
   */
  private IntervalMatrix rising;

  private IntervalMatrix falling;

  /** How far Phi is from its mean up to any instant, on average. */
  private IntervalMatrix wobble;

  private double slack = Double.POSITIVE_INFINITY;

  /** Bounds the error for all inputs within the model's limits. The step's margins play no part. */
  public StepError(Model model, Step step, Alpha.Gain alpha) {
    this.step = step;
    gains =
        enclose(
            step.stages().stream()
                .map(stage -> Rational.of(stage.gain()))
                .toArray(Rational[]::new));
    n = model.stateCount();
    flow = new LinearFlow(model, step.jacobian());
    excursion = new Excursion(model);
    misfit = IntervalMatrix.diagonal(n, Interval.ZERO);
    rising = misfit;
    falling = misfit;
    wobble = misfit;
    integrate();
    compare(alpha.gain().enclosure());
    cells =
        grid(model).parallelStream()
            .map(box -> new Cell(Arrays.copyOf(box, n), excursion.rates(box), error(box)))
            .toList();
  }

  private void integrate() {
    int steps = flow.sweeps.size();
    for (int k = 0; k < steps; k++) {
      IntervalMatrix sweep = flow.sweeps.get(k);
      Interval weight = flow.spacing.times(steps - k).over(Interval.of(steps)).hull(Interval.ZERO);
      rising =
          rising.plus(
              IntervalMatrix.of(n, (i, j) -> sweep.at(i, j).max(Interval.ZERO).times(weight)));
      falling =
          falling.plus(
              IntervalMatrix.of(n, (i, j) -> sweep.at(i, j).min(Interval.ZERO).times(weight)));
    }
    // On average a function is within half its range of its mean, and two of its values are a third
    // of the span apart.
    IntervalMatrix phi = flow.sweeps.stream().reduce(IntervalMatrix::hull).orElseThrow();
    IntervalMatrix slope = flow.jacobian.times(phi).times(flow.period.over(Interval.of(3)));
    wobble =
        IntervalMatrix.of(
            n,
            (i, j) -> {
              double most =
                  Math.min(
                      phi.at(i, j).minus(phi.at(i, j)).times(0.5).high(),
                      slope.at(i, j).magnitude());
              return new Interval(-most, most);
            });
  }

  /** Between two instants the weights are interpolated, and M leaves its chord by its curvature. */
  private void compare(Interval alpha) {
    List<IntervalMatrix> maps =
        step.stages().stream().map(stage -> flow.scale(stage.map())).toList();
    double[][] blends = Blends.of(flow, step.stages().stream().map(Step.Stage::map).toList());
    IntervalMatrix bend = IntervalMatrix.diagonal(n, Interval.ZERO);
    for (int k = 0; k < blends.length; k++) {
      IntervalMatrix rest = flow.integrals.get(k + 1);
      Interval total = Interval.ZERO;
      Interval left =
          k < blends.length - 1 ? Interval.ONE : Interval.ONE.min(alpha.times(flow.period));
      for (int j = 0; j < maps.size(); j++) {
        Interval weight = Interval.of(Math.max(0, blends[k][j]));
        rest = rest.plus(maps.get(j).times(weight.negate()));
        total = total.plus(weight);
        left = left.minus(weight.times(gains[j]));
      }
      Interval inverse = Interval.ONE.over(total);
      Interval sag = flow.spacing.power(2).times(inverse).times(new Interval(-0.5, 0));
      misfit = misfit.hull(rest.times(inverse));
      bend = bend.hull(flow.jacobian.times(flow.sweeps.get(k)).times(sag));
      stretch = stretch.hull(flow.spacing.times(k + 1).times(inverse));
      slack = Math.min(slack, left.times(inverse).low());
    }
    misfit = misfit.plus(bend);
  }

  private Interval[] error(Interval[] box) {
    Interval[] reach = excursion.reach(box);
    IntervalMatrix jacobian = excursion.jacobian(reach);
    IntervalMatrix surprise =
        IntervalMatrix.of(
            n,
            (i, k) ->
                jacobian
                    .at(i, k)
                    .times(flow.half(k))
                    .over(flow.half(i))
                    .minus(flow.jacobian.at(i, k)));
    Interval[] linear = misfit.times(scaled(excursion.rates(box)));
    Interval[] drift = surprise.times(scaled(excursion.pace(box, reach, jacobian)));
    Interval[] up = rising.times(drift);
    Interval[] down = falling.times(drift);
    Interval[] switched = wobble.times(scaled(excursion.spread(box)));
    Interval[] error = new Interval[n];
    Arrays.setAll(
        error,
        i ->
            linear[i]
                .plus(stretch.times(up[i].plus(down[i]).plus(switched[i])))
                .times(flow.half(i)));
    return error;
  }

  private Interval[] scaled(Interval[] rates) {
    return IntStream.range(0, n)
        .mapToObj(i -> rates[i].over(flow.half(i)))
        .toArray(Interval[]::new);
  }

  /** Cuts along what the error depends on: the curved states and inputs, and what moves them. */
  private static List<Interval[]> grid(Model model) {
    List<Range> ranges = Stream.concat(model.states().stream(), model.inputs().stream()).toList();
    int[] curved = Calculus.curvedVariables(model.rates(), ranges.size());
    int[] axes =
        IntStream.range(0, ranges.size())
            .filter(v -> ranges.get(v).enclosure().isFinite() && ranges.get(v).half() > 0)
            .filter(
                v ->
                    Arrays.stream(curved)
                        .anyMatch(
                            c ->
                                c == v || (c < model.stateCount() && model.rates().get(c).uses(v))))
            .toArray();
    int parts = (int) Math.min(40, Math.pow(8001, 1.0 / Math.max(1, axes.length)));
    List<Interval[]> boxes = new ArrayList<>();
    boxes.add(ranges.stream().map(Range::enclosure).toArray(Interval[]::new));
    for (int axis : axes) {
      List<Interval[]> finer = new ArrayList<>();
      for (Interval[] box : boxes) {
        Interval side = box[axis];
        double from = side.low();
        for (int k = 1; k <= parts; k++) {
          double to =
              k == parts
                  ? side.high()
                  : Math.min(side.high(), side.low() + side.width() / parts * k);
          finer.add(box.clone());
          finer.get(finer.size() - 1)[axis] = new Interval(from, to);
          from = to;
        }
      }
      boxes = finer;
    }
    return boxes;
  }

  public List<Cell> cells() {
    return cells;
  }

  /** Returns the share of h, per second, that the stages leave over for the error. */
  public double slack() {
    return slack;
  }

  /** Returns a margin that is enough for each row of a piece in the state box, or NaN. */
  public double[] margins(Barrier piece) {
    Interval[][] rows = rows(piece);
    double[] margins = new double[rows.length];
    Arrays.fill(margins, slack >= 0 ? 0 : Double.NaN);
    List<Cell> touched = touched(rows);
    List<Step.Row> stages =
        step.withMargins(Collections.nCopies(rows.length, BigDecimal.ZERO)).rows(piece);
    for (int r = 0; r < rows.length; r++) {
      int row = r;
      List<Interval[]> weights =
          stages.stream()
              .filter(stage -> stage.source() == row)
              .map(stage -> enclose(stage.weights()))
              .toList();
      for (Cell cell : touched) {
        margins[r] = Math.max(margins[r], margin(rows[r], weights, cell));
      }
    }
    return margins;
  }

  /** A cell needs no margin if its stages are high enough anyway, or one is sure to be negative. */
  private double margin(Interval[] row, List<Interval[]> weights, Cell cell) {
    Interval height = height(row, cell).max(Interval.ZERO);
    double needed = -height.times(slack).plus(IntervalMatrix.dot(row, cell.error)).low();
    Interval least = Interval.of(Double.POSITIVE_INFINITY);
    for (int j = 0; j < weights.size() && !(needed <= 0); j++) {
      least =
          least.min(IntervalMatrix.dot(weights.get(j), cell.rates).plus(height.times(gains[j])));
    }
    return least.low() >= needed || least.high() < 0 ? 0 : needed;
  }

  /** Bounds, per row of a piece, how much the error may help it. */
  double[] windfalls(Barrier piece) {
    Interval[][] rows = rows(piece);
    double[] most = new double[rows.length];
    for (Cell cell : touched(rows)) {
      Arrays.setAll(most, r -> Math.max(most[r], IntervalMatrix.dot(rows[r], cell.error).high()));
    }
    return most;
  }

  private List<Cell> touched(Interval[][] rows) {
    return cells.stream()
        .filter(cell -> Arrays.stream(rows).noneMatch(row -> height(row, cell).high() < 0))
        .toList();
  }

  private Interval height(Interval[] row, Cell cell) {
    return IntervalMatrix.dot(row, cell.box).plus(row[n]);
  }

  private static Interval[][] rows(Barrier piece) {
    return IntStream.range(0, piece.size())
        .mapToObj(r -> enclose(piece.exactRow(r)))
        .toArray(Interval[][]::new);
  }

  private static Interval[] enclose(Rational[] row) {
    return Arrays.stream(row).map(Rational::enclosure).toArray(Interval[]::new);
  }
}
