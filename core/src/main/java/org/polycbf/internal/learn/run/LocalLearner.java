package org.polycbf.internal.learn.run;

import java.util.Optional;
import org.polycbf.internal.model.Sensor;
import org.polycbf.internal.model.Step;

/** Learns one proved piece after another about a moving state. It is for one thread. */
public interface LocalLearner {
  Outcome.None NOT_ALLOWED = new Outcome.None("the state is not allowed, or not known to be");
  Outcome.None TOO_NEAR =
      new Outcome.None(
          "no set was found that holds the state; it may be too near an obstacle to stop");

  /**
   * Returns a piece that holds a state and is proved against the sensor too, or why there is none.
   */
  Outcome next(Sensor sensor, double[] state);

  /** Returns what all its pieces allow for noise and delay. */
  Optional<Step.Estimate> estimate();
}
