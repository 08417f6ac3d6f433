package org.polycbf.internal.learn.auto.setup;

import java.util.function.DoubleUnaryOperator;
import org.polycbf.internal.learn.scale.TimeScale;
import org.polycbf.internal.model.Alpha;
import org.polycbf.internal.model.Model;

/**
 * A gain that stands in for alpha while learning: for rows of length {@code rowScale} in the scaled
 * states, {@code alpha(h) >= gain h - rowScale loss} throughout the state box.
 */
record LinearAlphaBound(double gain, double rowScale, double loss) {
  /** A gain this many times the model's own buys no more volume. */
  private static final double AMPLE = 4;

  /** The loss to put up with, as a share of the model's own gain. */
  private static final double LOSS = 3e-4;

  static LinearAlphaBound of(Model model, Alpha alpha) {
    double natural = TimeScale.gain(model);
    if (alpha instanceof Alpha.Gain given) {
      return new LinearAlphaBound(Math.min(given.gain().value(), AMPLE * natural), 1, 0);
    }
    // A gain that lies wholly below alpha is far quicker to prove, so it is worth some volume.
    LinearAlphaBound below = search(model, alpha, natural, 0);
    LinearAlphaBound near = search(model, alpha, natural, LOSS);
    return below.gain > near.gain / 2 && below.rowScale < 1e3 * near.rowScale ? below : near;
  }

  private static LinearAlphaBound search(
      Model model, Alpha alpha, double natural, double tolerated) {
    DoubleUnaryOperator function = alpha.function();
    double highest = 2 * Math.sqrt(model.stateCount());
    for (double gain = natural; gain > 1e-9 * natural; gain *= 0.9) {
      // The scales nearest to one come first: 1, 1/2, 2, 1/4 and so on.
      for (int k = 0; k < 60; k++) {
        double scale = Math.scalb(1.0, k % 2 == 0 ? k / 2 : -(k + 1) / 2);
        double loss = 0;
        for (double h = highest; h > 1e-7 && loss <= tolerated * gain; h *= 0.9) {
          loss = Math.max(loss, gain * h - function.applyAsDouble(scale * h) / scale);
        }
        if (loss <= tolerated * gain) {
          // The samples are a tenth apart, so a little is kept in hand.
          return new LinearAlphaBound(0.98 * gain, scale, 1.5 * loss);
        }
      }
    }
    return new LinearAlphaBound(1e-9 * natural, 1, 0);
  }
}
