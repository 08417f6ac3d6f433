package org.polycbf.internal.sensor.cloud;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.polycbf.BadInputException;
import org.polycbf.internal.io.Failures;
import org.polycbf.internal.io.Lines;
import org.polycbf.internal.io.Place;
import org.polycbf.internal.io.TextFile;

/** A file that is read once, as lines and then perhaps as bytes, and knows how much is left. */
final class CloudInput {
  /** Reads as much of a file as it needs. */
  interface Parser {
    void parse(CloudInput input) throws IOException;
  }

  private final Lines lines;
  private final long size;
  private final ByteBuffer buffer = ByteBuffer.allocate(1 << 16).limit(0);

  /** What follows the lines, once the file has turned to bytes. */
  private @Nullable InputStream bytes;

  private long fetched;

  private CloudInput(Lines lines, long size) {
    this.lines = lines;
    this.size = size;
  }

  static void read(Path path, Parser parser) {
    try (InputStream stream = TextFile.open(path)) {
      parser.parse(new CloudInput(new Lines(stream, path.toString()), Files.size(path)));
    } catch (IOException e) {
      throw Failures.unreadable(path, e);
    }
  }

  long size() {
    return size;
  }

  Lines lines() {
    return lines;
  }

  /** Returns the next line that is not blank, or null at the end. */
  @Nullable String line() {
    return lines.next();
  }

  /** From here on the file is bytes, and errors name the byte. */
  void beginBinary(ByteOrder order) {
    bytes = lines.rest();
    buffer.order(order);
  }

  double read(Scalar type) throws IOException {
    require(type.bytes());
    double value = type.get(buffer, buffer.position());
    buffer.position(buffer.position() + type.bytes());
    return value;
  }

  byte[] read(int count) throws IOException {
    byte[] data = new byte[count];
    for (int done = 0; done < count; ) {
      require(1);
      int part = Math.min(count - done, buffer.remaining());
      buffer.get(data, done, part);
      done += part;
    }
    return data;
  }

  void skip(long count) throws IOException {
    for (long left = count; left > 0; ) {
      require(1);
      int part = (int) Math.min(left, buffer.remaining());
      buffer.position(buffer.position() + part);
      left -= part;
    }
  }

  /** Refuses a header whose promise takes more bytes than are left. */
  void checkHolds(double count, String promise) {
    long remaining = size - position();
    // The last line of text needs no line end.
    if (count > remaining + (bytes == null ? 1 : 0)) {
      throw error(
          "the header promises %s, but only %s bytes follow it; the file may be cut short"
              .formatted(promise, remaining));
    }
  }

  /** Refuses data that the header left out, since it may be obstacles. Padding is no data. */
  void checkEnded() throws IOException {
    while (fill(1) && isPadding(buffer.get(buffer.position()))) {
      skip(1);
    }
    if (bytes == null ? line() != null : fill(1)) {
      throw error("there is more data than the header declares");
    }
  }

  private static boolean isPadding(byte value) {
    return value == 0 || value == '\n' || value == '\r';
  }

  Place place() {
    Place line = lines.place();
    return bytes == null ? line : Place.of(line.source() + ", byte " + position());
  }

  BadInputException error(String cause) {
    return place().error(cause);
  }

  private long position() {
    return lines.position() + fetched - buffer.remaining();
  }

  private void require(int count) throws IOException {
    if (!fill(count)) {
      throw error("the file ends before all that its header promises");
    }
  }

  private boolean fill(int count) throws IOException {
    if (buffer.remaining() < count && bytes != null) {
      buffer.compact();
      int got = bytes.readNBytes(buffer.array(), buffer.position(), buffer.remaining());
      fetched += got;
      buffer.position(buffer.position() + got).flip();
    }
    return buffer.remaining() >= count;
  }
}
