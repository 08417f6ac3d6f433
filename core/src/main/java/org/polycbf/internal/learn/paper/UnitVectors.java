package org.polycbf.internal.learn.paper;

import java.util.Arrays;
import org.polycbf.internal.number.Vectors;

/** Vectors and rows of unit length. */
final class UnitVectors {
  private UnitVectors() {}

  /** Scales a row, which holds a normal and then an offset, so that its normal has unit length. */
  static double[] row(double[] row) {
    return Vectors.times(1 / Vectors.norm(Arrays.copyOf(row, row.length - 1)), row);
  }

  static double[] axis(int dimension, int axis) {
    double[] unit = new double[dimension];
    unit[axis] = 1;
    return unit;
  }
}
