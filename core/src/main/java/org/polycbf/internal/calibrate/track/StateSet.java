package org.polycbf.internal.calibrate.track;

import java.util.Arrays;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Range;

/**
 * Holds every state that the model and the readings so far allow: a box about a reference, and an
 * ellipsoid. The box is exact for a drift along one state, and the ellipsoid follows rotations.
 */
final class StateSet {
  /** What each step adds for its own rounding, in half-widths of the state box. */
  private static final double FLOOR = 1e-10;

  /** Covers the error of Simpson's rule in what a disturbance can do. */
  private static final double QUADRATURE = 1.001;

  private final int n;
  private final int firstDisturbance;
  private final double[] half;
  private final Ellipsoid ellipsoid;
  private final double[][][] effects;
  private final double[] linear;
  private final double[] doubt;
  private final double[] midway;
  private final double[] extra;
  private final double[] perUnit;

  /** The reference state, the inputs and the disturbances. */
  final double[] centre;

  /** How far each of those may be from its centre. */
  final double[] radius;

  StateSet(Model model) {
    n = model.stateCount();
    firstDisturbance = n + model.inputCount();
    half = model.states().stream().mapToDouble(Range::half).toArray();
    ellipsoid = new Ellipsoid(n);
    effects = new double[model.disturbances().size()][3][n];
    centre = new double[firstDisturbance + effects.length];
    radius = new double[centre.length];
    linear = new double[n];
    doubt = new double[n];
    midway = new double[n];
    extra = new double[n];
    perUnit = new double[n];
  }

  /** Makes it the box that {@link #centre} and {@link #radius} now give. */
  void begin() {
    ellipsoid.surround(radius);
  }

  /**
   * Grows it through a step that the reference has taken. The offset from that obeys the middle of
   * the slopes, to within their radii.
   *
   * @param error per state, the most by which the reference is off, beside what the rates say
   * @param flows whether the offset changes during the step, and so feeds back on itself
   */
  void spread(Rates rates, Transition step, double seconds, double[] error, boolean flows) {
    Matrices.stretch(step.whole, radius, linear);
    for (int k = 0; k < effects.length; k++) {
      disturb(rates, step, seconds * QUADRATURE * radius[firstDisturbance + k], k);
    }
    Arrays.fill(extra, 0);
    boolean again = true;
    for (int round = 0; round < 3 && again; round++) {
      again = bound(rates, flows) && flows;
      Matrices.stretch(step.halfway, doubt, midway);
      Matrices.stretch(step.halfway, midway, extra);
      for (int i = 0; i < n; i++) {
        extra[i] = seconds * QUADRATURE * (doubt[i] + 4 * midway[i] + extra[i]) * (1.0 / 6);
      }
    }
    for (int i = 0; i < n; i++) {
      extra[i] += error[i] + FLOOR * half[i];
      radius[i] = linear[i] + extra[i];
      perUnit[i] = 1 / radius[i];
    }
    ellipsoid.beginSum(step.whole, perUnit);
    for (double[][] effect : effects) {
      ellipsoid.addSignal(effect[0], effect[1], effect[2], perUnit);
    }
    ellipsoid.endSum(extra, perUnit);
  }

  private void disturb(Rates rates, Transition step, double size, int k) {
    double[][] effect = effects[k];
    for (int i = 0; i < n; i++) {
      effect[0][i] = size * rates.slopes(i)[firstDisturbance + k];
    }
    Matrices.apply(step.halfway, effect[0], effect[1]);
    Matrices.apply(step.halfway, effect[1], effect[2]);
    for (int i = 0; i < n; i++) {
      double ends = Math.abs(effect[0][i] + effect[2][i]);
      double middle = Math.abs(effect[1][i]);
      // Simpson's rule would fall short at the kink where an effect changes sign.
      linear[i] +=
          effect[0][i] * effect[2][i] >= 0
              ? (ends + 4 * middle) * (1.0 / 6)
              : (Math.abs(effect[0][i] - effect[2][i]) + 2 * middle) / 4;
    }
  }

  /** Bounds what the linear part leaves out of each rate, and tells if the offset is in that. */
  private boolean bound(Rates rates, boolean flows) {
    boolean curved = false;
    for (int i = 0; i < n; i++) {
      double[] slopes = rates.slopes(i);
      double[] radii = rates.slopeRadii(i);
      double sum = rates.spread(i);
      for (int v = 0; v < n; v++) {
        if (radii[v] != 0) {
          curved = true;
          sum += radii[v] * (flows ? Math.max(radius[v], linear[v] + extra[v]) : radius[v]);
        }
      }
      for (int v = n; v < radius.length; v++) {
        sum += (radii[v] + (v < firstDisturbance ? Math.abs(slopes[v]) : 0)) * radius[v];
      }
      doubt[i] = sum;
    }
    return curved;
  }

  /** Returns the least offset of a state from the reference. */
  double low(int i) {
    return Math.max(-radius[i], ellipsoid.centre(i) - ellipsoid.radius(i));
  }

  double high(int i) {
    return Math.min(radius[i], ellipsoid.centre(i) + ellipsoid.radius(i));
  }

  /** Keeps the part in which a state's offset is in a range, and tells whether there is one. */
  boolean keep(int i, double from, double to) {
    double low = Math.max(from, low(i));
    double high = Math.min(to, high(i));
    if (!(low <= high)) {
      return false;
    }
    double middle = (low + high) / 2;
    centre[i] += middle;
    radius[i] = (high - low) / 2 + FLOOR * half[i];
    ellipsoid.shift(i, -middle);
    return ellipsoid.cut(i, -radius[i], radius[i]);
  }

  boolean isFinite() {
    double sum = 0;
    for (int i = 0; i < n; i++) {
      sum += centre[i] + radius[i] + ellipsoid.radius(i);
    }
    return Double.isFinite(sum);
  }
}
