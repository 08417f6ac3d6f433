package org.polycbf.internal.sensor.cloud;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.polycbf.BadInputException;
import org.polycbf.internal.io.Failures;
import org.polycbf.internal.io.Numerals;
import org.polycbf.internal.io.Place;
import org.polycbf.internal.io.TextFile;

/** A file that is read once, as lines and then perhaps as bytes, and knows how much is left. */
final class Input {
  private static final int LONGEST_LINE = 1 << 20;
  private static final int MAX_UTF16_MEGABYTES = 256;

  /** Reads a whole file. */
  interface Parser {
    void parse(Input input) throws IOException;
  }

  private final String source;
  private final InputStream stream;
  private final long size;
  private final ByteBuffer buffer = ByteBuffer.allocate(LONGEST_LINE).limit(0);
  private long fetched;
  private int line;
  private boolean binary;

  private Input(Path path, InputStream stream, long size) {
    source = path.toString();
    this.stream = stream;
    this.size = size;
  }

  static void read(Path path, Parser parser) {
    Place place = Place.of(path.toString());
    if (Files.exists(path) && !Files.isRegularFile(path)) {
      throw place.error(
          "this is " + (Files.isDirectory(path) ? "a folder" : "a stream") + ", not a file");
    }
    try (InputStream stream = Files.newInputStream(path)) {
      Input input = new Input(path, stream, Files.size(path));
      if (input.fill(2) && TextFile.utf16(input.buffer).isPresent()) {
        byte[] text = TextFile.read(path, MAX_UTF16_MEGABYTES).getBytes(UTF_8);
        input = new Input(path, new ByteArrayInputStream(text), text.length);
      } else if (input.startsWith(0xEF, 0xBB, 0xBF)) {
        input.skip(3);
      }
      input.fill(1);
      parser.parse(input);
    } catch (IOException e) {
      throw place.error("cannot read it: " + Failures.cause(e, path), e);
    }
  }

  /** Returns the first word outside comments, if it comes early, and leaves it to be read. */
  String firstWord() {
    String start =
        new String(buffer.array(), buffer.position(), Math.min(buffer.remaining(), 1 << 16), UTF_8);
    return start
        .lines()
        .filter(text -> !text.isBlank() && !text.stripLeading().startsWith("#"))
        .findFirst()
        .map(text -> Words.of(text).get(0))
        .orElse("");
  }

  private boolean startsWith(int... bytes) throws IOException {
    boolean same = fill(bytes.length);
    for (int k = 0; same && k < bytes.length; k++) {
      same = (buffer.get(buffer.position() + k) & 0xFF) == bytes[k];
    }
    return same;
  }

  /** Returns the next line that is not blank, or null at the end. */
  @Nullable String line() throws IOException {
    while (fill(1)) {
      line++;
      int length = 0;
      boolean ascii = true;
      for (; fill(length + 1); length++) {
        byte next = buffer.get(buffer.position() + length);
        if (next == '\n' || next == '\r') {
          break;
        }
        if (next == 0 || length + 2 > LONGEST_LINE) {
          throw error(next == 0 ? "expected text, but found binary data" : "the line is too long");
        }
        ascii &= next > 0;
      }
      String text =
          ascii
              ? new String(buffer.array(), buffer.position(), length, UTF_8)
              : Numerals.plainSigns(
                  TextFile.tidy(TextFile.decode(buffer.array(), buffer.position(), length)));
      skip(length);
      skip(startsWith('\r') ? 1 : 0);
      skip(startsWith('\n') ? 1 : 0);
      if (!text.isBlank()) {
        return text;
      }
    }
    return null;
  }

  /** From here on the file is bytes, and errors name the byte. */
  void beginBinary(ByteOrder order) {
    binary = true;
    buffer.order(order);
  }

  double read(Scalar type) throws IOException {
    require(type.bytes());
    double value = type.get(buffer, buffer.position());
    buffer.position(buffer.position() + type.bytes());
    return value;
  }

  byte[] read(int count) throws IOException {
    byte[] bytes = new byte[count];
    for (int done = 0; done < count; ) {
      require(1);
      int part = Math.min(count - done, buffer.remaining());
      buffer.get(bytes, done, part);
      done += part;
    }
    return bytes;
  }

  void skip(long count) throws IOException {
    for (long left = count; left > 0; ) {
      require(1);
      int part = (int) Math.min(left, buffer.remaining());
      buffer.position(buffer.position() + part);
      left -= part;
    }
  }

  long remaining() {
    return size - fetched + buffer.remaining();
  }

  /** Refuses a header whose promise takes more bytes than are left. */
  void checkHolds(double bytes, String promise) {
    // The last line of text needs no line end.
    if (bytes > remaining() + (binary ? 0 : 1)) {
      throw error(
          "the header promises "
              + promise
              + ", but only "
              + remaining()
              + " bytes follow it; the file may be cut short");
    }
  }

  /** Refuses data that the header left out, since it may be obstacles. Padding is no data. */
  void checkEnded() throws IOException {
    while (binary && fill(1) && isPadding(buffer.get(buffer.position()))) {
      skip(1);
    }
    if (binary ? fill(1) : line() != null) {
      throw error("there is more data than the header declares");
    }
  }

  private static boolean isPadding(byte value) {
    return value == 0 || value == '\n' || value == '\r';
  }

  Place place() {
    return binary ? Place.of(source + ", byte " + (size - remaining())) : new Place(source, line);
  }

  BadInputException error(String cause) {
    return place().error(cause);
  }

  private void require(int count) throws IOException {
    if (!fill(count)) {
      throw error("the file ends before all that its header promises");
    }
  }

  private boolean fill(int count) throws IOException {
    if (buffer.remaining() < count && fetched < size) {
      buffer.compact();
      int got = stream.readNBytes(buffer.array(), buffer.position(), buffer.remaining());
      fetched += got;
      buffer.position(buffer.position() + got).flip();
    }
    return buffer.remaining() >= count;
  }
}
