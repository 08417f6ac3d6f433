package org.polycbf.internal.sensor.grid;

import java.io.IOException;
import java.io.InputStream;
import org.polycbf.internal.io.Place;

/** Reads a PBM, PGM, PPM or PAM image, from just after its mark, which is P1 to P7. */
final class Netpbm {
  private static final int PAM = 7;
  private static final int LONGEST_WORD = 100;

  private final InputStream in;
  private final int kind;
  private final boolean binary;
  private final boolean bits;
  private final Place file;
  private long taken = 2;
  private int line = 1;
  private int last;
  private int columns;
  private int rows;
  private int channels;
  private int full;

  /** The byte that holds the next bits of a row. */
  private int packed;

  Netpbm(InputStream in, int kind, Place file) {
    this.in = in;
    this.kind = kind;
    this.file = file;
    binary = kind > 3;
    bits = kind == 1 || kind == 4;
  }

  void read(long fileSize, Picture.Sink sink) throws IOException {
    if (kind == PAM) {
      readNamedHeader();
    } else {
      columns = number("the width");
      rows = number("the height");
      full = bits ? 1 : number("the greatest grey value");
      channels = kind % 3 == 0 ? 3 : 1;
    }
    if (full < 1 || full > 0xFFFF) {
      throw file.error("the greatest grey value must be from 1 to 65535, but is " + full);
    }
    double left = (double) (fileSize - taken);
    double room =
        bits
            ? left * (binary ? Byte.SIZE : 1)
            : binary ? left / (full > 0xFF ? 2 : 1) : (left + 1) / 2;
    Picture.checkSize(columns, rows, room / channels, file);
    Picture.Pixel pixel = new Picture.Pixel();
    pixel.full = full;
    int[] samples = new int[channels];
    for (int row = rows - 1; row >= 0; row--) {
      for (int column = 0; column < columns; column++) {
        for (int k = 0; k < channels; k++) {
          samples[k] = bits ? 1 - bit(column) : sample();
        }
        pixel.set(samples);
        sink.accept(column, row, pixel);
      }
    }
    // Bytes to spare mean that the pixels are not where they were looked for. After a header that
    // ends in CR LF, the LF was taken for a pixel, and the last one is left, though it look blank.
    if ((binary && last == '\r') ? in.read() >= 0 : !endsBlank()) {
      throw file.error("there are more pixels than the header's " + columns + " x " + rows);
    }
  }

  private void readNamedHeader() throws IOException {
    for (String key = word(); !key.equals("ENDHDR"); key = word()) {
      switch (key) {
        case "WIDTH" -> columns = number("the width");
        case "HEIGHT" -> rows = number("the height");
        case "DEPTH" -> channels = number("the depth");
        case "MAXVAL" -> full = number("the greatest grey value");
        case "TUPLTYPE" -> {
          String type = word();
          if (!type.matches("(?:BLACKANDWHITE|GRAYSCALE|RGB)(?:_ALPHA)?")) {
            throw file.error("its samples are " + Place.quote(type) + ", not grey or RGB");
          }
        }
        default ->
            throw new Place(file.source(), line)
                .error("expected a line of a PAM header, but found " + Place.quote(key));
      }
    }
    if (channels < 1 || channels > 4) {
      throw file.error("the depth must be from 1 to 4, but is " + channels);
    }
  }

  private int sample() throws IOException {
    int value =
        !binary ? number("a grey value") : full > 0xFF ? in.read() << 8 | in.read() : in.read();
    if (value < 0 || value > full) {
      throw file.error("a pixel is " + value + ", but the header allows 0 to " + full);
    }
    return value;
  }

  /** Returns 1 for black. Each row starts a new byte, and digits need no blanks between them. */
  private int bit(int column) throws IOException {
    if (binary) {
      packed = column % Byte.SIZE == 0 ? in.read() : packed;
      if (packed < 0) {
        throw file.error("the file ends where a pixel should be");
      }
      return (packed >> (Byte.SIZE - 1 - column % Byte.SIZE)) & 1;
    }
    int digit = afterBlanks() - '0';
    if (digit != 0 && digit != 1) {
      throw new Place(file.source(), line).error("expected a pixel, which is 0 or 1");
    }
    return digit;
  }

  /** Reads a word and the one blank after it. */
  private String word() throws IOException {
    StringBuilder word = new StringBuilder();
    for (int next = afterBlanks();
        next >= 0 && !Character.isWhitespace(next) && word.length() < LONGEST_WORD;
        next = next()) {
      word.append((char) next);
    }
    return word.toString();
  }

  private int afterBlanks() throws IOException {
    int next = next();
    while (Character.isWhitespace(next)) {
      next = next();
    }
    return next;
  }

  private boolean endsBlank() throws IOException {
    int next = ' ';
    while (Character.isWhitespace(next)) {
      next = binary ? in.read() : next();
    }
    return next < 0;
  }

  /** Reads a whole number and the one blank after it. */
  private int number(String what) throws IOException {
    int next = afterBlanks();
    Place place = new Place(file.source(), line);
    if (next < 0) {
      throw place.error("the file ends where " + what + " should be");
    }
    long value = 0;
    for (; next >= '0' && next <= '9' && value <= Integer.MAX_VALUE; next = next()) {
      value = 10 * value + next - '0';
    }
    if (value > Integer.MAX_VALUE || (next >= 0 && !Character.isWhitespace(next))) {
      throw place.error(what + " is not a whole number below 2^31");
    }
    return (int) value;
  }

  /** Returns the next byte of text. A comment counts as the line end that closes it. */
  private int next() throws IOException {
    int next = in.read();
    taken++;
    if (next == '#') {
      for (; next >= 0 && next != '\n' && next != '\r'; taken++) {
        next = in.read();
      }
    }
    line += next == '\n' ? 1 : 0;
    last = next;
    return next;
  }
}
