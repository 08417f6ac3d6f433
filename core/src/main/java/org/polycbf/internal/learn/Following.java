package org.polycbf.internal.learn;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.polycbf.BadInputException;
import org.polycbf.Verdict;
import org.polycbf.internal.check.Predictor;
import org.polycbf.internal.io.Spelling;
import org.polycbf.internal.learn.auto.LocalSetLearner;
import org.polycbf.internal.learn.curved.LocalManoeuvre;
import org.polycbf.internal.learn.run.LocalLearner;
import org.polycbf.internal.learn.run.Outcome;
import org.polycbf.internal.learn.scale.TimeScale;
import org.polycbf.internal.measure.Clearance;
import org.polycbf.internal.model.Alpha;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Sensor;
import org.polycbf.internal.model.Sides;
import org.polycbf.internal.number.Decimals;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.problem.Definition;
import org.polycbf.internal.problem.Shape;
import org.polycbf.internal.prove.Prover;
import org.polycbf.internal.result.Certificate;
import org.polycbf.internal.result.Filters;
import org.polycbf.internal.sensor.scan.Occupancy;
import org.polycbf.internal.sensor.scan.Scan;
import org.polycbf.runtime.SafetyFilter;
import org.polycbf.runtime.internal.RelayFilter;

/**
 * Learns a proved set about a robot from each of its laser scans. One thread gives it the scans.
 */
public final class Following {
  private static final String METHOD = "follow";

  /** A set lies in a window that reaches this many metres from the robot, or this many radii. */
  private static final double REACH = 3;

  private static final double REACH_IN_RADII = 20;
  private static final double MOST_CELLS_IN_REACH = 400;
  private static final double HORIZON_IN_REACHES = 5;

  /** The cells to spare, where there is room, so that noise in a wall does not spoil every set. */
  private static final double SPARE_CELLS = 1;

  /**
   * What one scan led to.
   *
   * @param result a proved set that holds the state, or why there is none
   * @param spoilt whether the set that was in use when the scan came is no longer clear
   */
  public record ScanResult(Certificate result, boolean spoilt) {}

  /** A set, and the middle of the window in which it was proved. */
  private record WindowedSet(Barrier piece, double[] centre) {}

  private final Definition problem;
  private final int[] axes;
  private final double radius;
  private final double clear;
  private final double reach;
  private final double cell;
  private final Alpha alpha;
  private final LocalLearner learner;
  private final RelayFilter<WindowedSet> relay;
  private final SafetyFilter filter;
  private @Nullable Occupancy occupancy;

  /** With a delay, a box around all the sets so far. */
  private Interval @Nullable [] travelled;

  /** Takes the arguments of a scan entry, and refuses bad ones. */
  public Following(Definition problem, List<String> axes, double radius, double clear) {
    this.problem = problem;
    this.axes = indices(axes, problem.stateNames());
    this.radius = length("radius", radius);
    this.clear = length("clear", clear);
    reach = Math.max(REACH, REACH_IN_RADII * radius);
    // The robot must fit in the whole cells of the clear disc.
    double wanted = Math.min(radius / 5, clear > radius ? (clear - radius) / 3 : radius);
    cell = Math.max(wanted, reach / MOST_CELLS_IN_REACH);
    alpha =
        problem.model().sides().contains(Sides.WRAP)
            ? TimeScale.manoeuvreAlpha(problem.model())
            : TimeScale.alpha(problem.model());
    learner = learner(problem, alpha);
    relay = new RelayFilter<>(Filters.idle(problem), problem.model().feedback().fallback());
    filter = Filters.around(relay, problem, learner.estimate());
    // The problem's own files are read now, so that a fault in one is not blamed on a scan.
    problem.model().sensors().forEach(Sensor::sensed);
  }

  /**
   * Planes that find no set are not replaced by another shape, since the caller may count on A and
   * b.
   */
  private static LocalLearner learner(Definition problem, Alpha alpha) {
    Shape shape =
        Shape.of(problem.document())
            .orElse(problem.model().sides().contains(Sides.WRAP) ? Shape.ANY : Shape.PLANES);
    if (shape == Shape.ELLIPSOID) {
      throw problem
          .document()
          .get("shape")
          .place()
          .error("follow takes the shape planes or any, but not ellipsoid");
    }
    return (shape == Shape.ANY ? LocalManoeuvre.of(problem, alpha) : Optional.<LocalLearner>empty())
        .orElseGet(() -> new LocalSetLearner(problem.model(), alpha));
  }

  public Alpha alpha() {
    return alpha;
  }

  /** Returns the one filter that takes these sets. */
  public SafetyFilter filter() {
    return filter;
  }

  /** Tells any thread whether the set in use is spoilt. */
  public boolean isSpoilt() {
    return relay.isSpoilt();
  }

  /** Takes a scan from a robot that is where its laser is, with all its other states zero. */
  public ScanResult next(Scan scan) {
    double[] state = new double[problem.model().stateCount()];
    state[axes[0]] = scan.pose()[0];
    state[axes[1]] = scan.pose()[1];
    return next(scan, state);
  }

  /** Takes a scan. If it or the state is refused, nothing has changed. */
  public ScanResult next(Scan scan, double[] state) {
    if (state.length != problem.model().stateCount()
        || !Arrays.stream(state).allMatch(Double::isFinite)) {
      throw new BadInputException("a state has a finite value for each of " + problem.stateNames());
    }
    Occupancy cells =
        occupancy == null
            ? new Occupancy(scan.pose(), cell, clear, HORIZON_IN_REACHES * reach)
            : occupancy;
    cells.add(scan);
    occupancy = cells;
    // Before learning, which takes far longer. Each set is checked in its own window.
    relay.check(
        held -> Prover.isClear(problem.model(), held.piece, window(cells, held.centre, radius)));
    boolean spoilt = relay.isSpoilt();
    double[] centre = {state[axes[0]], state[axes[1]]};
    Certificate result = learn(window(cells, centre, radius + SPARE_CELLS * cell), state.clone());
    if (result.status() != Verdict.PROVED) {
      result = learn(window(cells, centre, radius), state.clone());
    }
    if (result.status() == Verdict.PROVED) {
      relay.offer(Filters.bare(result), new WindowedSet(result.pieces().get(0), centre));
    }
    cells.trim(centre);
    return new ScanResult(result, spoilt);
  }

  private Certificate learn(Sensor sensor, double[] state) {
    Outcome outcome = learner.next(sensor, state);
    String reason = "no proved set was found that holds the state";
    if (outcome instanceof Outcome.Found found) {
      double volume = volume(found.barrier());
      Certificate result = Certificate.of(problem, METHOD, found.answers(), volume, List.of(state));
      if (result.status() == Verdict.PROVED
          && result.startsLeftOut().isEmpty()
          && canHandOver(found.barrier())) {
        return result;
      }
    } else if (Clearance.of(sensor.sensed(), state) < 0) {
      reason =
          "the robot is within its radius of an obstacle, or of space not seen to be free"
              + (clear > radius
                  ? ""
                  : "; if the laser has a blind side, set clear above the radius");
    } else {
      reason = ((Outcome.None) outcome).reason();
    }
    return Certificate.none(problem, METHOD, alpha, reason);
  }

  /** A curved piece is measured as if time were up, which takes few samples. */
  private double volume(Barrier piece) {
    Deadline deadline = piece.curves().isPresent() ? () -> true : Deadline.NEVER;
    return Verification.volume(problem.model(), List.of(piece), deadline);
  }

  /** The prediction runs through earlier sets too, so its error must hold over them all. */
  private boolean canHandOver(Barrier piece) {
    Model model = problem.model();
    if (!model.feedback().hasDelay()) {
      return true;
    }
    Interval[] box = piece.polytope(model).bounds();
    Interval[] before = travelled == null ? box.clone() : travelled;
    Arrays.setAll(box, i -> box[i].hull(before[i]).intersect(model.states().get(i).enclosure()));
    boolean holds =
        Predictor.holdsWithin(
            piece
                .curves()
                .map(curves -> curves.narrow(model))
                .orElseGet(() -> piece.step().orElseThrow().narrow(model)),
            piece.estimate().orElseThrow(),
            box);
    travelled = holds ? box : travelled;
    return holds;
  }

  /** The cells are copied when first asked for, which is before the next scan changes them. */
  private Sensor window(Occupancy cells, double[] centre, double distance) {
    double[] low = {centre[0] - reach, centre[1] - reach};
    double[] high = {centre[0] + reach, centre[1] + reach};
    return new Sensor("the scans", () -> cells.window(low, high, axes, distance));
  }

  private static int[] indices(List<String> axes, List<String> states) {
    if (axes.size() != 2 || axes.get(0).equals(axes.get(1))) {
      throw new BadInputException("axes must name two different states, not " + axes);
    }
    for (String axis : axes) {
      if (!states.contains(axis)) {
        throw new BadInputException("axes: " + Spelling.unknown("state", axis, states));
      }
    }
    return axes.stream().mapToInt(states::indexOf).toArray();
  }

  private static double length(String name, double value) {
    if (!(value >= 0 && value <= 1e6)) {
      throw new BadInputException(name + " must be from 0 to 1e6, not " + Decimals.text(value));
    }
    return value;
  }
}
