package org.polycbf.internal.sensor.scan;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Pattern;
import org.polycbf.internal.io.Lines;
import org.polycbf.internal.io.Place;
import org.polycbf.internal.io.TextFile;

/** Reads scans one at a time, and never waits for more than the next. The text shows its format. */
public final class ScanReader implements AutoCloseable {
  /** What to tell a user whose file held none. */
  public static final String NO_SCAN =
      "there is no scan in it: expected rows of angle and range, LaserScan messages, or FLASER lines";

  private static final Pattern ROW = Pattern.compile("[\\s\"]*+[-+\\p{Pd}]?[.,]?[0-9]");
  private static final Pattern LABELLED_ROW = Pattern.compile("[,;\\t] ?\"?[-+]?[.,]?[0-9]");
  private static final int LONGEST_TABLE = 1 << 24;

  private final InputStream in;
  private final Lines lines;
  private final Carmen log = new Carmen();

  /** All that came before any log or dump. */
  private final StringBuilder text = new StringBuilder();

  private boolean isTable;

  /** Once a log or a dump has begun, a stray line of numbers does not start a table. */
  private boolean begun;

  /** The source names the stream in errors. */
  public ScanReader(InputStream in, String source) {
    this.in = in;
    lines = new Lines(in, source);
  }

  public static ScanReader open(Path file) {
    return new ScanReader(TextFile.open(file), file.toString());
  }

  /**
   * Returns the next scan, or nothing at the end.
   *
   * @throws org.polycbf.BadInputException if that scan is bad; the next call goes on after it
   */
  public Optional<Scan> next() {
    for (String line = lines.nextOfAnyKind(); line != null; line = lines.nextOfAnyKind()) {
      if (!isTable && Carmen.isScan(line)) {
        begun = true;
        return Optional.of(log.parse(line, lines.place()));
      }
      if (!isTable && LaserScanDump.starts(line)) {
        begun = true;
        return Optional.of(LaserScanDump.parse(line, lines));
      }
      log.note(line, lines.place());
      if (!begun) {
        isTable = isTable || ROW.matcher(line).lookingAt();
        if (text.length() <= LONGEST_TABLE) {
          text.append(line).append('\n');
        }
      }
    }
    return begun ? Optional.empty() : table();
  }

  /** Reads all the text as one table, if it has anything like a row. */
  private Optional<Scan> table() {
    begun = true;
    String source = lines.place().source();
    if (!isTable && !LABELLED_ROW.matcher(text).find()) {
      return Optional.empty();
    }
    if (text.length() > LONGEST_TABLE) {
      throw Place.of(source).error("the table is too large for one scan");
    }
    return Optional.of(ScanTable.parse(Lines.of(text.toString(), source)));
  }

  @Override
  public void close() {
    try {
      in.close();
    } catch (IOException e) {
      throw lines.place().error("cannot close it: " + e.getMessage(), e);
    }
  }
}
