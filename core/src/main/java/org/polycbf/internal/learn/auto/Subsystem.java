package org.polycbf.internal.learn.auto;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.polycbf.internal.learn.auto.plant.Equilibria.Equilibrium;
import org.polycbf.internal.learn.auto.plant.Plant;
import org.polycbf.internal.learn.auto.space.Axes;
import org.polycbf.internal.number.Vectors;

/**
 * One group of a {@link StatePartition} as a plant of its own. The other groups are its
 * disturbances.
 */
final class Subsystem {
  private static final int MOST_SCENARIOS = 64;

  /** The share of its inputs that a group of a curved plant keeps back for the prover. */
  private static final double RESERVE = 0.01;

  final Axes axes;
  private final Plant whole;
  private final StatePartition partition;
  private final Equilibrium equilibrium;
  private final int[] own;

  /** The other groups' directions that affect this one. */
  private final int[] disturbing;

  /** The extremes of the other states that affect it. */
  private final List<double[]> otherStates = new ArrayList<>();

  private Subsystem(Plant whole, StatePartition partition, int group, Equilibrium equilibrium) {
    this.whole = whole;
    this.partition = partition;
    this.equilibrium = equilibrium;
    axes = partition.groups().get(group);
    int[] owners = partition.owners();
    own = IntStream.range(0, owners.length).filter(k -> owners[k] == group).toArray();
    disturbing =
        IntStream.range(0, owners.length)
            .filter(
                k ->
                    owners[k] != group
                        && isAffectedBy(z -> z, v -> Vectors.plus(v, 1, partition.directions()[k])))
            .toArray();
    otherStates.add(equilibrium.state());
    for (int i = 0; i < whole.n() && scenarios() <= MOST_SCENARIOS; i++) {
      Axes other = new Axes(whole.n(), new int[] {i});
      if (!axes.has(i) && isAffectedBy(z -> other.lift(new double[] {0.123}, z), v -> v)) {
        List<double[]> before = List.copyOf(otherStates);
        otherStates.clear();
        for (double value :
            whole.affine() ? new double[] {-1, 1} : new double[] {-1, equilibrium.state()[i], 1}) {
          before.forEach(state -> otherStates.add(other.lift(new double[] {value}, state)));
        }
      }
    }
  }

  /** Returns the group, unless the others affect it in too many ways. */
  static Optional<Subsystem> of(
      Plant whole, StatePartition partition, int group, Equilibrium equilibrium) {
    return Optional.of(new Subsystem(whole, partition, group, equilibrium))
        .filter(subsystem -> subsystem.scenarios() <= MOST_SCENARIOS);
  }

  private int scenarios() {
    return (whole.scenarios() * otherStates.size()) << disturbing.length;
  }

  boolean dependsOnOtherInputs() {
    return disturbing.length > 0;
  }

  boolean isDecoupled() {
    return scenarios() == whole.scenarios();
  }

  /** Tells whether a change of state or input changes this group's rates, at some random points. */
  private boolean isAffectedBy(UnaryOperator<double[]> state, UnaryOperator<double[]> input) {
    SplittableRandom random = new SplittableRandom(0);
    for (int k = 0; k < 12; k++) {
      double[] z = random.doubles(whole.n(), -1, 1).toArray();
      double[] v = whole.clamp(random.doubles(whole.m(), -1, 1).toArray());
      int scenario = k % whole.scenarios();
      double[] before = motion(z, scenario, v);
      double[] after = motion(state.apply(z), scenario, input.apply(v));
      if (Vectors.norm(Vectors.plus(after, -1, before)) > 1e-6 * Vectors.norm(before)) {
        return true;
      }
    }
    return false;
  }

  /** Returns this group's rates, with the spreads at their worst for one arbitrary row. */
  private double[] motion(double[] state, int scenario, double[] input) {
    double[] terms = whole.terms().apply(state);
    double[] row =
        axes.lift(new SplittableRandom(0).doubles(axes.size()).toArray(), new double[whole.n()]);
    return axes.pick(
        Vectors.plus(
            whole.rate(terms, scenario, input), 1, whole.worstPush(terms, terms, scenario, row)));
  }

  Equilibrium equilibrium() {
    return new Equilibrium(
        axes.pick(equilibrium.state()), new double[own.length], equilibrium.clearance());
  }

  /** Returns the plant when direction k may go from {@code -reach[2k]} to {@code reach[2k + 1]}. */
  Plant plant(double[] reach) {
    double share = whole.affine() || isDecoupled() ? 1 : 1 - RESERVE;
    List<double[]> inputs = new ArrayList<>(List.of(equilibrium.input()));
    for (int k : disturbing) {
      List<double[]> before = List.copyOf(inputs);
      inputs.clear();
      for (double[] input : before) {
        inputs.add(Vectors.plus(input, -reach[2 * k], partition.directions()[k]));
        inputs.add(Vectors.plus(input, reach[2 * k + 1], partition.directions()[k]));
      }
    }
    return new Plant(
        axes.size(),
        Arrays.stream(own).mapToDouble(k -> -share * reach[2 * k]).toArray(),
        Arrays.stream(own).mapToDouble(k -> share * reach[2 * k + 1]).toArray(),
        IntStream.range(0, scenarios())
            .mapToDouble(s -> whole.rateScales()[s / inputs.size() % whole.scenarios()])
            .toArray(),
        whole.affine(),
        new Plant.Extras(0, whole.extras().spreads(), whole.extras().steady()),
        Arrays.stream(axes.indices()).mapToObj(whole.sides()::get).toList(),
        state -> terms(state, inputs));
  }

  private double[] terms(double[] state, List<double[]> inputs) {
    int m = whole.m();
    int spreadAt = scenarios() * axes.size() * (1 + own.length);
    double[] result = new double[spreadAt + scenarios() * axes.size() * whole.extras().spreads()];
    int at = 0;
    for (double[] around : otherStates) {
      double[] terms = whole.terms().apply(axes.lift(state, around));
      for (int s = 0; s < whole.scenarios(); s++) {
        for (double[] input : inputs) {
          for (int k = 0; k < whole.extras().spreads(); k++, spreadAt += axes.size()) {
            System.arraycopy(
                axes.pick(whole.spread(terms, s, k)), 0, result, spreadAt, axes.size());
          }
          for (int i : axes.indices()) {
            int from = (s * whole.n() + i) * (1 + m);
            double[] slopes = Arrays.copyOfRange(terms, from + 1, from + 1 + m);
            result[at++] = terms[from] + Vectors.dot(slopes, input);
            for (int k : own) {
              result[at++] = Vectors.dot(slopes, partition.directions()[k]);
            }
          }
        }
      }
    }
    return result;
  }
}
