package org.polycbf.internal.learn;

import java.util.List;
import org.polycbf.internal.model.Barrier;

/**
 * How to learn.
 *
 * @param samples about how many grid states the paper's method uses
 * @param threads how many threads work; the result does not depend on it
 * @param facets the most rows in a piece, or 0 for no budget
 * @param from the pieces of an earlier result to start from
 */
public record Settings(
    Method method, int samples, long seed, int threads, int facets, List<Barrier> from) {
  /** The learners. */
  public enum Method {
    AUTO,
    PAPER
  }
}
