package org.polycbf.internal.sweep;

import static java.nio.charset.StandardCharsets.UTF_8;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.polycbf.internal.io.Numerals;
import org.polycbf.internal.number.Decimals;

/** Lays out {@code sweep.csv}: a row for each point that has its answer. */
final class SweepCsv {
  private static final List<String> COLUMNS = List.of("status", "volume", "file");
  private static final Pattern FORMULA = Pattern.compile("\\s*[-+=@].*", Pattern.DOTALL);
  private static final Pattern NUMBER =
      Pattern.compile("[-+]?(inf|" + Numerals.UNSIGNED.pattern() + ")");

  private SweepCsv() {}

  static byte[] of(List<GridPoint> points) {
    StringWriter text = new StringWriter();
    try (CsvWriter csv = CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(text)) {
      Stream<String> names =
          points.get(0).values().keySet().stream()
              .map(name -> COLUMNS.contains(name) ? "parameter " + name : name);
      csv.writeRecord(cells(names, COLUMNS));
      for (GridPoint point : points) {
        if (!point.isPending()) {
          String file = point.result().isPresent() ? point.file() : "";
          csv.writeRecord(
              cells(
                  point.values().values().stream(),
                  List.of(point.status(), Decimals.text(point.volume()), file)));
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text.toString().getBytes(UTF_8);
  }

  private static List<String> cells(Stream<String> first, List<String> rest) {
    return Stream.concat(first, rest.stream()).map(SweepCsv::inert).toList();
  }

  /**
   * A spreadsheet takes a cell that starts with an apostrophe as text. In some locales a semicolon
   * starts a cell too.
   */
  private static String inert(String cell) {
    boolean formula = FORMULA.matcher(cell).matches() && !NUMBER.matcher(cell).matches();
    return (formula ? "'" : "") + cell.replaceAll(";(?=[\\s\"]*[-+=@])", ";'");
  }
}
