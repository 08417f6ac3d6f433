package org.polycbf.internal.calibrate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.polycbf.internal.calibrate.track.Monitor;
import org.polycbf.internal.calibrate.track.Row;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.model.Sides;
import org.polycbf.internal.number.Decimals;

/** Checks rows, and sums up what they show in memory that does not grow. Threads may share it. */
public final class Tally {
  /** The parts of a state's range, each of which is visited or not. */
  private static final int BINS = 20;

  private static final int MOST_POINTS = 2048;

  /**
   * A reading that the model does not explain.
   *
   * @param row its line or record
   * @param expected the middle of what the model allowed
   * @param bound how far from that it could have been
   */
  public record Contradiction(
      long row, double time, int state, double reading, double expected, double bound) {}

  /**
   * What the rows so far have shown.
   *
   * @param checked how many rows were held against earlier ones, the contradicted included
   * @param firstLost the first row to which the model could not be followed, or zero
   * @param unvisited per state, the stretches of its range with no reading, each a low and a high
   * @param traces per state, a time, an error and its bound, for the worst row of each stretch
   */
  public record Findings(
      long rows,
      long checked,
      long contradicted,
      long lost,
      long firstLost,
      long gaps,
      double from,
      double to,
      Optional<Contradiction> first,
      List<List<double[]>> unvisited,
      List<List<double[]>> traces) {}

  private final Model model;
  private final Monitor monitor;
  private final double[] centre;
  private final double[] half;
  private final boolean[][] visited;
  private final double[][][] points;
  private @Nullable Contradiction first;
  private long rows;
  private long checked;
  private long contradicted;
  private long lost;
  private long firstLost;
  private long starts;
  private long stride = 1;
  private double from;
  private double to;

  Tally(Model model) {
    this.model = model;
    monitor = new Monitor(model);
    centre = model.states().stream().mapToDouble(Range::centre).toArray();
    half = model.states().stream().mapToDouble(Range::half).toArray();
    visited = new boolean[half.length][BINS];
    points = new double[half.length][MOST_POINTS][3];
  }

  /** Checks a row, and returns its contradiction if that is the first. */
  Optional<Contradiction> add(Row row) {
    Monitor.Finding finding = monitor.accept(row);
    synchronized (this) {
      from = rows == 0 ? row.time : from;
      to = row.time;
      starts += row.restarts ? 1 : 0;
      if (rows == stride * MOST_POINTS) {
        thin();
      }
      for (int i = 0; i < half.length; i++) {
        visit(i, row.readings[i]);
        trace(points[i][(int) (rows / stride)], row.time, monitor.error(i), monitor.bound(i));
      }
      rows++;
      switch (finding) {
        case EXPLAINED -> checked++;
        case LOST -> firstLost = lost++ == 0 ? row.number : firstLost;
        case UNCHECKED -> {}
        case CONTRADICTED -> {
          checked++;
          if (contradicted++ == 0) {
            int i = monitor.culprit();
            double reading = row.readings[i];
            first =
                new Contradiction(
                    row.number, row.time, i, reading, reading - monitor.error(i), monitor.bound(i));
            return Optional.of(first);
          }
        }
      }
      return Optional.empty();
    }
  }

  private void visit(int i, double reading) {
    double offset = reading - centre[i];
    if (model.sides().get(i) == Sides.WRAP) {
      offset = Math.IEEEremainder(offset, 2 * half[i]);
    }
    if (Math.abs(offset) <= half[i]) {
      visited[i][Math.min(BINS - 1, (int) (BINS * (offset / half[i] + 1) / 2))] = true;
    }
  }

  /** A point with no bound is empty. */
  private static void trace(double[] point, double time, double error, double bound) {
    if (!Double.isNaN(error)
        && bound > 0
        && Math.abs(error) * point[2] >= Math.abs(point[1]) * bound) {
      point[0] = time;
      point[1] = error;
      point[2] = bound;
    }
  }

  private void thin() {
    stride *= 2;
    for (double[][] line : points) {
      for (int k = 1; k < MOST_POINTS; k++) {
        trace(line[k / 2], line[k][0], line[k][1], line[k][2]);
        Arrays.fill(line[k], 0);
      }
    }
  }

  synchronized Findings findings() {
    return new Findings(
        rows,
        checked,
        contradicted,
        lost,
        firstLost,
        Math.max(0, starts - 1),
        from,
        to,
        Optional.ofNullable(first),
        IntStream.range(0, half.length).mapToObj(this::unvisited).toList(),
        Arrays.stream(points)
            .map(line -> Arrays.stream(line).filter(p -> p[2] > 0).map(double[]::clone).toList())
            .toList());
  }

  private List<double[]> unvisited(int i) {
    List<double[]> stretches = new ArrayList<>();
    for (int bin = 0, start = 0; bin <= BINS; bin++) {
      if (bin == BINS || visited[i][bin]) {
        if (start < bin) {
          stretches.add(new double[] {edge(i, start), edge(i, bin)});
        }
        start = bin + 1;
      }
    }
    return stretches;
  }

  private double edge(int i, int bin) {
    Range range = model.states().get(i);
    double edge = (range.low().value() * (BINS - bin) + range.high().value() * bin) / BINS;
    return Decimals.round(edge, 14).doubleValue();
  }
}
