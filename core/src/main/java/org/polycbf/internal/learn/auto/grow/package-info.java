/**
 * Learns from inside, by moving facets. {@link
 * org.polycbf.internal.learn.auto.grow.MultiSeedGrowth} runs a {@code Grower} from each of the
 * {@code SeedSets}. In each step, {@code GrowthConstraints} finds the witnesses of a {@code
 * FacetLayout}, and a {@code GrowthStep} solves an {@code ElasticProgram} for the moves.
 */
package org.polycbf.internal.learn.auto.grow;
