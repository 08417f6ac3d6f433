package org.polycbf.internal.learn.auto.grow;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import org.hipparchus.exception.MathRuntimeException;
import org.hipparchus.linear.EigenDecompositionNonSymmetric;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.polycbf.internal.geometry.Polytope;
import org.polycbf.internal.learn.auto.condition.EulerCondition;
import org.polycbf.internal.learn.auto.plant.Equilibria.Equilibrium;
import org.polycbf.internal.learn.auto.plant.Plant;
import org.polycbf.internal.learn.auto.setup.LearningTask;
import org.polycbf.internal.learn.auto.space.FiniteDifferences;
import org.polycbf.internal.learn.auto.space.MinimumSearch;
import org.polycbf.internal.learn.auto.space.Polytopes;
import org.polycbf.internal.number.Vectors;

/**
 * Small sets to grow from. Under a stabilising feedback each real mode stays in a slab, and each
 * oscillating one in a polygon with enough sides for its damping.
 */
public final class SeedSets {
  private static final int MOST_SIDES = 24;

  private SeedSets() {}

  /**
   * Returns a set about an equilibrium, unless its linearisation cannot be stabilised.
   *
   * @param inputWeight the regulator's weight on the inputs; different ones give different shapes
   */
  public static Optional<Polytope> about(
      LearningTask task, Equilibrium equilibrium, double inputWeight) {
    try {
      return scale(task, equilibrium, modes(task, equilibrium, inputWeight));
    } catch (MathRuntimeException | ArrayIndexOutOfBoundsException singular) {
      // Hipparchus throws the second when it cannot tell whether an eigenvalue is real.
      return Optional.empty();
    }
  }

  /** Returns normals that bound, at height one, about as large a set as the limits allow. */
  private static List<double[]> modes(
      LearningTask task, Equilibrium equilibrium, double inputWeight) {
    Plant plant = task.plant();
    int n = plant.n();
    // One idle input stands in where there is none.
    int m = Math.max(1, plant.m());
    RealMatrix a = MatrixUtils.createRealIdentityMatrix(n);
    RealMatrix b = MatrixUtils.createRealMatrix(n, m);
    double[][] slopes =
        FiniteDifferences.slopes(
            z -> plant.meanRate(z, equilibrium.input()), equilibrium.state(), 1e-6);
    double[][] pushes =
        FiniteDifferences.slopes(
            v -> plant.meanRate(equilibrium.state(), v), equilibrium.input(), 1e-3);
    for (int i = 0; i < n; i++) {
      for (int k = 0; k < n; k++) {
        a.addToEntry(i, k, slopes[k][i] / task.gain());
      }
      for (int j = 0; j < plant.m(); j++) {
        double spare =
            Math.min(
                plant.high()[j] - equilibrium.input()[j], equilibrium.input()[j] - plant.low()[j]);
        b.setEntry(i, j, pushes[j][i] * spare / task.gain());
      }
    }
    RealMatrix feedback = regulator(a, b, inputWeight);
    RealMatrix closed =
        a.subtract(b.multiply(feedback)).subtract(MatrixUtils.createRealIdentityMatrix(n));
    double speed = closed.getFrobeniusNorm() + 1e-100;
    closed = closed.scalarMultiply(1 / speed);
    // A nudge parts repeated eigenvalues, which may lack eigenvectors.
    SplittableRandom random = new SplittableRandom(0);
    for (int i = 0; i < n; i++) {
      closed.addToEntry(
          i, i, -random.nextDouble() * (1e-2 * Math.abs(closed.getEntry(i, i)) + 1e-6));
    }
    EigenDecompositionNonSymmetric eigen = new EigenDecompositionNonSymmetric(closed);
    RealMatrix vectors = eigen.getV();
    RealMatrix coordinates = MatrixUtils.inverse(vectors);
    List<double[]> normals = new ArrayList<>();
    for (int k = 0; k < n; k++) {
      double real = 1 + speed * eigen.getEigenvalue(k).getReal();
      double turn = speed * Math.abs(eigen.getEigenvalue(k).getImaginary());
      int last = turn > 0 ? k + 1 : k;
      RealMatrix mode = vectors.getSubMatrix(0, n - 1, k, last);
      double size =
          n * Math.max(mode.getFrobeniusNorm(), feedback.multiply(mode).getFrobeniusNorm());
      double pairs = Math.ceil(Math.PI / 2 / Math.atan2(1 - real, turn) + 0.2);
      int sides = turn > 0 ? (int) Math.max(4, Math.min(MOST_SIDES, 2 * pairs)) : 2;
      for (int side = 0; side < sides; side++) {
        double angle = 2 * Math.PI * side / sides;
        double[] normal = Vectors.times(size * Math.cos(angle), coordinates.getRow(k));
        normals.add(
            Vectors.plus(normal, turn > 0 ? size * Math.sin(angle) : 0, coordinates.getRow(last)));
      }
      k = last;
    }
    return normals;
  }

  /** Returns the gain of the discrete linear-quadratic regulator, by the doubling algorithm. */
  private static RealMatrix regulator(RealMatrix a, RealMatrix b, double inputWeight) {
    RealMatrix identity = MatrixUtils.createRealIdentityMatrix(a.getRowDimension());
    // A slight discount keeps the cost finite for a mode that neither decays nor can be moved.
    RealMatrix power = a.scalarMultiply(1 - 1e-7);
    RealMatrix reach = b.multiplyTransposed(b).scalarMultiply(1 / inputWeight);
    RealMatrix cost = identity;
    for (int k = 0; k < 30 && power.getFrobeniusNorm() > 1e-6; k++) {
      RealMatrix inverse = MatrixUtils.inverse(identity.add(reach.multiply(cost)));
      RealMatrix ahead = power.multiply(inverse);
      reach = reach.add(ahead.multiply(reach).multiplyTransposed(power));
      cost = cost.add(power.transposeMultiply(cost).multiply(inverse).multiply(power));
      power = ahead.multiply(power);
    }
    RealMatrix weight =
        MatrixUtils.createRealIdentityMatrix(b.getColumnDimension()).scalarMultiply(inputWeight);
    return MatrixUtils.inverse(weight.add(b.transposeMultiply(cost).multiply(b)))
        .multiply(b.transposeMultiply(cost).multiply(a));
  }

  /** Returns the largest size that is allowed and invariant, or else the nearest to invariant. */
  private static Optional<Polytope> scale(
      LearningTask task, Equilibrium equilibrium, List<double[]> normals) {
    if (!normals.stream().allMatch(Vectors::isFinite)) {
      return Optional.empty();
    }
    Optional<Polytope> best = Optional.empty();
    double deepest = Double.NEGATIVE_INFINITY;
    for (double size = 4; size > 1e-3 && deepest < 0; size /= 2) {
      double scale = size;
      List<double[]> rows =
          normals.stream()
              .map(normal -> Vectors.row(Vectors.times(1 / scale, normal), equilibrium.state(), 1))
              .toList();
      Polytope polytope = Polytopes.cut(task.allowed().outer(), rows);
      if (polytope.isEmpty() || !AllowedSetCheck.throughout(task.allowed(), polytope)) {
        continue;
      }
      EulerCondition condition =
          new EulerCondition(
              task.plant(), task.gain(), Polytopes.rows(polytope), task.rowMargins(polytope));
      double depth =
          new MinimumSearch(polytope, condition)
              .lowPoints(1, List.of()).stream()
                  .mapToDouble(MinimumSearch.LowPoint::value)
                  .min()
                  .orElse(0);
      // Shrinking is worth it only while it helps.
      if (depth > 0.7 * deepest) {
        deepest = depth;
        best = Optional.of(polytope);
      }
    }
    return best;
  }

  /** Returns the rows of a simplex of about a polytope's shape, and small enough to lie in it. */
  public static List<double[]> simplex(Polytope polytope) {
    int n = polytope.dimension();
    EllipsoidFrame frame = new EllipsoidFrame(polytope);
    List<double[]> rows = new ArrayList<>();
    double[] last = new double[n];
    for (int i = 0; i < n; i++) {
      double[] normal = new double[n];
      normal[i] = 1;
      last[i] = -1;
      rows.add(frame.row(normal, frame.centre, 0.3 / n));
    }
    rows.add(frame.row(last, frame.centre, 0.3 / n));
    return rows;
  }
}
