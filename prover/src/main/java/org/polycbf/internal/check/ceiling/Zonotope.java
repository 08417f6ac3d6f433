package org.polycbf.internal.check.ceiling;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.number.Vectors;

/**
 * The states {@code centre + sum t_k generator_k + e}, for each {@code |t_k| <= 1} and each {@code
 * |e_i| <= error_i}. It is immutable.
 */
public final class Zonotope {
  /** Far more than the rounding of a sum of a few thousand products, as a share of their sizes. */
  static final double ROUNDING = 1e-12;

  /** With more, the rounding of a sum over them could exceed that. */
  static final int MOST_GENERATORS = 4000;

  private static final double UNDERFLOW = 1e-300;

  private final double[] centre;
  private final double[][] generators;
  private final double[] error;

  /** How far it reaches from the centre along each axis, at most. */
  private final double[] reach;

  private Zonotope(double[] centre, double[][] generators, double[] error) {
    this.centre = centre;
    this.generators = generators;
    this.error = error;
    reach = error.clone();
    for (int i = 0; i < reach.length; i++) {
      for (double[] generator : generators) {
        reach[i] += Math.abs(generator[i]);
      }
      reach[i] = up(reach[i]);
    }
  }

  /** Returns one that holds a box. */
  static Zonotope of(Interval[] box) {
    double[][] sides = new double[box.length][box.length];
    IntStream.range(0, box.length).forEach(i -> sides[i][i] = radius(box[i]));
    return new Zonotope(middles(box), sides, new double[box.length]);
  }

  private static double[] middles(Interval[] box) {
    double[] middles = new double[box.length];
    Arrays.setAll(middles, i -> box[i].middle());
    return middles;
  }

  private static double radius(Interval side) {
    return up(Math.max(side.high() - side.middle(), side.middle() - side.low()));
  }

  private static double up(double size) {
    return size * (1 + ROUNDING) + UNDERFLOW;
  }

  /**
   * Encloses {@code origin + map (x - centre) + sum t_k added_k} for each x in this. Each entry may
   * be anywhere in its interval, and may differ from one x to the next.
   */
  Zonotope mapped(Interval[] origin, Interval[][] map, List<Interval[]> added) {
    int n = centre.length;
    double[][] moved = new double[generators.length + added.size()][n];
    double[] doubt = new double[n];
    for (int i = 0; i < n; i++) {
      doubt[i] = radius(origin[i]);
      for (int j = 0; j < n; j++) {
        double entry = map[i][j].middle();
        doubt[i] +=
            Math.abs(entry) * (error[j] + ROUNDING * reach[j]) + radius(map[i][j]) * reach[j];
        for (int k = 0; k < generators.length; k++) {
          moved[k][i] += entry * generators[k][j];
        }
      }
      for (int k = 0; k < added.size(); k++) {
        moved[generators.length + k][i] = added.get(k)[i].middle();
        doubt[i] += radius(added.get(k)[i]);
      }
      doubt[i] = up(doubt[i]);
    }
    return new Zonotope(middles(origin), moved, doubt);
  }

  Zonotope shifted(int axis, Interval by) {
    Interval place = Interval.of(centre[axis]).plus(by);
    double[] moved = centre.clone();
    double[] doubt = error.clone();
    moved[axis] = place.middle();
    doubt[axis] = up(doubt[axis] + radius(place));
    return new Zonotope(moved, generators, doubt);
  }

  boolean isFinite() {
    return Vectors.isFinite(centre) && Vectors.isFinite(reach);
  }

  /** Returns a box around it. */
  Interval[] hull() {
    Interval[] box = new Interval[centre.length];
    Arrays.setAll(box, i -> Interval.of(centre[i]).plus(new Interval(-reach[i], reach[i])));
    return box;
  }

  /** Returns a number that {@code direction.x} does not exceed in it, or NaN. */
  double most(double[] direction) {
    double sum = 0;
    double size = 0;
    for (int i = 0; i < centre.length; i++) {
      sum += direction[i] * centre[i] + Math.abs(direction[i]) * error[i];
      size += Math.abs(direction[i]) * (Math.abs(centre[i]) + reach[i]);
    }
    for (double[] generator : generators) {
      sum += Math.abs(Vectors.dot(direction, generator));
    }
    return Double.isFinite(sum + size) ? sum + ROUNDING * size + UNDERFLOW : Double.NaN;
  }

  public double centre(int axis) {
    return centre[axis];
  }

  public double error(int axis) {
    return error[axis];
  }

  public int generatorCount() {
    return generators.length;
  }

  public double generator(int k, int axis) {
    return generators[k][axis];
  }
}
