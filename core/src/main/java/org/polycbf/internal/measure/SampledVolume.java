package org.polycbf.internal.measure;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import org.hipparchus.random.SobolSequenceGenerator;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.number.Interval;

/**
 * The volume of a union with curved pieces: the sum of what each adds to those before it. Each has
 * its own {@link Covers cover}, which is sampled by shifted copies of Sobol's sequence until they
 * agree. An ellipsoid is its own cover, so it gets its closed form.
 */
public final class SampledVolume {
  private static final int COPIES = 16;
  private static final int FIRST_POINTS = 256;
  private static final int MOST_SAMPLES = 1 << 22;

  /** The standard error that is aimed for, as a share of the volume. */
  private static final double ERROR = 8e-4;

  /**
   * An error above this comes from a few heavy samples, and is likely to be larger than it seems.
   */
  private static final double POOR = 0.01;

  private SampledVolume() {}

  /** Past the deadline, it takes few samples. */
  public static Estimate of(Model model, List<Barrier> pieces, Deadline deadline) {
    Estimate covered = byCovers(model, pieces, deadline);
    if ((covered.volume() > 0 && covered.error() < POOR) || deadline.passed()) {
      return covered;
    }
    // No cover follows a thin, slanted hull in many states.
    Estimate walked = WalkedVolume.of(model, pieces, deadline);
    return walked.volume() > 0 && (covered.volume() == 0 || walked.error() < 3 * covered.error())
        ? walked
        : covered;
  }

  private static Estimate byCovers(Model model, List<Barrier> pieces, Deadline deadline) {
    List<CurvedSolid> solids = new ArrayList<>();
    List<Share> shares = new ArrayList<>();
    for (Barrier piece : pieces) {
      CurvedSolid solid = new CurvedSolid(model, piece, deadline);
      Covers.of(solid, deadline)
          .ifPresent(cover -> shares.add(new Share(solid, cover, List.copyOf(solids))));
      solids.add(solid);
    }
    long samples = shares.stream().mapToLong(share -> share.sample(FIRST_POINTS)).sum();
    while (true) {
      double volume = shares.stream().mapToDouble(Share::volume).sum();
      double error = Math.sqrt(shares.stream().mapToDouble(Share::variance).sum());
      boolean hopeless =
          samples >= MOST_SAMPLES / 16
              && error * Math.sqrt((double) samples / MOST_SAMPLES) > POOR * volume;
      if (error <= ERROR * volume || hopeless || samples >= MOST_SAMPLES || deadline.passed()) {
        double box =
            Covers.volume(model.states().stream().map(Range::enclosure).toArray(Interval[]::new));
        boolean exact = volume == 0 || (solids.size() == 1 && solids.get(0).isEllipsoid());
        return new Estimate(
            Math.min(volume, box), exact ? 0 : Math.max(error / volume, 1.0 / samples));
      }
      Share worst =
          shares.stream()
              .max(Comparator.comparingDouble(share -> share.variance() / share.points))
              .orElseThrow();
      samples += worst.sample(Math.min(worst.points, 1 << 13));
    }
  }

  /** What one piece adds. */
  private static final class Share {
    private final CurvedSolid solid;
    private final Interval[] box;
    private final Covers.Cover cover;
    private final List<CurvedSolid> earlier;
    private final SobolSequenceGenerator sequence;
    private final double[][] shifts = new double[COPIES][];
    private final double[] sums = new double[COPIES];
    private int points;

    Share(CurvedSolid solid, Covers.Cover cover, List<CurvedSolid> earlier) {
      this.solid = solid;
      this.cover = cover;
      this.earlier = earlier;
      box = solid.bounds().orElseThrow();
      sequence = new SobolSequenceGenerator(box.length + 1);
      SplittableRandom random = new SplittableRandom(earlier.size());
      Arrays.setAll(shifts, copy -> random.doubles(box.length + 1).toArray());
    }

    /** Adds points to every copy, and returns how many samples that took. */
    int sample(int more) {
      double[] unit = new double[box.length + 1];
      double[] state = new double[box.length];
      for (int k = 0; k < more; k++) {
        double[] point = sequence.nextVector();
        for (int copy = 0; copy < COPIES; copy++) {
          for (int i = 0; i < unit.length; i++) {
            double along = point[i] + shifts[copy][i];
            unit[i] = along < 1 ? along : along - 1;
          }
          double volume = cover.draw(unit, state);
          sums[copy] += isNew(state) ? volume : 0;
        }
      }
      points += more;
      return more * COPIES;
    }

    private boolean isNew(double[] state) {
      if (!Covers.within(box, state) || !solid.holds(state)) {
        return false;
      }
      for (CurvedSolid other : earlier) {
        if (other.holds(state)) {
          return false;
        }
      }
      return true;
    }

    double volume() {
      return Arrays.stream(sums).sum() / COPIES / points;
    }

    double variance() {
      double mean = volume();
      return Arrays.stream(sums).map(sum -> Math.pow(sum / points - mean, 2)).sum()
          / COPIES
          / (COPIES - 1);
    }
  }
}
