/**
 * Learns from inside, by moving facets. A {@link
 * org.polycbf.internal.learn.auto.grow.MultiSeedGrowth} runs {@code Grower}s from {@code SeedSets}.
 * In each step a {@code GrowthConstraints} finds the witnesses of a {@code FacetLayout}, and a
 * {@code GrowthStep} solves an {@code ElasticProgram} for the moves.
 */
package org.polycbf.internal.learn.auto.grow;
