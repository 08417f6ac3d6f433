package org.polycbf.cli.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.model.Sensed;
import org.polycbf.internal.model.Sensor;
import org.polycbf.internal.number.Decimals;

/**
 * What a sensor forbids, as whole multiples of a pitch from an anchor in the sensor's frame. A grid
 * keeps every cell of its rim. A cloud is snapped to a pitch that leaves few enough points to draw.
 */
final class Lattice {
  private static final int MOST_POINTS = 50_000;

  /** The finest pitch for a cloud, as a share of the longest side of the state box. */
  private static final double FINEST = 0x1p-16;

  private final Sensed sensed;
  private final List<double[]> centres = new ArrayList<>();

  private Lattice(Sensed sensed, List<Range> states) {
    this.sensed = sensed;
    sensed
        .boxes()
        .walk(
            sensed.origin(),
            (low, high, single) -> {
              if (single && (sensed.isGrid() || reachesBox(low, states))) {
                centres.add(
                    IntStream.range(0, low.length)
                        .mapToDouble(i -> (low[i] + high[i]) / 2)
                        .toArray());
              }
              return true;
            });
  }

  static Map<String, Object> of(Sensor sensor, List<Range> states) {
    Sensed sensed = sensor.sensed();
    Lattice lattice = new Lattice(sensed, states);
    Map<String, Object> data =
        sensed.isGrid() ? lattice.grid() : lattice.cloud(sensor.text(), states);
    data.put("axes", Arrays.stream(sensed.axes()).boxed().toList());
    data.put("origin", sensed.origin());
    data.put("yaw", sensed.yaw());
    data.put("radius", sensed.radius());
    data.put("anchor", lattice.anchor());
    data.put("grid", sensed.isGrid());
    return data;
  }

  /** Tells whether a cloud's point may forbid some state in the box. */
  private boolean reachesBox(double[] point, List<Range> states) {
    double[] offset = sensed.toAxes(point);
    for (int i = 0; i < offset.length; i++) {
      double value = sensed.origin()[i] + offset[i];
      if (Math.abs(states.get(sensed.axes()[i]).clamp(value) - value) > sensed.radius()) {
        return false;
      }
    }
    return true;
  }

  /**
   * Also tells, for each cell, whether the next along the last axis is free. If it is, so are all
   * up to the next cell of the rim, and those runs make up the free space.
   */
  private Map<String, Object> grid() {
    double[] pitch = Arrays.stream(sensed.boxes().half()).map(half -> 2 * half).toArray();
    NavigableSet<int[]> cells = snap(pitch, Integer.MAX_VALUE);
    StringBuilder opens = new StringBuilder();
    double[] next = new double[pitch.length];
    for (int[] cell : cells) {
      Arrays.setAll(next, i -> anchor()[i] + pitch[i] * (cell[i] + (i == next.length - 1 ? 1 : 0)));
      opens.append(sensed.free().test(next) ? '1' : '0');
    }
    return new TreeMap<>(Map.of("pitch", pitch, "cells", flat(cells), "opens", opens.toString()));
  }

  private Map<String, Object> cloud(String name, List<Range> states) {
    double longest =
        Arrays.stream(sensed.axes()).mapToDouble(i -> 2 * states.get(i).half()).max().orElseThrow();
    double finest = FINEST * Math.max(longest, sensed.radius());
    double[] pitch = new double[sensed.axes().length];
    for (double step = finest; ; step *= Math.sqrt(2)) {
      Arrays.fill(pitch, step);
      NavigableSet<int[]> cells = snap(pitch, MOST_POINTS);
      if (cells.size() <= MOST_POINTS) {
        String note =
            step == finest
                ? ""
                : "For drawing, "
                    + name
                    + " is thinned to a spacing of "
                    + Decimals.text(step, 2)
                    + ", so the set may seem to overlap it by that much.";
        return new TreeMap<>(Map.of("pitch", pitch, "cells", flat(cells), "note", note));
      }
    }
  }

  /** Returns the distinct cells in order, but stops once there are too many. */
  private NavigableSet<int[]> snap(double[] pitch, int most) {
    NavigableSet<int[]> cells = new TreeSet<>(Arrays::compare);
    for (int k = 0; k < centres.size() && cells.size() <= most; k++) {
      double[] centre = centres.get(k);
      int[] cell = new int[pitch.length];
      Arrays.setAll(cell, i -> (int) Math.round((centre[i] - anchor()[i]) / pitch[i]));
      cells.add(cell);
    }
    return cells;
  }

  private double[] anchor() {
    return centres.isEmpty() ? sensed.origin() : centres.get(0);
  }

  private static List<Integer> flat(NavigableSet<int[]> cells) {
    return cells.stream().flatMapToInt(Arrays::stream).boxed().toList();
  }
}
