package org.polycbf.internal.search;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.polycbf.internal.check.Piece;
import org.polycbf.internal.check.SensorRule;
import org.polycbf.internal.geometry.Vertex;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.model.Sensed;
import org.polycbf.internal.model.Sensor;
import org.polycbf.internal.number.Decimals;
import org.polycbf.internal.number.Rational;
import org.polycbf.internal.number.Vectors;

/** Suggests planes that part a piece from a sensor's boxes, and else looks for a counterexample. */
final class SensorSearch implements SensorRule.Search {
  /** So many boxes that are too close are tried as counterexamples. */
  private static final int MOST_DOUBTS = 32;

  private final Piece piece;
  private final Sensor sensor;
  private final Sensed sensed;
  private final Deadline deadline;

  /**
   * The search for planes divides each axis by this. With no radius the axes may differ in units.
   */
  private final double[] units;

  /** The vertices, in the sensor's frame and those units. */
  private final double[][] searched;

  private Optional<Answer> objection = Optional.empty();
  private int doubts;

  private SensorSearch(Piece piece, Sensor sensor, Deadline deadline) {
    this.piece = piece;
    this.sensor = sensor;
    this.deadline = deadline;
    sensed = sensor.sensed();
    units =
        Arrays.stream(sensed.axes())
            .mapToDouble(i -> sensed.radius() > 0 ? 1 : piece.model().states().get(i).half())
            .toArray();
    searched =
        piece.polytope().corners().stream()
            .map(corner -> inUnits(sensed.position(corner.point())))
            .toArray(double[][]::new);
  }

  /** Returns nothing if the rule was shown. */
  static Optional<Answer> objection(Piece piece, SensorRule rule, Deadline deadline) {
    SensorSearch search = new SensorSearch(piece, rule.sensor(), deadline);
    if (!rule.check(search) && search.objection.isEmpty()) {
      search.object(
          piece.polytope().centre(),
          "the set is not in space that " + rule.sensor().text() + " shows to be free");
    }
    return search.objection;
  }

  @Override
  public double[] direction(double[] low, double[] high) {
    return inUnits(Gap.between(searched, inUnits(low), inUnits(high)).direction());
  }

  @Override
  public boolean givesUp() {
    return doubts >= MOST_DOUBTS;
  }

  @Override
  public void notParted(double[] low, double[] high, boolean single) {
    if (deadline.passed()) {
      doubts = MOST_DOUBTS;
      undecided(piece.polytope().centre(), "time ran out while checking " + sensor.text());
    } else if (single) {
      // With no radius the fault lies within the box, so aim at its middle first.
      for (double kept : new double[] {0.5, 0.999, 1}) {
        double[] inset = Vectors.times((1 - kept) / 2, Vectors.plus(high, -1, low));
        object(
            nearestState(Vectors.plus(low, 1, inset), Vectors.plus(high, -1, inset)),
            piece.barrier().curves().isPresent()
                ? "the set's convex hull is not clear of %s; a curved set must keep its whole hull clear of a sensor's points"
                    .formatted(sensor.text())
                : "the set is too close to call to "
                    + sensor.text()
                    + "; try moving it in a little");
      }
    }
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
    if (doubts < MOST_DOUBTS && fault(Counterexamples.exact(state)).isPresent()) {
      Optional<Answer> refuted =
          Counterexamples.near(piece, Counterexamples.exact(state), this::fault);
      if (refuted.isPresent()) {
        objection = refuted;
        doubts = MOST_DOUBTS;
      }
    }
    doubts++;
    undecided(state, "near " + piece.model().describe(state, 6) + " " + doubt);
  }

  private void undecided(double[] state, String reason) {
    objection = objection.or(() -> Optional.of(new Answer.Undecided(piece.claim(), state, reason)));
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
    double distance = Distances.toNearest(sensed.boxes(), position);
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
