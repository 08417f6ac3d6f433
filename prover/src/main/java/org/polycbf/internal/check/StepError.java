package org.polycbf.internal.check;

import java.util.ArrayList;
import java.util.Arrays;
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
import org.polycbf.internal.number.Surely;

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
  public record Cell(Interval[] box, Interval[] rates, Interval[] error) {
    public boolean isBounded() {
      return Arrays.stream(error).allMatch(Interval::isFinite);
    }
  }

  private static final int MOST_HALVINGS = 7;
  private static final int MOST_CELLS = 40_000;

  private final Step step;
  private final Interval[] gains;
  private final double slack;
  private final int n;
  private final List<Cell> cells;

  /**
   * Bounds the error for all inputs within the model's limits. The step's margins play no part, and
   * the changes of its limited rates are taken as they are given.
   */
  public StepError(Model model, Step step, Alpha.Gain alpha, Blender blender) {
    this.step = step;
    n = model.stateCount();
    gains =
        step.stages().stream().map(s -> Rational.of(s.gain()).enclosure()).toArray(Interval[]::new);
    ErrorTerms terms = new ErrorTerms(model, step, gains, alpha, blender);
    Excursion excursion = new Excursion(model);
    slack = terms.slack();
    cells = cover(model, excursion, terms);
  }

  /** Halves the cells whose paths may leave the rates' domain, so that few states are in them. */
  private List<Cell> cover(Model model, Excursion excursion, ErrorTerms terms) {
    List<Cell> done = new ArrayList<>();
    List<Interval[]> boxes = grid(model, step.rates().isPresent() ? 1 : 8001);
    for (int depth = 0; !boxes.isEmpty(); depth++) {
      List<Cell> level =
          boxes.parallelStream()
              .map(
                  box ->
                      new Cell(
                          Arrays.copyOf(box, n), excursion.rates(box), terms.error(excursion, box)))
              .toList();
      List<Interval[]> finer = new ArrayList<>();
      for (int c = 0; c < level.size(); c++) {
        boolean settled = level.get(c).isBounded() || depth == MOST_HALVINGS;
        int[] axes = settled ? new int[0] : excursion.culprits(boxes.get(c));
        double count = done.size() + level.size() - c + finer.size() + Math.pow(2, axes.length);
        if (axes.length == 0 || count > MOST_CELLS) {
          done.add(level.get(c));
        } else {
          finer.addAll(cut(boxes.get(c), axes, 2));
        }
      }
      boxes = finer;
    }
    return List.copyOf(done);
  }

  /** Cuts along what the error depends on: the curved states and inputs, and what moves them. */
  private static List<Interval[]> grid(Model model, int cells) {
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
    int parts = (int) Math.min(40, Math.pow(cells, 1.0 / Math.max(1, axes.length)));
    return cut(ranges.stream().map(Range::enclosure).toArray(Interval[]::new), axes, parts);
  }

  private static List<Interval[]> cut(Interval[] whole, int[] axes, int parts) {
    List<Interval[]> boxes = new ArrayList<>();
    boxes.add(whole);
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
    Arrays.fill(margins, Surely.atMost(0, slack) ? 0 : Double.NaN);
    List<Cell> touched = touched(rows);
    List<Step.Row> stages = step.withoutMargins(piece).rows(piece);
    for (int r = 0; r < rows.length; r++) {
      int row = r;
      List<Interval[]> weights =
          stages.stream()
              .filter(stage -> stage.source() == row)
              .map(stage -> Rational.enclose(stage.weights()))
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
    for (int j = 0; j < weights.size() && !Surely.atMost(needed, 0); j++) {
      least =
          least.min(IntervalMatrix.dot(weights.get(j), cell.rates).plus(height.times(gains[j])));
    }
    return Surely.atMost(needed, least.low()) || Surely.less(least.high(), 0) ? 0 : needed;
  }

  /** Bounds, per row of a piece, how much the error may help it. */
  public double[] windfalls(Barrier piece) {
    Interval[][] rows = rows(piece);
    double[] most = new double[rows.length];
    for (Cell cell : touched(rows)) {
      Arrays.setAll(most, r -> Math.max(most[r], IntervalMatrix.dot(rows[r], cell.error).high()));
    }
    return most;
  }

  private List<Cell> touched(Interval[][] rows) {
    return cells.stream()
        .filter(
            cell -> Arrays.stream(rows).noneMatch(row -> Surely.less(height(row, cell).high(), 0)))
        .toList();
  }

  private Interval height(Interval[] row, Cell cell) {
    return IntervalMatrix.dot(row, cell.box).plus(row[n]);
  }

  private static Interval[][] rows(Barrier piece) {
    return IntStream.range(0, piece.size())
        .mapToObj(r -> Rational.enclose(piece.exactRow(r)))
        .toArray(Interval[][]::new);
  }
}
