/**
 * Pictures. {@link org.polycbf.cli.plot.SceneBuilder} makes a {@link org.polycbf.cli.plot.Scene} of
 * a file, and {@link org.polycbf.cli.plot.SceneFigure} draws it in a plane of two states. {@link
 * org.polycbf.cli.plot.SweepFigure} draws a sweep. The polygons come from {@code core}'s services.
 * No other package draws with AWT.
 */
package org.polycbf.cli.plot;
