/**
 * Finds large convex parts of an allowed set that has obstacles, with no thought of the dynamics.
 * {@link org.polycbf.internal.learn.auto.region.Regions} gives those for one piece, and a {@code
 * Tiling} those for a union. A {@code Iris} starts each.
 */
package org.polycbf.internal.learn.auto.region;
