package org.polycbf.cli.plot;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.plot.XYPlot;
import org.polycbf.cli.summary.JsonText;

/** A finished picture of a scene. */
public final class Figure {
  private final String title;
  private final List<String> notes;
  private final XYPlot plot;
  private final Viewport window;

  Figure(String title, List<String> notes, XYPlot plot, Viewport window) {
    this.title = title;
    this.notes = notes;
    this.plot = plot;
    this.window = window;
  }

  /** Returns the bytes of a PNG file. It needs no display. */
  public byte[] png() {
    JFreeChart chart = PngCanvas.chart(title, notes, plot);
    if (window.toScale()) {
      window.equalizeScales(chart, SceneFigure.CANVAS.panel());
    }
    return SceneFigure.CANVAS.png(chart);
  }

  /** Returns the same as JSON in the user's units, for Matplotlib to draw. It needs no fonts. */
  public byte[] json() {
    Map<String, Object> facts = new LinkedHashMap<>(PlotData.of(plot));
    facts.put("title", title);
    facts.put("notes", notes);
    facts.put("to_scale", window.toScale());
    return JsonText.json(facts).getBytes(UTF_8);
  }
}
