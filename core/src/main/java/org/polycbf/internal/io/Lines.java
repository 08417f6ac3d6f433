package org.polycbf.internal.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.charset.Charset;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The lines of a stream of data, in any encoding that {@link TextFile} reads, tidied and with plain
 * signs. Each is handed over as soon as it has ended.
 */
public final class Lines {
  private static final int LONGEST = 1 << 22;

  private final InputStream in;
  private final String source;
  private final byte[] buffer = new byte[8192];
  private byte[] line = new byte[256];
  private @Nullable Charset utf16;
  private int at;
  private int filled;
  private long fetched;
  private int number;
  private boolean ended;
  private boolean afterReturn;

  /** The line that {@link #peek} read, and its number. */
  private @Nullable String ahead;

  private int aheadNumber;

  /** The source names the stream in errors. */
  public Lines(InputStream in, String source) {
    this.in = in;
    this.source = source;
  }

  public static Lines of(String text, String source) {
    return new Lines(new ByteArrayInputStream(text.getBytes(UTF_8)), source);
  }

  /** Returns the place of the last line. */
  public Place place() {
    return new Place(source, number);
  }

  /** Returns the next line that is not blank, or null at the end. It must be text. */
  public @Nullable String next() {
    String text = ahead;
    if (text != null) {
      ahead = null;
      number = aheadNumber;
      return text;
    }
    text = read(true);
    while (text != null && text.isBlank()) {
      text = read(true);
    }
    return text;
  }

  /** Returns what {@link #next} will, which must be the next to read. */
  @Nullable String peek() {
    int here = number;
    ahead = next();
    aheadNumber = number;
    number = here;
    return ahead;
  }

  /**
   * Returns the next line, whatever it holds, for a reader that must keep its place in the stream.
   * One that is too long ends early, in a mark that is part of no number.
   */
  public @Nullable String nextOfAnyKind() {
    return read(false);
  }

  /** Returns how many bytes the lines so far took. */
  public long position() {
    return fetched - (filled - at);
  }

  /** Returns the bytes after the last line and its end. No line may be asked for afterwards. */
  public InputStream rest() {
    if (afterReturn && fill(1) && buffer[at] == '\n') {
      at++;
    }
    return new SequenceInputStream(new ByteArrayInputStream(buffer, at, filled - at), in);
  }

  private @Nullable String read(boolean strict) {
    if (fetched == 0 && fill(2)) {
      utf16 = TextFile.utf16(buffer[0], buffer[1]).orElse(null);
    }
    int width = utf16 == null ? 1 : 2;
    int length = 0;
    int bits = 0;
    for (; fill(width); at += width) {
      int unit = unit();
      boolean secondHalf = afterReturn && unit == '\n';
      afterReturn = unit == '\r';
      if (unit == '\r' || (unit == '\n' && !secondHalf)) {
        at += width;
        return finish(length, bits);
      }
      if (strict && (unit == 0 || length == LONGEST)) {
        throw new Place(source, number + 1)
            .error(unit == 0 ? "expected text, but found binary data" : "the line is too long");
      }
      if (!secondHalf && length <= LONGEST) {
        line = length < line.length ? line : Arrays.copyOf(line, 2 * length);
        line[length++] = buffer[at];
        if (width == 2) {
          line[length++] = buffer[at + 1];
        }
        bits |= unit;
      }
    }
    return length == 0 ? null : finish(length, bits);
  }

  private int unit() {
    int first = buffer[at] & 0xFF;
    if (utf16 == null) {
      return first;
    }
    int second = buffer[at + 1] & 0xFF;
    return utf16.equals(UTF_16LE) ? second << 8 | first : first << 8 | second;
  }

  private String finish(int length, int bits) {
    number++;
    String text = new String(line, 0, length, utf16 == null ? ISO_8859_1 : utf16);
    if (bits >= 0x80) {
      text =
          Numerals.plainSigns(TextFile.tidy(utf16 == null ? TextFile.decode(line, length) : text));
    }
    return length > LONGEST ? text + "?" : text;
  }

  /** Waits for at most two bytes. After a failure the stream has ended. */
  private boolean fill(int count) {
    while (filled - at < count && !ended) {
      System.arraycopy(buffer, at, buffer, 0, filled - at);
      filled -= at;
      at = 0;
      ended = true;
      try {
        int got = in.read(buffer, filled, buffer.length - filled);
        ended = got < 0;
        filled += Math.max(got, 0);
        fetched += Math.max(got, 0);
      } catch (IOException e) {
        throw place().error("cannot read it: " + e.getMessage(), e);
      }
    }
    return filled - at >= count;
  }
}
