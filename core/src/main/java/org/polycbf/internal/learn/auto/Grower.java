package org.polycbf.internal.learn.auto;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.polycbf.internal.geometry.Polytope;
import org.polycbf.internal.learn.auto.Probe.Spot;
import org.polycbf.internal.number.Vectors;

/**
 * Learns from inside: moves a set's facets by one {@link GrowthStep} after another, to a local
 * optimum of the volume. The set may break its conditions a little until it is settled.
 */
final class Grower {
  /** A pull of the starts that outweighs volume, but not the dynamics. */
  static final double FIRM = 10;

  private static final double PRICE = 30;

  private static final int MOST_SETTLING_STEPS = 30;

  private final Task task;
  private final double force;
  private final ToDoubleFunction<double[]> worth;
  private final List<double[]> hints = new ArrayList<>();
  private Layout layout;
  private double[] pressures = new double[0];
  private double price = PRICE;
  private long work;

  /**
   * Starts from a polytope that was cut from the task's room and is not empty.
   *
   * @param force how hard the starts pull, in log volume
   */
  Grower(Task task, Polytope from, double force) {
    this(task, from, force, state -> 1);
  }

  /** The same, where a gain of volume at a state counts for its worth. */
  Grower(Task task, Polytope from, double force, ToDoubleFunction<double[]> worth) {
    this.task = task;
    this.force = force;
    this.worth = worth;
    layout = task.terrain().layout(from);
  }

  Polytope polytope() {
    return layout.polytope;
  }

  double volume() {
    return layout.volume();
  }

  /** See {@link ElasticProgram#work}. */
  long work() {
    return work;
  }

  int facets() {
    return layout.touching.length;
  }

  /** Takes steps until the volume stalls to within a share of itself, or so many are taken. */
  void grow(int steps, double stall) {
    double[] history = new double[steps];
    long most = work + task.growthWork() / 6;
    for (int k = 0; k < steps && work < most && !task.deadline().passed(); k++) {
      Survey survey = new Survey(1);
      if (survey.violation > 0.3) {
        // The linearisation has gone astray.
        layout.facets.forEach(facet -> facet.cap(Facet.FIRST_STEP));
      }
      survey.step();
      history[k] = volume();
      if (k >= 8
          && Math.abs(history[k] / history[k - 5] - 1) < stall
          && Math.abs(history[k] / history[k - 2] - 1) < stall) {
        return;
      }
    }
  }

  /** Shortens the steps until no witness fails, and tells whether that came about. */
  boolean settle() {
    return settle(0.01);
  }

  /** Settles again, looking also near states where the prover found fault. */
  boolean mend(List<double[]> states) {
    hints.addAll(states);
    layout.facets.forEach(facet -> facet.restart(1e-3));
    return settle(1e-3);
  }

  private boolean settle(double first) {
    double limit = first;
    double before = price;
    for (int k = 0; k < MOST_SETTLING_STEPS && !task.deadline().passed(); k++) {
      for (Facet facet : layout.facets) {
        facet.cap(limit);
      }
      Survey survey = new Survey(2);
      if (survey.violation <= 0) {
        price = before;
        return true;
      }
      if (survey.step()) {
        limit *= 0.4;
      } else {
        // The moves were too short to mend it, or the price too low.
        limit = Math.min(Facet.FIRST_STEP, limit * 1.5);
        price = Math.min(1e3 * PRICE, 2 * price);
        for (Facet facet : layout.facets) {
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
    update(layout.touchingRows().stream().map(row -> new Facet(Vectors.row(row, centre, factor * Vectors.height(row, centre)), Facet.FIRST_STEP)).toList());
  }

  /** Splits the largest facets, up to a total. Tells whether any was split. */
  boolean split(int total) {
    List<Facet> facets = Remesh.split(layout, pressures, total);
    boolean changed = facets.size() > layout.activeFacets().size();
    facets.forEach(facet -> facet.restart(Facet.FIRST_STEP / 2));
    update(facets);
    return changed;
  }

  /** Merges facets that buy almost no volume, and then as many more as a total asks. */
  void merge(int total) {
    for (int before = -1; facets() != before; ) {
      before = facets();
      update(Remesh.merge(layout, facets() - total));
    }
  }

  private Polytope cut(List<Facet> facets) {
    return Terrain.cut(task.terrain().room(), facets.stream().map(facet -> facet.row).toList());
  }

  /** Takes on new facets, unless the set would vanish. */
  private boolean update(List<Facet> facets) {
    Polytope polytope = cut(facets);
    if (polytope.isEmpty() || !(polytope.volume() > 1e-3 * volume())) {
      return false;
    }
    layout = new Layout(polytope, facets);
    return true;
  }

  /** The witnesses of the current set. */
  private final class Survey {
    private final Allowance allowance;
    private final Stepper stepper;
    private final List<Spot> landings;
    private final List<List<Spot>> contacts = new ArrayList<>();
    private final List<CloudContacts.Contact> sensed = new ArrayList<>();
    private final List<Facet> added = new ArrayList<>();

    /** The worst failure, as a share of its row's speed or of the set's size. */
    double violation;

    Survey(int effort) {
      Polytope polytope = layout.polytope;
      allowance = task.allowance(polytope);
      stepper = new Stepper(task.plant(), task.gain(), layout.touchingRows(), allowance);
      landings = new Probe(polytope, stepper).spots(effort, hints);
      int looks = task.plant().affine() ? 2 : 6 * effort * task.plant().n();
      work +=
          (long) polytope.corners().size()
              * (15_000 + looks * (500L + 15L * facets() * task.plant().scenarios()));
      double speed =
          layout.touchingRows().stream().mapToDouble(allowance::speed).average().orElse(0);
      landings.forEach(
          spot -> violation = Math.max(violation, -spot.value() * task.gain() / (speed + 1e-100)));
      for (CurvedWall wall : task.terrain().walls()) {
        contacts.add(new Probe(polytope, wall).spots(effort, hints));
        contacts.get(contacts.size() - 1).forEach(spot -> checkWall(wall, spot));
      }
      for (Obstacle obstacle : task.terrain().obstacles()) {
        double[] blend = obstacle.bestBlend(layout.touchingRows());
        double length = Vectors.norm(Arrays.copyOf(blend, task.plant().n()));
        violation = Math.max(violation, obstacle.peak(blend) + Obstacle.MARGIN / 2 * length);
      }
      for (Cloud cloud : task.terrain().clouds()) {
        CloudContacts near = new CloudContacts(cloud, layout);
        sensed.addAll(near.contacts());
        violation = Math.max(violation, near.violation());
      }
    }

    private void checkWall(CurvedWall wall, Spot spot) {
      if (wall.passes(spot.state())) {
        return;
      }
      violation =
          Math.max(
              violation, Math.min(1, -Vectors.height(wall.tangent(spot.state()), spot.state())));
      // No facet can carry this witness out, so it needs one of its own.
      boolean stranded = Arrays.stream(spot.on()).allMatch(r -> r < layout.fixed);
      if (stranded
          && added.stream().allMatch(facet -> Vectors.height(facet.row, spot.state()) > 0)) {
        added.add(new Facet(wall.separate(layout.frame.centre, spot.state()), Facet.FIRST_STEP));
      }
    }

    /** Moves the facets, and tells whether that should mend every witness. */
    boolean step() {
      for (Spot spot : landings) {
        boolean stranded =
            spot.value() < 0
                && spot.on().length > 0
                && Arrays.stream(spot.on()).allMatch(r -> r < layout.fixed);
        if (stranded
            && added.stream().allMatch(facet -> Vectors.height(facet.row, spot.state()) > 0)) {
          double[] cut = stepper.tangent(spot.state(), stepper.land(spot.state()));
          if (Vectors.height(cut, layout.frame.centre) > 0) {
            added.add(new Facet(cut, Facet.FIRST_STEP));
          }
        }
      }
      int[] separators = task.terrain().obstacles().stream().mapToInt(this::separator).toArray();
      GrowthStep step = new GrowthStep(layout, price, worth);
      landings.forEach(spot -> step.keepLanding(spot, stepper, allowance));
      for (int w = 0; w < contacts.size(); w++) {
        CurvedWall wall = task.terrain().walls().get(w);
        contacts.get(w).forEach(spot -> step.keepAllowed(spot, wall.tangent(spot.state())));
      }
      for (int k = 0; k < separators.length; k++) {
        step.keepOut(task.terrain().obstacles().get(k).corners(), separators[k], Obstacle.MARGIN);
      }
      sensed.forEach(contact -> step.keepOut(List.of(contact.state()), contact.row(), 0));
      task.terrain().starts().stream()
          .filter(start -> force > 0)
          .forEach(start -> step.hold(start, force));
      List<double[]> before = layout.facets.stream().map(facet -> facet.row).toList();
      pressures = new double[layout.fixed + layout.facets.size()];
      boolean mended = step.take(pressures);
      work += step.work();
      List<Facet> kept = new ArrayList<>(layout.activeFacets());
      IntStream.concat(
              Arrays.stream(separators), sensed.stream().mapToInt(CloudContacts.Contact::row))
          .distinct()
          .filter(r -> r >= layout.fixed && Arrays.binarySearch(layout.touching, r) < 0)
          .forEach(r -> kept.add(layout.facets.get(r - layout.fixed)));
      kept.addAll(added);
      if (!update(kept)) {
        for (int f = 0; f < before.size(); f++) {
          layout.facets.get(f).row = before.get(f);
          layout.facets.get(f).cap(layout.facets.get(f).shiftLimit / 4);
        }
      }
      return mended;
    }

    /** Returns the row that keeps an obstacle out: a facet, or a new row if a blend does better. */
    private int separator(Obstacle obstacle) {
      int best =
          Arrays.stream(layout.touching)
              .boxed()
              .min(Comparator.comparingDouble(r -> obstacle.peak(layout.row(r))))
              .orElseThrow();
      double[] blend = obstacle.bestBlend(layout.touchingRows());
      if (obstacle.peak(blend) > Math.min(0, obstacle.peak(layout.row(best)) - 1e-9)) {
        if (best >= layout.fixed || obstacle.peak(layout.row(best)) <= 0) {
          return best;
        }
        blend = Vectors.plus(layout.frame.centre, -1, obstacle.nearest(layout.frame.centre));
      }
      if (!(Vectors.norm(layout.frame.normal(blend)) > 1e-9)) {
        return best;
      }
      layout.facets.add(new Facet(layout.frame.unit(obstacle.touching(blend)), 1e-3));
      return layout.fixed + layout.facets.size() - 1;
    }
  }
}
