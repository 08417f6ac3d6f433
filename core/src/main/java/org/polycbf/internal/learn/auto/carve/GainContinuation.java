package org.polycbf.internal.learn.auto.carve;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.ToIntFunction;
import org.polycbf.internal.geometry.Polytope;
import org.polycbf.internal.learn.auto.candidate.BestSoFar;
import org.polycbf.internal.learn.auto.candidate.Candidate;
import org.polycbf.internal.learn.auto.carve.Carver.End;
import org.polycbf.internal.learn.auto.setup.LearningTask;
import org.polycbf.internal.measure.Facets;
import org.polycbf.internal.measure.Volume;

/**
 * Carves a region with rising gains. A smaller gain gives a smaller set with fewer facets, which is
 * also valid for every larger gain. So there is an answer early, and the gain rises until the set
 * exceeds the budget. For an affine plant it then goes on with deeper cuts, which are fewer.
 */
public final class GainContinuation {
  private static final int HALVINGS = 4;

  /** A set with less than this share of its region has yet to meet most of the walls. */
  private static final double TINY = 0.05;

  private static final double[] OVERCUTS = {0, 0.02, 0.08};

  private final LearningTask task;
  private final Polytope region;
  private final BestSoFar bestSoFar;
  private final List<Polytope> settled = new ArrayList<>();
  private Optional<Candidate> best = Optional.empty();

  private int roughness;

  private GainContinuation(LearningTask task, Polytope region, BestSoFar bestSoFar) {
    this.task = task;
    this.region = region;
    this.bestSoFar = bestSoFar;
  }

  /** Offers each set that improves on the last, and tells whether it came near the full gain. */
  public static boolean run(LearningTask task, Polytope region, BestSoFar bestSoFar) {
    return new GainContinuation(task, region, bestSoFar).carveAll();
  }

  private boolean carveAll() {
    double gain = task.gain() / (1 << HALVINGS);
    End end = carve(gain);
    for (int down = 0; down < HALVINGS && end == End.TOO_LARGE && task.plant().affine(); down++) {
      gain /= 2;
      end = carve(gain);
      if (end != End.TOO_LARGE) {
        return false;
      }
    }
    while (end != End.TOO_LARGE && gain < task.gain() && !isWhole() && !isForGrowing(gain)) {
      gain *= 2;
      end = wouldOverflow() ? End.TOO_LARGE : carve(gain);
      while (end == End.TOO_LARGE && paysToCutDeeper() && roughness + 1 < OVERCUTS.length) {
        // Where no gain has settled yet, a slightly deeper cut hardly ever does.
        roughness =
            settled.isEmpty() && task.plant().isDisturbed() ? OVERCUTS.length - 1 : roughness + 1;
        end = carve(gain);
      }
    }
    if (end == End.TOO_LARGE && task.plant().affine() && best.isPresent()) {
      carve(gain / Math.sqrt(2));
    }
    // With more states a set for a half or a quarter of the gain is still far beyond what growing
    // reaches.
    return end == End.SETTLED
        || (task.plant().n() > 2
            && best.isPresent()
            && best.get().facets() > task.growthFacets()
            && gain >= task.gain() / 2);
  }

  /**
   * It does where facets run out before vertices. In a small budget or in more states, growing does
   * better.
   */
  private boolean paysToCutDeeper() {
    int n = task.plant().n();
    return task.plant().affine()
        && n > 2
        && n <= 4
        && task.budget().corners() > 20 * task.budget().facets();
  }

  /**
   * Tells whether twice the gain is not worth a try. In many states a set's size multiplies about
   * as much with each doubling as with the last.
   */
  private boolean wouldOverflow() {
    return task.plant().n() >= 4
        && !paysToCutDeeper()
        && settled.size() > 1
        && (nextSize(set -> set.corners().size()) > 0.9 * task.budget().corners()
            || nextSize(set -> Facets.touching(set).length) > 1.5 * task.budget().facets());
  }

  /** Returns zero where the size has been levelling off. */
  private double nextSize(ToIntFunction<Polytope> size) {
    double last = size.applyAsInt(settled.get(settled.size() - 1));
    double ratio = last / size.applyAsInt(settled.get(settled.size() - 2));
    return ratio > 2 ? ratio * last : 0;
  }

  /**
   * Tells whether a curved plant is better left to growing. While a set is tiny its facets at least
   * double with the gain, so they would run out below half of the full one.
   */
  private boolean isForGrowing(double gain) {
    return task.plant().n() == 4
        && !task.plant().affine()
        && best.filter(
                set ->
                    set.facets() * task.gain() / (2 * gain) > task.budget().facets()
                        && set.volume() < TINY * Volume.of(region))
            .isPresent();
  }

  private boolean isWhole() {
    return best.isPresent() && best.get().polytope().rows().size() == region.rows().size();
  }

  private End carve(double gain) {
    Carver carver =
        new Carver(
            task.plant().affine() ? task.exact() : task,
            gain,
            region,
            List.of(),
            OVERCUTS[roughness]);
    End end = carver.carve();

    if (end == End.SETTLED) {
      settled.add(carver.polytope());
      Candidate candidate = Candidate.of(carver.polytope(), task.allowed().starts());
      if (candidate.beats(best)) {
        if (!bestSoFar.offer(candidate)) {
          return End.EMPTY;
        }
        best = Optional.of(candidate);
      }
    }
    return end;
  }
}
