package org.polycbf.internal.measure;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.hipparchus.special.Erf;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.number.Vectors;

/** Finds a way to draw states that reaches all of a piece, and often falls in it. */
final class Covers {
  /** A way to draw states. It is for one thread. */
  interface Cover {
    /**
     * Turns a point of the unit cube, which has one more axis than there are states, into a state.
     *
     * @return the volume that the state stands for, which is one over the density there
     */
    double draw(double[] unit, double[] state);
  }

  private static final int PILOT = 2048;

  /** With so many of the pilot's states inside, a cover is not worth improving. */
  private static final int GOOD = PILOT / 8;

  /** With so many, it is better than a bell, which could miss a part that lies far off. */
  private static final int FAIR = PILOT / 32;

  private static final int MOST_CELLS = 4096;
  private static final int MOST_FITS = 80;

  private Covers() {}

  /** Returns nothing for a piece that is surely empty. */
  static Optional<Cover> of(CurvedSolid solid, Deadline deadline) {
    return solid.bounds().map(box -> best(solid, box, deadline));
  }

  private static Cover best(CurvedSolid solid, Interval[] box, Deadline deadline) {
    Cover first =
        solid
            .ellipsoid()
            .filter(round -> round.volume() < volume(box))
            .map(Covers::evenly)
            .orElseGet(() -> evenly(List.<Interval[]>of(box)));
    int hits = pilot(first, solid).size();
    if (hits >= GOOD) {
      return first;
    }
    Cover cells = evenly(cells(solid, box, deadline));
    int more = pilot(cells, solid).size();
    Cover even = more > hits ? cells : first;
    hits = Math.max(hits, more);
    if (hits >= FAIR) {
      return even;
    }
    Cover bell = fitted(even, solid, deadline);
    return pilot(bell, solid).size() > 4 * hits ? bell : even;
  }

  static double volume(Interval[] box) {
    return Stream.of(box).mapToDouble(Interval::width).reduce(1, (a, b) -> a * b);
  }

  /** Returns those of some seeded draws that fall in the piece. */
  static List<double[]> pilot(Cover cover, CurvedSolid solid) {
    return draws(cover, solid, 0).filter(solid::holds).toList();
  }

  private static Stream<double[]> draws(Cover cover, CurvedSolid solid, int seed) {
    Interval[] box = solid.bounds().orElseThrow();
    SplittableRandom random = new SplittableRandom(seed);
    List<double[]> states = new ArrayList<>();
    for (int k = 0; k < PILOT; k++) {
      double[] state = new double[box.length];
      cover.draw(random.doubles(box.length + 1).toArray(), state);
      states.add(state);
    }
    return states.stream().filter(state -> within(box, state));
  }

  static boolean within(Interval[] box, double[] state) {
    for (int i = 0; i < box.length; i++) {
      if (!(box[i].low() <= state[i] && state[i] <= box[i].high())) {
        return false;
      }
    }
    return true;
  }

  /** Halves all cells along one axis after another, and drops those that miss the piece. */
  private static List<Interval[]> cells(CurvedSolid solid, Interval[] box, Deadline deadline) {
    List<Interval[]> cells = List.<Interval[]>of(box);
    for (int k = 0; k < 30 * box.length && cells.size() < MOST_CELLS && !deadline.passed(); k++) {
      int axis = k % box.length;
      List<Interval[]> halves = cells.stream().flatMap(cell -> solid.halves(cell, axis)).toList();
      cells = halves.isEmpty() ? cells : halves;
    }
    return cells;
  }

  /** Moves a bell toward the deepest of its own draws, until many are inside (cross-entropy). */
  private static Cover fitted(Cover start, CurvedSolid solid, Deadline deadline) {
    Cover cover = start;
    int settled = 0;
    for (int k = 1; k <= MOST_FITS && settled < 6 && !deadline.passed(); k++) {
      List<double[]> states = draws(cover, solid, k).toList();
      if (states.size() < GOOD) {
        break;
      }
      List<double[]> best = states.stream().filter(solid::holds).toList();
      if (best.size() >= GOOD) {
        settled++;
      } else {
        best = deepest(states, solid);
      }
      cover = bell(Ellipsoid.fitted(best));
    }
    return cover;
  }

  private static List<double[]> deepest(List<double[]> states, CurvedSolid solid) {
    double[] units = new double[solid.heights(states.get(0)).length];
    for (double[] state : states) {
      double[] heights = solid.heights(state);
      Arrays.setAll(
          units, r -> units[r] + (Double.isFinite(heights[r]) ? Math.abs(heights[r]) : 0));
    }
    return states.stream()
        .map(state -> Map.entry(state, -solid.depth(state, units)))
        .sorted(Map.Entry.comparingByValue())
        .limit(GOOD)
        .map(Map.Entry::getKey)
        .toList();
  }

  /** Takes cells of one size. */
  private static Cover evenly(List<Interval[]> cells) {
    double volume = cells.size() * volume(cells.get(0));
    return (unit, state) -> {
      Interval[] cell = cells.get((int) (unit[state.length] * cells.size()));
      for (int i = 0; i < state.length; i++) {
        state[i] = cell[i].low() + unit[i] * cell[i].width();
      }
      return volume;
    };
  }

  private static Cover evenly(Ellipsoid round) {
    double volume = round.volume();
    double[] z = new double[round.centre().length];
    return (unit, state) -> {
      normal(unit, z);
      round.place(Math.pow(unit[z.length], 1.0 / z.length) / Vectors.norm(z), z, state);
      return volume;
    };
  }

  /** A normal distribution that is a little wider than the points it was fitted to. */
  private static Cover bell(Ellipsoid spread) {
    double[] z = new double[spread.centre().length];
    double wider = 1 + 1.0 / (z.length + 4);
    double volume = spread.stretch() * Math.pow(wider * Math.sqrt(2 * Math.PI), z.length);
    return (unit, state) -> {
      normal(unit, z);
      spread.place(wider, z, state);
      return volume * Math.exp(Vectors.dot(z, z) / 2);
    };
  }

  private static void normal(double[] unit, double[] z) {
    Arrays.setAll(z, i -> Math.sqrt(2) * Erf.erfInv((2 * unit[i] - 1) * (1 - 1e-15)));
  }
}
