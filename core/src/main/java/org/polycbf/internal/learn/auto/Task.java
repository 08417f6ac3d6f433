package org.polycbf.internal.learn.auto;

import org.polycbf.internal.model.Deadline;

/**
 * What the learners work on.
 *
 * @param gain the largest that a set may need, in 1/s
 * @param share see {@link Allowance}
 */
record Task(Plant plant, double gain, double share, Terrain terrain, Deadline deadline) {
  Task on(Terrain other) {
    return new Task(plant, gain, share, other, deadline);
  }

  Task of(Plant other) {
    return new Task(other, gain, share, terrain, deadline);
  }
}
