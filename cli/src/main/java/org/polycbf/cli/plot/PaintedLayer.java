package org.polycbf.cli.plot;

import java.awt.Graphics2D;
import java.awt.geom.AffineTransform;
import java.awt.geom.Rectangle2D;
import org.jfree.chart.annotations.AbstractXYAnnotation;
import org.jfree.chart.axis.ValueAxis;
import org.jfree.chart.plot.PlotRenderingInfo;
import org.jfree.chart.plot.XYPlot;

/** A layer that paints itself on the page, and knows nothing of the chart's axes. */
@SuppressWarnings("serial")
abstract class PaintedLayer extends AbstractXYAnnotation implements PlotData.Layer {
  /** Paints the layer, given the map from the user's units to the page. */
  abstract void paint(Graphics2D page, AffineTransform toPage);

  @Override
  public final void draw(
      Graphics2D page,
      XYPlot plot,
      Rectangle2D area,
      ValueAxis across,
      ValueAxis up,
      int renderer,
      PlotRenderingInfo info) {
    AffineTransform toPage = AffineTransform.getTranslateInstance(area.getMinX(), area.getMaxY());
    toPage.scale(
        area.getWidth() / across.getRange().getLength(),
        -area.getHeight() / up.getRange().getLength());
    toPage.translate(-across.getLowerBound(), -up.getLowerBound());
    paint(page, toPage);
  }
}
