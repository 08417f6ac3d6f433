package org.polycbf.internal.model;

import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import org.polycbf.internal.geometry.BoxTree;

/**
 * What a sensor file forbids, as boxes in a frame of its own: points, or cells of a grid. A state
 * is allowed if its position there is free, and at least the radius from every box.
 *
 * <p>The numbers are doubles, each within a few ulps of what the file means, relative to the
 * largest coordinate. The prover keeps far more than that in hand.
 *
 * @param axes the states that make up the position, in the frame's order
 * @param origin where the frame's zero is, in those states
 * @param yaw how far the frame is turned anticlockwise about its origin, in its first two axes
 * @param boxes every point; or every cell that is not free and shares a side with one that is,
 *     those just beyond the grid's edge included
 * @param free whether a position in the frame lies in a free cell; always true for points
 * @param confirms whether a position in the frame that these boxes forbid is surely forbidden by
 *     the file too; always true unless the cells only approximate it, from the safe side
 */
public record Sensed(
    int[] axes,
    double[] origin,
    double yaw,
    double radius,
    BoxTree boxes,
    Predicate<double[]> free,
    Predicate<double[]> confirms) {

  /** What {@link #confirms} is where the boxes are just what the file means. */
  public static final Predicate<double[]> EXACT = position -> true;

  public Sensed {
    axes = axes.clone();
    origin = origin.clone();
  }

  @Override
  public int[] axes() {
    return axes.clone();
  }

  @Override
  public double[] origin() {
    return origin.clone();
  }

  /**
   * Returns, per axis of the frame, a length far beyond all rounding in the position of a vertex in
   * the state box: ten times what a vertex may be off by.
   */
  public double[] tolerances(List<Range> states) {
    double[] tolerances = new double[axes.length];
    Arrays.setAll(
        tolerances,
        i -> 2e-9 * (states.get(axes[i]).enclosure().magnitude() + Math.abs(origin[i])));
    if (yaw != 0) {
      Arrays.fill(tolerances, 0, 2, (tolerances[0] + tolerances[1]) * (1 + 1e-3 * Math.abs(yaw)));
    }
    return tolerances;
  }

  /** Returns the position of a state in the frame. */
  public double[] position(double[] state) {
    double[] offset = new double[axes.length];
    Arrays.setAll(offset, i -> state[axes[i]] - origin[i]);
    return turn(offset, -yaw);
  }

  /** Returns a direction in the frame as one in the states that make up the position. */
  public double[] toAxes(double[] direction) {
    return turn(direction.clone(), yaw);
  }

  private static double[] turn(double[] vector, double angle) {
    if (angle != 0) {
      double x = vector[0];
      vector[0] = Math.cos(angle) * x - Math.sin(angle) * vector[1];
      vector[1] = Math.sin(angle) * x + Math.cos(angle) * vector[1];
    }
    return vector;
  }

  /** Tells whether all that the boxes forbid is forbidden by the file too. */
  public boolean exact() {
    return confirms.equals(EXACT);
  }

  /** Tells whether the boxes are cells. The free cells then lie within their bounds. */
  public boolean isGrid() {
    return boxes.half()[0] > 0;
  }
}
