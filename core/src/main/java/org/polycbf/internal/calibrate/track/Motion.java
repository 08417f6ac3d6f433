package org.polycbf.internal.calibrate.track;

import org.polycbf.internal.expr.Calculus;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Range;

/** Carries a set of states along a model, in steps that are short enough to be accurate. */
final class Motion {
  /** The most that a step may be of the model's shortest time constant. */
  static final double LONGEST = 0.5;

  private static final int MOST_STEPS = 20_000;
  private static final int MOST_GUESSES = 5;

  /** The error wanted of a step is these shares of the state box and of the set. */
  private static final double OF_BOX = 1e-8;

  private static final double OF_SET = 1e-3;

  private final int n;
  private final boolean affine;
  private final double[] half;
  private final StateSet set;
  private final Rates rates;
  private final Transition transition;
  private final RungeKutta integrator;
  private final double[] low;
  private final double[] high;
  private final double[] coarse;
  private final double[] fine;
  private final double[] rate;
  private final double[] change;
  private final double[] error;
  private double norm;
  private double preferred = Double.POSITIVE_INFINITY;

  Motion(Model model, StateSet set) {
    this.set = set;
    n = model.stateCount();
    int count = set.centre.length;
    affine = model.rates().stream().allMatch(rate -> Calculus.isAffine(rate, 0, count));
    half = model.states().stream().mapToDouble(Range::half).toArray();
    rates = new Rates(model.rates(), count);
    transition = new Transition(n, affine ? 1e-13 : 1e-8);
    integrator = new RungeKutta(rates, n);
    low = new double[count];
    high = new double[count];
    coarse = new double[count];
    fine = new double[count];
    rate = new double[n];
    change = new double[n];
    error = new double[n];
    if (affine && rates.enclose(low, high)) {
      differentiate();
    }
  }

  /** Returns the norm of the rates' slopes in the states, with each state in its half-width. */
  static double norm(Rates rates, double[] half) {
    double norm = 0;
    for (int i = 0; i < half.length; i++) {
      double sum = 0;
      for (int j = 0; j < half.length; j++) {
        sum += (Math.abs(rates.slopes(i)[j]) + rates.slopeRadii(i)[j]) * half[j];
      }
      norm = Math.max(norm, sum / half[i]);
    }
    return norm;
  }

  /** Forgets the length of step that suited the last state. */
  void reset() {
    preferred = Double.POSITIVE_INFINITY;
  }

  /** Takes one step of a discrete model, and tells whether the model is defined there. */
  boolean jump() {
    if (!affine) {
      if (!encloseSet()) {
        return false;
      }
      differentiate();
    }
    rates.evaluate(set.centre, rate);
    for (int i = 0; i < n; i++) {
      set.centre[i] += rate[i];
    }
    transition.jump(rates);
    set.spread(rates, transition, 1, error, false);
    return set.isFinite();
  }

  /**
   * Moves the set on, and tells whether it could.
   *
   * @param blur the seconds by which the times of the start and the end may be off
   */
  boolean flow(double seconds, double blur) {
    double left = seconds;
    for (int tries = 0; tries < MOST_STEPS && left > 0; tries++) {
      double step = left <= preferred ? left : left / Math.ceil(left / preferred);
      if (!affine && !encloseStep(step)) {
        if (!encloseSet()) {
          return false;
        }
        preferred = step / 2;
      } else if (!(norm * step <= LONGEST)) {
        preferred = Math.max(step / 4, 0.9 * LONGEST / norm);
      } else if (affine ? followExactly(step) : follow(step)) {
        boolean outermost = left == seconds || step == left;
        for (int i = 0; i < n && outermost; i++) {
          error[i] += Math.abs(change[i]) / step * blur;
        }
        set.spread(rates, transition, step, error, true);
        left -= step;
      }
    }
    return left <= 0 && set.isFinite();
  }

  private boolean followExactly(double step) {
    transition.flow(rates, norm, step);
    rates.evaluate(set.centre, rate);
    Matrices.apply(transition.integral, rate, change);
    for (int i = 0; i < n; i++) {
      set.centre[i] += change[i];
      error[i] = 0;
    }
    return true;
  }

  /** Moves the reference, unless one step and two half steps disagree. */
  private boolean follow(double step) {
    System.arraycopy(set.centre, 0, coarse, 0, coarse.length);
    System.arraycopy(set.centre, 0, fine, 0, fine.length);
    integrator.step(coarse, step);
    integrator.step(fine, step / 2);
    integrator.step(fine, step / 2);
    double excess = 0;
    for (int i = 0; i < n; i++) {
      // On a smooth path that is 15 times the error. At a kink it is about the error.
      error[i] = 2 * Math.abs(fine[i] - coarse[i]);
      excess = Math.max(excess, error[i] / (15 * (OF_BOX * half[i] + OF_SET * set.radius[i])));
    }
    if (!(excess <= 1)) {
      preferred = step / 2;
      return false;
    }
    if (excess < 1.0 / 32 && 2 * norm * step < LONGEST) {
      preferred = Math.max(preferred, 2 * step);
    }
    for (int i = 0; i < n; i++) {
      change[i] = fine[i] - set.centre[i];
      set.centre[i] = fine[i];
    }
    transition.flow(rates, norm, step);
    return true;
  }

  private boolean encloseSet() {
    for (int v = 0; v < low.length; v++) {
      low[v] = set.centre[v] - set.radius[v];
      high[v] = set.centre[v] + set.radius[v];
    }
    return rates.enclose(low, high);
  }

  /** Finds the slopes over a box that no path from the set leaves during a step, as Picard does. */
  private boolean encloseStep(double step) {
    boolean defined = encloseSet();
    for (int guess = 0; guess < MOST_GUESSES && defined; guess++) {
      boolean holds = guess > 0;
      double farthest = 0;
      for (int i = 0; i < n; i++) {
        holds &= set.centre[i] - set.radius[i] + step * rates.low(i) >= low[i];
        holds &= set.centre[i] + set.radius[i] + step * rates.high(i) <= high[i];
        farthest = Math.max(farthest, step * Math.max(-rates.low(i), rates.high(i)) / half[i]);
      }
      if (holds) {
        differentiate();
        return true;
      }
      for (int i = 0; i < n; i++) {
        double down = step * Math.max(0, -rates.low(i));
        double up = step * Math.max(0, rates.high(i));
        double room = set.radius[i] + 0.3 * (down + up) + 0.02 * farthest * half[i];
        low[i] = set.centre[i] - down - room;
        high[i] = set.centre[i] + up + room;
      }
      defined = rates.enclose(low, high);
    }
    return false;
  }

  private void differentiate() {
    rates.differentiate();
    norm = norm(rates, half);
  }
}
