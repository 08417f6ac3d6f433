package org.polycbf.internal.learn.auto.condition;

/**
 * How much margin rows leave for the prover.
 *
 * @param share the spare margin, as a share of each rate's distance from affine; the smaller it is,
 *     the more cells the prover needs
 * @param requiredShare the share of the spare margin that a state must have
 * @param errorBounds the error that every row must cover in full
 */
public record MarginPolicy(double share, double requiredShare, ModelErrorBounds errorBounds) {}
