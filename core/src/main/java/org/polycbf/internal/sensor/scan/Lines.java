package org.polycbf.internal.sensor.scan;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.polycbf.internal.io.Numerals;
import org.polycbf.internal.io.Place;
import org.polycbf.internal.io.TextFile;

/** The lines of a stream. Each is handed over as soon as it has ended. */
final class Lines {
  /** The rest of a longer line is replaced by a mark that no format takes for a number. */
  private static final int LONGEST = 1 << 22;

  private static final Pattern NUMBER = Pattern.compile("[-+]?" + Numerals.UNSIGNED.pattern());

  private final InputStream in;
  private final String source;
  private final char[] buffer = new char[8192];
  private @Nullable Reader reader;
  private int at;
  private int filled;
  private int number;
  private boolean afterReturn;

  Lines(InputStream in, String source) {
    this.in = new BufferedInputStream(in);
    this.source = source;
  }

  /** Returns the place of the last line. */
  Place place() {
    return new Place(source, number);
  }

  /** Returns the next line, tidied, or null at the end. After a failure the stream has ended. */
  @Nullable String next() {
    StringBuilder line = new StringBuilder();
    while (at < filled || fill()) {
      char next = buffer[at++];
      boolean secondHalf = afterReturn && next == '\n';
      afterReturn = next == '\r';
      if (next != '\r' && next != '\n') {
        if (line.length() <= LONGEST) {
          line.append(line.length() < LONGEST ? next : '?');
        }
      } else if (!secondHalf) {
        return finish(line);
      }
    }
    return line.length() == 0 ? null : finish(line);
  }

  private String finish(StringBuilder line) {
    number++;
    return TextFile.tidy(line.toString());
  }

  private boolean fill() {
    if (filled < 0) {
      return false;
    }
    try {
      if (reader == null) {
        in.mark(1);
        boolean marked = in.read() >= 0xFE;
        in.reset();
        reader = new InputStreamReader(in, marked ? UTF_16 : UTF_8);
      }
      at = 0;
      filled = reader.read(buffer);
      return filled > 0;
    } catch (IOException e) {
      filled = -1;
      throw place().error("cannot read it: " + e.getMessage(), e);
    }
  }

  /** Reads a number, which may be infinite or NaN as C, Python or YAML writes them. */
  static double number(String text, Place place) {
    if (NUMBER.matcher(text).matches()) {
      return Double.parseDouble(text);
    }
    return switch (text.toLowerCase(Locale.ROOT)) {
      case "inf", "+inf", ".inf", "+.inf", "infinity" -> Double.POSITIVE_INFINITY;
      case "-inf", "-.inf", "-infinity" -> Double.NEGATIVE_INFINITY;
      case "nan", "-nan", ".nan" -> Double.NaN;
      default -> throw place.error(Place.quote(text) + " is not a number");
    };
  }
}
