/**
 * Volumes, facets, hulls and slices of polytopes, for learners and pictures. No proof rests on
 * them. Start at {@link org.polycbf.internal.measure.Solid}.
 */
package org.polycbf.internal.measure;
