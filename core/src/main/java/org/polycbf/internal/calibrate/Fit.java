package org.polycbf.internal.calibrate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.hipparchus.linear.SingularValueDecomposition;
import org.hipparchus.optim.nonlinear.vector.leastsquares.LeastSquaresBuilder;
import org.hipparchus.optim.nonlinear.vector.leastsquares.LeastSquaresOptimizer;
import org.hipparchus.optim.nonlinear.vector.leastsquares.LevenbergMarquardtOptimizer;
import org.hipparchus.util.Pair;
import org.polycbf.BadInputException;
import org.polycbf.internal.calibrate.track.Forecaster;
import org.polycbf.internal.expr.Calculus;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.expr.Op;
import org.polycbf.internal.io.Node;
import org.polycbf.internal.io.Place;
import org.polycbf.internal.io.Spelling;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.number.Decimals;
import org.polycbf.internal.problem.Definition;
import org.polycbf.internal.problem.ProblemReader;

/**
 * Fits parameters by least squares on the errors of predicting each reading from those before it. A
 * steady value of each disturbance is fitted too, so that a load is not taken for a wrong gain.
 * Between rounds, large errors lose weight, and noisy readings count for less in the predictions.
 */
final class Fit {
  /** A longer log is sampled, in so many stretches. */
  private static final int MOST_READINGS = 40_000;

  private static final int STRETCHES = 40;
  private static final int MOST_OFFSETS = 8;
  private static final int ROUNDS = 5;
  private static final int MOST_ITERATIONS = 40;
  private static final double DIFFERENCE = 1e-6;
  private static final double LEAST_GAIN = 0.1;

  /** An error of so many usual ones has half the weight. */
  private static final double OUTLIER = 2.4;

  /** Effects that differ by less than this share cannot be told apart. */
  private static final double ALIKE = 1e-4;

  /**
   * Friction is kept if it removes this share of the squared errors, and more than chance would.
   */
  private static final double TELLING = 0.01;

  private static final double CHANCE = 20;

  private static final Place OPTION = Place.of("--fit");

  private final Definition problem;
  private final Model model;
  private final List<String> names;
  private final Recording rows;
  private final int n;
  private final int offsets;
  private final int stretches;
  private final int length;
  private final double[] units;
  private final double[] gains;
  private final double[] weights;

  /** The states whose rates get a term of dry friction. */
  private int[] rubbing = new int[0];

  private Fit(Definition problem, List<String> names, Recording rows) {
    this.problem = problem;
    this.names = names;
    this.rows = rows;
    model = problem.written().model();
    n = model.stateCount();
    offsets = model.disturbances().size() <= MOST_OFFSETS ? model.disturbances().size() : 0;
    int most = Math.max(MOST_READINGS / n, 100 * STRETCHES);
    stretches = rows.size() <= most ? 1 : STRETCHES;
    length = (int) Math.min(rows.size(), most) / stretches;
    Map<String, Double> values = problem.parameters();
    units = names.stream().mapToDouble(values::get).map(v -> v == 0 ? 1 : Math.abs(v)).toArray();
    gains = new double[n];
    Arrays.fill(gains, 1);
    weights = new double[stretches * length * n];
  }

  /** Refuses names that cannot be fitted, before any long work. */
  static void check(Definition problem, List<String> names) {
    Map<String, Double> values = problem.parameters();
    for (String name : names) {
      Double value = values.get(name);
      if (value == null) {
        throw OPTION.error(Spelling.unknown("parameter", name, values.keySet()));
      }
      if (!Double.isFinite(value)) {
        throw OPTION.error(name + " needs a finite value to start from");
      }
    }
  }

  /** Returns each parameter's fitted value, as text. */
  static Map<String, String> of(Definition problem, List<String> names, Recording rows) {
    return new Fit(problem, names, rows).solve();
  }

  private Map<String, String> solve() {
    double[] point = new double[names.size() + offsets];
    Map<String, Double> start = problem.parameters();
    for (int k = 0; k < units.length; k++) {
      point[k] = Math.signum(Objects.requireNonNull(start.get(names.get(k))));
    }
    for (int round = 0; round < ROUNDS; round++) {
      reweigh(point, round > 0);
      LeastSquaresOptimizer.Optimum optimum = optimise(point);
      point = optimum.getPoint().toArray();
      if (round == 0) {
        checkDetermined(optimum.getJacobian());
      }
    }
    return values(withFriction(point), 6);
  }

  /** Friction that is modelled as a disturbance looks like more drag, unless it is fitted too. */
  private double[] withFriction(double[] plain) {
    int first = n + model.inputCount();
    rubbing =
        IntStream.range(0, model.discrete() ? 0 : n)
            .filter(i -> !Calculus.mayJump(model.rates().get(i)))
            .filter(i -> model.rates().get(i).uses(first, first + offsets))
            .toArray();
    if (rubbing.length == 0) {
      return plain;
    }
    double[] point = Arrays.copyOf(plain, plain.length + rubbing.length);
    // At exactly zero, the rows at rest would count, and at any other value they would not.
    Arrays.fill(point, plain.length, point.length, DIFFERENCE);
    reweigh(point, true);
    double before = new ArrayRealVector(residuals(model(point), point)).getNorm();
    LeastSquaresOptimizer.Optimum optimum = optimise(point);
    double removed = before * before - optimum.getCost() * optimum.getCost();
    if (removed < Math.max(TELLING * before * before, CHANCE)) {
      return plain;
    }
    point = optimum.getPoint().toArray();
    for (int round = 1; round < ROUNDS; round++) {
      reweigh(point, true);
      point = optimise(point).getPoint().toArray();
    }
    return point;
  }

  private LeastSquaresOptimizer.Optimum optimise(double[] start) {
    return new LevenbergMarquardtOptimizer()
        .withInitialStepBoundFactor(1)
        .withCostRelativeTolerance(1e-6)
        .withParameterRelativeTolerance(1e-7)
        .optimize(
            new LeastSquaresBuilder()
                .start(start)
                .target(new double[weights.length + start.length - units.length])
                .model(this::linearise)
                .checker((iteration, before, after) -> iteration >= MOST_ITERATIONS)
                .maxIterations(Integer.MAX_VALUE)
                .maxEvaluations(Integer.MAX_VALUE)
                .build());
  }

  private Map<String, String> values(double[] point, int digits) {
    Map<String, String> values = new LinkedHashMap<>();
    for (int k = 0; k < units.length; k++) {
      values.put(names.get(k), Decimals.text(point[k] * units[k], digits));
    }
    return values;
  }

  /** Returns the model at a point, unless its parameters there make the problem invalid. */
  private Optional<Model> model(double[] point) {
    try {
      Node.Table document = ProblemReader.override(problem.document(), values(point, 15));
      return Optional.of(ProblemReader.read(document).written().model());
    } catch (BadInputException invalid) {
      return Optional.empty();
    }
  }

  private double[] errors(Model trial, double[] point) {
    int count = model.disturbances().size();
    double[] disturbances = new double[count + rubbing.length];
    Arrays.setAll(disturbances, k -> k < count ? model.disturbances().get(k).centre() : 0);
    for (int k = 0; k < offsets; k++) {
      disturbances[k] += model.disturbances().get(k).half() * point[units.length + k];
    }
    List<Expr> rates = new ArrayList<>(trial.rates());
    for (int k = 0; k < rubbing.length; k++) {
      int i = rubbing[k];
      disturbances[count + k] = model.states().get(i).half() * point[units.length + offsets + k];
      Expr size = Expr.variable(n + model.inputCount() + count + k);
      rates.set(i, rates.get(i).plus(size.times(Expr.variable(i).apply(Op.SIGN))));
    }
    Forecaster forecaster = new Forecaster(trial, rates, disturbances, gains);
    double[] all = new double[weights.length];
    double[] errors = new double[n];
    for (int stretch = 0, at = 0; stretch < stretches; stretch++) {
      long first = stretch * rows.size() / stretches;
      for (int k = 0; k < length; k++, at += n) {
        forecaster.accept(rows.get(first + k), k == 0, errors);
        System.arraycopy(errors, 0, all, at, n);
      }
    }
    return all;
  }

  /** The offsets are drawn a little towards zero, which settles them where the log does not. */
  private double[] residuals(Optional<Model> trial, double[] point) {
    double[] residuals = new double[weights.length + point.length - units.length];
    if (trial.isEmpty()) {
      Arrays.fill(residuals, 1e6);
      return residuals;
    }
    double[] errors = errors(trial.get(), point);
    for (int at = 0; at < errors.length; at++) {
      double residual = weights[at] * errors[at];
      residuals[at] = Double.isNaN(residual) ? 0 : Math.max(-1e6, Math.min(1e6, residual));
    }
    System.arraycopy(point, units.length, residuals, weights.length, offsets);
    return residuals;
  }

  private Pair<RealVector, RealMatrix> linearise(RealVector at) {
    double[] point = at.toArray();
    Optional<Model> here = model(point);
    double[] residuals = residuals(here, point);
    double[][] slopes = new double[residuals.length][point.length];
    for (int k = 0; k < point.length && here.isPresent(); k++) {
      double[] near = point.clone();
      near[k] += DIFFERENCE;
      Optional<Model> there = k < units.length ? model(near) : here;
      double[] changed = there.isPresent() ? residuals(there, near) : residuals;
      for (int r = 0; r < changed.length; r++) {
        slopes[r][k] = (changed[r] - residuals[r]) / DIFFERENCE;
      }
    }
    return new Pair<>(
        new ArrayRealVector(residuals, false), new Array2DRowRealMatrix(slopes, false));
  }

  /** Weighs each state by its usual error. Once that is a fitted model's, it sets the gains too. */
  private void reweigh(double[] point, boolean fitted) {
    double[] errors = errors(model(point).orElse(model), point);
    for (int i = 0; i < n; i++) {
      int state = i;
      double[] sizes =
          IntStream.range(0, errors.length / n)
              .mapToDouble(row -> Math.abs(errors[row * n + state]))
              .filter(Double::isFinite)
              .sorted()
              .toArray();
      // A machine may rest for most of a log, and then a quantile alone says nothing.
      double usual =
          sizes.length == 0
              ? 0
              : Math.max(
                  sizes[sizes.length * 2 / 3], Arrays.stream(sizes).sum() / sizes.length / 2);
      usual += 1e-9 * model.states().get(i).half();
      for (int at = i; at < errors.length; at += n) {
        double excess = fitted ? errors[at] / (OUTLIER * usual) : 0;
        weights[at] = Double.isFinite(errors[at]) ? 1 / (usual * Math.hypot(1, excess)) : 0;
      }
      if (fitted) {
        gains[i] = Math.max(LEAST_GAIN, Math.min(1, gains[i] + correlation(errors, i)));
      }
    }
  }

  /**
   * Returns that of a state's errors with the next. It is zero at Kalman's gain, and negative where
   * the predictions follow the noise.
   */
  private double correlation(double[] errors, int state) {
    double products = 0;
    double squares = 0;
    double last = 0;
    for (int at = state; at < errors.length; at += n) {
      if (weights[at] > 0) {
        double error = weights[at] * errors[at];
        products += error * last;
        squares += error * error;
        last = error;
      }
    }
    return squares > 0 ? products / squares : 0;
  }

  private void checkDetermined(RealMatrix slopes) {
    RealMatrix own = slopes.getSubMatrix(0, weights.length - 1, 0, units.length - 1);
    for (int k = 0; k < units.length; k++) {
      double size = own.getColumnVector(k).getNorm();
      if (!(size > ALIKE)) {
        throw OPTION.error(
            names.get(k) + " changes none of the rates in this log, so it cannot be fitted");
      }
      own.setColumnVector(k, own.getColumnVector(k).mapDivide(size));
    }
    SingularValueDecomposition parts = new SingularValueDecomposition(own.transposeMultiply(own));
    int last = units.length - 1;
    if (parts.getSingularValues()[last] < ALIKE * ALIKE) {
      String alike =
          IntStream.rangeClosed(0, last)
              .filter(k -> Math.abs(parts.getV().getEntry(k, last)) > 0.01)
              .mapToObj(names::get)
              .collect(Collectors.joining(", "));
      throw OPTION.error(
          "the log cannot tell apart " + alike + ". Fit fewer, or record a more varied run");
    }
  }
}
