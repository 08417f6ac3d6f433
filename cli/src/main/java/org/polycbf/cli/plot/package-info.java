/**
 * Pictures. {@link org.polycbf.cli.plot.Figure} draws a {@link org.polycbf.cli.plot.Scene} in the
 * plane of a {@link org.polycbf.cli.plot.View}. Only this package loads AWT.
 */
package org.polycbf.cli.plot;
