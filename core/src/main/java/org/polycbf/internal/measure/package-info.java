/**
 * Volumes, facets, hulls and slices of polytopes and curved pieces, for learners and pictures. No
 * proof rests on them. Start at {@link org.polycbf.internal.measure.FactoredPolytope} and {@link
 * CurvedSolid}.
 */
package org.polycbf.internal.measure;
