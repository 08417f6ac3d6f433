package org.polycbf.cli.plot;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.awt.Polygon;
import java.awt.Shape;
import java.awt.Stroke;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Line2D;
import java.awt.geom.Rectangle2D;
import java.text.FieldPosition;
import java.text.NumberFormat;
import java.text.ParsePosition;
import java.util.List;
import java.util.stream.IntStream;
import org.jfree.chart.LegendItem;
import org.jfree.chart.axis.NumberAxis;
import org.jfree.chart.axis.NumberTickUnit;
import org.jfree.chart.util.ShapeUtils;
import org.polycbf.internal.number.Decimals;

/** Colours, strokes and type. Runs differ in dash as well as in hue, so they survive grey print. */
final class Style {
  static final Color INK = new Color(0x222222);
  static final Color OUTSIDE = new Color(0xEEEEEE);
  static final Color BOX = new Color(0x777777);
  static final Color FIELD = new Color(0x8A9099);
  static final Color OBSTACLE = new Color(0xF4B9B2);
  static final Color OBSTACLE_EDGE = new Color(0xB5392D);
  static final Color NOT_FREE = new Color(0xCF9A94);
  static final Color POINT = new Color(0x6E1F17);
  static final Color SAFE = new Color(0x5574B9E8, true);
  static final Color SAFE_EDGE = new Color(0x1769AA);
  static final Color UNPROVED = new Color(0x55F0CC55, true);
  static final Color UNPROVED_EDGE = new Color(0x9A7400);
  static final Color LOST = new Color(0xCBC5D8);
  static final Color FILTERED = new Color(0x00794E);
  static final Color READING = new Color(0xE69F00);
  static final Color UNFILTERED = new Color(0xA02C8C);
  static final Color FLAW = new Color(0xD01010);

  /** Okabe and Ito's colours, which colour-blind readers can tell apart. */
  static final List<Color> SERIES =
      IntStream.of(0x0072B2, 0xE69F00, 0x009E73, 0xCC79A7, 0x56B4E9, 0xD55E00, 0x222222)
          .mapToObj(Color::new)
          .toList();

  static final Shape DOT = new Ellipse2D.Double(-4.5, -4.5, 9, 9);
  static final Shape STEP = new Ellipse2D.Double(-3, -3, 6, 6);
  static final Shape SQUARE_STEP = new Rectangle2D.Double(-2.7, -2.7, 5.4, 5.4);
  static final Shape SPECK = new Ellipse2D.Double(-1.5, -1.5, 3, 3);
  static final Shape DART = new Polygon(new int[] {9, -7, -4, -7}, new int[] {0, 6, 0, -6}, 4);
  static final Shape CROSS = ShapeUtils.createDiagonalCross(5, 1.2f);

  private Style() {}

  static Font font(int size) {
    return new Font(Font.SANS_SERIF, Font.PLAIN, size);
  }

  static Stroke solid(double width) {
    return new BasicStroke((float) width, BasicStroke.CAP_ROUND, BasicStroke.JOIN_ROUND);
  }

  static Stroke dashed(double width) {
    return new BasicStroke(
        (float) width, BasicStroke.CAP_BUTT, BasicStroke.JOIN_ROUND, 1, new float[] {7, 4}, 0);
  }

  static Stroke dotted(double width) {
    return new BasicStroke(
        (float) width, BasicStroke.CAP_ROUND, BasicStroke.JOIN_ROUND, 1, new float[] {0.1f, 5}, 0);
  }

  static LegendItem areaKey(String label, Color fill, Color edge) {
    Shape patch = new Rectangle2D.Double(-9, -5, 18, 10);
    return new LegendItem(label, null, null, null, patch, fill, solid(1), edge);
  }

  static LegendItem lineKey(String label, Color colour, Stroke stroke) {
    return new LegendItem(
        label, null, null, null, new Line2D.Double(-10, 0, 10, 0), stroke, colour);
  }

  static LegendItem markKey(String label, Shape mark, Color colour) {
    return new LegendItem(label, null, null, null, mark, colour);
  }

  static NumberAxis axis(String label, double low, double high) {
    return axis(new NumberAxis(label), low, high);
  }

  /** Gives an axis its range and its look. */
  static NumberAxis axis(NumberAxis axis, double low, double high) {
    axis.setRange(low, high);
    axis.setLabelFont(font(16));
    axis.setLabelPaint(INK);
    axis.setTickLabelFont(font(13));
    axis.setTickLabelPaint(INK);
    axis.setTickMarkPaint(INK);
    axis.setTickMarkOutsideLength(4);
    axis.setAxisLineVisible(false);
    axis.setTickUnit(new NumberTickUnit(tick(high - low)));
    axis.setNumberFormatOverride(new Ticks(tick(high - low)));
    return axis;
  }

  /** Returns 1, 2 or 5 times a power of ten, to give four to ten ticks. */
  private static double tick(double span) {
    double power = Math.pow(10, Math.floor(Math.log10(span / 10)));
    double least = span / 10 / power;
    return power * (least <= 1 ? 1 : least <= 2 ? 2 : least <= 5 ? 5 : 10);
  }

  /** Writes ticks at any scale, the same in every locale. */
  @SuppressWarnings("serial")
  private static final class Ticks extends NumberFormat {
    private final double tick;

    Ticks(double tick) {
      this.tick = tick;
    }

    @Override
    public StringBuffer format(double value, StringBuffer text, FieldPosition position) {
      return text.append(Decimals.text(Math.rint(value / tick) * tick, 12).replace('-', '−'));
    }

    @Override
    public StringBuffer format(long value, StringBuffer text, FieldPosition position) {
      return format((double) value, text, position);
    }

    @Override
    public Number parse(String text, ParsePosition position) {
      throw new UnsupportedOperationException("ticks are only written");
    }
  }
}
