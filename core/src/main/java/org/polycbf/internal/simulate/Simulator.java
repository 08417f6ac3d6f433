package org.polycbf.internal.simulate;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.UnaryOperator;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.number.Decimals;
import org.polycbf.runtime.SafetyFilter;

/**
 * Runs a model under a nominal controller. With a period, the filter is called once in each, and
 * its input is held that long. Without one, the filter is part of the rate that is integrated. A
 * run advances from slot to slot of its {@link Schedule}, with bounded work for each.
 */
public final class Simulator {
  /** In half-widths of the state box: what the filter itself forgives. */
  private static final double FORGIVEN = 1e-9;

  private final Model model;
  private final Controller nominal;
  private final Disturbance disturbance;
  private final Optional<Sampling> sampling;

  /** Makes one with the model's period, noise and delay, and its disturbances nearest zero. */
  public Simulator(Model model, Controller nominal) {
    this(model, nominal, Disturbance.none(model), Sampling.of(model));
  }

  /** Makes one whose loop is sampled so, or else is continuous, whatever the model says. */
  public Simulator(
      Model model, Controller nominal, Disturbance disturbance, Optional<Sampling> sampling) {
    this.model = model;
    this.nominal = nominal;
    this.disturbance = disturbance;
    this.sampling = sampling;
  }

  /** Returns how the loop reads and acts, unless it does so continuously. */
  public Optional<Sampling> sampling() {
    return sampling;
  }

  /**
   * Resets the filter and runs with it in the loop, from a finite state, for a positive number of
   * seconds.
   */
  public Run filtered(SafetyFilter filter, double[] start, double duration) {
    filter.reset();
    return run(Optional.of(filter), start, duration);
  }

  /** Runs with the nominal input, cut to its limits. */
  public Run unfiltered(double[] start, double duration) {
    return run(Optional.empty(), start, duration);
  }

  /** Tells whether a run from here would be a {@linkplain Run#falseStart false start}. */
  public boolean isFalseStart(SafetyFilter filter, double[] start) {
    return sampling
        .filter(Sampling::hasDelay)
        .filter(loop -> filtered(filter, start, loop.delay() + loop.period()).falseStart())
        .isPresent();
  }

  /** Returns the rate, or the change in a step, at time zero with no filter and no disturbance. */
  public UnaryOperator<double[]> field() {
    ClosedLoop loop = new ClosedLoop(model, nominal, Optional.empty(), line(), 0);
    return state -> loop.computeDerivatives(0, state);
  }

  private double delay() {
    return sampling.map(Sampling::delay).orElse(0.0);
  }

  private DelayLine line() {
    return new DelayLine(
        delay(), sampling.map(Sampling::fallback).orElse(new double[model.inputCount()]));
  }

  private Run run(Optional<SafetyFilter> filter, double[] start, double duration) {
    boolean varying =
        !model.disturbances().isEmpty() && !(disturbance instanceof Disturbance.Fixed);
    OptionalDouble period = sampling.stream().mapToDouble(Sampling::period).findAny();
    Schedule schedule =
        model.discrete()
            ? Schedule.ofSteps(duration, period.orElseThrow())
            : Schedule.of(duration, period, varying);
    Disturbance.Source source = disturbance.begin(model.disturbances());
    Optional<Noise.Source> noise = sampling.map(loop -> loop.noise().begin());
    DelayLine line = line();
    ClosedLoop loop = new ClosedLoop(model, nominal, filter, line, schedule.slot());
    RunMonitor monitor = new RunMonitor(model, start.clone());
    Stepper stepper = new Stepper(model, loop, monitor, schedule.slot());
    List<Run.Sample> samples = new ArrayList<>();
    List<Run.Moment> waiting = new ArrayList<>();
    Optional<String> failure = Optional.empty();
    try {
      for (int k = 0; k <= schedule.slots(); k++) {
        double time = schedule.time(k);
        double blur = schedule.blur(time);
        while (line.nextArrival() < time - blur) {
          double arrival = line.nextArrival();
          stepper.advance(k, arrival);
          line.deliver(arrival);
          if (arrival <= delay()) {
            waiting.add(monitor.latest());
          }
        }
        stepper.advance(k, time);
        if (time <= delay() + blur) {
          waiting.add(monitor.latest());
        }
        double[] state = monitor.latest().state();
        if (schedule.callsAfter(k)) {
          loop.call(noise.orElseThrow(), time, state, schedule.slot());
        }
        line.deliver(time + blur);
        loop.disturb(source, time, state, schedule.slot());
        if (schedule.samplesAfter(k)) {
          samples.add(loop.sample(time, state));
        }
      }
    } catch (RunFailure cause) {
      failure = Optional.of(describe(monitor.latest(), cause));
    }
    boolean falseStart = filter.filter(present -> leaves(present, waiting)).isPresent();
    return new Run(
        samples, monitor.departure(), monitor.crossing(), falseStart, failure, monitor.wasRough());
  }

  /** Tells whether a path begins in the filter's set and does not stay there. */
  private static boolean leaves(SafetyFilter filter, List<Run.Moment> path) {
    return filter.margin(path.get(0).state()) >= -FORGIVEN
        && path.stream().anyMatch(moment -> filter.margin(moment.state()) < -FORGIVEN);
  }

  private String describe(Run.Moment end, RunFailure cause) {
    return "The run ended at t=%s (%s), because %s."
        .formatted(
            Decimals.text(end.time(), 6), model.describe(end.state(), 4), cause.getMessage());
  }
}
