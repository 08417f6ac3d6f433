package org.polycbf.internal.learn.auto.candidate;

import java.util.Optional;

/** Keeps the best set offered. The order of the offers does not matter, so threads may share it. */
public interface BestSoFar {

  /**
   * Takes a set that its learner believes to be safe, and tells whether it or a repair of it was
   * accepted.
   */
  boolean offer(Candidate candidate);

  Optional<Candidate> best();

  /** Accepts every set without proof, for sets that are proved later as part of a product. */
  final class Unproved implements BestSoFar {
    private Optional<Candidate> best = Optional.empty();

    @Override
    public synchronized boolean offer(Candidate candidate) {
      best = candidate.beats(best) ? Optional.of(candidate) : best;
      return true;
    }

    @Override
    public synchronized Optional<Candidate> best() {
      return best;
    }
  }
}
