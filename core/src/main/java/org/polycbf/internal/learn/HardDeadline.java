package org.polycbf.internal.learn;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.polycbf.internal.geometry.CancellablePool;
import org.polycbf.internal.model.Deadline;

/**
 * Enforces a deadline even on work that does not check it. The work runs on threads of its own, and
 * is abandoned if it has not wound up soon after the deadline. So it must write no file.
 */
public final class HardDeadline {
  /** The seconds that learning or proving has to wind up. */
  static final double GRACE = 0.5;

  private static final long POLL_NANOS = 20_000_000;

  private HardDeadline() {}

  /**
   * Does as {@link #await(int, Deadline, double, Supplier)}, on as many threads as the caller has.
   */
  public static <T> Optional<T> await(Deadline deadline, double grace, Supplier<T> work) {
    ForkJoinPool pool = ForkJoinTask.getPool();
    int threads = pool == null ? Runtime.getRuntime().availableProcessors() : pool.getParallelism();
    return await(threads, deadline, grace, work);
  }

  /**
   * Returns the work's answer, or nothing if it was abandoned. What it throws is thrown here.
   *
   * @param threads for the work's parallel streams, which run in the pool that starts them
   * @param grace the seconds to wait once the deadline is seen to have passed
   */
  public static <T> Optional<T> await(
      int threads, Deadline deadline, double grace, Supplier<T> work) {
    CancellablePool pool = new CancellablePool(threads);
    try {
      CompletableFuture<T> answer = CompletableFuture.supplyAsync(work, pool);
      return comesInTime(answer, deadline, grace) ? Optional.of(answer.join()) : Optional.empty();
    } catch (CompletionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e.getCause() instanceof RuntimeException fault ? fault : e;
    } finally {
      pool.cancel();
    }
  }

  private static boolean comesInTime(CompletableFuture<?> answer, Deadline deadline, double grace) {
    Thread caller = Thread.currentThread();
    var unused = answer.whenComplete((value, fault) -> LockSupport.unpark(caller));
    Optional<Deadline> end = Optional.empty();
    boolean interrupted = false;
    while (!answer.isDone() && !end.orElse(Deadline.NEVER).passed()) {
      // The deadline may watch for an interrupt, so it looks before that is cleared for parking.
      boolean flagged = caller.isInterrupted();
      if (end.isEmpty() && deadline.passed()) {
        end = Optional.of(Deadline.after(grace));
      }
      interrupted |= flagged && Thread.interrupted();
      LockSupport.parkNanos(POLL_NANOS);
    }
    if (interrupted) {
      caller.interrupt();
    }
    return answer.isDone();
  }
}
