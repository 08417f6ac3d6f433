package org.polycbf.internal.learn.ellipsoid;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.polycbf.internal.expr.Calculus;
import org.polycbf.internal.expr.Tape;
import org.polycbf.internal.geometry.Polytope;
import org.polycbf.internal.learn.auto.allowed.ScaledAllowedSet;
import org.polycbf.internal.learn.auto.plant.Equilibria;
import org.polycbf.internal.learn.auto.plant.Equilibria.Equilibrium;
import org.polycbf.internal.learn.auto.plant.Plant;
import org.polycbf.internal.learn.auto.region.Regions;
import org.polycbf.internal.learn.auto.setup.LearningTask;
import org.polycbf.internal.learn.auto.space.Polytopes;
import org.polycbf.internal.learn.scale.ScaledModel;
import org.polycbf.internal.measure.Depth;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Sides;
import org.polycbf.internal.model.Wall;
import org.polycbf.internal.number.Vectors;

/** A rest point, the scaled walls of a free region about it, and the starts to hold. */
record Site(RestPoint rest, List<double[]> walls, List<double[]> held) {
  /** The general search for regions and equilibria lists the corners of the box. */
  static final int MOST_STATES_WITH_OBSTACLES = 16;

  /** Beyond so many states, those corners are slow to list. */
  private static final int FEW_STATES = 12;

  boolean isLike(Site other) {
    return walls.equals(other.walls)
        && held.size() == other.held.size()
        && Vectors.norm(Vectors.plus(rest.state, -1, other.rest.state)) < 0.05;
  }

  /** Tells whether the allowed set is the state box, cut only by flat walls. */
  static boolean isFlat(Model model) {
    return model.sensors().isEmpty()
        && model.blocks().isEmpty()
        && model.walls().stream()
            .allMatch(wall -> Calculus.isAffine(wall.slack(), 0, model.stateCount()));
  }

  /** Returns the places to try; none if no allowed state was found at which the plant can rest. */
  static List<Site> all(Model model, Plant plant, long seed, Deadline deadline) {
    int n = model.stateCount();
    List<Site> sites = n > FEW_STATES && isFlat(model) ? central(model, plant) : List.of();
    return sites.isEmpty() && n <= MOST_STATES_WITH_OBSTACLES
        ? inRegions(model, plant, seed, deadline)
        : sites;
  }

  /** Takes the rest point nearest to the deepest state, or else to a start. */
  private static List<Site> central(Model model, Plant plant) {
    int n = model.stateCount();
    ScaledModel scaled = new ScaledModel(model);
    List<double[]> walls = new ArrayList<>();
    IntStream.range(0, n).forEach(i -> walls.addAll(slab(n, i, 0, 1)));
    for (Wall wall : model.walls()) {
      Tape.Evaluator slack = Tape.of(wall.slack()).evaluator();
      double[] row = new double[n + 1];
      row[n] = slack.evaluate(scaled.toUser(new double[n]));
      for (int i = 0; i < n; i++) {
        double[] unit = new double[n];
        unit[i] = 1;
        row[i] = slack.evaluate(scaled.toUser(unit)) - row[n];
      }
      walls.add(Vectors.times(1 / (Vectors.norm(Arrays.copyOf(row, n)) + 1e-150), row));
    }
    List<double[]> starts = model.starts().stream().map(scaled::toScaled).toList();
    return Stream.concat(Stream.of(Depth.deepest(walls)), starts.stream())
        .map(
            state ->
                new RestPoint(plant, state, plant.clamp(new double[plant.m()]))
                    .moved(new double[n + plant.m()]))
        .filter(
            rest ->
                Vectors.norm(plant.meanRate(rest.state, rest.input)) < 1e-7
                    && surround(walls, rest.state))
        .limit(1)
        .flatMap(rest -> holding(rest, withSeams(model, walls), starts))
        .toList();
  }

  private static List<Site> inRegions(Model model, Plant plant, long seed, Deadline deadline) {
    ScaledAllowedSet allowed = ScaledAllowedSet.of(model);
    List<Equilibrium> equilibria =
        allowed.outer().isEmpty() ? List.of() : new Equilibria(plant, allowed, seed).find(4);
    if (equilibria.isEmpty()) {
      return List.of();
    }
    List<Site> sites = new ArrayList<>();
    for (Polytope region :
        Regions.about(LearningTask.stationary(allowed, seed, deadline), equilibria)) {
      List<double[]> walls = withSeams(model, Polytopes.rows(region));
      // All the rest points of an affine model lead to the same one.
      equilibria.stream()
          .filter(one -> surround(walls, one.state()))
          .sorted(Comparator.comparingDouble(one -> -one.clearance()))
          .limit(plant.affine() ? 1 : 3)
          .map(
              one ->
                  new RestPoint(plant, one.state(), one.input())
                      .moved(new double[plant.n() + plant.m()]))
          .flatMap(rest -> holding(rest, walls, allowed.starts()))
          .forEach(sites::add);
    }
    return sites;
  }

  private static boolean surround(List<double[]> walls, double[] state) {
    return walls.stream().allMatch(wall -> Vectors.height(wall, state) > 0);
  }

  /** Returns sites that hold all of the starts within the walls, the first, and none. */
  private static Stream<Site> holding(RestPoint rest, List<double[]> walls, List<double[]> all) {
    List<double[]> starts = all.stream().filter(start -> Vectors.holds(walls, start, 0)).toList();
    return IntStream.of(starts.size(), Math.min(1, starts.size()), 0)
        .distinct()
        .mapToObj(count -> new Site(rest, walls, starts.subList(0, count)));
  }

  /** A row that names an angle must leave a gap at its seam. */
  private static List<double[]> withSeams(Model model, List<double[]> region) {
    int n = model.stateCount();
    List<double[]> walls = new ArrayList<>(region);
    for (int i = 0; i < n; i++) {
      if (model.sides().get(i) == Sides.WRAP) {
        walls.addAll(
            slab(n, i, 0, 0.99 - model.feedback().noise(i).value() / model.states().get(i).half()));
      }
    }
    return walls;
  }

  static List<double[]> slab(int n, int axis, double middle, double half) {
    return DoubleStream.of(1, -1)
        .mapToObj(
            sign -> {
              double[] row = new double[n + 1];
              row[axis] = sign;
              row[n] = half - sign * middle;
              return row;
            })
        .toList();
  }
}
