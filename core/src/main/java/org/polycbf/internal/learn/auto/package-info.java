/**
 * The default learner. {@link org.polycbf.internal.learn.auto.AutoLearner} gives the strategy.
 *
 * <p>Everything here works in doubles, with the state box scaled to [-1, 1]^n, and nothing here is
 * trusted. A row is an array of a and then b, and stands for {@code a.z + b >= 0}. With a gain k,
 * the barrier condition says that some input makes one Euler step of 1/k land in the set; a
 * <em>witness</em> is a state where it only just does, or does not.
 */
package org.polycbf.internal.learn.auto;
