package org.polycbf.internal.sensor.grid;

import java.io.IOException;
import java.io.InputStream;
import org.polycbf.internal.io.Place;

/** Reads a portable grey map, from just after its two-letter mark. */
final class Pgm {
  private final InputStream in;
  private final boolean binary;
  private final Place file;
  private long taken = 2;
  private int line = 1;
  private int last;

  Pgm(InputStream in, boolean binary, Place file) {
    this.in = in;
    this.binary = binary;
    this.file = file;
  }

  void read(long fileSize, Picture.Sink sink) throws IOException {
    int columns = number("the width");
    int rows = number("the height");
    Picture.Pixel pixel = new Picture.Pixel();
    pixel.full = number("the greatest grey value");
    if (pixel.full < 1 || pixel.full > 0xFFFF) {
      throw file.error("the greatest grey value must be from 1 to 65535, but is " + pixel.full);
    }
    boolean wide = pixel.full > 0xFF;
    double left = (double) (fileSize - taken);
    Picture.checkSize(columns, rows, binary ? left / (wide ? 2 : 1) : (left + 1) / 2, file);
    for (int row = rows - 1; row >= 0; row--) {
      for (int column = 0; column < columns; column++) {
        int grey = !binary ? number("a grey value") : wide ? in.read() << 8 | in.read() : in.read();
        if (grey < 0 || grey > pixel.full) {
          throw file.error("a pixel is " + grey + ", but the header allows 0 to " + pixel.full);
        }
        pixel.grey(grey);
        sink.accept(column, row, pixel);
      }
    }
    // Bytes to spare mean that the pixels are not where they were looked for. After a header that
    // ends in CR LF, the LF was taken for a pixel, and the last one is left, though it look blank.
    if ((binary && last == '\r') ? in.read() >= 0 : !endsBlank()) {
      throw file.error("there are more pixels than the header's " + columns + " x " + rows);
    }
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
    int next = next();
    while (Character.isWhitespace(next)) {
      next = next();
    }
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
