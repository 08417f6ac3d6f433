package org.polycbf.internal.simulate;

import java.util.Optional;
import org.polycbf.internal.expr.Constant;
import org.polycbf.internal.model.Feedback;
import org.polycbf.internal.model.Model;

/**
 * How a loop with a period reads and acts in a run, which need not be as its model says.
 *
 * @param period the positive seconds from one call of the controller and the filter to the next
 * @param delay the seconds from a reading until the input computed from it acts
 * @param fallback per input, what acts until the first command arrives
 */
public record Sampling(double period, Noise noise, double delay, double[] fallback) {
  /** Returns the model's own, with random noise, if it has a period or steps. */
  static Optional<Sampling> of(Model model) {
    Feedback feedback = model.feedback();
    Noise noise = new Noise(Noise.sizes(model), Noise.Kind.RANDOM, 0);
    double[] fallback = feedback.hasDelay() ? feedback.fallback() : new double[model.inputCount()];
    return period(model)
        .map(period -> new Sampling(period, noise, feedback.delay().value(), fallback));
  }

  /** Returns the time between calls. A step of a discrete model with no period lasts 1. */
  public static Optional<Double> period(Model model) {
    return model
        .period()
        .map(Constant::value)
        .or(() -> Optional.of(1.0).filter(one -> model.discrete()));
  }

  public boolean hasNoise() {
    return !noise.isZero();
  }

  public boolean hasDelay() {
    return delay > 0;
  }
}
