package org.polycbf.internal.check;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.polycbf.internal.geometry.Halfspace;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.number.Rational;
import org.polycbf.internal.number.Surely;

/**
 * An input within the limits about which a cell's rows are written, and how far the limits let it
 * change. Not knowing g exactly costs margin in proportion to the change.
 */
public final class Reference {
  final Interval[] input;

  /** Changes that are surely within the limits. They hold zero. */
  private final double[] least;

  private final double[] most;

  /** A bound on the size of every change within the limits. */
  final double[] reach;

  private final List<Range> limits;

  /** Takes the input nearest to the wanted one, or to zero where that is not finite. */
  public Reference(List<Range> limits, double[] wanted) {
    this.limits = limits;
    int m = limits.size();
    double[] given = wanted.clone();
    input = new Interval[m];
    least = new double[m];
    most = new double[m];
    reach = new double[m];
    for (int j = 0; j < m; j++) {
      Interval low = limits.get(j).low().enclosure();
      Interval high = limits.get(j).high().enclosure();
      if (isPinned(j)) {
        input[j] = low;
      } else {
        double near = Double.isFinite(given[j]) ? given[j] : 0;
        input[j] = Interval.of(Math.max(low.high(), Math.min(high.low(), near)));
        least[j] = Math.min(0, low.minus(input[j]).high());
        most[j] = Math.max(0, high.minus(input[j]).low());
      }
      reach[j] = low.hull(high).minus(input[j]).magnitude();
    }
  }

  /** Returns the number of inputs. */
  public int size() {
    return input.length;
  }

  public Interval input(int j) {
    return input[j];
  }

  public double least(int j) {
    return least[j];
  }

  public double most(int j) {
    return most[j];
  }

  /** Tells whether a change is finite, and surely within the limits. */
  boolean allows(double[] change) {
    for (int j = 0; j < change.length; j++) {
      if (!Double.isFinite(change[j])
          || !Surely.atMost(least[j], change[j])
          || !Surely.atMost(change[j], most[j])) {
        return false;
      }
    }
    return true;
  }

  /**
   * Tells whether no double is surely within the limits, so that the lower one is the reference.
   */
  private boolean isPinned(int j) {
    return limits.get(j).low().enclosure().high() > limits.get(j).high().enclosure().low();
  }

  boolean isRational() {
    return IntStream.range(0, input.length).allMatch(this::isRational);
  }

  private boolean isRational(int j) {
    return !isPinned(j) || limits.get(j).low().isRational();
  }

  /** Returns the reference, which must be {@link #isRational}. */
  Rational exact(int j) {
    return isPinned(j) ? limits.get(j).low().below() : Rational.of(input[j].low());
  }

  /**
   * Returns rows that limit the variables {@code 2j} and {@code 2j + 1}: the rise and the fall of
   * input j.
   */
  List<Rational[]> exactLimits() {
    int size = 2 * input.length;
    List<Halfspace> rows = new ArrayList<>();
    for (int j = 0; j < input.length; j++) {
      Range range = limits.get(j);
      rows.add(Halfspace.above(size, 2 * j, Rational.ZERO));
      rows.add(Halfspace.above(size, 2 * j + 1, Rational.ZERO));
      if (range.high().isFinite()) {
        Rational rise = isRational(j) ? range.high().below().minus(exact(j)) : Rational.ZERO;
        rows.add(Halfspace.below(size, 2 * j, rise.max(Rational.ZERO)));
      }
      if (range.low().isFinite()) {
        Rational fall = isRational(j) ? exact(j).minus(range.low().above()) : Rational.ZERO;
        rows.add(Halfspace.below(size, 2 * j + 1, fall.max(Rational.ZERO)));
      }
    }
    return rows.stream().map(Halfspace::exact).toList();
  }
}
