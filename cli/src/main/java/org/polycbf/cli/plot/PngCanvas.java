package org.polycbf.cli.plot;

import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import javax.imageio.ImageIO;
import org.jfree.chart.ChartUtils;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.plot.SeriesRenderingOrder;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.ui.RectangleInsets;

/** Turns plots into a PNG file, with no display. */
public final class PngCanvas {
  private final Rectangle2D panel;
  private final int scale;

  /** Takes the size of one chart in units of the layout, and the pixels to such a unit. */
  PngCanvas(int width, int height, int scale) {
    System.setProperty("java.awt.headless", "true");
    panel = new Rectangle2D.Double(0, 0, width, height);
    this.scale = scale;
  }

  /** Tells whether this Java can set text, which takes a font and native libraries. */
  public static boolean canDraw() {
    try {
      Graphics2D trial = new PngCanvas(1, 1, 1).image(1).createGraphics();
      return trial.getFontMetrics(Style.font(12)).stringWidth("x") > 0;
    } catch (LinkageError | InternalError | RuntimeException noFonts) {
      return false;
    }
  }

  /** Gives a plot its title, notes and legend. */
  static JFreeChart chart(String title, List<String> notes, XYPlot plot) {
    plot.setSeriesRenderingOrder(SeriesRenderingOrder.FORWARD);
    plot.setOutlinePaint(Style.INK);
    plot.setDomainGridlinesVisible(false);
    JFreeChart chart = new JFreeChart(title, Style.font(17), plot, true);
    chart.setBackgroundPaint(Color.WHITE);
    chart.setPadding(new RectangleInsets(8, 4, 6, 14));
    RenderingHints hints = chart.getRenderingHints();
    hints.put(RenderingHints.KEY_STROKE_CONTROL, RenderingHints.VALUE_STROKE_PURE);
    hints.put(RenderingHints.KEY_FRACTIONALMETRICS, RenderingHints.VALUE_FRACTIONALMETRICS_ON);
    chart.getLegend().setMargin(0, 56, 0, 0);
    chart.getLegend().setItemFont(Style.font(13));
    chart.getLegend().setItemLabelPadding(new RectangleInsets(2, 5, 2, 16));
    if (!notes.isEmpty()) {
      chart.addSubtitle(new Caption(notes));
    }
    return chart;
  }

  /** Returns the room that one chart has. */
  Rectangle2D panel() {
    return panel;
  }

  /** Draws charts side by side, and returns the file's bytes. */
  byte[] png(JFreeChart... charts) {
    BufferedImage image = image(charts.length);
    Graphics2D page = image.createGraphics();
    page.scale(scale, scale);
    for (JFreeChart chart : charts) {
      chart.draw(page, panel);
      page.translate(panel.getWidth(), 0);
    }
    page.dispose();
    return encode(image);
  }

  static byte[] encode(BufferedImage image) {
    try {
      ImageIO.setUseCache(false);
      return ChartUtils.encodeAsPNG(image);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private BufferedImage image(int panels) {
    int width = panels * scale * (int) panel.getWidth();
    return new BufferedImage(width, scale * (int) panel.getHeight(), BufferedImage.TYPE_INT_RGB);
  }
}
