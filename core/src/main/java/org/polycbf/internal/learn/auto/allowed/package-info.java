/**
 * The allowed set in the scaled states: a {@link
 * org.polycbf.internal.learn.auto.allowed.ScaledAllowedSet}, with its curved walls, its boxes to
 * avoid and what its sensors show.
 */
package org.polycbf.internal.learn.auto.allowed;
