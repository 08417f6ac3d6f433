/**
 * The default learner. {@link org.polycbf.internal.learn.auto.AutoLearner} is its entry point, and
 * {@link org.polycbf.internal.learn.auto.Tracker} the one for a moving robot. Nothing here or below
 * is trusted.
 *
 * <p>This package decides what runs when. A {@code Strategy} finds {@code region}s for a {@code
 * task}, runs {@code carve} and {@code grow} in them, and offers the sets to the {@code Gate},
 * which proves them. {@code ByParts} first splits a model whose subsystems are independent, and a
 * {@code Product} of {@code Factor}s splits one whose subsystems nearly are. {@code Pieces} adds to
 * a union.
 */
package org.polycbf.internal.learn.auto;
