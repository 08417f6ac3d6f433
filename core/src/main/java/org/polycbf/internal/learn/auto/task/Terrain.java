package org.polycbf.internal.learn.auto.task;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.polycbf.internal.geometry.Halfspace;
import org.polycbf.internal.geometry.Polytope;
import org.polycbf.internal.number.Vectors;

/**
 * The allowed set in scaled states, sorted by how learners keep within it.
 *
 * @param room the state box cut by the flat walls; every set is cut from it
 * @param axes the states that the walls and obstacles involve
 * @param starts the allowed states to hold
 */
public record Terrain(
    Polytope room,
    Axes axes,
    List<CurvedWall> walls,
    List<Obstacle> obstacles,
    List<Cloud> clouds,
    List<double[]> starts) {
  static Polytope box(int n) {
    return box(n, 1);
  }

  private static Polytope box(int n, double half) {
    double[] high = new double[n];
    Arrays.fill(high, half);
    return Polytope.box(Vectors.times(-1, high), high);
  }

  public static Polytope cut(Polytope polytope, List<double[]> rows) {
    return polytope.cut(rows.stream().map(Halfspace::of).toList());
  }

  /** Returns the rows that bound a polytope. */
  public static List<double[]> rows(Polytope polytope) {
    return Arrays.stream(polytope.touchingRows())
        .mapToObj(r -> polytope.rows().get(r).row())
        .toList();
  }

  public Terrain holding(List<double[]> states) {
    return new Terrain(room, axes, walls, obstacles, clouds, states);
  }

  public Terrain seeing(Cloud cloud) {
    Axes more =
        new Axes(
            axes.n(),
            IntStream.range(0, axes.n()).filter(i -> axes.has(i) || cloud.uses(i)).toArray());
    return new Terrain(
        room,
        more,
        walls,
        obstacles,
        Stream.concat(clouds.stream(), Stream.of(cloud)).toList(),
        starts);
  }

  /** Returns the terrain with more flat walls, each in one state. */
  Terrain cut(List<double[]> rows) {
    return new Terrain(
        cut(room, rows),
        axes,
        walls,
        obstacles,
        clouds,
        starts.stream().filter(start -> Vectors.holds(rows, start, 0)).toList());
  }

  /** Returns up to so many allowed states that are spread evenly, by Roberts' sequence. */
  public List<double[]> spread(int count) {
    int n = room.dimension();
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
  public Terrain heldBy(Polytope polytope) {
    List<double[]> rows = rows(polytope);
    return holding(starts.stream().filter(start -> Podium.Entry.holds(rows, start)).toList());
  }

  /** Returns the terrain whose room is an allowed region. */
  public Terrain within(Polytope region) {
    return new Terrain(region, axes, List.of(), List.of(), List.of(), starts);
  }

  /** Returns the terrain in a larger room, with this one's sides as walls that cut no facet. */
  public Terrain opened() {
    int n = room.dimension();
    List<CurvedWall> all = new ArrayList<>(walls);
    rows(room).forEach(row -> all.add(new CurvedWall(z -> Vectors.height(row, z))));
    return new Terrain(
        box(n, 3), new Axes(n, IntStream.range(0, n).toArray()), all, obstacles, clouds, starts);
  }

  /** Returns the terrain in some of the states, which no wall may tie to the others. */
  public Terrain shadow(Axes kept) {
    int size = kept.size();
    return new Terrain(
        cut(box(size), rows(room).stream().filter(kept::spans).map(kept::pickRow).toList()),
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
        clouds.stream().map(cloud -> cloud.shadow(kept)).toList(),
        starts.stream().map(kept::pick).toList());
  }

  /** Returns the rows that bound a polytope, bar those of the room that it was cut from. */
  public List<double[]> freeRows(Polytope polytope) {
    return Arrays.stream(polytope.touchingRows())
        .filter(r -> r >= room.rows().size())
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
    return cut(polytope, cuts);
  }

  /** Tells whether the room is all that there is to keep within. */
  public boolean isFlat() {
    return walls.isEmpty() && obstacles.isEmpty() && clouds.isEmpty();
  }

  public boolean allows(double[] state) {
    return clearance(state) >= -2 * CurvedWall.MARGIN;
  }

  /** Returns about the distance to the nearest state that is not allowed; negative in one. */
  double clearance(double[] state) {
    double least = Double.POSITIVE_INFINITY;
    for (Halfspace row : room.rows()) {
      least = Math.min(least, row.height(state));
    }
    for (CurvedWall wall : walls) {
      least = Math.min(least, Vectors.height(wall.tangent(state), state));
    }
    for (Obstacle obstacle : obstacles) {
      double distance = Vectors.norm(Vectors.plus(state, -1, obstacle.nearest(state)));
      least = Math.min(least, distance > 0 ? distance : -1);
    }
    for (Cloud cloud : clouds) {
      least = Math.min(least, cloud.clearance(state));
    }
    return least;
  }
}
