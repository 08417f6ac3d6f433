package org.polycbf.internal.sensor.scan;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Pattern;
import org.polycbf.internal.io.Failures;
import org.polycbf.internal.io.Place;

/** Reads scans one at a time, and never waits for more than the next. The text shows its format. */
public final class ScanReader implements AutoCloseable {
  /** What to tell a user whose file held none. */
  public static final String NO_SCAN =
      "there is no scan in it: expected rows of angle and range, LaserScan messages, or FLASER lines";

  private static final Pattern ROW = Pattern.compile("[\\s\"]*+[-+\\p{Pd}]?[.,]?[0-9]");
  private static final int LONGEST_PREAMBLE = 1 << 16;

  private final InputStream in;
  private final Lines lines;
  private final StringBuilder preamble = new StringBuilder();

  /** Once a log or a dump has begun, a stray line of numbers does not start a table. */
  private boolean begun;

  /** The source names the stream in errors. */
  public ScanReader(InputStream in, String source) {
    this.in = in;
    lines = new Lines(in, source);
  }

  public static ScanReader open(Path file) {
    Place place = Place.of(file.toString());
    if (Files.isDirectory(file)) {
      throw place.error("this is a folder, not a file");
    }
    try {
      return new ScanReader(Files.newInputStream(file), file.toString());
    } catch (IOException e) {
      throw place.error("cannot read it: " + Failures.cause(e, file), e);
    }
  }

  /**
   * Returns the next scan, or nothing at the end.
   *
   * @throws org.polycbf.BadInputException if that scan is bad; the next call goes on after it
   */
  public Optional<Scan> next() {
    for (String line = lines.next(); line != null; line = lines.next()) {
      if (Carmen.isScan(line)) {
        begun = true;
        return Optional.of(Carmen.parse(line, lines.place()));
      }
      if (LaserScanDump.starts(line)) {
        begun = true;
        return Optional.of(LaserScanDump.parse(line, lines));
      }
      if (!begun && ROW.matcher(line).lookingAt()) {
        begun = true;
        return Optional.of(ScanTable.parse(preamble.append(line).append('\n'), lines));
      }
      if (!begun) {
        preamble.append(preamble.length() < LONGEST_PREAMBLE ? line : "").append('\n');
      }
    }
    return Optional.empty();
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
