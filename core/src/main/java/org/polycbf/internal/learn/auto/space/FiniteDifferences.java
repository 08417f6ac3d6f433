package org.polycbf.internal.learn.auto.space;

import java.util.function.UnaryOperator;
import org.polycbf.internal.number.Vectors;

/** Numerical derivatives. */
public final class FiniteDifferences {
  private FiniteDifferences() {}

  /** Differentiates along each axis, from one side where the other is undefined. */
  public static double[][] slopes(UnaryOperator<double[]> function, double[] at, double step) {
    double[][] slopes = new double[at.length][];
    for (int i = 0; i < at.length; i++) {
      double[] moved = at.clone();
      moved[i] = at[i] + step;
      double[] ahead = function.apply(moved);
      moved[i] = at[i] - step;
      double[] behind = function.apply(moved);
      boolean both = Vectors.isFinite(ahead) && Vectors.isFinite(behind);
      ahead = Vectors.isFinite(ahead) ? ahead : function.apply(at);
      behind = Vectors.isFinite(behind) ? behind : function.apply(at);
      slopes[i] = Vectors.times((both ? 0.5 : 1) / step, Vectors.plus(ahead, -1, behind));
    }
    return slopes;
  }
}
