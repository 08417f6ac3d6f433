/**
 * Finds large convex parts of an allowed set that has obstacles, ignoring the dynamics. {@link
 * org.polycbf.internal.learn.auto.region.Regions} gives those for one piece, and a {@code Tiling}
 * those for a union. Both start from the rough regions of {@code Iris}.
 */
package org.polycbf.internal.learn.auto.region;
