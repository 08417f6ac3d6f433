package org.polycbf.internal.geometry;

import java.util.concurrent.CancellationException;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;

/**
 * Threads whose work can be called off, once nobody waits for its answer. Long loops {@link #check}
 * for that, so no deadline need be passed down to them.
 */
public final class CancellablePool extends ForkJoinPool {
  private volatile boolean cancelled;

  public CancellablePool(int threads) {
    super(threads);
  }

  /** Calls the work off. It interrupts no thread, which would close files that others share. */
  public void cancel() {
    cancelled = true;
    shutdown();
  }

  /** Throws if this thread's work was called off. On any other thread it does nothing. */
  public static void check() {
    if (ForkJoinTask.getPool() instanceof CancellablePool pool && pool.cancelled) {
      throw new CancellationException();
    }
  }
}
