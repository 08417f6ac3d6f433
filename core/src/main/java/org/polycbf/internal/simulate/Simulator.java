package org.polycbf.internal.simulate;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.UnaryOperator;
import org.polycbf.internal.expr.Constant;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.number.Decimals;
import org.polycbf.runtime.SafetyFilter;

/**
 * Runs a model under a nominal controller. With a period, each input is held that long. Without
 * one, the filter is part of the rate that is integrated. A run advances from slot to slot of its
 * {@link Schedule}, with bounded work for each.
 */
public final class Simulator {
  /** How many slots stay with the stiff stepper before the explicit one is tried again. */
  private static final int STIFF_SPELL = 20;

  private final Model model;
  private final Controller nominal;
  private final Disturbance disturbance;
  private final OptionalDouble period;

  /** Makes one with the model's period, and its disturbances at the values nearest zero. */
  public Simulator(Model model, Controller nominal) {
    this(model, nominal, Disturbance.none(model), OptionalDouble.empty());
  }

  /** Makes one whose positive period, if it is given, replaces the model's. */
  public Simulator(
      Model model, Controller nominal, Disturbance disturbance, OptionalDouble period) {
    this.disturbance = disturbance;
    this.period =
        period.isPresent()
            ? period
            : model.period().stream().mapToDouble(Constant::value).findAny();
    this.model = model;
    this.nominal = nominal;
  }

  /** Returns the seconds for which each input is held, unless it changes continuously. */
  public OptionalDouble period() {
    return period;
  }

  /** Runs with the filter in the loop, from a finite state, for a positive number of seconds. */
  public Run filtered(SafetyFilter filter, double[] start, double duration) {
    return run(new ClosedLoop(model, nominal, Optional.of(filter)), start, duration);
  }

  /** Runs with the nominal input, cut to its limits. */
  public Run unfiltered(double[] start, double duration) {
    return run(new ClosedLoop(model, nominal, Optional.empty()), start, duration);
  }

  /** Returns the rate at a state when no filter acts, at time zero, with no disturbance. */
  public UnaryOperator<double[]> field() {
    ClosedLoop loop = new ClosedLoop(model, nominal, Optional.empty());
    return state -> loop.computeDerivatives(0, state);
  }

  private Run run(ClosedLoop loop, double[] start, double duration) {
    boolean varying =
        !model.disturbances().isEmpty() && !(disturbance instanceof Disturbance.Fixed);
    Schedule schedule = Schedule.of(duration, period, varying);
    Disturbance.Source source = disturbance.begin(model.disturbances());
    double[] sizes = model.states().stream().mapToDouble(Range::half).toArray();
    Watch watch = new Watch(model, start.clone());
    ExplicitStepper explicit = new ExplicitStepper(loop, watch, sizes, schedule.slot());
    StiffStepper stiff = new StiffStepper(loop, watch, sizes, schedule.slot());
    List<Run.Sample> samples = new ArrayList<>();
    Optional<String> failure = Optional.empty();
    int stiffUntil = 0;
    try {
      for (int k = 0; k <= schedule.slots(); k++) {
        double time = schedule.time(k);
        if (k > stiffUntil && !explicit.advance(time)) {
          stiffUntil = k + STIFF_SPELL;
        }
        if (k <= stiffUntil) {
          stiff.advance(time);
        }
        double[] state = watch.latest().state();
        if (schedule.callsAfter(k)) {
          loop.hold(time, state);
        }
        loop.disturb(source, time, state, schedule.slot());
        if (schedule.samplesAfter(k)) {
          samples.add(loop.sample(time, state));
        }
      }
    } catch (RunFailure cause) {
      failure = Optional.of(describe(watch.latest(), cause));
    }
    return new Run(samples, watch.departure(), failure, watch.wasRough());
  }

  private String describe(Run.Moment end, RunFailure cause) {
    return "The run ended at t=%s (%s), because %s."
        .formatted(
            Decimals.text(end.time(), 6), model.describe(end.state(), 4), cause.getMessage());
  }
}
