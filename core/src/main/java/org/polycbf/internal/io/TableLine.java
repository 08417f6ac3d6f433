package org.polycbf.internal.io;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.polycbf.BadInputException;

/** A line at the top of a table, split at whichever separator it seems to use. */
record TableLine(String text, char separator, List<String> cells, Place place) {
  private static final int MOST_COLUMNS = 10_000;
  private static final Pattern COMMENT_MARK = Pattern.compile("^\\s*+[#/%]++");
  private static final Pattern QUOTED = Pattern.compile("\"[^\"]*+\"");
  private static final Pattern UNIT = Pattern.compile("(?:[(\\[][^(\\[]*[)\\]]| in \\S++)$");
  private static final Pattern STARTS_AS_NUMBER = Pattern.compile("[-+]?[.,]?[0-9]++(?!\\p{L}{2})");

  /** What a spreadsheet writes for a formula that failed. It is bad data, and no comment. */
  private static final Pattern FAILED_CELL =
      Pattern.compile(
          "#(?:N/[AD]|NV|[\\p{Lu}¡¿][\\p{Lu}/0]++[!?]|#++(?=\"?[,;\\t]))(?![^\\s\",;])");

  static TableLine of(String text, Place place) {
    String bare = isComment(text) ? COMMENT_MARK.matcher(text).replaceFirst("") : text;
    char separator = separator(QUOTED.matcher(bare).replaceAll("q"));
    List<String> cells = Words.of(bare, separator);
    if (cells.size() > MOST_COLUMNS) {
      throw place.error("a table is limited to " + MOST_COLUMNS + " columns");
    }
    return new TableLine(text, separator, separator == ' ' ? joinUnits(cells) : cells, place);
  }

  /** Splits it as a header is split, if that fits, since a cell of text may hold any separator. */
  TableLine under(TableLine header) {
    if (header.separator == ' ' || header.separator == separator || isComment(text)) {
      return this;
    }
    List<String> split = Words.of(text, header.separator);
    return split.size() == header.cells.size()
        ? new TableLine(text, header.separator, split, place)
        : this;
  }

  static boolean isComment(String line) {
    String start = line.stripLeading();
    return (start.startsWith("#") && !FAILED_CELL.matcher(start).lookingAt())
        || start.startsWith("//")
        || start.startsWith("%");
  }

  /** Tells text from a number, and from a slip in one. */
  static boolean isWord(String cell) {
    return !cell.isEmpty()
        && !Words.isNumber(cell)
        && !STARTS_AS_NUMBER.matcher(cell).lookingAt()
        && !FAILED_CELL.matcher(cell).lookingAt();
  }

  /** Returns the cells without units, so {@code v} for {@code v (m/s)} or {@code v [m/s]}. */
  List<String> names() {
    return cells.stream()
        .limit(filled())
        .map(cell -> UNIT.matcher(cell).replaceFirst("").strip())
        .toList();
  }

  int filled() {
    return Words.filled(cells);
  }

  boolean isAllWords() {
    return cells.stream().allMatch(cell -> cell.isEmpty() || isWord(cell));
  }

  long numbers() {
    return cells.stream().filter(Words::isNumber).count();
  }

  /** Returns the fault that it has, if it was meant as a row of numbers. */
  BadInputException notNumbers() {
    String cell = cells.stream().filter(text -> !Words.isNumber(text)).findFirst().orElse(text);
    return place.error(Place.quote(cell) + " is not a number");
  }

  private static char separator(String line) {
    if (line.contains(";")) {
      return ';';
    }
    if (line.strip().contains("\t") && !line.contains(",\t")) {
      return '\t';
    }
    return line.contains(",") ? ',' : ' ';
  }

  /** Between blanks, a unit in brackets is part of the name before it. */
  private static List<String> joinUnits(List<String> words) {
    List<String> cells = new ArrayList<>();
    for (String word : words) {
      boolean unit = !cells.isEmpty() && UNIT.matcher(word).matches();
      cells.add(unit ? cells.remove(cells.size() - 1) + word : word);
    }
    return cells;
  }
}
