/**
 * Grids of free cells. {@link org.polycbf.internal.sensor.grid.RosMap} reads one from a map, and
 * {@link org.polycbf.internal.sensor.grid.Raster} turns one into what the prover takes.
 */
package org.polycbf.internal.sensor.grid;
