/**
 * The default learner. {@link org.polycbf.internal.learn.auto.AutoLearner} is its entry point, and
 * {@link org.polycbf.internal.learn.auto.LocalSetLearner} the one for a moving robot. Nothing here
 * or below is trusted. It works in doubles, with the state box scaled to [-1, 1]^n.
 *
 * <p>This package decides what runs when. A {@code Strategy} finds convex {@code region}s, runs
 * {@code carve} and {@code grow} in them, and offers the sets to {@code BestProvedSoFar}, which has
 * them proved. A {@code PartsLearner} first splits a model whose parts are independent, and a
 * {@code ProductLearner} splits one into weakly coupled {@code Subsystem}s. A {@code UnionLearner}
 * adds more pieces.
 */
package org.polycbf.internal.learn.auto;
