package org.polycbf.internal.expr;

import java.util.Arrays;
import org.polycbf.internal.number.Interval;

/**
 * An enclosure of a function over a box: at each x there, its value lies both in {@code slopes.(x -
 * middle) + rest} and in {@code range}. The slopes are exact; all rounding goes to the rest. See
 * {@link Linearizer}.
 */
public final class AffineForm {
  private final Interval[] box;
  private final double[] slopes;
  private final Interval rest;
  private final Interval range;

  private AffineForm(Interval[] box, double[] slopes, Interval rest, Interval range) {
    this.box = box;
    this.slopes = slopes;
    this.rest = rest;
    this.range = range;
  }

  /** Encloses a function of which only the range is known. */
  static AffineForm constant(Interval[] box, Interval range) {
    return new AffineForm(box, new double[box.length], range, range);
  }

  public static AffineForm variable(Interval[] box, int axis) {
    double[] slopes = new double[box.length];
    slopes[axis] = 1;
    return new AffineForm(box, slopes, Interval.of(box[axis].middle()), box[axis]);
  }

  /** Encloses {@code sum weights_k terms_k + shift}, for any weights and shift in the intervals. */
  public static AffineForm combine(Interval[] weights, AffineForm[] terms, Interval shift) {
    Interval[] box = terms[0].box;
    Interval[] sums = new Interval[box.length];
    Arrays.fill(sums, Interval.ZERO);
    Interval rest = shift;
    Interval range = shift;
    for (int k = 0; k < terms.length; k++) {
      if (weights[k].isZero() && terms[k].isFinite()) {
        continue;
      }
      rest = rest.plus(weights[k].times(terms[k].rest));
      range = range.plus(weights[k].times(terms[k].range));
      for (int i = 0; i < box.length; i++) {
        if (terms[k].slopes[i] != 0) {
          sums[i] = sums[i].plus(weights[k].times(terms[k].slopes[i]));
        }
      }
    }
    double[] slopes = new double[box.length];
    Interval linear = Interval.ZERO;
    for (int i = 0; i < box.length; i++) {
      if (!sums[i].isZero()) {
        Interval offset = box[i].minus(Interval.of(box[i].middle()));
        slopes[i] = sums[i].middle();
        rest = rest.plus(sums[i].minus(Interval.of(slopes[i])).times(offset));
        linear = linear.plus(offset.times(slopes[i]));
      }
    }
    return rest.isFinite() && linear.isFinite()
        ? new AffineForm(box, slopes, rest, range.intersect(linear.plus(rest)))
        : constant(box, range);
  }

  /** Encloses {@code weight * this + shift}. */
  public AffineForm scale(Interval weight, Interval shift) {
    return combine(new Interval[] {weight}, new AffineForm[] {this}, shift);
  }

  /** Encloses {@code weight * this + otherWeight * other + shift}. */
  public AffineForm blend(double weight, AffineForm other, double otherWeight, Interval shift) {
    return combine(
        new Interval[] {Interval.of(weight), Interval.of(otherWeight)},
        new AffineForm[] {this, other},
        shift);
  }

  /** Adds the knowledge that the function also lies in this range. */
  public AffineForm within(Interval known) {
    return new AffineForm(box, slopes, rest, range.intersect(known));
  }

  /** Tells whether this shows the function to be defined and bounded on the box. */
  public boolean isFinite() {
    return rest.isFinite() && range.isFinite();
  }

  public Interval range() {
    return range;
  }

  /** Returns about how far apart the two affine bounds lie. */
  public double looseness() {
    return rest.width();
  }

  /** Returns the row {@code a, b} of a lower bound {@code a.x + b}. It needs {@link #isFinite}. */
  public double[] lowerBound() {
    Interval constant = rest;
    for (int i = 0; i < box.length; i++) {
      constant = constant.minus(Interval.of(box[i].middle()).times(slopes[i]));
    }
    double[] row = Arrays.copyOf(slopes, box.length + 1);
    row[box.length] = constant.low();
    return row;
  }

  Interval[] box() {
    return box;
  }
}
