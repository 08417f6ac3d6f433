package org.polycbf.cli.plot;

import java.awt.Color;
import java.awt.Shape;
import java.awt.Stroke;
import java.util.Map;
import java.util.function.Supplier;
import org.jfree.chart.annotations.XYShapeAnnotation;

/** An area or an outline. JFreeChart's own does not give its shape back. */
@SuppressWarnings("serial")
final class ShapeLayer extends XYShapeAnnotation implements PlotData.Layer {
  private final Supplier<Map<String, Object>> data;

  ShapeLayer(Shape shape, Color fill) {
    super(shape, null, null, fill);
    data = () -> PlotData.area(shape, fill);
  }

  ShapeLayer(Shape shape, Color colour, Stroke stroke) {
    super(shape, stroke, colour);
    data = () -> PlotData.outline(shape, colour, stroke);
  }

  @Override
  public Map<String, Object> data() {
    return data.get();
  }
}
