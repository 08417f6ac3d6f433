package org.polycbf.internal.learn.auto.grow;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.polycbf.internal.geometry.Polytope;
import org.polycbf.internal.learn.auto.allowed.CurvedWall;
import org.polycbf.internal.learn.auto.allowed.Obstacle;
import org.polycbf.internal.learn.auto.allowed.SensorObstacles;
import org.polycbf.internal.learn.auto.condition.EulerCondition;
import org.polycbf.internal.learn.auto.condition.RowMargins;
import org.polycbf.internal.learn.auto.setup.LearningTask;
import org.polycbf.internal.learn.auto.space.MinimumSearch;
import org.polycbf.internal.learn.auto.space.MinimumSearch.LowPoint;
import org.polycbf.internal.number.Vectors;

/**
 * What limits the next step of a growing set: the witnesses of the barrier condition, and the
 * contacts with walls and obstacles.
 */
final class GrowthConstraints {
  private final LearningTask task;
  private final FacetLayout layout;
  private final RowMargins rowMargins;
  private final EulerCondition condition;
  private final List<LowPoint> lowPoints;
  private final List<List<LowPoint>> contacts = new ArrayList<>();
  private final List<SensorContacts.Contact> sensorContacts = new ArrayList<>();
  private final List<Handed> handed = new ArrayList<>();
  private final List<MovingFacet> added = new ArrayList<>();

  /** The worst failure, as a share of its row's speed or of the set's size. */
  double violation;

  /** See {@link ElasticProgram#work}. */
  long work;

  /** See {@link MinimumSearch#lowPoints} for the effort and the hints. */
  GrowthConstraints(
      LearningTask task, FacetLayout layout, int effort, List<double[]> hints, Shelter shelter) {
    this.task = task;
    this.layout = layout;
    Polytope polytope = layout.polytope;
    rowMargins = task.rowMargins(polytope);
    condition =
        new EulerCondition(
            task.plant(),
            task.gain(),
            layout.touchingRows(),
            rowMargins,
            r -> layout.handsOver(layout.touching[r]));
    lowPoints = new MinimumSearch(polytope, condition, this::leads).lowPoints(effort, hints);
    int looks = task.plant().affine() ? 2 : 6 * effort * task.plant().n();
    work =
        (long) polytope.corners().size()
            * (15_000 + looks * (500L + 15L * layout.touching.length * task.plant().scenarios()));
    double speed =
        layout.touchingRows().stream().mapToDouble(rowMargins::speed).average().orElse(0);
    lowPoints.forEach(
        point -> violation = Math.max(violation, -point.value() * task.gain() / (speed + 1e-100)));
    for (CurvedWall wall : task.allowed().walls()) {
      contacts.add(new MinimumSearch(polytope, wall).lowPoints(effort, hints));
      contacts.get(contacts.size() - 1).forEach(point -> checkWall(wall, point));
    }
    for (Obstacle obstacle : task.allowed().obstacles()) {
      double[] blend = obstacle.bestBlend(layout.touchingRows());
      double length = Vectors.norm(Arrays.copyOf(blend, task.plant().n()));
      violation = Math.max(violation, obstacle.peak(blend) + Obstacle.MARGIN / 2 * length);
    }
    for (SensorObstacles sensor : task.allowed().sensors()) {
      SensorContacts near = new SensorContacts(sensor, layout);
      sensorContacts.addAll(near.contacts());
      violation = Math.max(violation, near.violation());
    }
    Arrays.stream(layout.touching).filter(layout::handsOver).forEach(r -> checkHanded(r, shelter));
  }

  /** A corner of a facet that hands over, and the rows of the piece that it must stay in. */
  private record Handed(LowPoint corner, List<double[]> rows) {}

  private void checkHanded(int row, Shelter shelter) {
    List<LowPoint> corners =
        lowPoints.subList(0, layout.polytope.corners().size()).stream()
            .filter(corner -> Arrays.stream(corner.on()).anyMatch(r -> r == row))
            .toList();
    List<double[]> states = corners.stream().map(LowPoint::state).toList();
    List<double[]> piece = shelter.best(states);
    violation = Math.max(violation, Shelter.DEPTH / 2 - Shelter.depth(piece, states));
    List<double[]> inner =
        piece.stream()
            .map(
                side ->
                    Vectors.row(
                        side, states.get(0), Vectors.height(side, states.get(0)) - Shelter.DEPTH))
            .toList();
    corners.forEach(corner -> handed.add(new Handed(corner, inner)));
  }

  private void checkWall(CurvedWall wall, LowPoint point) {
    if (wall.passes(point.state())) {
      return;
    }
    violation =
        Math.max(
            violation, Math.min(1, -Vectors.height(wall.tangent(point.state()), point.state())));
    // No facet can carry this witness out, so it needs one of its own.
    boolean stranded = Arrays.stream(point.on()).allMatch(r -> r < layout.fixed);
    if (stranded && isUncut(point.state())) {
      added.add(
          new MovingFacet(
              wall.separate(layout.frame.centre, point.state()), MovingFacet.FIRST_STEP));
    }
  }

  /**
   * What a step left.
   *
   * @param facets those that go on, moved
   * @param pressures see {@link GrowthStep#take}
   * @param mended whether the moves should mend every witness
   */
  record Moved(List<MovingFacet> facets, double[] pressures, boolean mended) {}

  /** Moves the layout's facets. See {@link GrowthStep} and {@link Grower} for the arguments. */
  Moved step(double price, double startWeight, ToDoubleFunction<double[]> worth) {
    List<LowPoint> witnesses = lowPoints.stream().filter(this::counts).toList();
    for (LowPoint point : witnesses) {
      boolean stranded =
          point.value() < 0
              && point.on().length > 0
              && Arrays.stream(point.on()).allMatch(r -> r < layout.fixed);
      if (stranded && isUncut(point.state())) {
        cutOff(point);
      }
    }
    int[] separators = task.allowed().obstacles().stream().mapToInt(this::separator).toArray();
    GrowthStep step = new GrowthStep(layout, price, worth);
    witnesses.forEach(point -> step.keepInvariant(point, condition, rowMargins));
    for (int w = 0; w < contacts.size(); w++) {
      CurvedWall wall = task.allowed().walls().get(w);
      contacts.get(w).forEach(point -> step.keepAllowed(point, wall.tangent(point.state())));
    }
    handed.forEach(at -> at.rows.forEach(row -> step.keepAllowed(at.corner, row)));
    for (int k = 0; k < separators.length; k++) {
      step.keepOut(task.allowed().obstacles().get(k).corners(), separators[k], Obstacle.MARGIN);
    }
    sensorContacts.forEach(contact -> step.keepOut(List.of(contact.state()), contact.row(), 0));
    task.allowed().starts().stream()
        .filter(start -> startWeight > 0)
        .forEach(start -> step.hold(start, startWeight));
    double[] pressures = new double[layout.fixed + layout.copies() * layout.facets.size()];
    boolean mended = step.take(pressures, task.deadline());
    work += step.work();
    List<MovingFacet> kept = new ArrayList<>(layout.activeFacets());
    IntStream.concat(
            Arrays.stream(separators),
            sensorContacts.stream().mapToInt(SensorContacts.Contact::row))
        .distinct()
        .filter(r -> r >= layout.fixed && Arrays.binarySearch(layout.touching, r) < 0)
        .forEach(r -> kept.add(layout.facets.get(r - layout.fixed)));
    kept.addAll(added);
    return new Moved(kept, pressures, mended);
  }

  /** Returns up to so many new facets, which cut off the witnesses that fail by most. */
  List<MovingFacet> cuts(int most) {
    List<LowPoint> failing =
        lowPoints.stream()
            .filter(point -> point.value() < 0 && counts(point))
            .sorted(Comparator.comparingDouble(LowPoint::value))
            .toList();
    for (LowPoint point : failing) {
      if (added.size() < most && isUncut(point.state())) {
        cutOff(point);
      }
    }
    return added;
  }

  private void cutOff(LowPoint point) {
    double[] cut = condition.tangent(point.state(), condition.bestStep(point.state()));
    if (Vectors.height(cut, layout.frame.centre) > 0) {
      added.add(new MovingFacet(cut, MovingFacet.FIRST_STEP));
    }
  }

  /** Half of a mirrored set's corners do. Its other witnesses were sought in one half only. */
  private boolean counts(LowPoint point) {
    return point.on().length < point.state().length || leads(point.state());
  }

  private boolean leads(double[] state) {
    return !layout.mirrored || OriginSymmetry.leads(state, state.length);
  }

  /** Tells whether the facets added for this step leave a state in the set. */
  private boolean isUncut(double[] state) {
    return added.stream()
        .allMatch(
            facet ->
                Vectors.height(facet.row, state) > 0
                    && !(layout.mirrored
                        && Vectors.height(OriginSymmetry.image(facet.row), state) <= 0));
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
    layout.facets.add(new MovingFacet(layout.frame.unit(obstacle.touching(blend)), 1e-3));
    return layout.fixed + layout.facets.size() - 1;
  }
}
