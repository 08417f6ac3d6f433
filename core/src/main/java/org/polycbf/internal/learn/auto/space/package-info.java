/**
 * Geometry in the scaled states, in doubles. A row is an array of a and then b, and stands for
 * {@code a.z + b >= 0}. {@link org.polycbf.internal.learn.auto.space.Polytopes} converts between
 * rows and polytopes, and a {@code MinimumSearch} finds where a {@code StateFunction} is low on a
 * polytope.
 */
package org.polycbf.internal.learn.auto.space;
