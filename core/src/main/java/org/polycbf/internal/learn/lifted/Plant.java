package org.polycbf.internal.learn.lifted;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.polycbf.internal.check.HeldError;
import org.polycbf.internal.measure.Slab;
import org.polycbf.internal.model.AffineSystem;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Step;
import org.polycbf.internal.number.Decimals;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.number.Vectors;

/**
 * An affine model about a point of rest. Each variable's unit is a power of ten, so that a short
 * decimal here is one in the user's units too. With a period, its rates are those that the step
 * condition uses.
 */
final class Plant {
  final int n;
  final int m;

  /** The rates' slopes in the states and in the inputs, and what is left of them at rest. */
  final double[][] a;

  final double[][] b;
  final double[] constant;

  /** For each disturbance, the most that it adds to the rates or takes away. */
  final double[][] spreads;

  /** As a {@link Site} has them, about the point of rest. */
  final List<Slab> limits = new ArrayList<>();

  private final BigDecimal[] origin;
  private final int[] exponents;
  private final double[] units;
  private final List<List<BigDecimal>> jacobian;
  private final List<List<BigDecimal>> map;
  private final List<List<BigDecimal>> inputs;
  private final Optional<HeldError> held;

  Plant(Model model, Site site) {
    n = model.stateCount();
    m = model.inputCount();
    exponents = new int[n + m];
    Arrays.setAll(exponents, v -> (int) Math.round(Math.log10(Site.half(site.limits().get(v)))));
    units = Arrays.stream(exponents).mapToDouble(e -> Math.pow(10, e)).toArray();
    origin = new BigDecimal[n + m];
    Arrays.setAll(
        origin,
        v -> new BigDecimal(site.rest()[v]).setScale(6 - exponents[v], RoundingMode.HALF_EVEN));
    double[] rest = Arrays.stream(origin).mapToDouble(BigDecimal::doubleValue).toArray();
    for (Slab limit : site.limits()) {
      double[] normal = Site.scaled(limit.normal(), units);
      double length = Vectors.norm(normal);
      double value = Vectors.dot(limit.normal(), rest);
      limits.add(
          new Slab(
              Arrays.stream(normal).map(entry -> entry / length).toArray(),
              (limit.low() - value) / length,
              (limit.high() - value) / length));
    }

    RealMatrix rates = MatrixUtils.createRealMatrix(Site.middles(new AffineSystem(model).rates()));
    RealMatrix slopes = rates.getSubMatrix(0, n - 1, 0, n - 1);
    jacobian = decimals(slopes.getData());
    // A quarter of the period halves the worst error, which is at its start or its end.
    double quarter = model.period().map(period -> period.value() / 4).orElse(0.0);
    RealMatrix stage = MatrixUtils.createRealIdentityMatrix(n).add(slopes.scalarMultiply(quarter));
    map = decimals(stage.getData());
    inputs =
        decimals(
            site.limits().subList(n, n + m).stream()
                .map(range -> new double[] {range.low(), range.high()})
                .toArray(double[][]::new));
    held = model.period().map(period -> new HeldError(model, map, inputs));

    double[] perUnit = Arrays.stream(units, 0, n).map(unit -> 1 / unit).toArray();
    RealMatrix scaled =
        MatrixUtils.createRealDiagonalMatrix(perUnit).multiply(stage).multiply(rates);
    RealMatrix both =
        scaled
            .getSubMatrix(0, n - 1, 0, n + m - 1)
            .multiply(MatrixUtils.createRealDiagonalMatrix(units));
    a = both.getSubMatrix(0, n - 1, 0, n - 1).getData();
    b = both.getSubMatrix(0, n - 1, n, n + m - 1).getData();
    double[] calm = Arrays.copyOf(rest, rates.getColumnDimension());
    calm[calm.length - 1] = 1;
    spreads = new double[model.disturbances().size()][];
    for (int k = 0; k < spreads.length; k++) {
      calm[n + m + k] = model.disturbances().get(k).centre();
      spreads[k] = Vectors.times(model.disturbances().get(k).half(), scaled.getColumn(n + m + k));
    }
    constant = scaled.operate(calm);
  }

  private static List<List<BigDecimal>> decimals(double[][] matrix) {
    return Arrays.stream(matrix)
        .map(row -> Arrays.stream(row).mapToObj(Decimals::of).toList())
        .toList();
  }

  /** Returns the margin that a period asks of both sides of a slab, which may be infinite. */
  double margin(double[] normal) {
    if (held.isEmpty()) {
      return 0;
    }
    Interval[] row = new Interval[n];
    Arrays.setAll(row, i -> Interval.of(normal[i] / units[i]));
    double size = held.get().of(row).magnitude();
    return Double.isFinite(size)
        ? new BigDecimal(1.0001 * size + 1e-12)
            .round(new MathContext(4, RoundingMode.UP))
            .doubleValue()
        : Double.POSITIVE_INFINITY;
  }

  /** Returns the step condition, if there is a period. */
  Optional<Step> step(BigDecimal gain, List<BigDecimal> margins) {
    return held.map(any -> new Step(List.of(new Step.Stage(map, gain)), margins, inputs, jacobian));
  }

  /** Writes slopes in the states and extra variables here, and a constant, as a user's row. */
  List<BigDecimal> row(double[] slopes, double constant) {
    List<BigDecimal> row = new ArrayList<>();
    BigDecimal offset = BigDecimal.valueOf(constant);
    for (int v = 0; v < slopes.length; v++) {
      BigDecimal slope = BigDecimal.valueOf(slopes[v]).scaleByPowerOfTen(v < n ? -exponents[v] : 0);
      row.add(slope.stripTrailingZeros());
      offset = v < n ? offset.subtract(slope.multiply(origin[v])) : offset;
    }
    row.add(offset.stripTrailingZeros());
    return row;
  }

  /** Writes the slopes of an input here as the row of the user's law. */
  List<BigDecimal> law(int input, double[] slopes) {
    List<BigDecimal> row = row(slopes, 0);
    return IntStream.range(0, row.size())
        .mapToObj(
            v ->
                row.get(v)
                    .scaleByPowerOfTen(exponents[n + input])
                    .add(v == slopes.length ? origin[n + input] : BigDecimal.ZERO)
                    .round(MathContext.DECIMAL128))
        .toList();
  }
}
