package org.polycbf.internal.io;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.polycbf.BadInputException;

/**
 * Tells a table's titles and header from its first row. A row that was taken for a title would be a
 * lost obstacle, so a line that could be either is refused.
 */
final class TableTop {
  private static final int TITLES_KEPT = 8;

  /** Stands for the shape of any row. */
  private static final String ANY = "";

  private final Deque<TableLine> titles = new ArrayDeque<>();

  /** By shape, the faults of lines like "Survey 2024", which mix words with a number. */
  private final Map<String, BadInputException> doubts = new LinkedHashMap<>();

  private @Nullable TableLine header;
  private @Nullable TableLine firstRow;

  /** Reads up to and including the first row. */
  TableTop(Lines lines, Predicate<List<String>> isHeader) {
    while (firstRow == null) {
      String text = lines.next();
      if (text == null) {
        break;
      }
      TableLine line = TableLine.of(text, lines.place());
      take(header == null ? line : line.under(header), isHeader);
    }
    for (Map.Entry<String, BadInputException> doubt : doubts.entrySet()) {
      if (firstRow == null || List.of(ANY, shape(firstRow)).contains(doubt.getKey())) {
        throw doubt.getValue();
      }
    }
  }

  private void take(TableLine line, Predicate<List<String>> isHeader) {
    boolean comment = TableLine.isComment(line.text());
    long numbers = comment ? 0 : line.numbers();
    if (numbers < 2 && isHeader.test(line.names())) {
      header = line;
      if (!comment) {
        doubts.clear();
      }
      keep(line);
    } else if (!comment && line.filled() > 0) {
      takeUnnamed(line, numbers);
    }
  }

  private void takeUnnamed(TableLine line, long numbers) {
    if (line.isAllWords()) {
      keep(line);
    } else if (numbers >= Math.min(2, line.filled())
        || (header != null && !TableLine.isComment(header.text()))) {
      firstRow = line;
    } else {
      String shape = TableLine.isWord(line.cells().get(0)) ? shape(line) : ANY;
      doubts.computeIfAbsent(shape, unused -> line.notNumbers());
    }
  }

  private void keep(TableLine title) {
    titles.addLast(title);
    if (titles.size() > TITLES_KEPT) {
      titles.removeFirst();
    }
  }

  private static String shape(TableLine line) {
    return line.filled() + (line.separator() == '\t' ? " " : String.valueOf(line.separator()));
  }

  @Nullable TableLine header() {
    return header;
  }

  @Nullable TableLine firstRow() {
    return firstRow;
  }

  /** Returns the last few lines above the rows that are laid out in columns, and are no prose. */
  List<TableLine> headings() {
    return titles.stream().filter(this::isHeading).toList();
  }

  private boolean isHeading(TableLine title) {
    return firstRow != null
        && title.filled() >= Math.min(2, firstRow.filled())
        && (title.separator() != ' '
            || title.equals(header)
            || (" \t".indexOf(firstRow.separator()) >= 0 && title.filled() <= firstRow.filled()));
  }
}
