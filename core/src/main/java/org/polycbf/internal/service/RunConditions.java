package org.polycbf.internal.service;

import java.util.Optional;

/**
 * What a run is exposed to, which need not be what its problem states.
 *
 * @param loop empty for continuous time
 * @param seed seeds the noise and random disturbances
 */
public record RunConditions(DisturbanceSignal disturbances, Optional<SampledLoop> loop, long seed) {
  /** Tells whether the readings of a state are wrong. */
  public boolean isNoisy(int state) {
    return loop.filter(sampled -> sampled.noise()[state] > 0).isPresent();
  }

  public boolean hasNoise() {
    return loop.filter(SampledLoop::hasNoise).isPresent();
  }

  public boolean hasDelay() {
    return loop.filter(SampledLoop::hasDelay).isPresent();
  }

  /** Tells whether there is more noise than the problem's, or another delay. */
  public boolean exceed(ProblemHandle problem) {
    return loop.filter(
            sampled ->
                !sampled.noisierThan(problem).isEmpty() || sampled.hasOtherDelayThan(problem))
        .isPresent();
  }
}
