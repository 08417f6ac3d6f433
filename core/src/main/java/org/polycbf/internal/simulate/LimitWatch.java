package org.polycbf.internal.simulate;

import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import org.polycbf.internal.expr.Tape;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Wall;
import org.polycbf.internal.problem.AsWritten;

/** Looks through a run for a command that breaks a limit on the inputs together. */
public final class LimitWatch {
  /** When a limit was first broken, and its line as the user wrote it. */
  public record Breach(double time, String limit) {}

  /** As a share of each state's half-range, and of each input's size. */
  private static final double FORGIVEN = 1e-6;

  private LimitWatch() {}

  /** A limit binds at the state of each call, and not while its command is held. */
  public static Optional<Breach> firstBreach(AsWritten problem, Run run) {
    List<Wall> limits = problem.limits();
    List<Tape.Evaluator> slacks = limits.stream().map(l -> Tape.of(l.slack()).evaluator()).toList();
    Run.Call last = null;
    for (Run.Sample sample : run.samples()) {
      for (int k = 0; k < limits.size() && !sample.call().equals(last); k++) {
        if (breaks(problem.model(), slacks.get(k), sample)) {
          return Optional.of(new Breach(sample.time(), limits.get(k).text()));
        }
      }
      last = sample.call();
    }
    return Optional.empty();
  }

  /** Limits have any units, so the slack is set against what a nudge would change. */
  private static boolean breaks(Model model, Tape.Evaluator slack, Run.Sample sample) {
    double[] at =
        DoubleStream.concat(
                DoubleStream.of(sample.state()), DoubleStream.of(sample.call().command()))
            .toArray();
    double value = slack.evaluate(at);
    double reach = 0;
    for (int i = 0; i < at.length && value < 0; i++) {
      int n = model.stateCount();
      double half = (i < n ? model.states().get(i) : model.inputs().get(i - n)).half();
      double[] nudged = at.clone();
      nudged[i] += FORGIVEN * (Double.isFinite(half) ? half : Math.abs(at[i]));
      reach += Math.abs(slack.evaluate(nudged) - value);
    }
    return value + reach < 0;
  }
}
