package org.polycbf.internal.service;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.model.Sensed;
import org.polycbf.internal.model.Sensor;

/**
 * Puts what a sensor forbids on a lattice. A grid keeps every cell of its rim. A cloud is snapped
 * to a pitch that leaves few enough points to draw.
 */
final class SensorLattice {
  private static final int MOST_POINTS = 50_000;

  /** The finest pitch for a cloud, as a share of the longest side of the state box. */
  private static final double FINEST = 0x1p-16;

  private final String entry;
  private final Sensed sensed;
  private final List<double[]> centres = new ArrayList<>();

  private SensorLattice(Sensor sensor, List<Range> states) {
    entry = sensor.text();
    sensed = sensor.sensed();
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

  static PortableModel.SensorCells of(Sensor sensor, List<Range> states) {
    SensorLattice lattice = new SensorLattice(sensor, states);
    return lattice.sensed.isGrid() ? lattice.grid() : lattice.cloud(states);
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

  private PortableModel.SensorCells grid() {
    double[] pitch = Arrays.stream(sensed.boxes().half()).map(half -> 2 * half).toArray();
    NavigableSet<int[]> cells = snap(pitch, Integer.MAX_VALUE);
    List<Boolean> opens = new ArrayList<>();
    double[] next = new double[pitch.length];
    for (int[] cell : cells) {
      Arrays.setAll(next, i -> anchor()[i] + pitch[i] * (cell[i] + (i == next.length - 1 ? 1 : 0)));
      opens.add(sensed.free().test(next));
    }
    return describe(pitch, cells, opens, false);
  }

  private PortableModel.SensorCells cloud(List<Range> states) {
    double longest =
        Arrays.stream(sensed.axes()).mapToDouble(i -> 2 * states.get(i).half()).max().orElseThrow();
    double finest = FINEST * Math.max(longest, sensed.radius());
    double[] pitch = new double[sensed.axes().length];
    for (double step = finest; ; step *= Math.sqrt(2)) {
      Arrays.fill(pitch, step);
      NavigableSet<int[]> cells = snap(pitch, MOST_POINTS);
      if (cells.size() <= MOST_POINTS) {
        return describe(pitch, cells, List.of(), step != finest);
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

  private PortableModel.SensorCells describe(
      double[] pitch, NavigableSet<int[]> cells, List<Boolean> opens, boolean thinned) {
    return new PortableModel.SensorCells(
        entry,
        sensed.isGrid(),
        Arrays.stream(sensed.axes()).boxed().toList(),
        sensed.origin(),
        sensed.yaw(),
        sensed.radius(),
        anchor(),
        pitch,
        List.copyOf(cells),
        List.copyOf(opens),
        thinned);
  }
}
