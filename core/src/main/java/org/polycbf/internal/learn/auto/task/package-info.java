/**
 * A problem as the default learner sees it: in doubles, with the state box scaled to [-1, 1]^n. A
 * {@link org.polycbf.internal.learn.auto.task.Setup} makes a {@code Task} of a {@code Plant} and a
 * {@code Terrain}, and turns sets back into barriers.
 *
 * <p>A row is an array of a and then b, and stands for {@code a.z + b >= 0}. With a gain k, the
 * barrier condition says that some input makes one Euler step of 1/k land in the set. A {@code
 * Stepper} finds that step, and a {@code Probe} looks for <em>witnesses</em>: states where it only
 * just lands, or does not.
 */
package org.polycbf.internal.learn.auto.task;
