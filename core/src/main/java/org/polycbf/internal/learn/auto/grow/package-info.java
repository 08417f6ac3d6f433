/**
 * Learns from inside, by moving facets. A {@link org.polycbf.internal.learn.auto.grow.Tournament}
 * runs {@code Grower}s from {@code Seeds}. In each step a {@code Survey} finds the witnesses of a
 * {@code Layout}, and a {@code GrowthStep} solves an {@code ElasticProgram} for the moves.
 */
package org.polycbf.internal.learn.auto.grow;
