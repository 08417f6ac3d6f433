/**
 * Follows a model along a log, a row at a time and without allocating. {@link
 * org.polycbf.internal.calibrate.track.Monitor} is the entry point.
 */
package org.polycbf.internal.calibrate.track;
