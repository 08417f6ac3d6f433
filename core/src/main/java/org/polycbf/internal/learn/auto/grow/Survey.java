package org.polycbf.internal.learn.auto.grow;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.polycbf.internal.geometry.Polytope;
import org.polycbf.internal.learn.auto.task.Allowance;
import org.polycbf.internal.learn.auto.task.Cloud;
import org.polycbf.internal.learn.auto.task.CurvedWall;
import org.polycbf.internal.learn.auto.task.Obstacle;
import org.polycbf.internal.learn.auto.task.Probe;
import org.polycbf.internal.learn.auto.task.Probe.Spot;
import org.polycbf.internal.learn.auto.task.Stepper;
import org.polycbf.internal.learn.auto.task.Task;
import org.polycbf.internal.number.Vectors;

/** The witnesses of a growing set at one moment, and the step that they call for. */
final class Survey {
  private final Task task;
  private final Layout layout;
  private final Allowance allowance;
  private final Stepper stepper;
  private final List<Spot> landings;
  private final List<List<Spot>> contacts = new ArrayList<>();
  private final List<CloudContacts.Contact> sensed = new ArrayList<>();
  private final List<Facet> added = new ArrayList<>();

  /** The worst failure, as a share of its row's speed or of the set's size. */
  double violation;

  /** See {@link ElasticProgram#work}. */
  long work;

  /** See {@link Probe#spots} for the effort and the hints. */
  Survey(Task task, Layout layout, int effort, List<double[]> hints) {
    this.task = task;
    this.layout = layout;
    Polytope polytope = layout.polytope;
    allowance = task.allowance(polytope);
    stepper = new Stepper(task.plant(), task.gain(), layout.touchingRows(), allowance);
    landings = new Probe(polytope, stepper).spots(effort, hints);
    int looks = task.plant().affine() ? 2 : 6 * effort * task.plant().n();
    work =
        (long) polytope.corners().size()
            * (15_000 + looks * (500L + 15L * layout.touching.length * task.plant().scenarios()));
    double speed = layout.touchingRows().stream().mapToDouble(allowance::speed).average().orElse(0);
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
        Math.max(violation, Math.min(1, -Vectors.height(wall.tangent(spot.state()), spot.state())));
    // No facet can carry this witness out, so it needs one of its own.
    boolean stranded = Arrays.stream(spot.on()).allMatch(r -> r < layout.fixed);
    if (stranded && isUncut(spot.state())) {
      added.add(new Facet(wall.separate(layout.frame.centre, spot.state()), Facet.FIRST_STEP));
    }
  }

  /**
   * What a step left.
   *
   * @param facets those that go on, moved
   * @param pressures see {@link GrowthStep#take}
   * @param mended whether the moves should mend every witness
   */
  record Moved(List<Facet> facets, double[] pressures, boolean mended) {}

  /** Moves the layout's facets. See {@link GrowthStep} and {@link Grower} for the arguments. */
  Moved step(double price, double force, ToDoubleFunction<double[]> worth) {
    List<Spot> witnesses = landings.stream().filter(this::counts).toList();
    for (Spot spot : witnesses) {
      boolean stranded =
          spot.value() < 0
              && spot.on().length > 0
              && Arrays.stream(spot.on()).allMatch(r -> r < layout.fixed);
      if (stranded && isUncut(spot.state())) {
        double[] cut = stepper.tangent(spot.state(), stepper.land(spot.state()));
        if (Vectors.height(cut, layout.frame.centre) > 0) {
          added.add(new Facet(cut, Facet.FIRST_STEP));
        }
      }
    }
    int[] separators = task.terrain().obstacles().stream().mapToInt(this::separator).toArray();
    GrowthStep step = new GrowthStep(layout, price, worth);
    witnesses.forEach(spot -> step.keepLanding(spot, stepper, allowance));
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
    double[] pressures = new double[layout.fixed + layout.copies() * layout.facets.size()];
    boolean mended = step.take(pressures, task.deadline());
    work += step.work();
    List<Facet> kept = new ArrayList<>(layout.activeFacets());
    IntStream.concat(
            Arrays.stream(separators), sensed.stream().mapToInt(CloudContacts.Contact::row))
        .distinct()
        .filter(r -> r >= layout.fixed && Arrays.binarySearch(layout.touching, r) < 0)
        .forEach(r -> kept.add(layout.facets.get(r - layout.fixed)));
    kept.addAll(added);
    return new Moved(kept, pressures, mended);
  }

  /** Half of a mirrored set's witnesses do, but a failure may have been found on one side only. */
  private boolean counts(Spot spot) {
    return !layout.mirrored
        || Mirror.leads(spot.state(), spot.state().length)
        || (spot.value() < 0 && !stepper.isConcave() && spot.on().length < spot.state().length);
  }

  /** Tells whether the facets that this survey adds leave a state in the set. */
  private boolean isUncut(double[] state) {
    return added.stream()
        .allMatch(
            facet ->
                Vectors.height(facet.row, state) > 0
                    && !(layout.mirrored && Vectors.height(Mirror.image(facet.row), state) <= 0));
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
