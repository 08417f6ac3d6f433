/**
 * Convex polytopes in any dimension, with exact combinatorics.
 *
 * <p>Start from {@link org.polycbf.internal.geometry.Polytope#box} and cut it by halfspaces. Every
 * fragile sign goes through {@link org.polycbf.internal.geometry.Vertex#side}, so no vertex is ever
 * lost to rounding.
 */
package org.polycbf.internal.geometry;
