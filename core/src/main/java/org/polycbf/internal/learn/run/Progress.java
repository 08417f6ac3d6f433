package org.polycbf.internal.learn.run;

import java.util.concurrent.atomic.DoubleAccumulator;
import java.util.function.ObjDoubleConsumer;

/** Hears how learning is going. It may be called from any thread. */
@FunctionalInterface
public interface Progress {
  Progress SILENT = (share, provedVolume) -> {};

  /** Takes the share of the work done, from 0 to 1, and the largest volume proved so far. */
  void update(double share, double provedVolume);

  /**
   * Takes each new best set as soon as it is proved, with its volume in the user's units. The last
   * one is the answer if the learner is abandoned at a deadline.
   */
  default void keep(Outcome.Found best, double volume) {}

  /** Returns this for a learner that starts again: it never hears less than it has heard. */
  default Progress rising() {
    DoubleAccumulator shares = new DoubleAccumulator(Math::max, 0);
    DoubleAccumulator volumes = new DoubleAccumulator(Math::max, 0);
    return (share, provedVolume) -> {
      shares.accumulate(share);
      volumes.accumulate(provedVolume);
      update(shares.get(), volumes.get());
    };
  }

  /** Returns this with another {@link #keep}. */
  default Progress keeping(ObjDoubleConsumer<Outcome.Found> keeper) {
    Progress heard = this;
    return new Progress() {
      @Override
      public void update(double share, double provedVolume) {
        heard.update(share, provedVolume);
      }

      @Override
      public void keep(Outcome.Found best, double volume) {
        keeper.accept(best, volume);
      }
    };
  }
}
