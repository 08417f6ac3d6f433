package org.polycbf.internal.service;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The lost states in a choice of slices, for a page that cannot ask the proof. They are each plane
 * through one state, and if there is room, each with one other state moved to one of its stops.
 *
 * @param stops for each state, evenly spaced values; none if no state is moved
 */
public record LostSlices(List<double[]> stops, List<Slice> slices) {
  /** The state box is so many units wide and high in a slice's loops. */
  public static final int UNITS = 4000;

  private static final int MOST_SLICES = 400;
  private static final List<Integer> INTERVALS = List.of(40, 20, 10, 4);
  private static final double SAMPLES = 4e6;
  private static final int FEWEST_CELLS = 50;
  private static final int MOST_CELLS = 160;

  /** How far an outline may move when it loses vertices, in those units. */
  private static final double TOLERANCE = 1.5;

  /**
   * One slice.
   *
   * @param loops each has x and y by turns, from the least corner of the state box
   */
  public record Slice(StatePlane plane, List<List<Integer>> loops) {}

  /** Traces the slices, which takes some seconds. Of two axes, the earlier state is across. */
  public static LostSlices of(
      ProblemHandle problem, CeilingHandle ceiling, double[] focus, double duration) {
    List<double[]> stops = stops(problem, focus);
    List<StatePlane> planes = new ArrayList<>();
    if (focus.length == 1) {
      planes.add(new StatePlane(StatePlane.TIME, 0, focus, duration));
    }
    for (int up = 0; up < focus.length; up++) {
      for (int across = 0; across < up; across++) {
        planes.addAll(parallels(new StatePlane(across, up, focus, duration), stops));
      }
    }
    int affordable = (int) Math.min(MOST_CELLS, Math.sqrt(SAMPLES / planes.size()));
    int cells = planes.size() == 1 ? Contour.CELLS : Math.max(FEWEST_CELLS, affordable);
    return new LostSlices(
        stops,
        planes.parallelStream().map(plane -> slice(problem, ceiling, plane, cells)).toList());
  }

  private static List<double[]> stops(ProblemHandle problem, double[] focus) {
    int n = focus.length;
    int movable = n * (n - 1) / 2 * (n - 2);
    return INTERVALS.stream()
        .filter(count -> movable > 0 && movable * (count + 1) <= MOST_SLICES)
        .limit(1)
        .flatMap(
            count ->
                IntStream.range(0, n)
                    .mapToObj(i -> stops(problem.states().get(i), focus[i], count)))
        .toList();
  }

  /** A counterexample may lie outside the state box, and a slider reaches it. */
  private static double[] stops(NamedRange range, double focus, int intervals) {
    double low = Math.min(range.low(), focus);
    double high = Math.max(range.high(), focus);
    return IntStream.rangeClosed(0, intervals)
        .mapToDouble(k -> k == intervals ? high : low + (high - low) * k / intervals)
        .toArray();
  }

  private static List<StatePlane> parallels(StatePlane plane, List<double[]> stops) {
    List<StatePlane> planes = new ArrayList<>(List.of(plane));
    for (int state = 0; state < stops.size(); state++) {
      if (plane.shows(state)) {
        continue;
      }
      for (double stop : stops.get(state)) {
        double[] at = plane.at().clone();
        at[state] = stop;
        planes.add(new StatePlane(plane.across(), plane.up(), at, plane.duration()));
      }
    }
    return planes;
  }

  private static Slice slice(
      ProblemHandle problem, CeilingHandle ceiling, StatePlane plane, int cells) {
    StatePlane.Box box = new ViewService(problem, plane).stateBox();
    return new Slice(
        plane, ceiling.lost(plane, box, cells).stream().map(loop -> packed(loop, box)).toList());
  }

  private static List<Integer> packed(Polygon loop, StatePlane.Box box) {
    List<double[]> points =
        loop.vertices().stream()
            .map(
                point ->
                    new double[] {
                      UNITS * (point[0] - box.x()) / box.width(),
                      UNITS * (point[1] - box.y()) / box.height()
                    })
            .toList();
    List<Integer> numbers = new ArrayList<>();
    for (int from = 0; from < points.size(); ) {
      numbers.add((int) Math.round(points.get(from)[0]));
      numbers.add((int) Math.round(points.get(from)[1]));
      int to = from + 1;
      while (to + 1 < points.size() && isStraight(points.subList(from, to + 2))) {
        to++;
      }
      from = to;
    }
    return numbers;
  }

  /** Tells whether all the points are near the line from the first to the last. */
  private static boolean isStraight(List<double[]> points) {
    double[] first = points.get(0);
    double dx = points.get(points.size() - 1)[0] - first[0];
    double dy = points.get(points.size() - 1)[1] - first[1];
    double most = TOLERANCE * Math.hypot(dx, dy);
    return points.stream()
        .allMatch(
            point -> Math.abs((point[0] - first[0]) * dy - (point[1] - first[1]) * dx) < most);
  }
}
