package org.polycbf.internal.model;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.polycbf.internal.expr.Calculus;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.number.Groups;

/**
 * A subsystem that has nothing to do with the rest of its model, such as one joint of an arm: no
 * rate, limit, wall, block, sensor, row or step condition names both one of its variables and one
 * of another part's.
 *
 * <p>The allowed set is then the product of the parts' own, and so is a piece. Each part chooses
 * its own inputs, so the claim holds for the piece if it holds for every part.
 */
public final class Part {
  /** In more states than this, a product's vertices are too many to be worth listing. */
  public static final int FEW_STATES = 6;

  private final Model whole;

  /** Its states, inputs and disturbances, in order and numbered as in the whole model. */
  private final int[] variables;

  private final int[] states;

  private Part(Model whole, int[] variables) {
    this.whole = whole;
    this.variables = variables;
    states = Arrays.stream(variables).filter(v -> v < whole.stateCount()).toArray();
  }

  /** Returns the parts that a model and some barriers fall into: two or more, or else none. */
  public static List<Part> of(Model model, List<Barrier> barriers) {
    if (barriers.stream().anyMatch(piece -> !piece.isPlain() || piece.rateLimits().isPresent())) {
      return List.of();
    }
    int n = model.stateCount();
    int count = n + model.inputCount() + model.disturbances().size();
    Groups groups = new Groups(count);
    IntStream.range(0, n).forEach(i -> groups.tie(v -> v == i || model.rates().get(i).uses(v)));
    model.walls().forEach(wall -> groups.tie(wall.slack()::uses));
    model.limits().forEach(limit -> groups.tie(v -> limit.uses(v, v + 1)));
    model.blocks().forEach(block -> groups.tie(v -> v < n && bounds(block, v)));
    barriers.forEach(
        b -> b.rows().forEach(row -> groups.tie(v -> v < n && row.get(v).signum() != 0)));
    for (Step step : barriers.stream().flatMap(piece -> piece.step().stream()).toList()) {
      Stream.concat(Stream.of(step.jacobian()), step.stages().stream().map(Step.Stage::map))
          .forEach(
              matrix ->
                  IntStream.range(0, n)
                      .forEach(
                          i ->
                              groups.tie(
                                  v -> v == i || (v < n && matrix.get(i).get(v).signum() != 0))));
    }
    // An input that no rate uses still has limits to check.
    groups.tie(v -> v == 0 || (v >= n && model.rates().stream().noneMatch(rate -> rate.uses(v))));
    // A sensor's file is read only if that can matter.
    if (groups.list().size() > 1) {
      for (Sensor sensor : model.sensors()) {
        int[] axes = sensor.sensed().axes();
        groups.tie(v -> Arrays.stream(axes).anyMatch(axis -> axis == v));
      }
    }
    List<Part> parts = groups.list().stream().map(group -> new Part(model, group)).toList();
    return parts.size() > 1 ? parts : List.of();
  }

  private static boolean bounds(Block block, int state) {
    Range side = block.sides().get(state);
    return side.low().value() > Double.NEGATIVE_INFINITY
        || side.high().value() < Double.POSITIVE_INFINITY;
  }

  /** Returns the subsystem. */
  public Model model() {
    int n = whole.stateCount();
    List<Wall> walls =
        whole.walls().stream()
            .filter(wall -> owns(wall.slack()::uses))
            .map(
                wall ->
                    new Wall(renumber(List.of(wall.slack())).get(0), wall.obstacle(), wall.text()))
            .toList();
    List<Block> blocks =
        whole.blocks().stream()
            .filter(block -> owns(i -> bounds(block, i)))
            .map(block -> new Block(pick(block.sides(), 0), block.text()))
            .toList();
    return new Model(
        pick(whole.states(), 0),
        pick(whole.inputs(), n),
        pick(whole.disturbances(), n + whole.inputCount()),
        renumber(pick(whole.rates(), 0)),
        walls,
        blocks,
        whole.starts().stream()
            .map(x -> Arrays.stream(states).mapToDouble(i -> x[i]).toArray())
            .toList(),
        whole.alpha(),
        whole.period(),
        feedback(),
        sensors(),
        whole.limits().stream()
            .filter(this::owns)
            .map(limit -> limit.substitute(this::renumber))
            .toList(),
        pick(whole.sides(), 0),
        whole.discrete());
  }

  private List<Sensor> sensors() {
    List<Sensor> own = new ArrayList<>();
    for (Sensor sensor : whole.sensors()) {
      Sensed all = sensor.sensed();
      if (owns(i -> Arrays.stream(all.axes()).anyMatch(axis -> axis == i))) {
        int[] axes = Arrays.stream(all.axes()).map(i -> Arrays.binarySearch(states, i)).toArray();
        own.add(
            new Sensor(
                sensor.text(),
                () ->
                    new Sensed(
                        axes,
                        all.origin(),
                        all.yaw(),
                        all.radius(),
                        all.boxes(),
                        all.free(),
                        all.confirms())));
      }
    }
    return own;
  }

  private Feedback feedback() {
    Feedback all = whole.feedback();
    double[] fallback =
        pick(Arrays.stream(all.fallback()).boxed().toList(), whole.stateCount()).stream()
            .mapToDouble(value -> value)
            .toArray();
    return new Feedback(pick(all.noise(), 0), all.delay(), all.wholePeriods(), fallback);
  }

  /**
   * Returns this part's rows and step condition, of a barrier that was given to {@link #of}, in its
   * own states.
   */
  public Barrier rows(Barrier barrier) {
    int n = whole.stateCount();
    List<Integer> places =
        IntStream.range(0, barrier.size())
            .filter(r -> owns(i -> barrier.rows().get(r).get(i).signum() != 0))
            .boxed()
            .toList();
    return new Barrier(
        places.stream()
            .map(barrier.rows()::get)
            .map(
                row ->
                    Stream.concat(pick(row.subList(0, n), 0).stream(), Stream.of(row.get(n)))
                        .toList())
            .toList(),
        barrier
            .step()
            .map(
                step ->
                    new Step(
                        step.stages().stream()
                            .map(stage -> new Step.Stage(block(stage.map()), stage.gain()))
                            .toList(),
                        places.stream().map(step.margins()::get).toList(),
                        pick(step.inputs(), n),
                        block(step.jacobian()),
                        step.estimate()
                            .map(
                                estimate ->
                                    new Step.Estimate(
                                        pick(estimate.error(), 0), estimate.steps())))));
  }

  private List<List<BigDecimal>> block(List<List<BigDecimal>> matrix) {
    return pick(matrix, 0).stream().map(row -> pick(row, 0)).toList();
  }

  /** Returns values for all the inputs, with this part's put in. */
  public <T> List<T> placeInputs(List<T> own, List<T> all) {
    List<T> placed = new ArrayList<>(all);
    for (int k = 0; k < own.size(); k++) {
      placed.set(variables[states.length + k] - whole.stateCount(), own.get(k));
    }
    return placed;
  }

  /** Returns values for all the states, with this part's put in. */
  public <T> List<T> place(List<T> own, List<T> all) {
    List<T> placed = new ArrayList<>(all);
    for (int k = 0; k < states.length; k++) {
      placed.set(states[k], own.get(k));
    }
    return placed;
  }

  /** Returns the names of its states. */
  @Override
  public String toString() {
    return pick(whole.states(), 0).stream().map(Range::name).collect(Collectors.joining(", "));
  }

  /** Tells whether no other part's state is named. What names none belongs to every part. */
  private boolean owns(IntPredicate names) {
    return IntStream.range(0, whole.stateCount())
        .filter(names)
        .allMatch(i -> Arrays.binarySearch(states, i) >= 0);
  }

  private boolean owns(InputLimit limit) {
    return !limit.uses(0, Integer.MAX_VALUE)
        || Arrays.stream(variables).anyMatch(v -> limit.uses(v, v + 1));
  }

  /** Returns this part's entries of a list whose first entry is for the variable given. */
  private <T> List<T> pick(List<T> entries, int first) {
    return Arrays.stream(variables)
        .filter(v -> v >= first && v < first + entries.size())
        .mapToObj(v -> entries.get(v - first))
        .toList();
  }

  private List<Expr> renumber(List<Expr> expressions) {
    return Calculus.substitute(expressions, this::renumber);
  }

  private Expr renumber(int variable) {
    return Expr.variable(Arrays.binarySearch(variables, variable));
  }
}
