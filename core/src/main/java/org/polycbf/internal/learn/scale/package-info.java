/**
 * A model free of the user's units. {@link org.polycbf.internal.learn.scale.ScaledModel} maps the
 * state box to [-1, 1]^n, and {@code TimeScale} estimates how fast the model moves, to choose a
 * gain.
 */
package org.polycbf.internal.learn.scale;
