package org.polycbf.internal.learn.paper;

import java.util.List;
import org.polycbf.internal.number.Vectors;

/**
 * The visited states of one step.
 *
 * @param outer some of them, with the same hull
 * @param centre their mean
 * @param radius their root mean square distance from it, the unit of length
 */
record VisitedStates(List<double[]> states, List<double[]> outer, double[] centre, double radius) {
  static VisitedStates of(List<double[]> states, List<double[]> outer) {
    double[] centre = new double[states.get(0).length];
    for (double[] state : states) {
      centre = Vectors.plus(centre, 1.0 / states.size(), state);
    }
    double squares = 0;
    for (double[] state : states) {
      double[] way = Vectors.plus(state, -1, centre);
      squares += Vectors.dot(way, way);
    }
    return new VisitedStates(states, outer, centre, Math.sqrt(squares / states.size()));
  }

  /** Returns the paper's objective per sample and row: no height is negative, so it is linear. */
  double objective(List<double[]> rows) {
    double sum = 0;
    for (double[] row : rows) {
      sum += Vectors.height(row, centre);
    }
    return sum / rows.size() / radius;
  }
}
