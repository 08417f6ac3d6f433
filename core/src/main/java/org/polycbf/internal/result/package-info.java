/**
 * What learning and verifying return, a {@link org.polycbf.internal.result.Certificate}, and its
 * uses: {@link org.polycbf.internal.result.ResultFile} stores it, and {@link
 * org.polycbf.internal.result.Filters} makes its safety filter. {@link
 * org.polycbf.internal.result.BarrierReader} reads a set from elsewhere.
 */
package org.polycbf.internal.result;
