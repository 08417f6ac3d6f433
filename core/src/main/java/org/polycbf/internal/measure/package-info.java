/**
 * Volumes, facets and plane sections of polytopes. {@link
 * org.polycbf.internal.measure.FactoredPolytope} is the entry point for one set, and {@code Union}
 * for several. No proof rests on it.
 */
package org.polycbf.internal.measure;
