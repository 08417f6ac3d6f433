package org.polycbf.internal.io;

import de.siegmar.fastcsv.reader.CommentStrategy;
import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import de.siegmar.fastcsv.reader.FieldMismatchStrategy;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A table of exact numbers, from CSV as spreadsheets and scripts save it: separated by commas,
 * semicolons, tabs or blanks, with titles above it, empty rows, and comments that start with #.
 *
 * @param titles the rows of words above the numbers
 */
public record NumberTable(List<List<String>> titles, List<Row> rows) {
  public static final Pattern STARTS_AS_NUMBER =
      Pattern.compile("[\\s\"]*+[-+]?[.,]?[0-9]++(?!\\p{L}{2})");
  public static final Pattern MAYBE_THOUSANDS = Pattern.compile("[-+]?[1-9][0-9]{0,2},[0-9]{3}");

  /** What a spreadsheet writes for a formula that failed. It is bad data, and no comment. */
  public static final Pattern FAILED_CELL =
      Pattern.compile(
          "[\\s\"]*+#(?:N/[AD]|NV|[\\p{Lu}¡¿][\\p{Lu}/0]++[!?]|#++(?=\"?[,;\\t]))(?![^\\s\",;])");

  private static final Pattern UNIT = Pattern.compile("[(\\[].*");
  private static final int MOST_LINES = 200_000;
  private static final int MOST_CELLS = 1_000_000;
  private static final int LONGEST_LINE = 200_000;

  /** One line of numbers. */
  public record Row(List<BigDecimal> values, Place place) {}

  private record Cells(List<String> texts, Place place) {}

  /** Reads {@linkplain TextFile#tidy tidied} text. */
  public static NumberTable parse(String text, String source) {
    List<List<String>> titles = new ArrayList<>();
    List<Cells> body = new ArrayList<>();
    for (Cells line : split(Numerals.plainSigns(text), source)) {
      // A row with even one number is data, so that a slip in the first row does not drop it.
      if (body.isEmpty() && line.texts().stream().allMatch(NumberTable::isWord)) {
        titles.add(line.texts());
      } else {
        body.add(line);
      }
    }
    checkDecimalMarks(body);
    List<Row> rows = new ArrayList<>();
    for (Cells line : body) {
      rows.add(
          new Row(
              line.texts().stream()
                  .map(cell -> Numerals.parse(cell.replace(',', '.'), line.place()))
                  .toList(),
              line.place()));
    }
    return new NumberTable(List.copyOf(titles), List.copyOf(rows));
  }

  /** Returns the last title that has a column's name, without its units, or else nothing. */
  public List<String> header(Predicate<String> isName) {
    return titles.stream()
        .map(title -> title.stream().map(NumberTable::withoutUnit).toList())
        .filter(title -> title.size() > 1 && title.stream().anyMatch(isName))
        .reduce(List.of(), (earlier, later) -> later);
  }

  /** Returns {@code v} for {@code v (m/s)} or {@code v [m/s]}. */
  public static String withoutUnit(String name) {
    return name.endsWith(")") || name.endsWith("]")
        ? UNIT.matcher(name).replaceFirst("").strip()
        : name;
  }

  private static boolean isWord(String cell) {
    return !STARTS_AS_NUMBER.matcher(cell).lookingAt();
  }

  /** Runs before the CSV parser, which would skip a failed cell's row, and hold a line whole. */
  private static void checkLines(String text, String source) {
    int number = 0;
    for (Iterator<String> lines = text.lines().iterator(); lines.hasNext(); ) {
      String line = lines.next();
      Place place = new Place(source, ++number);
      if (number > MOST_LINES) {
        throw place.error("a table is limited to " + MOST_LINES + " lines");
      }
      if (line.length() > LONGEST_LINE) {
        throw place.error("the line is too long");
      }
      Matcher failed = FAILED_CELL.matcher(line);
      if (failed.lookingAt()) {
        throw place.error(Place.quote(failed.group().strip()) + " is not a number");
      }
    }
  }

  /** With both marks in one table, either could be a separator of thousands. */
  private static void checkDecimalMarks(List<Cells> body) {
    List<String> cells = body.stream().flatMap(line -> line.texts().stream()).toList();
    boolean points = cells.stream().anyMatch(cell -> cell.contains("."));
    for (Cells line : body) {
      for (String cell : line.texts()) {
        if (points && cell.contains(",")) {
          throw line.place()
              .error(
                  Place.quote(cell)
                      + " has a comma, but the table also has points; use one decimal mark, and none for thousands");
        }
      }
    }
    List<String> commas = cells.stream().filter(cell -> cell.contains(",")).toList();
    if (!commas.isEmpty() && commas.stream().allMatch(MAYBE_THOUSANDS.asMatchPredicate())) {
      Cells line =
          body.stream().filter(l -> l.texts().contains(commas.get(0))).findFirst().orElseThrow();
      throw line.place()
          .error(
              "the comma in "
                  + Place.quote(commas.get(0))
                  + " could mark decimals or thousands; write decimals with a point");
    }
  }

  private static char separator(String text) {
    String sample = text.lines().filter(line -> !isWord(line)).findFirst().orElse(",").strip();
    for (char candidate : new char[] {';', '\t', ','}) {
      if (sample.indexOf(candidate) >= 0) {
        return candidate;
      }
    }
    return ' ';
  }

  private static List<Cells> split(String text, String source) {
    checkLines(text, source);
    char separator = separator(text);
    int count = 0;
    List<Cells> lines = new ArrayList<>();
    try (CsvReader<CsvRecord> reader =
        CsvReader.builder()
            .fieldSeparator(separator)
            .commentStrategy(CommentStrategy.SKIP)
            .extraFieldStrategy(FieldMismatchStrategy.IGNORE)
            .missingFieldStrategy(FieldMismatchStrategy.IGNORE)
            .allowUnclosedQuote(false)
            .ofCsvRecord(text)) {
      for (CsvRecord line : reader) {
        List<String> cells = new ArrayList<>(line.getFields().stream().map(String::strip).toList());
        cells.removeIf(cell -> separator == ' ' && cell.isEmpty());
        while (!cells.isEmpty() && cells.get(cells.size() - 1).isEmpty()) {
          cells.remove(cells.size() - 1);
        }
        count += cells.size();
        if (count > MOST_CELLS) {
          throw Place.of(source).error("a table is limited to " + MOST_CELLS + " values");
        }
        if (!cells.isEmpty()) {
          lines.add(
              new Cells(List.copyOf(cells), new Place(source, (int) line.getStartingLineNumber())));
        }
      }
    } catch (CsvParseException e) {
      Throwable cause = e.getCause() == null ? e : e.getCause();
      throw Place.of(source).error("this is not CSV: " + cause.getMessage(), e);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return lines;
  }
}
