/**
 * Pictures. {@link org.polycbf.cli.plot.Staging} makes a {@link org.polycbf.cli.plot.Scene} of a
 * file, and {@link org.polycbf.cli.plot.Figure} draws it in the plane of a {@link
 * org.polycbf.cli.plot.View}. {@link org.polycbf.cli.plot.SweepFigure} draws a sweep. No other
 * package draws with AWT.
 */
package org.polycbf.cli.plot;
