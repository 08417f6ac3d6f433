package org.polycbf.internal.learn.reduction;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.polycbf.internal.expr.Tape;
import org.polycbf.internal.model.Block;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Sensor;
import org.polycbf.internal.model.Wall;
import org.polycbf.internal.number.Groups;
import org.polycbf.internal.number.Interval;

/**
 * A model under its {@link CancellingLaw}, parted into small groups of states. Each group has the
 * inputs that drive its own states, and sees the others only as disturbances.
 *
 * <p>The variables are the states, the rates that the law is asked for, and the disturbances.
 */
final class Decomposition {
  /** Weak couplings are cut to keep a group within this size, which is quick to learn. */
  private static final int QUICK = 4;

  /** A group with no input joins a neighbour, up to this size. */
  static final int LARGEST = 6;

  final Model model;
  final Trim trim;
  final CancellingLaw law;
  final int n;
  final int p;
  final List<int[]> groups;
  final List<RateParts> parts = new ArrayList<>();

  /** The walls that name states of several groups. The box must keep clear of them. */
  final List<Wall> sharedWalls;

  private final int[] groupOf;

  final Optional<RateLimiting> limiting;

  private Decomposition(Model model, Trim trim, CancellingLaw law) {
    this.model = model;
    this.trim = trim;
    this.law = law;
    n = model.stateCount();
    p = law.driven().length;
    groups = groups();
    groupOf = new int[n];
    IntStream.range(0, groups.size())
        .forEach(g -> Arrays.stream(groups.get(g)).forEach(i -> groupOf[i] = g));
    Interval[] box = CancellingLaw.box(model, p);
    for (int i = 0; i < n; i++) {
      int state = i;
      parts.add(RateParts.of(law.rates().get(i), box, v -> isWith(state, v), n, p, rest()));
    }
    sharedWalls =
        Stream.concat(model.walls().stream(), model.blocks().stream().map(Block::asWall))
            .filter(this::isShared)
            .toList();
    limiting = RateLimiting.of(this);
  }

  /** Returns nothing if the model cannot stand still, or does not fall into small groups. */
  static Optional<Decomposition> of(Model model, long seed) {
    return Trim.of(model, seed)
        .flatMap(
            trim -> CancellingLaw.of(model, trim).map(law -> new Decomposition(model, trim, law)))
        .filter(found -> found.groups.size() > 1)
        .filter(found -> found.groups.stream().allMatch(group -> group.length <= LARGEST));
  }

  /** Returns a value for each variable at which nothing moves. */
  double[] rest() {
    double[] point = Arrays.copyOf(trim.state(), n + p + model.disturbances().size());
    for (int v = n + p; v < point.length; v++) {
      point[v] = model.disturbances().get(v - n - p).centre();
    }
    return point;
  }

  boolean isShared(Wall wall) {
    return IntStream.range(0, n).filter(wall.slack()::uses).map(i -> groupOf[i]).distinct().count()
        > 1;
  }

  /** Tells whether a variable is a state or an input of the same group as a state. */
  boolean isWith(int state, int variable) {
    return variable < n + p && groupOf[stateOf(variable)] == groupOf[state];
  }

  /** Returns a state itself, or the one that an input drives. */
  int stateOf(int variable) {
    return variable < n ? variable : law.driven()[variable - n];
  }

  int[] group(int state) {
    return groups.get(groupOf[state]);
  }

  /** Tells whether a variable's range widens some disturbance. */
  boolean disturbs(int variable) {
    return parts.stream()
        .flatMap(part -> Stream.of(part.factor(), part.scaled(), part.rest()))
        .anyMatch(part -> part.uses(variable));
  }

  /** Tells whether a narrower range for a state may leave more room for the rest. */
  boolean matters(int state) {
    return disturbs(state)
        || law.inputs().stream().anyMatch(input -> input.uses(state))
        || model.limits().stream().anyMatch(limit -> limit.uses(state, state + 1))
        || sharedWalls.stream().anyMatch(wall -> wall.slack().uses(state));
  }

  /** Ties the states that act on each other most at rest. */
  private List<int[]> groups() {
    double[] units = new double[n + p];
    Arrays.setAll(units, v -> model.states().get(stateOf(v)).half());
    double[][] slopes = Trim.slopes(new Tape(law.rates()).evaluator(), n, rest(), units);
    record Coupling(int from, int to, double strength) {}
    List<Coupling> couplings = new ArrayList<>();
    for (int i = 0; i < n; i++) {
      for (int v = 0; v < n + p; v++) {
        // An input moves a rate far more than a state of the same size does.
        couplings.add(
            new Coupling(stateOf(v), i, (v < n ? 1 : 10) * Math.abs(slopes[i][v]) / units[i]));
      }
    }
    couplings.sort(Comparator.comparingDouble(coupling -> -coupling.strength));
    double faint = 1e-5 * couplings.get(0).strength;
    couplings.removeIf(coupling -> !(coupling.strength > faint));
    Groups tied = new Groups(n);
    for (Sensor sensor : model.sensors()) {
      tied.tie(i -> Arrays.stream(sensor.sensed().axes()).anyMatch(axis -> axis == i));
    }
    for (int most : new int[] {QUICK, LARGEST}) {
      for (Coupling coupling : couplings) {
        IntPredicate pair = i -> i == coupling.from || i == coupling.to;
        boolean needed = most == QUICK || !hasInput(tied.reach(i -> i == coupling.to));
        if (needed && tied.reach(pair).length <= most) {
          tied.tie(pair);
        }
      }
    }
    return tied.list();
  }

  private boolean hasInput(int[] states) {
    return Arrays.stream(states).anyMatch(i -> Arrays.binarySearch(law.driven(), i) >= 0);
  }
}
