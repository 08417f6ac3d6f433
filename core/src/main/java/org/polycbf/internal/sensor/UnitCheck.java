package org.polycbf.internal.sensor;

import java.util.List;
import org.polycbf.internal.io.LengthUnit;
import org.polycbf.internal.io.Place;
import org.polycbf.internal.number.Decimals;
import org.polycbf.internal.number.Interval;

/**
 * Notices a file that is not in the model's units. Its obstacles would lie far outside the state
 * box, and any set would be clear of them. A model does not state its units, so this goes by where
 * the points lie.
 */
public final class UnitCheck {
  /** A few points are near in any units, such as those of a floor under the sensor. */
  private static final double NEAR_SHARE = 0.1;

  /** No robot's radius is so many metres. */
  private static final double RADIUS_IN_SMALL_UNITS = 10;

  private final LengthScale scale;
  private final double radius;
  private LengthUnit unit = LengthUnit.METRES;
  private Place statement = Place.of("");
  private long count;
  private long near;
  private long nearInSmallerUnits;
  private long atOrigin;
  private double farthest;

  /** The radius is how far a point reaches, in the model's units. */
  public UnitCheck(LengthScale scale, double radius) {
    this.scale = scale;
    this.radius = radius;
  }

  /** Takes a unit that the header gives. Of several, the smallest counts. */
  public void state(LengthUnit stated, Place place) {
    if (statement.line() == 0 || stated.metres() < unit.metres()) {
      unit = stated;
      statement = place;
    }
  }

  /** Takes a scaled point, as an offset from where the file's zero lies in the model. */
  public void add(double[] origin, double[] offset) {
    double length = 0;
    for (int i = 0; i < scale.box().size(); i++) {
      length = Math.max(length, Math.abs(offset[i]));
    }
    farthest = Math.max(farthest, length);
    if (length == 0) {
      // Some drivers write these for no return, and they are near in any units.
      atOrigin++;
      return;
    }
    count++;
    if (isNear(origin, offset, 1)) {
      near++;
    } else if (isNear(origin, offset, 100) || isNear(origin, offset, 1000)) {
      nearInSmallerUnits++;
    }
  }

  private boolean isNear(double[] origin, double[] offset, double factor) {
    List<Interval> box = scale.box();
    for (int i = 0; i < box.size(); i++) {
      Interval side = box.get(i);
      if (Math.abs(origin[i] + factor * offset[i] - side.middle()) > 1.5 * side.width() + radius) {
        return false;
      }
    }
    return true;
  }

  /**
   * Returns what to add to the file's summary.
   *
   * @throws org.polycbf.BadInputException if the header's unit is likely not the model's
   */
  public String conclude() {
    if (statement.line() > 0 && scale.given().isEmpty() && isAmiss()) {
      throw statement.error(
          "the lengths are in %s, and lie far outside the state box; give scale: %s, or scale: 1 if the model is in %s too"
              .formatted(
                  unit,
                  unit.metres() < 1
                      ? Decimals.text(unit.metres()) + " if the model is in metres"
                      : Decimals.text(1000 * unit.metres()) + " if the model is in millimetres",
                  unit));
    }
    return count > 0 && near == 0 && atOrigin == 0
        ? "; none is near the state box, so check the units and scale"
        : "";
  }

  private boolean isAmiss() {
    if (unit.metres() >= 1) {
      return near == 0 && nearInSmallerUnits > 0;
    }
    // A model in metres is ruled out if all that the file shows would fit inside the robot.
    boolean tooSmall =
        farthest * unit.metres() < radius && (near > 0 || radius >= RADIUS_IN_SMALL_UNITS);
    return near < NEAR_SHARE * count && !tooSmall;
  }
}
