package org.polycbf.internal.simulate;

import java.util.Arrays;
import java.util.Optional;
import org.hipparchus.ode.OrdinaryDifferentialEquation;
import org.polycbf.internal.expr.Tape;
import org.polycbf.internal.model.Model;
import org.polycbf.runtime.SafetyFilter;
import org.polycbf.runtime.Status;

/** The model with its controller and filter in the loop. Disturbances sit at their centres. */
final class ClosedLoop implements OrdinaryDifferentialEquation {
  private final Model model;
  private final Controller nominal;
  private final Optional<SafetyFilter> filter;
  private final Tape.Evaluator rates;
  private final double[] variables;

  ClosedLoop(Model model, Controller nominal, Optional<SafetyFilter> filter) {
    this.model = model;
    this.nominal = nominal;
    this.filter = filter;
    rates = new Tape(model.rates()).evaluator();
    int first = model.stateCount() + model.inputCount();
    variables = new double[first + model.disturbances().size()];
    for (int k = first; k < variables.length; k++) {
      variables[k] = model.disturbances().get(k - first).centre();
    }
  }

  /** Returns the input that acts at a state. With no filter, the actuators still saturate. */
  Run.Sample sample(double time, double[] state) {
    double[] input = new double[model.inputCount()];
    nominal.want(time, state, input);
    Optional<Status> status = filter.map(present -> present.apply(state, input, input));
    Arrays.setAll(input, j -> model.inputs().get(j).clamp(input[j]));
    return new Run.Sample(time, state, input, status);
  }

  @Override
  public int getDimension() {
    return model.stateCount();
  }

  @Override
  public double[] computeDerivatives(double time, double[] state) {
    double[] input = sample(time, state).input();
    System.arraycopy(state, 0, variables, 0, state.length);
    System.arraycopy(input, 0, variables, state.length, input.length);
    double[] rate = new double[state.length];
    rates.evaluate(variables, rate);
    return rate;
  }
}
