package org.polycbf.internal.sensor.scan;

import java.io.IOException;
import java.io.InputStream;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.polycbf.internal.io.Lines;
import org.polycbf.internal.io.Place;
import org.polycbf.internal.sensor.LengthScale;
import org.polycbf.internal.sensor.UnitCheck;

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
  private final double factor;
  private final double @Nullable [] frame;
  private final UnitCheck units;
  private final Carmen log = new Carmen();

  /** All that came before any log or dump. */
  private final StringBuilder text = new StringBuilder();

  private String warning = "";
  private boolean isTable;

  /** Once a log or a dump has begun, a stray line of numbers does not start a table. */
  private boolean begun;

  /**
   * @param source names the stream in errors
   * @param radius the distance that is to be kept from the returns
   * @param frame the x, y and yaw at which to put the frame of the scans' poses, or null
   */
  public ScanReader(
      InputStream in, String source, LengthScale scale, double radius, double @Nullable [] frame) {
    this.in = in;
    this.frame = frame;
    factor = scale.factor();
    units = new UnitCheck(scale, radius);
    lines = new Lines(in, source);
  }

  /**
   * Returns the next scan, scaled and placed, or nothing at the end.
   *
   * @throws org.polycbf.BadInputException if that scan is bad; the next call goes on after it
   */
  public Optional<Scan> next() {
    for (String line = lines.nextOfAnyKind(); line != null; line = lines.nextOfAnyKind()) {
      if (!isTable && Carmen.isScan(line)) {
        begun = true;
        return Optional.of(inModel(log.parse(line, lines.place())));
      }
      if (!isTable && LaserScanDump.starts(line)) {
        begun = true;
        return Optional.of(inModel(LaserScanDump.parse(line, lines)));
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
    Scan scan = inModel(ScanTable.parse(Lines.of(text.toString(), source), units));
    scan.addReturnsTo(units);
    warning = units.conclude();
    return Optional.of(scan);
  }

  /** The limits on ranges were in the file's units, and have been applied. */
  private Scan inModel(Scan scan) {
    Scan scaled = scan.scaled(factor);
    return frame == null ? scaled : scaled.placedAt(frame);
  }

  /** Returns what to add to the summary of the scans so far. */
  String warning() {
    return warning;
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
