/**
 * The default learner. {@link org.polycbf.internal.learn.auto.AutoLearner} gives the strategy.
 *
 * <p>Everything here works in doubles, with the state box scaled to [-1, 1]^n, and nothing here is
 * trusted. A row is an array of a and then b, and stands for {@code a.z + b >= 0}. With a gain k,
 * the barrier condition says that some input makes one Euler step of 1/k land in the set; a
 * <em>witness</em> is a state where it only just does, or does not.
 *
 * <ul>
 *   <li>The problem: a {@code Setup} makes a {@code Task} of a {@code Plant} and a {@code Terrain}.
 *   <li>The plan: a {@code Strategy} offers sets to a {@code Podium}, as a rule the {@code Gate}.
 *   <li>Where to look: {@code Equilibria}, and {@code Regions} that a {@code Clearing} starts.
 *   <li>Carving: a {@code Ladder} of {@code Carver}s, or a {@code Product} of {@code Factor}s.
 *   <li>Growing: a {@code Tournament} of {@code Grower}s from {@code Seeds}; each {@code Survey}
 *       finds witnesses with a {@code Probe} and takes a {@code GrowthStep}.
 *   <li>Unions: {@code Pieces} fills a {@code Tiling}. A moving robot: {@code Tracker}.
 * </ul>
 */
package org.polycbf.internal.learn.auto;
