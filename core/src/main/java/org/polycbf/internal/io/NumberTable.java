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
import java.util.List;
import java.util.regex.Pattern;

/**
 * A table of exact numbers, from CSV as spreadsheets and scripts save it: separated by commas,
 * semicolons, tabs or blanks, with titles above it, empty rows, and comments that start with #.
 *
 * @param header the last row of words above the numbers; empty if there is none
 */
public record NumberTable(List<String> header, List<Row> rows) {
  public static final Pattern STARTS_AS_NUMBER =
      Pattern.compile("[\\s\"]*+[-+–]?[.,]?[0-9]++(?!\\p{L}{2})");
  public static final Pattern MAYBE_THOUSANDS = Pattern.compile("[-+]?[1-9][0-9]{0,2},[0-9]{3}");

  /** One line of numbers. */
  public record Row(List<BigDecimal> values, Place place) {}

  private record Cells(List<String> texts, Place place) {}

  /** Reads {@linkplain TextFile#tidy tidied} text. */
  public static NumberTable parse(String text, String source) {
    List<String> header = List.of();
    List<Cells> body = new ArrayList<>();
    for (Cells line : split(text, source)) {
      // A row with even one number is data, so that a slip in the first row does not drop it.
      if (body.isEmpty() && line.texts().stream().allMatch(NumberTable::isWord)) {
        header = line.texts();
      } else {
        body.add(line);
      }
    }
    checkDecimalMarks(body);
    List<Row> rows = new ArrayList<>();
    for (Cells line : body) {
      rows.add(
          new Row(
              line.texts().stream().map(cell -> Numerals.parse(plain(cell), line.place())).toList(),
              line.place()));
    }
    return new NumberTable(header, List.copyOf(rows));
  }

  private static boolean isWord(String cell) {
    return !STARTS_AS_NUMBER.matcher(cell).lookingAt();
  }

  private static String plain(String cell) {
    return cell.replace(',', '.').replace('–', '-');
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
    char separator = separator(text);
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
