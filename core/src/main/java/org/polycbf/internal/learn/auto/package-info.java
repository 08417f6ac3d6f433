/**
 * The default learner. {@link org.polycbf.internal.learn.auto.AutoLearner} is its entry point, and
 * {@link org.polycbf.internal.learn.auto.LocalSetLearner} the one for a moving robot. Nothing here
 * or below is trusted.
 *
 * <p>This package decides what runs when. A {@code Strategy} finds {@code region}s for a {@code
 * task}, runs {@code carve} and {@code grow} in them, and offers the sets to the {@code
 * BestProvedSoFar}, which proves them. {@code PartsLearner} first splits a model whose subsystems
 * are independent, and a {@code ProductLearner} of {@code Subsystem}s splits one whose subsystems
 * nearly are. {@code UnionLearner} adds to a union.
 */
package org.polycbf.internal.learn.auto;
