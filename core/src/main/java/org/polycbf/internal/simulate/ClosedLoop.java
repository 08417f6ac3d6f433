package org.polycbf.internal.simulate;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.hipparchus.ode.OrdinaryDifferentialEquation;
import org.polycbf.internal.expr.Tape;
import org.polycbf.internal.model.AllowedSet;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.number.Vectors;
import org.polycbf.runtime.SafetyFilter;
import org.polycbf.runtime.Status;

/** The model with its controller and filter in the loop, for one run. */
final class ClosedLoop implements OrdinaryDifferentialEquation {
  private final Model model;
  private final Controller nominal;
  private final Optional<SafetyFilter> filter;
  private final ToDoubleFunction<double[]> margin;
  private final Tape.Evaluator rates;
  private final double[] variables;
  private double[] disturbance;
  private Optional<Run.Sample> held = Optional.empty();

  ClosedLoop(Model model, Controller nominal, Optional<SafetyFilter> filter) {
    this.model = model;
    this.nominal = nominal;
    this.filter = filter;
    margin = filter.isPresent() ? filter.get()::margin : new AllowedSet(model)::clearance;
    rates = new Tape(model.rates()).evaluator();
    disturbance = Disturbance.none(model).values();
    variables = new double[model.stateCount() + model.inputCount() + disturbance.length];
  }

  /** Calls the controller and the filter, and holds their input until the next such call. */
  void hold(double time, double[] state) {
    held = Optional.of(decide(time, state));
  }

  /** Sets the disturbances for a slot of so many seconds, which starts at this time and state. */
  void disturb(Disturbance.Source source, double time, double[] state, double slot) {
    double[] input = sample(time, state).input();
    // A midpoint step also sees a disturbance that reaches the nearest facet through another state.
    disturbance =
        source.next(
            values -> {
              double[] middle = Vectors.plus(state, slot / 2, rate(state, input, values));
              return margin.applyAsDouble(Vectors.plus(state, slot, rate(middle, input, values)));
            });
  }

  /** Returns what acts at a state. */
  Run.Sample sample(double time, double[] state) {
    Run.Sample call = held.orElseGet(() -> decide(time, state));
    return new Run.Sample(time, state, call.input(), disturbance, call.status());
  }

  /** With no filter, the actuators still saturate. */
  private Run.Sample decide(double time, double[] state) {
    double[] input = new double[model.inputCount()];
    nominal.want(time, state, input);
    Optional<Status> status = filter.map(present -> present.apply(state, input, input));
    Arrays.setAll(input, j -> model.inputs().get(j).clamp(input[j]));
    return new Run.Sample(time, state, input, disturbance, status);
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
