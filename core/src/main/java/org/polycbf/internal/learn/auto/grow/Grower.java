package org.polycbf.internal.learn.auto.grow;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.polycbf.internal.geometry.Polytope;
import org.polycbf.internal.learn.auto.setup.LearningTask;
import org.polycbf.internal.learn.auto.space.Polytopes;
import org.polycbf.internal.measure.Measure;
import org.polycbf.internal.number.Vectors;

/**
 * Learns from inside: moves a set's facets by one {@link GrowthStep} after another, to a local
 * optimum of the volume. The set may break its conditions a little until it is settled.
 */
public final class Grower {
  /** A weight on the distance to the starts that outweighs volume, but not the dynamics. */
  public static final double START_WEIGHT = 10;

  private static final double PRICE = 30;

  /** Sheltered states add nothing, but a piece that holds more of them shelters more in turn. */
  private static final double SHELTERED_WORTH = 0.05;

  private static final int MOST_SETTLING_STEPS = 30;

  /** With fewer states growing is quick anyway, and free to find a lopsided set that is larger. */
  private static final int MIRRORED_STATES = 4;

  private final LearningTask task;
  private final double startWeight;
  private final ToDoubleFunction<double[]> worth;
  private final List<double[]> hints = new ArrayList<>();
  private FacetLayout layout;
  private Shelter shelter = Shelter.NONE;
  private double[] pressures = new double[0];
  private double price = PRICE;
  private long work;

  /**
   * Starts from a polytope that was cut from the task's outer polytope and is not empty.
   *
   * @param startWeight the penalty on the distance to the starts, in log volume
   */
  public Grower(LearningTask task, Polytope from, double startWeight) {
    this(task, from, startWeight, state -> 1);
  }

  /** The same, where a gain of volume at a state counts for its worth. */
  public Grower(
      LearningTask task, Polytope from, double startWeight, ToDoubleFunction<double[]> worth) {
    this(task, FacetLayout.of(task.allowed(), from), startWeight, worth);
  }

  private Grower(
      LearningTask task, FacetLayout layout, double startWeight, ToDoubleFunction<double[]> worth) {
    this.task = task;
    this.layout = layout;
    this.startWeight = startWeight;
    this.worth = worth;
  }

  /** Returns a grower that may change the polytope's shape from the start, to mirror it. */
  public static Grower roughly(LearningTask task, Polytope from, double startWeight) {
    int n = from.dimension();
    boolean mirrored =
        startWeight == 0
            && n >= MIRRORED_STATES
            && OriginSymmetry.fits(task)
            && Vectors.holds(Polytopes.rows(from), new double[n], -1e-6);
    return mirrored
        ? new Grower(task, FacetLayout.mirrored(task.allowed(), from), 0, state -> 1)
        : new Grower(task, from, startWeight);
  }

  /** Returns a grower of a piece whose first row hands over. */
  public static Grower handingOver(LearningTask task, List<double[]> rows, Shelter shelter) {
    FacetLayout layout = FacetLayout.of(task.allowed().outer(), rows, false);
    layout.facets.get(0).handsOver = true;
    Grower grower =
        new Grower(task, layout, 0, state -> shelter.depth(state) > 0 ? SHELTERED_WORTH : 1);
    grower.shelter = shelter;
    return grower;
  }

  /** Tells whether a row of the {@link #polytope}, or of one cut from it, hands over. */
  public boolean handsOver(int row) {
    return row < polytope().rows().size() && layout.handsOver(row);
  }

  public Polytope polytope() {
    return layout.polytope;
  }

  public double volume() {
    return layout.volume();
  }

  /** See {@link ElasticProgram#work}. */
  long work() {
    return work;
  }

  public int facets() {
    return layout.touching.length;
  }

  /** Takes steps until the volume stalls to within a share of itself, or so many are taken. */
  public void grow(int steps, double stall) {
    double[] history = new double[steps];
    long most = work + task.growthWork() / 6;
    for (int k = 0; k < steps && work < most && !task.deadline().passed(); k++) {
      GrowthConstraints constraints = constraints(1);
      if (constraints.violation > 0.3) {
        // The linearisation has gone astray.
        layout.facets.forEach(facet -> facet.cap(MovingFacet.FIRST_STEP));
      }
      step(constraints);
      history[k] = volume();
      if (k >= 8
          && Math.abs(history[k] / history[k - 5] - 1) < stall
          && Math.abs(history[k] / history[k - 2] - 1) < stall) {
        return;
      }
    }
  }

  /** Shortens the steps until no witness fails, and tells whether that came about. */
  public boolean settle() {
    return settle(0.01);
  }

  /** Settles again, looking also near states where the prover found fault. */
  public boolean mend(List<double[]> states) {
    hints.addAll(states);
    layout.facets.forEach(facet -> facet.restart(1e-3));
    return settle(1e-3);
  }

  private boolean settle(double first) {
    double limit = first;
    double before = price;
    for (int k = 0; k < MOST_SETTLING_STEPS && !task.deadline().passed(); k++) {
      for (MovingFacet facet : layout.facets) {
        facet.cap(limit);
      }
      GrowthConstraints constraints = constraints(2);
      if (constraints.violation <= 0) {
        price = before;
        return true;
      }
      if (step(constraints)) {
        limit *= 0.4;
      } else {
        // The moves were too short to mend it, or the price too low.
        limit = Math.min(MovingFacet.FIRST_STEP, limit * 1.5);
        price = Math.min(1e3 * PRICE, 2 * price);
        for (MovingFacet facet : layout.facets) {
          facet.shiftLimit = Math.max(facet.shiftLimit, limit / 2);
          facet.tiltLimit = Math.max(facet.tiltLimit, limit / 4);
        }
      }
    }
    price = Math.min(price, 10 * PRICE);
    return false;
  }

  /** Scales the set toward its centre, for where it has outgrown what can be settled. */
  void shrink(double factor) {
    double[] centre = layout.frame.centre;
    update(
        Arrays.stream(layout.touching)
            .filter(layout::leads)
            .mapToObj(layout::row)
            .map(
                row ->
                    new MovingFacet(
                        Vectors.row(row, centre, factor * Vectors.height(row, centre)),
                        MovingFacet.FIRST_STEP))
            .toList());
  }

  /** See {@link GrowthConstraints#violation}. */
  double violation() {
    return constraints(1).violation;
  }

  /** Takes a few steps at a time, and before each few cuts off the worst failures. */
  void growCutting(int rounds, int total) {
    for (int round = 0; round < rounds && !task.deadline().passed(); round++) {
      merge(total);
      if (!cut(Math.min(total, facets() + 2 * task.plant().n()))) {
        return;
      }
      grow(5, 0);
    }
  }

  /** Cuts off the worst failures with new facets, up to a total. Tells whether there were any. */
  private boolean cut(int total) {
    GrowthConstraints constraints = constraints(1);
    List<MovingFacet> cuts = constraints.cuts((total - facets()) / layout.copies());
    update(Stream.concat(layout.activeFacets().stream(), cuts.stream()).toList());
    return constraints.violation > 0;
  }

  /** Splits the largest facets, up to a total. Tells whether any was split. */
  public boolean split(int total) {
    List<MovingFacet> facets = Remesh.split(layout, pressures, total);
    boolean changed = facets.size() > layout.activeFacets().size();
    facets.forEach(facet -> facet.restart(MovingFacet.FIRST_STEP / 2));
    update(facets);
    return changed;
  }

  /** Merges facets that buy almost no volume, and then as many more as a total asks. */
  public void merge(int total) {
    for (int before = -1; facets() != before && !task.deadline().passed(); ) {
      before = facets();
      update(Remesh.merge(layout, facets() - total));
    }
  }

  /** Takes on new facets, unless the set would vanish. */
  private boolean update(List<MovingFacet> facets) {
    Polytope polytope = FacetLayout.cut(task.allowed().outer(), facets, layout.mirrored);
    if (polytope.isEmpty()) {
      return false;
    }
    Measure measure = new Measure(polytope);
    if (!(measure.volume() > 1e-3 * volume())) {
      return false;
    }
    layout = new FacetLayout(polytope, measure, facets, layout.mirrored);
    return true;
  }

  private GrowthConstraints constraints(int effort) {
    return new GrowthConstraints(task, layout, effort, hints, shelter);
  }

  /**
   * Takes the step that the constraints call for, and tells whether that should mend every witness.
   */
  private boolean step(GrowthConstraints constraints) {
    List<double[]> before = layout.facets.stream().map(facet -> facet.row).toList();
    GrowthConstraints.Moved moved = constraints.step(price, startWeight, worth);
    if (task.deadline().passed()) {
      return false;
    }
    work += constraints.work;
    pressures = moved.pressures();
    if (!update(moved.facets())) {
      layout.facets.subList(before.size(), layout.facets.size()).clear();
      for (int f = 0; f < before.size(); f++) {
        layout.facets.get(f).row = before.get(f);
        layout.facets.get(f).cap(layout.facets.get(f).shiftLimit / 4);
      }
    }
    return moved.mended();
  }
}
