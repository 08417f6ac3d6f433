package org.polycbf.internal.check.ceiling;

import java.util.List;
import java.util.Optional;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.model.Sides;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.number.Surely;

/**
 * A set that holds every state from which some controller can keep the model allowed: the cells of
 * a tree that are left, less what lies beyond some planes. Threads may share it.
 *
 * <p>Inputs may change at any instant and know the true state, so a period, noise and delay play no
 * part. The inputs need not enter the rates affinely.
 */
public final class OuterSet {
  /** Guesses a direction in which all of a box lies beyond a zonotope. Any guess will do. */
  public interface Separator {
    Optional<double[]> direction(Zonotope reach, StateCell cell);
  }

  private static final int MOST_TURNS = 3;
  private static final int INSPECTED_PLANES = 200;

  private final Model model;
  private final int n;
  private final Obstacles obstacles;
  private final ReachStep flow;
  private final StateCell root;
  private volatile List<PlaneRule.Plane> planes = List.of();

  public OuterSet(Model model) {
    this.model = model;
    n = model.stateCount();
    obstacles = new Obstacles(model);
    flow = new ReachStep(model);
    root =
        new StateCell(
            this, model.states().stream().map(Range::enclosure).toArray(Interval[]::new), 0);
  }

  public StateCell root() {
    return root;
  }

  /** Replaces the planes, each of which must have been proved for this very model. */
  public void cutBy(List<PlaneRule.Plane> proved) {
    List<PlaneRule.Plane> copy = List.copyOf(proved);
    if (!copy.stream().allMatch(plane -> plane.isFor(model))) {
      throw new IllegalArgumentException("a plane is for another model");
    }
    planes = copy;
  }

  /**
   * Drops a cell if it lies in an obstacle or beyond one of the first planes, and tells how it
   * lies.
   */
  public Standing inspect(StateCell cell) {
    Interval[] box = own(cell).box();
    Standing standing = obstacles.of(box);
    List<PlaneRule.Plane> all = planes;
    for (PlaneRule.Plane plane :
        CutVolume.crossing(box, all.subList(0, Math.min(all.size(), INSPECTED_PLANES)))) {
      Interval height = plane.over(box);
      standing = standing.or(Surely.less(height.high(), 0), Surely.less(height.low(), 0));
    }
    if (standing == Standing.FORBIDDEN) {
      cell.drop();
    }
    return standing;
  }

  private StateCell own(StateCell cell) {
    if (!cell.isOf(this)) {
      throw new IllegalArgumentException("the cell is of another set");
    }
    return cell;
  }

  /**
   * Starts to follow every path from a cell.
   *
   * @param ends for each disturbance, whether it stays at its high end or at its low end
   */
  public Paths follow(StateCell cell, boolean[] ends) {
    Interval[] disturbances = new Interval[model.disturbances().size()];
    for (int k = 0; k < disturbances.length; k++) {
      Range range = model.disturbances().get(k);
      disturbances[k] = (ends[k] ? range.high() : range.low()).enclosure();
    }
    return new Paths(own(cell), disturbances, Zonotope.of(cell.box()));
  }

  /**
   * Where the paths from a cell are at one instant, but for those that have crossed a wall of the
   * box.
   */
  public final class Paths {
    private final StateCell from;
    private final Interval[] disturbances;
    private final Zonotope reach;

    private Paths(StateCell from, Interval[] disturbances, Zonotope reach) {
      this.from = from;
      this.disturbances = disturbances;
      this.reach = reach;
    }

    public Zonotope reach() {
      return reach;
    }

    /**
     * Returns them so many seconds later, or in discrete time one step later, if they have a bound.
     */
    public Optional<Paths> later(double seconds) {
      return flow.after(reach, seconds, disturbances)
          .map(next -> new Paths(from, disturbances, next));
    }

    /** Drops the cell if every path is now lost. Otherwise it returns a cell that one may be in. */
    public Optional<StateCell> settle(Separator separator) {
      Optional<StateCell> met = metInAnyTurn(reach, 0, separator);
      if (met.isEmpty()) {
        from.drop();
      }
      return met;
    }
  }

  /** An angle is looked up at each turn that it may be in. */
  private Optional<StateCell> metInAnyTurn(Zonotope reach, int axis, Separator separator) {
    if (axis == n) {
      return reach.isFinite()
          ? Optional.ofNullable(new Overlap(reach, separator).with(root))
          : Optional.of(root);
    }
    if (model.sides().get(axis) != Sides.WRAP) {
      return metInAnyTurn(reach, axis + 1, separator);
    }
    Range range = model.states().get(axis);
    Interval turn = range.high().enclosure().minus(range.low().enclosure());
    Interval turns = reach.hull()[axis].minus(range.low().enclosure()).over(turn);
    if (!Surely.less(turns.magnitude(), MOST_TURNS)) {
      return Optional.of(root);
    }
    for (double k = Math.floor(turns.low()); k <= turns.high(); k++) {
      Optional<StateCell> met =
          metInAnyTurn(reach.shifted(axis, turn.times(-k)), axis + 1, separator);
      if (met.isPresent()) {
        return met;
      }
    }
    return Optional.empty();
  }

  /** Tells whether a state of the box is proved to be lost. */
  public boolean isLost(double[] state) {
    return !holds(root, state) || planes.stream().anyMatch(plane -> plane.excludes(state));
  }

  private boolean holds(StateCell cell, double[] state) {
    for (int i = 0; i < n; i++) {
      if (Surely.less(state[i], cell.side(i).low()) || Surely.less(cell.side(i).high(), state[i])) {
        return false;
      }
    }
    List<StateCell> halves = cell.halves();
    return !cell.isLost()
        && (halves.isEmpty() || holds(halves.get(0), state) || holds(halves.get(1), state));
  }

  /**
   * Returns a number that its volume does not exceed.
   *
   * @param grain the volume down to which a box that a plane crosses is halved, until the deadline
   */
  public double volume(double grain, Deadline deadline) {
    double volume = volume(root, new CutVolume(grain, deadline), planes).high();
    return Double.isNaN(volume) ? Double.POSITIVE_INFINITY : volume;
  }

  private Interval volume(StateCell cell, CutVolume measure, List<PlaneRule.Plane> near) {
    List<StateCell> halves = cell.halves();
    if (cell.isLost()) {
      return Interval.ZERO;
    }
    if (halves.isEmpty()) {
      return measure.of(cell.box(), near);
    }
    List<PlaneRule.Plane> crossing = CutVolume.crossing(cell.box(), near);
    Interval sum =
        volume(halves.get(0), measure, crossing).plus(volume(halves.get(1), measure, crossing));
    if (halves.get(0).isLost() && halves.get(1).isLost()) {
      cell.drop();
    }
    return sum;
  }
}
