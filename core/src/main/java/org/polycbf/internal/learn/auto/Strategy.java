package org.polycbf.internal.learn.auto;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ForkJoinTask;
import org.polycbf.internal.geometry.Polytope;
import org.polycbf.internal.learn.auto.carve.Ladder;
import org.polycbf.internal.learn.auto.grow.Grower;
import org.polycbf.internal.learn.auto.grow.Seeds;
import org.polycbf.internal.learn.auto.grow.Tournament;
import org.polycbf.internal.learn.auto.region.Regions;
import org.polycbf.internal.learn.auto.task.Allowance;
import org.polycbf.internal.learn.auto.task.Equilibria;
import org.polycbf.internal.learn.auto.task.Equilibria.Rest;
import org.polycbf.internal.learn.auto.task.Plant;
import org.polycbf.internal.learn.auto.task.Podium;
import org.polycbf.internal.learn.auto.task.Podium.Entry;
import org.polycbf.internal.learn.auto.task.Task;
import org.polycbf.internal.learn.auto.task.Terrain;
import org.polycbf.internal.measure.Volume;
import org.polycbf.internal.number.Vectors;

/**
 * Which learner runs when. Work within a phase runs in parallel, and the podium is read only
 * between phases, so the result does not depend on the threads.
 *
 * <ol>
 *   <li>Find equilibria, and convex regions about them.
 *   <li>Carve each region, and learn it factor by factor if the plant comes apart.
 *   <li>Unless that was already the best possible, grow from it and from small seeds.
 *   <li>If a start is left out, grow again with the starts pulling.
 * </ol>
 */
final class Strategy {
  /** Growing more states than this is slow, and is only a last resort. */
  private static final int QUICK_STATES = 4;

  /** A budget of this many facets per state is tight. */
  private static final int TIGHT = 4;

  private final Task task;
  private final Podium podium;
  private final List<Rest> rests;

  Strategy(Task task, Podium podium) {
    this.task = task;
    this.podium = podium;
    int n = task.plant().n();
    rests =
        new Equilibria(task.plant(), task.terrain(), task.seed())
            .find(n <= 3 || !task.terrain().isFlat() ? 4 : 1);
  }

  List<Rest> rests() {
    return rests;
  }

  /**
   * Offers the podium the sets that it finds.
   *
   * @param earlier sets to grow from too, cut from the room
   * @param whole whether the plant may yet come apart
   */
  void run(List<Polytope> earlier, boolean whole) {
    if (rests.isEmpty()) {
      return;
    }
    List<Polytope> regions = Regions.about(task, rests);
    List<Boolean> exhausted = regions.parallelStream().map(region -> carve(region, whole)).toList();
    // Growing can still trade one region for another, which is worth a try where it is quick.
    boolean optimal =
        exhausted.contains(true)
            && (task.terrain().isFlat()
                || !task.plant().affine()
                || task.plant().n() >= QUICK_STATES);
    boolean slow = task.plant().n() > QUICK_STATES;
    double share =
        podium.best().map(best -> best.volume() / Volume.of(task.terrain().room())).orElse(0.0);
    if (!optimal && share < (slow ? 0.25 : 0.998)) {
      grow(task, earlier, rests, 0);
    }
    reachStarts();
  }

  /** Tells whether no convex set in the region can be much better than those offered. */
  private boolean carve(Polytope region, boolean whole) {
    if (isAtRest(task, region) && podium.offer(Entry.of(region, task.terrain().starts()))) {
      return true;
    }
    List<double[]> rows = Terrain.rows(region);
    Optional<Product> product =
        rests.stream()
            .filter(rest -> whole && Entry.holds(rows, rest.state()))
            .findFirst()
            .flatMap(rest -> Product.of(task, region, rest));
    if (product.isPresent() && product.get().isExact() && product.get().learn(podium)) {
      return true;
    }
    ForkJoinTask<?> apart =
        ForkJoinTask.adapt(() -> product.filter(p -> !p.isExact()).ifPresent(p -> p.learn(podium)))
            .fork();
    boolean top = Ladder.climb(task, region, podium);
    apart.join();
    return top && task.plant().affine();
  }

  /** Tells whether a curved plant seems able to stand still anywhere: safe, but with no margin. */
  static boolean isAtRest(Task task, Polytope region) {
    Plant plant = task.plant();
    double[] input = Allowance.restingInput(plant, region.centre());
    return !plant.affine()
        && region.corners().stream()
            .allMatch(
                corner -> Vectors.norm(plant.meanRate(corner.point(), input)) < 1e-9 * task.gain());
  }

  private void grow(Task growing, List<Polytope> earlier, List<Rest> about, double force) {
    List<Polytope> entrants = new ArrayList<>(earlier);
    podium.best().map(Entry::polytope).ifPresent(entrants::add);
    // A set with far more facets than growing can take is lost in the merging.
    entrants.removeIf(
        set ->
            set.touchingRows().length
                > (task.plant().n() > QUICK_STATES ? 1 : 2) * task.growthFacets());
    List<Polytope> seeds = Tournament.seeds(growing, about);
    for (Polytope seed : seeds) {
      // Growing is slow here, and a time limit should still leave an answer.
      if (task.plant().n() > QUICK_STATES && podium.best().isEmpty()) {
        podium.offer(Entry.of(seed, task.terrain().starts()));
      }
    }
    entrants.addAll(seeds);
    Tournament.run(growing, entrants, force, podium);
    if (task.budget().facets() <= TIGHT * task.plant().n()) {
      podium.best().map(Entry::polytope).ifPresent(entrants::add);
      growFreely(growing, entrants, force);
    }
  }

  /** Grows with every facet free to move: on a tight budget, one spent on a wall may be wasted. */
  private void growFreely(Task growing, List<Polytope> entrants, double force) {
    Terrain open = growing.terrain().opened();
    List<Polytope> free =
        entrants.stream()
            .map(
                set ->
                    task.budget().facets() < 2 * set.dimension()
                        ? Seeds.simplex(set)
                        : Terrain.rows(set))
            .map(rows -> Terrain.cut(open.room(), rows))
            .toList();
    Podium enclosing =
        new Podium() {
          @Override
          public boolean offer(Entry entry) {
            Polytope set = Terrain.cut(task.terrain().room(), Terrain.rows(entry.polytope()));
            return podium.offer(Entry.of(set, task.terrain().starts()));
          }

          @Override
          public Optional<Entry> best() {
            return podium.best();
          }
        };
    Tournament.run(growing.on(open), free, force, enclosing);
  }

  /** Pulls toward all the starts, and failing that toward each in turn with those already held. */
  private void reachStarts() {
    List<double[]> starts = task.terrain().starts();
    if (leftOut().size() > 1) {
      pullToward(starts);
    }
    for (double[] start : leftOut()) {
      List<double[]> missing = leftOut();
      if (missing.contains(start)) {
        pullToward(
            starts.stream()
                .filter(other -> Arrays.equals(other, start) || !missing.contains(other))
                .toList());
      }
    }
  }

  private void pullToward(List<double[]> starts) {
    Task pulled = task.on(task.terrain().holding(starts));
    grow(
        pulled,
        List.of(),
        new Equilibria(task.plant(), pulled.terrain(), task.seed()).find(1),
        Grower.FIRM);
  }

  private List<double[]> leftOut() {
    Optional<List<double[]>> rows = podium.best().map(best -> Terrain.rows(best.polytope()));
    return task.terrain().starts().stream()
        .filter(start -> rows.isPresent() && !Entry.holds(rows.get(), start))
        .toList();
  }
}
