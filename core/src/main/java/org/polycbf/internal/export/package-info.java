/**
 * Writes a result's filter as source with no dependencies. The entry point is {@link
 * org.polycbf.internal.export.Export}.
 *
 * <p>Only the model's tables and its straight-line dynamics are generated. The runtimes and the
 * example programs are source files among this package's resources. Those for C and Python follow
 * {@code org.polycbf.runtime.internal} step by step; the one for Java is that module's own source,
 * which the build copies in.
 */
package org.polycbf.internal.export;
