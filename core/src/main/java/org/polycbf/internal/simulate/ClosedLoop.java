package org.polycbf.internal.simulate;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.hipparchus.ode.OrdinaryDifferentialEquation;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.number.Vectors;
import org.polycbf.internal.problem.AllowedSet;
import org.polycbf.runtime.SafetyFilter;
import org.polycbf.runtime.Status;
import org.polycbf.runtime.internal.BarrierFilter;

/** The model with its controller and filter in the loop, for one run. */
final class ClosedLoop implements OrdinaryDifferentialEquation {
  /** The share of a slot in which static friction ends a motion. Less would cost more steps. */
  private static final double STICKING = 0.02;

  private final Model model;
  private final Controller nominal;
  private final Optional<SafetyFilter> filter;
  private final DelayLine line;
  private final ToDoubleFunction<double[]> margin;
  private final Friction rates;
  private double[] disturbance;
  private Optional<Run.Call> held = Optional.empty();

  /**
   * Makes one that acts continuously until its first {@link #call}, and then through the line.
   *
   * @param slot the seconds that it is advanced at a time, or 0 if it is only looked at
   */
  ClosedLoop(
      Model model, Controller nominal, Optional<SafetyFilter> filter, DelayLine line, double slot) {
    this.model = model;
    this.nominal = nominal;
    this.filter = filter;
    this.line = line;
    margin = filter.isPresent() ? filter.get()::margin : new AllowedSet(model)::clearance;
    rates = new Friction(model, model.discrete() ? 0 : STICKING * slot);
    disturbance = Disturbance.none(model).values();
  }

  /** Tells whether the filter is that of a lifted piece. */
  boolean isLifted() {
    return filter.filter(any -> any instanceof BarrierFilter bare && bare.isLifted()).isPresent();
  }

  /** Reads the state, calls the controller and the filter once, and sends their command. */
  void call(Noise.Source noise, double time, double[] state, double slot) {
    double[] reading = noise.read(state, seen -> outlook(seen, line.acting(), disturbance, slot));
    Run.Call call = decide(time, reading);
    held = Optional.of(call);
    line.send(time, call.command());
  }

  /** Sets the disturbances for a slot of so many seconds, which starts at this time and state. */
  void disturb(Disturbance.Source source, double time, double[] state, double slot) {
    double[] input = sample(time, state).input();
    disturbance = source.next(values -> outlook(state, input, values, slot));
  }

  /** A midpoint step, or a second one, also sees what reaches a facet through another state. */
  private double outlook(double[] state, double[] input, double[] values, double slot) {
    double[] rate = rates.rate(state, input, values);
    if (model.discrete()) {
      double[] next = Vectors.plus(state, 1, rate);
      double[] after = Vectors.plus(next, 1, rates.rate(next, input, values));
      return Math.min(margin.applyAsDouble(next), margin.applyAsDouble(after));
    }
    double[] middle = Vectors.plus(state, slot / 2, rate);
    return margin.applyAsDouble(Vectors.plus(state, slot, rates.rate(middle, input, values)));
  }

  /** Returns what acts at a state. */
  Run.Sample sample(double time, double[] state) {
    Run.Call call = held.orElseGet(() -> decide(time, state));
    double[] input = held.isPresent() ? line.acting() : call.command();
    return new Run.Sample(time, state, input, disturbance, call);
  }

  /** With no filter, the actuators still saturate. */
  private Run.Call decide(double time, double[] reading) {
    double[] input = new double[model.inputCount()];
    nominal.want(time, reading, input);
    Optional<Status> status = filter.map(present -> present.apply(reading, input, input));
    Arrays.setAll(input, j -> model.inputs().get(j).clamp(input[j]));
    return new Run.Call(reading, input, status);
  }

  @Override
  public int getDimension() {
    return model.stateCount();
  }

  @Override
  public double[] computeDerivatives(double time, double[] state) {
    return rates.rate(state, sample(time, state).input(), disturbance);
  }
}
