package org.polycbf.internal.simulate;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.number.Decimals;
import org.polycbf.runtime.SafetyFilter;

/**
 * Runs a model under a nominal controller. The filter acts continuously: it is part of the rate
 * that is integrated. A run advances from sample to sample, with bounded work for each.
 */
public final class Simulator {
  private static final double SAMPLES_PER_SECOND = 100;
  private static final int FEWEST_INTERVALS = 1000;
  private static final int MOST_INTERVALS = 100_000;

  /** How many intervals stay with the stiff stepper before the explicit one is tried again. */
  private static final int STIFF_SPELL = 20;

  private final Model model;
  private final Controller nominal;

  public Simulator(Model model, Controller nominal) {
    this.model = model;
    this.nominal = nominal;
  }

  /** Runs with the filter in the loop, from a finite state, for a positive number of seconds. */
  public Run filtered(SafetyFilter filter, double[] start, double duration) {
    return run(new ClosedLoop(model, nominal, Optional.of(filter)), start, duration);
  }

  /** Runs with the nominal input, cut to its limits. */
  public Run unfiltered(double[] start, double duration) {
    return run(new ClosedLoop(model, nominal, Optional.empty()), start, duration);
  }

  /** Returns the rate at a state when no filter acts, at time zero. */
  public UnaryOperator<double[]> field() {
    ClosedLoop loop = new ClosedLoop(model, nominal, Optional.empty());
    return state -> loop.computeDerivatives(0, state);
  }

  private Run run(ClosedLoop loop, double[] start, double duration) {
    double wanted = Math.rint(duration * SAMPLES_PER_SECOND);
    int intervals = (int) Math.max(FEWEST_INTERVALS, Math.min(MOST_INTERVALS, wanted));
    double[] sizes = model.states().stream().mapToDouble(Range::half).toArray();
    Watch watch = new Watch(model, start.clone());
    ExplicitStepper explicit = new ExplicitStepper(loop, watch, sizes, duration / intervals);
    StiffStepper stiff = new StiffStepper(loop, watch, sizes, duration / intervals);
    List<Run.Sample> samples = new ArrayList<>();
    samples.add(loop.sample(0, start.clone()));
    Optional<String> failure = Optional.empty();
    int stiffUntil = 0;
    try {
      for (int k = 1; k <= intervals; k++) {
        double time = duration * k / intervals;
        if (k > stiffUntil && !explicit.advance(time)) {
          stiffUntil = k + STIFF_SPELL;
        }
        if (k <= stiffUntil) {
          stiff.advance(time);
        }
        samples.add(loop.sample(time, watch.latest().state()));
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
