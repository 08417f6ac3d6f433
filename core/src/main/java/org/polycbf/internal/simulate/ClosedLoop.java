package org.polycbf.internal.simulate;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.hipparchus.ode.OrdinaryDifferentialEquation;
import org.polycbf.internal.expr.Tape;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.number.Vectors;
import org.polycbf.internal.problem.AllowedSet;
import org.polycbf.runtime.SafetyFilter;
import org.polycbf.runtime.Status;

/** The model with its controller and filter in the loop, for one run. */
final class ClosedLoop implements OrdinaryDifferentialEquation {
  private final Model model;
  private final Controller nominal;
  private final Optional<SafetyFilter> filter;
  private final DelayLine line;
  private final ToDoubleFunction<double[]> margin;
  private final Tape.Evaluator rates;
  private final double[] variables;
  private double[] disturbance;
  private Optional<Run.Call> held = Optional.empty();

  /** Makes one that acts continuously until its first {@link #call}, and then through the line. */
  ClosedLoop(Model model, Controller nominal, Optional<SafetyFilter> filter, DelayLine line) {
    this.model = model;
    this.nominal = nominal;
    this.filter = filter;
    this.line = line;
    margin = filter.isPresent() ? filter.get()::margin : new AllowedSet(model)::clearance;
    rates = new Tape(model.rates()).evaluator();
    disturbance = Disturbance.none(model).values();
    variables = new double[model.stateCount() + model.inputCount() + disturbance.length];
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

  /** A midpoint step also sees what reaches the nearest facet through another state. */
  private double outlook(double[] state, double[] input, double[] values, double slot) {
    double[] middle = Vectors.plus(state, slot / 2, rate(state, input, values));
    return margin.applyAsDouble(Vectors.plus(state, slot, rate(middle, input, values)));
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
    return rate(state, sample(time, state).input(), disturbance);
  }

  private double[] rate(double[] state, double[] input, double[] values) {
    System.arraycopy(state, 0, variables, 0, state.length);
    System.arraycopy(input, 0, variables, state.length, input.length);
    System.arraycopy(values, 0, variables, state.length + input.length, values.length);
    double[] rate = new double[state.length];
    rates.evaluate(variables, rate);
    return rate;
  }
}
