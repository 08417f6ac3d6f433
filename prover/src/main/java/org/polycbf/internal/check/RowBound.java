package org.polycbf.internal.check;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.polycbf.internal.expr.AffineForm;
import org.polycbf.internal.geometry.Halfspace;
import org.polycbf.internal.geometry.Polytope;
import org.polycbf.internal.geometry.Vertex;
import org.polycbf.internal.model.Alpha;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.number.Rational;
import org.polycbf.internal.number.Surely;

/**
 * A lower bound on one row of the condition over one cell, in the state x and the change c of the
 * input from the reference:
 *
 * <pre>  plane(x) + sum_j min(gains_j.low c_j, gains_j.high c_j)</pre>
 *
 * <p>It is concave in x and c together. So if each vertex has a change that makes every row's bound
 * not negative, each state in the cell has one too: the same blend of those changes.
 */
public final class RowBound {
  private final int index;
  private final Condition.Row row;
  private final Halfspace plane;
  private final Interval[] gains;
  private final Interval heights;
  private final double alphaLoss;
  private final double weight;

  /** Bounds a row, given {@link Condition#enclose} of a box that holds the cell. */
  RowBound(Condition condition, int index, Polytope cell, Interval[] box, List<AffineForm> terms) {
    this.index = index;
    row = condition.rows().get(index);
    int n = box.length;
    Interval[] slopes = Rational.enclose(row.height().exact());
    AffineForm[] states = new AffineForm[n];
    Arrays.setAll(states, i -> AffineForm.variable(box, i));
    AffineForm height = AffineForm.combine(slopes, states, slopes[n]);
    AffineForm relief;
    if (row.isLimit()) {
      relief = height;
    } else if (condition.alpha() instanceof Alpha.Gain gain) {
      relief = height.scale(gain.gain().enclosure(), Interval.ZERO);
    } else {
      height = height.within(range(row.height(), cell));
      relief = condition.relief(height);
    }
    AffineForm sum = condition.weigh(row, terms, 0).blend(1, relief, 1, Interval.ZERO);
    gains = new Interval[condition.model().inputCount()];
    Arrays.setAll(gains, j -> condition.weigh(row, terms, 1 + j).range());
    double[] lower = sum.lowerBound();
    if (!sum.isFinite()) {
      Arrays.fill(lower, Double.NaN);
    }
    plane = Halfspace.of(lower);
    heights = height.range();
    alphaLoss = relief.looseness();
    double size = sum.range().magnitude();
    weight = size > 1e-200 ? 1 / size : 1;
  }

  int index() {
    return index;
  }

  Halfspace plane() {
    return plane;
  }

  public Condition.Row row() {
    return row;
  }

  /** Encloses the row's slope in an input. */
  public Interval gain(int input) {
    return gains[input];
  }

  /** Returns the range of h on the cell, where alpha is not a gain. */
  public Interval heights() {
    return heights;
  }

  /** Returns how loosely alpha is enclosed, to guide a search. */
  public double alphaLoss() {
    return alphaLoss;
  }

  /** Returns a factor that brings the row to about unit size, to guide a search. */
  public double weight() {
    return weight;
  }

  /** Encloses a row's height on a cell of the piece. */
  static Interval range(Halfspace height, Polytope cell) {
    double size = cell.size(height);
    double low = Double.POSITIVE_INFINITY;
    double high = 0;
    for (Vertex corner : cell.corners()) {
      double value = corner.height(height);
      low = Math.min(low, value - corner.doubt(size));
      high = Math.max(high, value + corner.doubt(size));
    }
    // A row beyond the doubles gives NaN.
    return Surely.atMost(low, high)
        ? new Interval(Math.max(0, low), high)
        : new Interval(0, Double.POSITIVE_INFINITY);
  }

  /** Bounds how much any change within the limits can lower the row. */
  double swing(Reference reference) {
    Interval sum = Interval.ZERO;
    for (int j = 0; j < gains.length; j++) {
      sum = sum.plus(new Interval(0, reference.reach[j]).times(gains[j].magnitude()));
    }
    return sum.high();
  }

  /** Tells whether every input within the limits is shown to meet the row on the whole cell. */
  boolean isMetByEveryInput(Polytope cell, Reference reference) {
    double size = cell.size(plane);
    double swing = swing(reference);
    for (Vertex corner : cell.corners()) {
      if (!Surely.less(swing, corner.height(plane) - corner.doubt(size))) {
        return false;
      }
    }
    return true;
  }

  boolean isFinite() {
    return Arrays.stream(plane.row()).allMatch(Double::isFinite)
        && Arrays.stream(gains).allMatch(Interval::isFinite);
  }

  /**
   * Returns the bound at an exact state, as slopes in the rise and the fall of each input and then
   * a constant. A row that is affine with rational coefficients stands for itself, with no loss.
   */
  Rational[] exactAt(Rational[] state, Condition condition, Reference reference) {
    int n = state.length;
    int m = gains.length;
    Rational[] result = new Rational[2 * m + 1];
    Optional<Rational[]> affine = condition.exact(row);
    if (affine.isPresent() && reference.isRational()) {
      Rational[] point = Arrays.copyOf(state, n + m);
      for (int j = 0; j < m; j++) {
        point[n + j] = reference.exact(j);
        result[2 * j] = affine.get()[n + j];
        result[2 * j + 1] = affine.get()[n + j].negate();
      }
      result[2 * m] = Halfspace.height(affine.get(), point);
      return result;
    }
    for (int j = 0; j < m; j++) {
      result[2 * j] = Rational.of(gains[j].low());
      result[2 * j + 1] = Rational.of(-gains[j].high());
    }
    result[2 * m] = plane.height(state);
    return result;
  }
}
