/**
 * Two-dimensional laser scans.
 *
 * <p>{@link org.polycbf.internal.sensor.scan.ScanReader} reads them one at a time, and {@link
 * org.polycbf.internal.sensor.scan.Occupancy} keeps the cells that they showed to be free. {@link
 * org.polycbf.internal.sensor.scan.Scans} does both for a whole file.
 */
package org.polycbf.internal.sensor.scan;
