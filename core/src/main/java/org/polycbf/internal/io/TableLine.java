package org.polycbf.internal.io;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.polycbf.BadInputException;

/** A line at the top of a table, split at whichever separator it seems to use. */
record TableLine(String text, char separator, List<String> cells, Place place) {
  private static final int MOST_COLUMNS = 10_000;
  private static final Pattern COMMENT_MARK = Pattern.compile("^\\s*+[#/%]++");
  private static final Pattern LEAD_IN =
      Pattern.compile(
          "(?i)^[\\p{L}\\s]{0,40}?\\b(?:(?:columns?|cols|fields?|format|header|names|order|data|variables)"
              + "\\s*+[:=]|(?:columns|fields)(?: are)?(?= \\w))");
  private static final Pattern QUOTED_ROW_NUMBER = Pattern.compile("\\s*+\"[0-9]++\"");
  private static final Pattern QUOTED = Pattern.compile("\"[^\"]*+\"");
  private static final Pattern UNIT = Pattern.compile("(?:[(\\[][^(\\[]*[)\\]]| in \\S++)$");
  private static final Pattern STARTS_AS_NUMBER = Pattern.compile("[-+]?[.,]?[0-9]++(?!\\p{L}{2})");

  /** What a spreadsheet writes for a formula that failed. It is bad data, and no comment. */
  private static final Pattern FAILED_CELL =
      Pattern.compile(
          "#(?:N/[AD]|NV|[\\p{Lu}¡¿][\\p{Lu}/0]++[!?]|#++(?=\"?[,;\\t]))(?![^\\s\",;])");

  static TableLine of(String text, Place place) {
    String bare = isComment(text) ? uncommented(text) : text;
    char separator = separator(QUOTED.matcher(bare).replaceAll("q"));
    List<String> cells = Words.of(bare, separator);
    if (cells.size() > MOST_COLUMNS) {
      throw place.error("a table is limited to " + MOST_COLUMNS + " columns");
    }
    return new TableLine(text, separator, separator == ' ' ? joinUnits(cells) : cells, place);
  }

  /** Drops the mark, and words such as "columns:" before a list of names. */
  private static String uncommented(String text) {
    return LEAD_IN.matcher(COMMENT_MARK.matcher(text).replaceFirst("")).replaceFirst("");
  }

  /** Returns it with an empty name before the others. */
  TableLine withIndex() {
    return new TableLine(
        text, separator, Stream.concat(Stream.of(""), cells.stream()).toList(), place);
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

  boolean isComment() {
    return isComment(text);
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

  /** Tells whether it is one whole number, and so could give the number of rows. */
  boolean isCount() {
    return !isComment() && isCount(text);
  }

  static boolean isCount(String line) {
    return Numbering.isWhole(line.strip()) && !line.contains("-");
  }

  /** Tells whether a row starts with the quoted number that R names it by, and goes on unquoted. */
  boolean startsWithRowNumber() {
    return QUOTED_ROW_NUMBER.matcher(text).lookingAt()
        && cells.stream()
            .skip(1)
            .anyMatch(cell -> Words.isNumber(cell) && !text.contains('"' + cell + '"'));
  }

  /** Returns the fault of a row that fills more or fewer columns than a header names. */
  BadInputException misfit(TableLine header, int columns) {
    return place.error(
        "the header on line %s names %s columns, but this row has %s"
            .formatted(header.place.line(), header.filled(), columns));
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
