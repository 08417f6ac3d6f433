package org.polycbf.internal.learn.auto.condition;

/**
 * What to leave the prover.
 *
 * @param share of each rate's distance from affine; the prover's cells shrink with it
 * @param passing the share of the spare margin that a state must have
 * @param errorBounds what every row must cover in full
 */
public record MarginPolicy(double share, double passing, ModelErrorBounds errorBounds) {}
