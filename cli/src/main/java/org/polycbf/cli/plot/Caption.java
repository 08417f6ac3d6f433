package org.polycbf.cli.plot;

import java.awt.FontMetrics;
import java.awt.Graphics2D;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jfree.chart.block.RectangleConstraint;
import org.jfree.chart.title.TextTitle;
import org.jfree.chart.ui.Size2D;

/**
 * The notes under a title. Lines break between notes where they can, and else at spaces, since
 * JFreeChart's own breaks may fall inside a number.
 */
@SuppressWarnings("serial")
final class Caption extends TextTitle {
  private static final int MARGIN = 30;

  private final List<String> notes;

  Caption(List<String> notes) {
    super("", Style.font(12));
    this.notes = notes;
  }

  @Override
  public Size2D arrange(Graphics2D page, RectangleConstraint room) {
    FontMetrics metrics = page.getFontMetrics(getFont());
    double width = room.getWidthRange().getUpperBound() - MARGIN;
    setText(String.join("\n", lines(notes, line -> metrics.stringWidth(line) <= width)));
    return super.arrange(page, room);
  }

  static List<String> lines(List<String> notes, Predicate<String> fits) {
    List<String> lines = new ArrayList<>();
    for (String note : notes) {
      for (String part : fits.test(note) ? List.of(note) : List.of(note.split(" "))) {
        int last = lines.size() - 1;
        if (last >= 0 && fits.test(lines.get(last) + " " + part)) {
          lines.set(last, lines.get(last) + " " + part);
        } else {
          lines.add(part);
        }
      }
    }
    return lines;
  }
}
