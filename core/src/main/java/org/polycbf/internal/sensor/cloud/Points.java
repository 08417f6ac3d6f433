package org.polycbf.internal.sensor.cloud;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;
import org.polycbf.internal.geometry.BoxTree;
import org.polycbf.internal.io.LengthUnit;
import org.polycbf.internal.io.Place;
import org.polycbf.internal.number.Decimals;
import org.polycbf.internal.sensor.LengthScale;
import org.polycbf.internal.sensor.UnitCheck;

/** Gathers the points of a cloud in one flat array, and counts those that it drops. */
final class Points {
  private static final List<String> NAMES = List.of("x", "y", "z");

  private static final double[] ORIGIN = new double[3];
  private static final int MOST = 200_000_000;

  private final Place place;
  private final int dimension;
  private final double @Nullable [] slice;
  private final double factor;
  private final UnitCheck units;
  private final double[] point = new double[3];
  private double[] kept;
  private int count;
  private long notFinite;
  private long outside;
  private boolean faces;
  private double lowest = Double.POSITIVE_INFINITY;
  private double highest = Double.NEGATIVE_INFINITY;

  Points(Place place, int dimension, double @Nullable [] slice, LengthScale scale, double radius) {
    this.place = place;
    this.dimension = dimension;
    factor = scale.factor();
    this.slice = slice == null || factor == 1 ? slice : widened(slice);
    units = new UnitCheck(scale, radius);
    kept = new double[1024 * dimension];
  }

  /** Scaling rounds, as 9 times 0.001 does to more than 0.009, and must lose no point at an end. */
  private static double[] widened(double[] slice) {
    return new double[] {
      slice[0] * (1 - Math.copySign(1e-12, slice[0])),
      slice[1] * (1 + Math.copySign(1e-12, slice[1]))
    };
  }

  /** Returns the coordinates that matter. A point in the plane is an obstacle whatever its z. */
  List<String> needed() {
    return NAMES.subList(0, slice == null ? dimension : 3);
  }

  /** Returns which needed coordinate each of a file's fields is, or else -1. */
  int[] coordinates(List<String> fields, Place header) {
    checkNames(fields, header);
    return lowerCase(fields).stream().mapToInt(needed()::indexOf).toArray();
  }

  /** Refuses a header that does not name each needed coordinate once. */
  void checkNames(List<String> fields, Place header) {
    List<String> names = lowerCase(fields);
    for (String name : needed()) {
      if (names.indexOf(name) != names.lastIndexOf(name)) {
        throw header.error(name + " is given twice");
      }
      boolean height = name.equals("z");
      if (!names.contains(name)) {
        throw header.error(
            "the points have no "
                + name
                + ", only "
                + Place.quote(String.join(", ", fields))
                + (height
                    ? "; give two axes and no slice"
                    : "; coordinates must be named x, y and z"));
      }
    }
  }

  private static List<String> lowerCase(List<String> names) {
    return names.stream().map(name -> name.toLowerCase(Locale.ROOT)).toList();
  }

  /** Takes the file's x, y and z, which counts only if it is needed. */
  void add(double[] unscaled) {
    point[0] = factor * unscaled[0];
    point[1] = factor * unscaled[1];
    point[2] = dimension == 2 && slice == null ? 0 : factor * unscaled[2];
    if (!(Double.isFinite(point[0]) && Double.isFinite(point[1]) && Double.isFinite(point[2]))) {
      notFinite++;
    } else if (slice != null && (point[2] < slice[0] || point[2] > slice[1])) {
      outside++;
      lowest = Math.min(lowest, point[2]);
      highest = Math.max(highest, point[2]);
    } else {
      if (count == MOST) {
        throw place.error("a cloud is limited to " + MOST + " points");
      }
      if (count * dimension == kept.length) {
        kept = Arrays.copyOf(kept, (count + count / 2) * dimension);
      }
      System.arraycopy(point, 0, kept, count++ * dimension, dimension);
      units.add(ORIGIN, point);
    }
  }

  boolean isEmpty() {
    return count + notFinite + outside == 0;
  }

  void noteUnit(LengthUnit unit, Place header) {
    units.state(unit, header);
  }

  /** Takes a comment in the header, which may give the unit. */
  void noteRemark(String text, Place header) {
    LengthUnit.inRemark(text).ifPresent(unit -> noteUnit(unit, header));
  }

  void noteFaces() {
    faces = true;
  }

  /** Hands the points over. An empty cloud is refused, since it would pass for an empty room. */
  BoxTree tree() {
    if (count == 0 && outside > 0) {
      throw place.error(
          "the slice holds none of the points, whose heights run from "
              + Decimals.text(lowest, 6)
              + " to "
              + Decimals.text(highest, 6)
              + "; if the file is in other units than the model, give scale");
    }
    if (count == 0) {
      throw place.error(notFinite == 0 ? "it holds no points" : "none of its points is finite");
    }
    return new BoxTree(kept, count, new double[dimension]);
  }

  String summary() {
    StringJoiner dropped = new StringJoiner(" and ", "; dropped ", "").setEmptyValue("");
    if (notFinite > 0) {
      dropped.add(notFinite + " not finite");
    }
    if (outside > 0) {
      dropped.add(outside + " outside the slice");
    }
    return "kept "
        + count
        + " of "
        + (count + notFinite + outside)
        + " points"
        + dropped
        + (faces ? "; its faces forbid nothing, only their vertices" : "")
        + units.conclude();
  }
}
