package org.polycbf.runtime.internal;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Predicate;
import org.polycbf.runtime.SafetyFilter;
import org.polycbf.runtime.Status;

/**
 * A filter whose set is replaced while it runs. One thread offers and spoils sets. Another filters,
 * and takes the newest offer once that surely holds the true state, without waiting or allocating.
 *
 * @param <T> what the offering thread keeps with each set
 */
@SuppressWarnings("NullAway") // The runtime has no annotation to mark nulls with.
public final class RelayFilter<T> implements SafetyFilter {
  private static final class Lease<T> {
    final BarrierFilter filter;
    final T set;
    volatile boolean spoilt;

    Lease(BarrierFilter filter, T set) {
      this.filter = filter;
      this.set = set;
    }
  }

  /**
   * Both sets change in one step, so the filter can never take one that is no longer watched.
   *
   * @param used null until the filter has taken a set
   * @param newest null until one is offered; the same as {@code used} once it is taken
   * @param taken what follows when the newest is taken, made ahead; null if there is none to take
   */
  private record Sets<T>(Lease<T> used, Lease<T> newest, Sets<T> taken) {}

  private final AtomicReference<Sets<T>> sets = new AtomicReference<>(new Sets<>(null, null, null));
  private final SafetyFilter idle;
  private final int states;
  private final double[] fallback;

  /**
   * Makes a filter that has no set yet.
   *
   * @param idle keeps an input within the joint limits until there is one
   * @param fallback finite, and within the inputs' ranges
   */
  public RelayFilter(SafetyFilter idle, double[] fallback) {
    this.idle = idle;
    states = idle.states();
    this.fallback = fallback.clone();
  }

  /** Offers the filter of a proved set, in place of any that was offered and not taken. */
  public void offer(BarrierFilter filter, T set) {
    Lease<T> lease = new Lease<>(filter, set);
    Sets<T> taken = new Sets<>(lease, lease, null);
    sets.updateAndGet(now -> new Sets<>(now.used, lease, taken));
  }

  /** Spoils for good the set in use and the one on offer, unless they pass a test. */
  public void check(Predicate<T> stillHolds) {
    Sets<T> now = sets.get();
    for (Lease<T> lease : Arrays.asList(now.used, now.taken == null ? null : now.newest)) {
      if (lease != null && !lease.spoilt && !stillHolds.test(lease.set)) {
        lease.spoilt = true;
      }
    }
  }

  /** Tells whether the set in use is spoilt. Until the filter takes one, that is the newest. */
  public boolean isSpoilt() {
    Sets<T> now = sets.get();
    Lease<T> lease = now.used == null ? now.newest : now.used;
    return lease != null && lease.spoilt;
  }

  @Override
  public int states() {
    return states;
  }

  @Override
  public int inputs() {
    return fallback.length;
  }

  @Override
  public Status apply(double[] state, double[] nominal, double[] safe) {
    if (safe.length != fallback.length) {
      throw new IllegalArgumentException(
          "safe has length " + safe.length + ", but there are " + fallback.length + " inputs");
    }
    Sets<T> now = sets.get();
    // If an offer comes in between, the next call looks at it.
    Lease<T> lease =
        canTake(now, state) && sets.compareAndSet(now, now.taken) ? now.newest : now.used;
    if (lease != null && !lease.spoilt) {
      return lease.filter.apply(state, nominal, safe);
    }
    boolean readable = isReadable(state) && nominal.length == safe.length && Rows.finite(nominal);
    if (lease == null) {
      idle.apply(state, fallback, safe);
    } else {
      // The nominal input may head for the new obstacle. The old set still keeps off the others.
      readable &= lease.filter.apply(state, fallback, safe) != Status.INVALID;
    }
    return readable ? Status.RECOVERING : Status.INVALID;
  }

  @Override
  public double margin(double[] state) {
    Sets<T> now = sets.get();
    Lease<T> lease = canTake(now, state) ? now.newest : now.used;
    if (lease != null && !lease.spoilt) {
      return lease.filter.margin(state);
    }
    return isReadable(state) ? Double.NEGATIVE_INFINITY : Double.NaN;
  }

  private boolean canTake(Sets<T> now, double[] state) {
    return now.taken != null && !now.newest.spoilt && now.newest.filter.surelyHolds(state);
  }

  private boolean isReadable(double[] state) {
    return state.length == states && Rows.finite(state);
  }
}
