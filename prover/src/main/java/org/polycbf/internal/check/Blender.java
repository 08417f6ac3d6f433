package org.polycbf.internal.check;

/**
 * Suggests, for each instant of a period, the weights by which a step's maps add up to about M. Any
 * weights are sound; good ones leave a small error.
 */
@FunctionalInterface
public interface Blender {
  /**
   * Returns a weight per map for each instant. Matrices are given row after row, in scaled states.
   *
   * @param integrals M at each of the evenly spaced instants after zero, up to the period
   */
  double[][] weights(double[][] maps, double[][] integrals, double period);
}
