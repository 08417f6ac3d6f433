package org.polycbf.internal.learn.auto.allowed;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.polycbf.internal.geometry.Halfspace;
import org.polycbf.internal.geometry.Polytope;
import org.polycbf.internal.learn.auto.space.Axes;
import org.polycbf.internal.learn.auto.space.Polytopes;
import org.polycbf.internal.measure.Facets;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.number.Groups;
import org.polycbf.internal.number.Vectors;

/**
 * The allowed set in scaled states, with its constraints grouped by kind.
 *
 * @param outer the state box cut by the flat walls; every learned set is cut from it
 * @param axes the states that the walls and obstacles involve
 * @param starts the allowed states that a set should hold
 */
public record ScaledAllowedSet(
    Polytope outer,
    Axes axes,
    List<CurvedWall> walls,
    List<Obstacle> obstacles,
    List<SensorObstacles> sensors,
    List<double[]> starts) {

  /** Scales a model's allowed set. */
  public static ScaledAllowedSet of(Model model) {
    return AllowedSetScaler.scale(model);
  }

  public ScaledAllowedSet withStarts(List<double[]> states) {
    return new ScaledAllowedSet(outer, axes, walls, obstacles, sensors, states);
  }

  public ScaledAllowedSet withSensor(SensorObstacles sensor) {
    Axes more =
        new Axes(
            axes.n(),
            IntStream.range(0, axes.n()).filter(i -> axes.has(i) || sensor.uses(i)).toArray());
    return new ScaledAllowedSet(
        outer,
        more,
        walls,
        obstacles,
        Stream.concat(sensors.stream(), Stream.of(sensor)).toList(),
        starts);
  }

  /** Returns this with more flat walls, each in one state or parallel to one that it has. */
  public ScaledAllowedSet cut(List<double[]> rows) {
    return new ScaledAllowedSet(
        Polytopes.cut(outer, rows),
        axes,
        walls,
        obstacles,
        sensors,
        starts.stream().filter(start -> Vectors.holds(rows, start, 0)).toList());
  }

  /** Returns up to so many allowed states that are spread evenly, by Roberts' sequence. */
  public List<double[]> evenSamples(int count) {
    int n = outer.dimension();
    double root = 2;
    for (int k = 0; k < 60; k++) {
      root = Math.pow(1 + root, 1.0 / (n + 1));
    }
    double base = root;
    return IntStream.range(0, 100 * count)
        .mapToObj(
            k ->
                IntStream.rangeClosed(1, n)
                    .mapToDouble(i -> 2 * ((0.5 + k * Math.pow(base, -i)) % 1) - 1)
                    .toArray())
        .filter(state -> clearance(state) > 0)
        .limit(count)
        .toList();
  }

  /** Keeps only the starts that a polytope holds. */
  public ScaledAllowedSet withStartsIn(Polytope polytope) {
    List<double[]> rows = Polytopes.rows(polytope);
    return withStarts(starts.stream().filter(start -> Polytopes.holds(rows, start)).toList());
  }

  /** Returns just a convex region of this, which must be allowed throughout. */
  public ScaledAllowedSet within(Polytope region) {
    return new ScaledAllowedSet(region, axes, List.of(), List.of(), List.of(), starts);
  }

  /**
   * Returns the same set with a larger outer polytope. The old one's sides become walls, so that
   * they take up none of a learned set's facets.
   */
  public ScaledAllowedSet withSidesAsWalls() {
    int n = outer.dimension();
    List<CurvedWall> all = new ArrayList<>(walls);
    Polytopes.rows(outer).forEach(row -> all.add(new CurvedWall(z -> Vectors.height(row, z))));
    return new ScaledAllowedSet(
        Polytopes.box(n, 3),
        new Axes(n, IntStream.range(0, n).toArray()),
        all,
        obstacles,
        sensors,
        starts);
  }

  /** Returns the projection onto some of the states, which no wall may tie to the others. */
  public ScaledAllowedSet project(Axes kept) {
    int size = kept.size();
    return new ScaledAllowedSet(
        Polytopes.cut(
            Polytopes.box(size),
            Polytopes.rows(outer).stream().filter(kept::spans).map(kept::pickRow).toList()),
        new Axes(size, IntStream.range(0, size).toArray()),
        walls.stream()
            .map(
                wall ->
                    new CurvedWall(
                        z -> wall.slack().applyAsDouble(kept.lift(z, new double[kept.n()]))))
            .toList(),
        obstacles.stream()
            .map(box -> new Obstacle(kept.pick(box.low()), kept.pick(box.high())))
            .toList(),
        sensors.stream().map(sensor -> sensor.project(kept)).toList(),
        starts.stream().map(kept::pick).toList());
  }

  /** Returns the groups of states, no two tied by a constraint, that each have a curved wall. */
  public List<Axes> independentGroups() {
    if (walls.size() < 2 || !obstacles.isEmpty() || !sensors.isEmpty()) {
      return List.of(axes);
    }
    int n = outer.dimension();
    Groups groups = new Groups(n);
    outer.rows().stream().map(Halfspace::row).forEach(row -> groups.tie(i -> row[i] != 0));
    List<BitSet> named = walls.stream().map(wall -> wall.states(n)).toList();
    named.forEach(states -> groups.tie(states::get));
    return groups.list().stream()
        .filter(
            group ->
                Arrays.stream(group)
                    .anyMatch(i -> named.stream().anyMatch(states -> states.get(i))))
        .map(group -> new Axes(n, group))
        .toList();
  }

  /** Keeps only the curved walls of one of the {@link #independentGroups}. */
  public ScaledAllowedSet only(Axes group) {
    List<CurvedWall> own =
        walls.stream()
            .filter(wall -> wall.states(group.n()).stream().anyMatch(group::has))
            .toList();
    return new ScaledAllowedSet(outer, group, own, obstacles, sensors, starts);
  }

  /** Returns the rows that bound a polytope, except those of the outer polytope. */
  public List<double[]> freeRows(Polytope polytope) {
    return Arrays.stream(Facets.touching(polytope))
        .filter(r -> r >= outer.rows().size())
        .mapToObj(r -> polytope.rows().get(r).row())
        .toList();
  }

  /** Cuts off those of some states that a curved wall does not allow. */
  public Polytope clearOf(Polytope polytope, List<double[]> states) {
    double[] centre = polytope.centre();
    List<double[]> cuts = new ArrayList<>();
    for (CurvedWall wall : walls) {
      states.stream()
          .filter(state -> !wall.passes(state))
          .forEach(state -> cuts.add(wall.separate(centre, state)));
    }
    return Polytopes.cut(polytope, cuts);
  }

  /** Tells whether the outer polytope is the whole allowed set. */
  public boolean isPolytope() {
    return walls.isEmpty() && obstacles.isEmpty() && sensors.isEmpty();
  }

  public boolean allows(double[] state) {
    return clearance(state) >= -2 * CurvedWall.MARGIN;
  }

  /** Returns about the distance to the nearest state that is not allowed; negative in one. */
  public double clearance(double[] state) {
    double least = Double.POSITIVE_INFINITY;
    for (Halfspace row : outer.rows()) {
      least = Math.min(least, row.height(state));
    }
    for (CurvedWall wall : walls) {
      least = Math.min(least, Vectors.height(wall.tangent(state), state));
    }
    for (Obstacle obstacle : obstacles) {
      double distance = Vectors.norm(Vectors.plus(state, -1, obstacle.nearest(state)));
      least = Math.min(least, distance > 0 ? distance : -1);
    }
    for (SensorObstacles sensor : sensors) {
      least = Math.min(least, sensor.clearance(state));
    }
    return least;
  }
}
