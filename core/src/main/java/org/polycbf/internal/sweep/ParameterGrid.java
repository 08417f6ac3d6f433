package org.polycbf.internal.sweep;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.polycbf.internal.io.Place;
import org.polycbf.internal.problem.Definition;

/** Every combination of the axes' values, with the last axis changing fastest. */
final class ParameterGrid {
  private static final int MOST_POINTS = 100_000;

  private final List<ParameterAxis> axes;
  private final List<GridPoint> points;

  /** Takes the axes, and the names that are set already and so may not vary. */
  ParameterGrid(List<ParameterAxis> axes, Set<String> fixed) {
    this.axes = axes;
    Set<String> names = new HashSet<>();
    fixed.forEach(name -> names.add(name.strip()));
    List<Map<String, String>> combinations = List.of(Map.of());
    for (ParameterAxis axis : axes) {
      if (!names.add(axis.name())) {
        throw ParameterAxis.OPTION.error(Place.quote(axis.name()) + " is already varied or set");
      }
      if ((long) combinations.size() * axis.values().size() > MOST_POINTS) {
        throw ParameterAxis.OPTION.error("a sweep is limited to " + MOST_POINTS + " points");
      }
      combinations =
          combinations.stream()
              .flatMap(start -> axis.values().stream().map(v -> with(start, axis.name(), v)))
              .toList();
    }
    points = combinations.stream().map(GridPoint::new).toList();
  }

  List<GridPoint> points() {
    return points;
  }

  /**
   * Returns, for each point with a result, the nearest such points below and above it on each axis.
   * The problem gives the values their sizes.
   */
  Map<GridPoint, List<GridPoint>> neighbours(Definition problem) {
    Map<GridPoint, List<GridPoint>> neighbours = new LinkedHashMap<>();
    points.stream()
        .filter(point -> point.result().isPresent())
        .forEach(point -> neighbours.put(point, new ArrayList<>()));
    for (ParameterAxis axis : axes) {
      Map<String, Integer> ranks = new HashMap<>();
      axis.rising(problem).forEach(value -> ranks.put(value, ranks.size()));
      Map<Map<String, String>, GridPoint> lastOnLine = new HashMap<>();
      neighbours.keySet().stream()
          .sorted(Comparator.comparingInt(p -> ranks.getOrDefault(p.values().get(axis.name()), 0)))
          .forEachOrdered(
              point -> {
                GridPoint below = lastOnLine.put(with(point.values(), axis.name(), ""), point);
                if (below != null) {
                  Objects.requireNonNull(neighbours.get(point)).add(below);
                  Objects.requireNonNull(neighbours.get(below)).add(point);
                }
              });
    }
    return neighbours;
  }

  private static Map<String, String> with(Map<String, String> values, String name, String value) {
    Map<String, String> changed = new LinkedHashMap<>(values);
    changed.put(name, value);
    return changed;
  }
}
