package org.polycbf.internal.learn.ellipsoid;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.polycbf.internal.check.Predictor;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.expr.Op;
import org.polycbf.internal.learn.auto.plant.Plant;
import org.polycbf.internal.learn.curved.CurvedPieces;
import org.polycbf.internal.learn.scale.ScaledModel;
import org.polycbf.internal.learn.scale.SideRows;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.number.Rational;
import org.polycbf.internal.number.Vectors;
import org.polycbf.internal.problem.Definition;

/**
 * Writes ellipsoids as curved pieces in the user's units. The row is one less a sum of squares, in
 * the shortest decimals that a margin can pay for.
 */
final class EllipsoidPieces {
  /** The most that rounding may move the edge, as a share of the way to the centre. */
  private static final double COARSEST = 2e-4;

  private final Model model;
  private final ScaledModel scaled;
  private final CurvedPieces pieces;
  private final int n;

  EllipsoidPieces(Definition problem) {
    model = problem.model();
    scaled = new ScaledModel(model);
    pieces = new CurvedPieces(problem);
    n = model.stateCount();
  }

  /**
   * Returns the piece.
   *
   * @param walls the scaled rows of a free region that holds it
   */
  Barrier of(Ellipsoid set, List<double[]> walls, double margin) {
    RestPoint rest = set.rest();
    double error = Math.min(COARSEST, margin / (4 * fastest(set))) / Math.sqrt(n);
    double[][] columns = MatrixUtils.createRealIdentityMatrix(n).getData();
    Arrays.setAll(columns, i -> set.inBall(columns[i]));
    double[] centre = scaled.toUser(rest.state);
    double[] extents = new double[n];
    List<Expr> offsets = new ArrayList<>();
    for (int i = 0; i < n; i++) {
      extents[i] = Vectors.norm(set.axes()[i]) * half(i);
      offsets.add(
          plus(
              Expr.variable(i),
              rounded(-centre[i], error * half(i) / Vectors.norm(columns[i])),
              Expr.ONE));
    }
    Expr row = Expr.ONE;
    for (int k = 0; k < n; k++) {
      Expr sum = Expr.ZERO;
      for (int i = 0; i <= k; i++) {
        sum = plus(sum, rounded(columns[i][k] / half(i), error / extents[i]), offsets.get(i));
      }
      row = row.minus(sum.power(2));
    }
    List<Expr> law = new ArrayList<>();
    for (int j = 0; j < model.inputCount(); j++) {
      double unit = scaled.inputToUser(j, 1) - scaled.inputToUser(j, 0);
      double swing =
          Math.min(rest.input[j] - rest.plant.low()[j], rest.plant.high()[j] - rest.input[j]);
      Range range = model.inputs().get(j);
      Expr input =
          rest.isFree(j)
              ? plus(
                  Expr.ZERO,
                  rounded(scaled.inputToUser(j, rest.input[j]), error * unit * swing),
                  Expr.ONE)
              : (rest.input[j] > 0 ? range.high() : range.low()).expression();
      // The prover takes only a constant law where the filter's estimate may be wrong.
      for (int i = 0; i < n && rest.isFree(j) && Predictor.isExact(model); i++) {
        input =
            plus(
                input,
                rounded(set.gain()[j][i] * unit / half(i), error * unit * swing / extents[i]),
                offsets.get(i));
      }
      law.add(
          isClipped(rest.plant, range, input)
              ? Expr.of(
                  Op.MAX,
                  range.low().expression(),
                  Expr.of(Op.MIN, input, range.high().expression()))
              : input);
    }
    return pieces.of(hull(set, walls, centre, extents), List.of(row), law);
  }

  /**
   * A curved model's motion within a period is bounded over the whole hull, in whose corners the
   * law is far beyond the limits.
   */
  private boolean isClipped(Plant plant, Range range, Expr input) {
    return !plant.affine()
        && model.period().isPresent()
        && range.enclosure().isFinite()
        && !input.isConstant();
  }

  /**
   * Returns about the largest rate that the states or the law cause, as it is for the unit ball.
   */
  private double fastest(Ellipsoid set) {
    RealMatrix jacobian = set.rest().jacobian(0);
    RealMatrix drift =
        jacobian
            .getSubMatrix(0, n - 1, 0, n - 1)
            .multiply(MatrixUtils.createRealMatrix(set.axes()));
    double fastest = 0;
    for (int v = 0; v < n + model.inputCount(); v++) {
      double[] rate =
          v < n
              ? drift.getColumn(v)
              : Vectors.times(set.reach(set.gain()[v - n]), jacobian.getColumn(v));
      fastest = Math.max(fastest, Vectors.norm(set.inBall(rate)));
    }
    return fastest;
  }

  /** A snug box keeps the prover's bounds tight. The region's walls are kept where they cut it. */
  private List<List<BigDecimal>> hull(
      Ellipsoid set, List<double[]> walls, double[] centre, double[] extents) {
    List<List<BigDecimal>> rows = new ArrayList<>();
    double[] spans = new double[n];
    for (int side = 0; side < 2 * n; side++) {
      int i = side / 2;
      boolean high = side % 2 == 1;
      List<BigDecimal> row = new ArrayList<>(SideRows.of(model, i, high));
      BigDecimal snug =
          rounded((high ? centre[i] : -centre[i]) + 1.02 * extents[i], 0.01 * extents[i]);
      row.set(n, row.get(n).min(snug));
      rows.add(row);
      spans[i] = 1.03 * extents[i] / half(i);
    }
    List<double[]> cutting =
        walls.stream()
            .filter(
                wall ->
                    IntStream.range(0, n).filter(i -> wall[i] != 0).count() > 1
                        || wall[n] < (1 - 1e-9) * Vectors.norm(Arrays.copyOf(wall, n)))
            .filter(
                wall ->
                    Vectors.height(wall, set.rest().state)
                        < IntStream.range(0, n)
                            .mapToDouble(i -> Math.abs(wall[i]) * spans[i])
                            .sum())
            .toList();
    rows.addAll(scaled.barrier(cutting).rows());
    return rows;
  }

  private double half(int state) {
    return model.states().get(state).half();
  }

  private static Expr plus(Expr sum, BigDecimal factor, Expr term) {
    return factor.signum() == 0 ? sum : sum.plus(Expr.number(Rational.of(factor)).times(term));
  }

  private static BigDecimal rounded(double value, double error) {
    if (!Double.isFinite(value) || !(error > 0)) {
      throw new ArithmeticException("the ellipsoid is too thin to write");
    }
    int places = (int) Math.ceil(-Math.log10(2 * error));
    return new BigDecimal(value).setScale(places, RoundingMode.HALF_EVEN).stripTrailingZeros();
  }
}
