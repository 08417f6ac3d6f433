package org.polycbf.internal.model;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.function.IntFunction;
import org.polycbf.internal.expr.Calculus;
import org.polycbf.internal.expr.Constant;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.expr.Periodicity;
import org.polycbf.internal.number.Decimals;

/**
 * A system, its limits and its allowed set, in the user's units. Expressions number the states
 * first, then the inputs, then the disturbances.
 *
 * @param states finite ranges with an interior
 * @param inputs ranges that may be infinite or a single value
 * @param disturbances finite ranges
 * @param rates one per state; by their form affine in the inputs, and in each disturbance
 * @param starts states that a learned set must hold
 * @param period the positive time between filter calls, in seconds. With one, alpha is a gain of at
 *     most its inverse.
 * @param feedback ideal unless there is a period
 * @param limits what the inputs must meet together, beside their ranges
 * @param sides one per state
 * @param discrete whether time goes in steps. Each rate is then the change in one step, there is no
 *     period, and alpha is a gain of at most one.
 */
public record Model(
    List<Range> states,
    List<Range> inputs,
    List<Range> disturbances,
    List<Expr> rates,
    List<Wall> walls,
    List<Block> blocks,
    List<double[]> starts,
    Optional<Alpha> alpha,
    Optional<Constant> period,
    Feedback feedback,
    List<Sensor> sensors,
    List<InputLimit> limits,
    List<Sides> sides,
    boolean discrete) {

  public Model {
    limits = List.copyOf(limits);
    sides = List.copyOf(sides);
    states = List.copyOf(states);
    inputs = List.copyOf(inputs);
    disturbances = List.copyOf(disturbances);
    rates = List.copyOf(rates);
    walls = List.copyOf(walls);
    blocks = List.copyOf(blocks);
    sensors = List.copyOf(sensors);
  }

  /**
   * Makes one in continuous time, whose box has walls all round and whose inputs have only ranges.
   */
  public Model(
      List<Range> states,
      List<Range> inputs,
      List<Range> disturbances,
      List<Expr> rates,
      List<Wall> walls,
      List<Block> blocks,
      List<double[]> starts,
      Optional<Alpha> alpha,
      Optional<Constant> period,
      Feedback feedback,
      List<Sensor> sensors) {
    this(
        states,
        inputs,
        disturbances,
        rates,
        walls,
        blocks,
        starts,
        alpha,
        period,
        feedback,
        sensors,
        List.of(),
        Collections.nCopies(states.size(), Sides.WALLS),
        false);
  }

  public Model withSensors(List<Sensor> others) {
    return with(inputs, limits, rates, others);
  }

  public Model withInputs(List<Range> ranges) {
    return with(ranges, limits, rates, sensors);
  }

  public Model withWalls(List<Wall> others) {
    return new Model(
        states,
        inputs,
        disturbances,
        rates,
        others,
        blocks,
        starts,
        alpha,
        period,
        feedback,
        sensors,
        limits,
        sides,
        discrete);
  }

  public Model withStates(List<Range> box, List<Sides> ends) {
    return new Model(
        box,
        inputs,
        disturbances,
        rates,
        walls,
        blocks,
        starts,
        alpha,
        period,
        feedback,
        sensors,
        limits,
        ends,
        discrete);
  }

  /** Returns the model with another loop around it. */
  public Model withLoop(Optional<Constant> step, Feedback loop) {
    return new Model(
        states,
        inputs,
        disturbances,
        rates,
        walls,
        blocks,
        starts,
        alpha,
        step,
        loop,
        sensors,
        limits,
        sides,
        discrete);
  }

  public Model withLimits(List<InputLimit> others) {
    return with(inputs, others, rates, sensors);
  }

  private Model with(
      List<Range> ranges, List<InputLimit> joint, List<Expr> dynamics, List<Sensor> others) {
    return new Model(
        states,
        ranges,
        disturbances,
        dynamics,
        walls,
        blocks,
        starts,
        alpha,
        period,
        feedback,
        others,
        joint,
        sides,
        discrete);
  }

  public int stateCount() {
    return states.size();
  }

  public int inputCount() {
    return inputs.size();
  }

  public boolean hasOpenSide() {
    return sides.stream().anyMatch(ends -> ends.isOpen(false) || ends.isOpen(true));
  }

  /** Returns the rates with each disturbance at its middle. */
  public List<Expr> nominalRates() {
    int first = stateCount() + inputCount();
    return Calculus.substitute(
        rates, v -> v < first ? Expr.variable(v) : disturbances.get(v - first).middle());
  }

  /** Returns the model with every input held at zero, if the limits surely allow that. */
  public Optional<Model> coasting() {
    if (!inputs.stream()
        .allMatch(r -> r.low().enclosure().high() <= 0 && r.high().enclosure().low() >= 0)) {
      return Optional.empty();
    }
    int n = stateCount();
    IntFunction<Expr> idle = v -> v >= n && v < n + inputCount() ? Expr.ZERO : Expr.variable(v);
    return Optional.of(
        with(
            inputs,
            limits.stream().map(limit -> limit.substitute(idle)).toList(),
            Calculus.substitute(rates, idle),
            sensors));
  }

  /** Tells whether all of the model is shown to repeat when a state goes once round its range. */
  public boolean repeats(int state) {
    List<Expr> all = new ArrayList<>(rates);
    walls.forEach(wall -> all.add(wall.slack()));
    limits.forEach(limit -> all.addAll(limit.quantities()));
    return Periodicity.repeats(all, state, states.get(state).width());
  }

  /** Writes a state as {@code x=1, v=-0.5}, to so many digits. */
  public String describe(double[] state, int digits) {
    StringJoiner text = new StringJoiner(", ");
    for (int i = 0; i < state.length; i++) {
      text.add(states.get(i).name() + "=" + Decimals.text(state[i], digits));
    }
    return text.toString();
  }
}
