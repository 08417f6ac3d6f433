package org.polycbf.internal.learn.auto.grow;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.polycbf.internal.learn.auto.condition.EulerCondition;
import org.polycbf.internal.learn.auto.condition.EulerCondition.BestStep;
import org.polycbf.internal.learn.auto.condition.RowMargins;
import org.polycbf.internal.learn.auto.grow.ElasticProgram.Inequality;
import org.polycbf.internal.learn.auto.plant.Plant;
import org.polycbf.internal.learn.auto.space.MinimumSearch.LowPoint;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.number.Vectors;

/**
 * One step of growing: the moves of the facets that raise the log volume most, to first order,
 * while the witnesses keep their margins. A witness moves with the facets that it lies on.
 *
 * <p>A facet has n variables: its shift, and its tilts about its centroid.
 */
final class GrowthStep {
  /** A row joins the program if this share of the worst possible move would break it. */
  private static final double CAUTION = 0.7;

  /**
   * From this many states, facets that a witness is not on would give most of the program's rows.
   * It cannot really move past them, so they count less of the facets' and of the inputs' moves.
   */
  private static final int CROWDED = 4;

  private static final double CAUTION_BESIDE = 0.1;

  private static final double SWING_BESIDE = 0.3;
  private static final int WORTH_SAMPLES = 16;

  /** Breaking an input limit by this share of its size costs as much as a row's whole speed. */
  private static final double LIMIT_GIVE = 0.2;

  private final FacetLayout layout;
  private final EllipsoidFrame frame;
  private final List<MovingFacet> facets;
  private final int n;
  private final double[][] pivots;
  private final List<List<double[]>> tangents = new ArrayList<>();
  private final ElasticProgram program;
  private final double costUnit;
  private final double price;
  private final double longest;

  /** For each row of the program, the row of the layout whose crossing it prevents, or -1. */
  private final List<Integer> owners = new ArrayList<>();

  private int strictGroups;

  /** The price is that of breaking a witness by the whole of its row's speed, in log volume. */
  GrowthStep(FacetLayout layout, double price, ToDoubleFunction<double[]> worth) {
    this.layout = layout;
    frame = layout.frame;
    facets = layout.facets;
    n = frame.centre.length;
    pivots = new double[facets.size()][];
    double[] costs = new double[facets.size() * n];
    for (int f = 0; f < pivots.length; f++) {
      double area = layout.area(layout.fixed + f);
      pivots[f] = area > 0 ? frame.measure.centroid(layout.fixed + f) : frame.centre;
      tangents.add(frame.tangents(facets.get(f).row));
      if (area > 0) {
        gain(f, area, worth, costs);
      }
    }
    longest = facets.stream().mapToDouble(f -> Math.max(f.shiftLimit, f.tiltLimit)).max().orElse(0);
    costUnit = Math.max(1e-2 * longest, Arrays.stream(costs).map(Math::abs).sum()) + 1e-12;
    program = new ElasticProgram(Vectors.times(1 / costUnit, costs));
    this.price = price / costUnit;
  }

  /** Sets a facet's costs. Where the worth along it is uneven, a tilt gains too. */
  private void gain(int f, double area, ToDoubleFunction<double[]> worth, double[] costs) {
    List<double[]> corners = layout.corners(layout.fixed + f);
    double[] moment = new double[n];
    double[] plain = new double[n];
    double mean = 0;
    for (int k = 0; k < WORTH_SAMPLES; k++) {
      double[] arm = Vectors.plus(corners.get(k % corners.size()), -1, pivots[f]);
      arm = Vectors.times((k + 0.5) / WORTH_SAMPLES, arm);
      double value = worth.applyAsDouble(Vectors.plus(pivots[f], 1, arm)) / WORTH_SAMPLES;
      mean += value;
      Vectors.add(moment, value, arm);
      Vectors.add(plain, 1.0 / WORTH_SAMPLES, arm);
    }
    costs[f * n] = -area * mean * facets.get(f).shiftLimit;
    double[] lever = frame.offset(moment, Vectors.times(mean, plain));
    for (int k = 0; k < tangents.get(f).size(); k++) {
      costs[f * n + 1 + k] =
          -area * facets.get(f).tiltLimit * Vectors.dot(tangents.get(f).get(k), lever);
    }
  }

  /** Returns how each variable of a row that is not fixed changes its height at a state. */
  private double[] levers(int row, double[] state) {
    int f = layout.mover(row);
    double[] arm = frame.offset(layout.isImage(row) ? Vectors.times(-1, state) : state, pivots[f]);
    double[] levers = new double[n];
    levers[0] = facets.get(f).shiftLimit;
    for (int k = 0; k < tangents.get(f).size(); k++) {
      levers[1 + k] = facets.get(f).tiltLimit * Vectors.dot(tangents.get(f).get(k), arm);
    }
    return levers;
  }

  /** A row of the program in the making: a sum of changes of facets' heights at given states. */
  private final class LinearChange {
    private final int[] order = new int[n + 1];
    private final double[][] parts = new double[n + 1][];
    private int size;

    /** Adds weight times the change of a layout row's height at a state. */
    LinearChange add(int row, double[] state, double weight) {
      return row < layout.fixed ? this : addLevers(layout.mover(row), levers(row, state), weight);
    }

    LinearChange addLevers(int f, double[] levers, double weight) {
      int at = 0;
      while (at < size && order[at] < f) {
        at++;
      }
      if (at == size || order[at] != f) {
        System.arraycopy(order, at, order, at + 1, size - at);
        System.arraycopy(parts, at, parts, at + 1, size++ - at);
        order[at] = f;
        parts[at] = new double[n];
      }
      Vectors.add(parts[at], weight, levers);
      return this;
    }

    /** Returns the most that the moves can change it by. */
    double reach() {
      double sum = 0;
      for (int k = 0; k < size; k++) {
        for (double slope : parts[k]) {
          sum += Math.abs(slope);
        }
      }
      return sum;
    }

    Inequality row(double constant, double[] ownSlopes) {
      int[] columns = new int[size * n + ownSlopes.length];
      double[] slopes = new double[columns.length];
      for (int c = 0; c < columns.length; c++) {
        columns[c] = c < size * n ? order[c / n] * n + c % n : program.nextColumn() + c - size * n;
        slopes[c] = c < size * n ? parts[c / n][c % n] : ownSlopes[c - size * n];
      }
      return new Inequality(columns, slopes, constant);
    }
  }

  /** A witness, which follows its facets by the shortest way. */
  private final class MovingWitness {
    private final LowPoint point;

    /**
     * Per row that it is on: how it moves to make up for a unit of height, and the row's levers.
     */
    private final double[][] moves;

    private final double[][] levers;

    MovingWitness(LowPoint point) {
      this.point = point;
      int[] on = point.on();
      double[][] normals = new double[on.length][];
      double[][] gram = new double[on.length][];
      levers = new double[on.length][];
      for (int k = 0; k < on.length; k++) {
        normals[k] = layout.normal(on[k]);
        levers[k] = on[k] < layout.fixed ? new double[0] : levers(on[k], point.state());
      }
      for (int k = 0; k < on.length; k++) {
        gram[k] = Vectors.times(normals, normals[k]);
        gram[k][k] += 1e-10;
      }
      Vectors.cholesky(gram);
      moves = new double[on.length][n];
      for (int i = 0; i < n; i++) {
        double[] shares =
            Vectors.backward(gram, Vectors.forward(gram, Vectors.times(normals, frame.axis(i))));
        for (int k = 0; k < on.length; k++) {
          moves[k][i] = -shares[k];
        }
      }
    }

    boolean isOn(int row) {
      for (int on : point.on()) {
        if (on == row) {
          return true;
        }
      }
      return false;
    }

    /** Returns the change of a function with this gradient as the witness moves. */
    LinearChange change(double[] gradient) {
      LinearChange sum = new LinearChange();
      for (int k = 0; k < moves.length; k++) {
        if (point.on()[k] >= layout.fixed) {
          sum.addLevers(layout.mover(point.on()[k]), levers[k], Vectors.dot(moves[k], gradient));
        }
      }
      return sum;
    }
  }

  /** Keeps some input's step from a witness inside the set. */
  void keepInvariant(LowPoint point, EulerCondition condition, RowMargins rowMargins) {
    if (point.value() > 6 * longest) {
      return;
    }
    Plant plant = condition.plant;
    BestStep bestStep = condition.bestStep(point.state());
    double[] terms = plant.terms().apply(point.state());
    double[][] plantSlopes = plant.slopes(point.state());
    if (!Arrays.stream(plantSlopes).allMatch(Vectors::isFinite)) {
      return;
    }
    // Each input may move the end of the step a few times as far as the facets move.
    List<double[]> limits = new ArrayList<>();
    double[] units = new double[plant.m()];
    for (int j = 0; j < units.length; j++) {
      double push =
          Vectors.norm(frame.offset(plant.column(terms, 0, 1 + j), new double[n])) / condition.gain;
      double range = plant.high()[j] - plant.low()[j];
      units[j] = Math.min(range, (3 * longest + Math.max(0, -bestStep.depth())) / (push + 1e-100));
      double value = bestStep.input()[j];
      limits.add(
          units[j] > 0
              ? new double[] {
                Math.max(-1, (plant.low()[j] - value) / units[j]),
                Math.min(1, (plant.high()[j] - value) / units[j])
              }
              : new double[] {-1, 1});
    }
    MovingWitness witness = new MovingWitness(point);
    List<Inequality> rows = new ArrayList<>();
    List<Integer> sources = new ArrayList<>();
    boolean threatened = false;
    int[] twins = plant.twins(terms);
    double[] values = new double[twins.length];
    int[] worst = new int[twins.length];
    for (int r = 0; r < condition.rows.length; r++) {
      double[] row = condition.rows[r];
      for (int s = 0; s < twins.length; s++) {
        values[s] =
            Vectors.height(row, bestStep.ahead()[s])
                - condition.margins[s * condition.rows.length + r]
                - condition.load(terms, s, r);
        worst[twins[s]] =
            twins[s] == s || values[s] < values[worst[twins[s]]] ? s : worst[twins[s]];
      }
      for (int s = 0; s < twins.length; s++) {
        if (worst[twins[s]] != s) {
          continue;
        }
        double[] ahead = bestStep.ahead()[s];
        int index = s * condition.rows.length + r;
        double value = values[s];
        if (value > Math.max(0, bestStep.depth()) + 8 * longest || condition.margins[index] <= 0) {
          continue;
        }
        double[] end =
            Vectors.plus(ahead, plant.rateScales()[s] / condition.gain, condition.errors[r]);
        Vectors.add(end, 1 / condition.gain, plant.worstPush(terms, terms, s, row));
        LinearChange sum =
            witness
                .change(condition.slope(row, s, bestStep, plantSlopes))
                .add(layout.touching[r], end, 1);
        double[] own = new double[units.length];
        double swing = 0;
        for (int j = 0; j < own.length; j++) {
          own[j] = Vectors.dot(row, plant.column(terms, s, 1 + j)) / condition.gain * units[j];
          swing -= Math.min(own[j] * limits.get(j)[0], own[j] * limits.get(j)[1]);
        }
        boolean beside = n >= CROWDED && !witness.isOn(layout.touching[r]);
        double near = (beside ? CAUTION_BESIDE : CAUTION) * sum.reach();
        threatened |= value < near;
        if (value < near + (beside ? SWING_BESIDE : 1) * swing) {
          rows.add(sum.row(value, own));
          sources.add(index);
        }
      }
    }
    for (int k = 0; k < plant.extras().limits(); k++) {
      double value = plant.limit(terms, k, bestStep.input()) - condition.limitMargin;
      LinearChange sum = witness.change(condition.limitSlope(k, bestStep, plantSlopes));
      double[] own = new double[units.length];
      double swing = 0;
      for (int j = 0; j < own.length; j++) {
        own[j] = terms[plant.limitIndex(k) + 1 + j] * units[j];
        swing -= Math.min(own[j] * limits.get(j)[0], own[j] * limits.get(j)[1]);
      }
      threatened |= value < CAUTION * sum.reach();
      if (value < CAUTION * sum.reach() + swing) {
        rows.add(sum.row(value, own));
        sources.add(-1);
      }
    }
    if (threatened) {
      int count = condition.rows.length;
      double[] gives =
          sources.stream()
              .mapToDouble(
                  k ->
                      k < 0
                          ? LIMIT_GIVE
                          : plant.rateScales()[k / count]
                                  * rowMargins.speed(condition.rows[k % count])
                                  / condition.gain
                              + 1e-12)
              .toArray();
      program.add(limits, rows, gives, price);
      sources.forEach(k -> owners.add(k < 0 ? -1 : layout.touching[k % count]));
      strictGroups = program.groupCount();
    }
  }

  /** Keeps a witness on the allowed side of a wall's tangent. */
  void keepAllowed(LowPoint point, double[] tangent) {
    if (Vectors.norm(frame.normal(tangent)) > 0) {
      double[] row = frame.unit(tangent);
      double height = Vectors.height(row, point.state());
      if (height < 8 * longest) {
        keep(List.of(new MovingWitness(point).change(row)), new double[] {height}, price);
        strictGroups = program.groupCount();
      }
    }
  }

  /** Keeps states behind a row of the layout, by a distance in the scaled states. */
  void keepOut(List<double[]> corners, int row, double distance) {
    double margin = distance * Vectors.norm(Arrays.copyOf(layout.row(row), n));
    keep(
        corners.stream().map(corner -> new LinearChange().add(row, corner, -1)).toList(),
        corners.stream()
            .mapToDouble(corner -> -Vectors.height(layout.row(row), corner) - margin)
            .toArray(),
        price);
    strictGroups = program.groupCount();
  }

  /** Draws the set over a state, or keeps it there, with a penalty in log volume. Call it last. */
  void hold(double[] state, double startWeight) {
    List<LinearChange> sums = new ArrayList<>();
    double[] heights = new double[facets.size()];
    for (int f = 0; f < heights.length; f++) {
      sums.add(new LinearChange().add(layout.fixed + f, state, 1));
      heights[f] = Vectors.height(facets.get(f).row, state) - 1e-5;
    }
    keep(
        sums,
        heights,
        startWeight / costUnit / (1 + Vectors.norm(frame.offset(state, frame.centre))));
  }

  private void keep(List<LinearChange> sums, double[] values, double cost) {
    List<Inequality> rows = new ArrayList<>();
    for (int k = 0; k < values.length; k++) {
      if (values[k] < sums.get(k).reach()) {
        rows.add(sums.get(k).row(values[k], new double[0]));
        owners.add(-1);
      }
    }
    if (!rows.isEmpty()) {
      double[] gives = new double[rows.size()];
      Arrays.fill(gives, 1);
      program.add(List.of(), rows, gives, cost);
    }
  }

  /** See {@link ElasticProgram#work}. */
  long work() {
    return program.work();
  }

  /**
   * Solves the program and moves the facets.
   *
   * @param pressures receives, per row of the layout, how hard the dynamics press on it
   * @return whether the moves mend every witness, to first order
   */
  boolean take(double[] pressures, Deadline deadline) {
    double[] x = program.solve(n == CROWDED ? 2e-2 : 2e-3, deadline);
    for (int f = 0; f < facets.size(); f++) {
      MovingFacet facet = facets.get(f);
      double[] tilt = new double[n];
      for (int k = 0; k < tangents.get(f).size(); k++) {
        Vectors.add(tilt, facet.tiltLimit * x[f * n + 1 + k], tangents.get(f).get(k));
      }
      double shift = facet.shiftLimit * x[f * n];
      facet.row = Vectors.plus(facet.row, 1, frame.row(tilt, pivots[f], shift));
      facet.moved(shift, tilt);
    }
    for (int k = 0; k < program.rowCount(); k++) {
      if (owners.get(k) >= 0) {
        pressures[owners.get(k)] += program.pressure(k);
      }
    }
    return program.penalty(strictGroups) < 0.02;
  }
}
