package org.polycbf.internal.prove;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.polycbf.internal.geometry.Gap;
import org.polycbf.internal.geometry.Vertex;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.model.Sensed;
import org.polycbf.internal.model.Sensor;
import org.polycbf.internal.number.Decimals;
import org.polycbf.internal.number.Rational;
import org.polycbf.internal.number.Vectors;

/**
 * A piece keeps its distance from every point and cell of a sensor: a plane parts each of them, or
 * a bounding box of many, from all the piece's vertices. A piece that meets no cell on the edge of
 * the free space lies wholly on one side of that edge, so one free state then shows which.
 */
final class SensorCheck {
  /** So many planes are kept to try again, since neighbours share theirs. */
  private static final int REMEMBERED = 24;

  /** So many boxes that are too close are tried as counterexamples. */
  private static final int MOST_DOUBTS = 32;

  private final Piece piece;
  private final Sensor sensor;
  private final Sensed sensed;
  private final Deadline deadline;
  private final double[] tolerances;

  /**
   * The search for planes divides each axis by this. With no radius the axes may differ in units.
   */
  private final double[] units;

  private final double[][] positions;
  private final double[][] searched;

  /** Each a direction, and then the least that a vertex lies along it. */
  private final List<double[]> planes = new ArrayList<>();

  private Optional<Proof> objection = Optional.empty();
  private int doubts;

  private SensorCheck(Piece piece, Sensor sensor, Deadline deadline) {
    this.piece = piece;
    this.sensor = sensor;
    this.deadline = deadline;
    sensed = sensor.sensed();
    tolerances = sensed.tolerances(piece.model().states());
    units =
        Arrays.stream(sensed.axes())
            .mapToDouble(i -> sensed.radius() > 0 ? 1 : piece.model().states().get(i).half())
            .toArray();
    positions =
        piece.polytope().corners().stream()
            .map(corner -> sensed.position(corner.point()))
            .toArray(double[][]::new);
    searched = Arrays.stream(positions).map(this::inUnits).toArray(double[][]::new);
  }

  /** Returns nothing if, and only if, the piece is shown to be allowed. */
  static Optional<Proof> objection(Piece piece, Sensor sensor, Deadline deadline) {
    return new SensorCheck(piece, sensor, deadline).run();
  }

  private Optional<Proof> run() {
    double[] centre = piece.polytope().centre();
    sensed.boxes().walk(sensed.position(centre), this::visit);
    if (objection.isEmpty() && !sensed.free().test(positions[0])) {
      object(centre, "the set is not in space that " + sensor.text() + " shows to be free");
    }
    return objection;
  }

  private boolean visit(double[] low, double[] high, boolean single) {
    if (doubts >= MOST_DOUBTS || isParted(low, high)) {
      return false;
    }
    if (deadline.passed()) {
      doubts = MOST_DOUBTS;
      undecided(piece.polytope().centre(), "time ran out while checking " + sensor.text());
    } else if (single) {
      // With no radius the fault lies within the box, so aim at its middle first.
      for (double kept : new double[] {0.5, 0.999, 1}) {
        double[] inset = Vectors.times((1 - kept) / 2, Vectors.plus(high, -1, low));
        object(
            nearestState(Vectors.plus(low, 1, inset), Vectors.plus(high, -1, inset)),
            "the set is too close to call to " + sensor.text() + "; try moving it in a little");
      }
    }
    return true;
  }

  private boolean isParted(double[] low, double[] high) {
    for (double[] plane : planes) {
      if (parts(plane, low, high)) {
        return true;
      }
    }
    double[] direction = inUnits(Gap.between(searched, inUnits(low), inUnits(high)).direction());
    double[] plane =
        Arrays.copyOf(Vectors.times(1 / Vectors.norm(direction), direction), low.length + 1);
    plane[low.length] =
        Arrays.stream(positions).mapToDouble(p -> Vectors.dot(p, plane)).min().orElseThrow();
    if (!parts(plane, low, high)) {
      return false;
    }
    planes.add(0, plane);
    planes.subList(Math.min(REMEMBERED, planes.size()), planes.size()).clear();
    return true;
  }

  /** The one test that is believed. Its allowance is thousands of times all rounding. */
  private boolean parts(double[] plane, double[] low, double[] high) {
    double clearance = plane[low.length];
    double squared = 0;
    for (int i = 0; i < low.length; i++) {
      clearance -= plane[i] * (plane[i] > 0 ? high[i] : low[i]);
      clearance -= Math.abs(plane[i]) * (tolerances[i] + 1e-12 * Math.max(-low[i], high[i]));
      squared += plane[i] * plane[i];
    }
    return squared > 0.5 && clearance > sensed.radius() * Math.sqrt(squared) * (1 + 1e-12);
  }

  private double[] nearestState(double[] low, double[] high) {
    double[] weights = Gap.between(searched, inUnits(low), inUnits(high)).weights();
    double[] state = new double[piece.model().stateCount()];
    List<Vertex> corners = piece.polytope().corners();
    for (int k = 0; k < weights.length; k++) {
      if (weights[k] > 0) {
        Vectors.add(state, weights[k], corners.get(k).point());
      }
    }
    return Vectors.isFinite(state) ? state : piece.polytope().centre();
  }

  private void object(double[] state, String doubt) {
    if (doubts < MOST_DOUBTS && fault(Piece.exact(state)).isPresent()) {
      Optional<Proof> refuted = piece.refuteNear(Piece.exact(state), this::fault);
      if (refuted.isPresent()) {
        objection = refuted;
        doubts = MOST_DOUBTS;
      }
    }
    doubts++;
    undecided(state, "near " + piece.model().describe(state, 6) + " " + doubt);
  }

  private void undecided(double[] state, String reason) {
    objection = objection.or(() -> Optional.of(new Proof.Undecided(state, reason)));
  }

  /** Here the allowance favours the claim. */
  private Optional<String> fault(Rational[] exact) {
    double[] state = Arrays.stream(exact).mapToDouble(Rational::doubleValue).toArray();
    double[] position = sensed.position(state);
    if (!Vectors.isFinite(position) || !sensed.confirms().test(position)) {
      return Optional.empty();
    }
    double[] blur = blur(state);
    if (isBlocked(position, blur)) {
      return Optional.of("the set is not in space that " + sensor.text() + " shows to be free");
    }
    double distance = sensed.distance(position);
    return distance + Vectors.norm(blur) < sensed.radius() * (1 - 1e-12)
        ? Optional.of(
            "the set is %s from an obstacle in %s, but the radius is %s"
                .formatted(
                    Decimals.text(distance, 6), sensor.text(), Decimals.text(sensed.radius())))
        : Optional.empty();
  }

  /** Returns, per axis, far more than rounding moves one state's position against the boxes. */
  private double[] blur(double[] state) {
    double[] blur = sensed.boxes().half();
    Arrays.setAll(
        blur,
        i -> 1e-13 * (blur[i] + Math.abs(state[sensed.axes()[i]]) + Math.abs(sensed.origin()[i])));
    if (sensed.yaw() != 0) {
      Arrays.fill(blur, 0, 2, (blur[0] + blur[1]) * (1 + Math.abs(sensed.yaw())));
    }
    return blur;
  }

  /** The corners of the blur visit every cell that it meets, unless it is wider than a cell. */
  private boolean isBlocked(double[] position, double[] blur) {
    double[] half = sensed.boxes().half();
    for (int bits = 0; bits < 1 << position.length; bits++) {
      double[] beside = position.clone();
      for (int i = 0; i < beside.length; i++) {
        if (blur[i] > half[i] / 2) {
          return false;
        }
        beside[i] += (bits >> i & 1) == 0 ? -blur[i] : blur[i];
      }
      if (sensed.free().test(beside)) {
        return false;
      }
    }
    return true;
  }

  private double[] inUnits(double[] vector) {
    double[] scaled = new double[units.length];
    Arrays.setAll(scaled, i -> vector[i] / units[i]);
    return scaled;
  }
}
