package org.polycbf.internal.io;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Pattern;

/** Reads text as editors and spreadsheets save it: UTF-8, UTF-16 or Windows-1252, any line ends. */
public final class TextFile {
  /** One that may mark thousands stays, so that it cannot split a number into two columns. */
  private static final Pattern HARD_SPACE =
      Pattern.compile("\u00A0(?:(?<![0-9]\u00A0)|(?![0-9]{3}(?![0-9])))");

  private TextFile() {}

  /** Opens a file or a pipe, or says why it cannot. */
  public static InputStream open(Path path) {
    if (Files.isDirectory(path)) {
      throw Place.of(path.toString()).error("this is a folder, not a file");
    }
    try {
      return Files.newInputStream(path);
    } catch (IOException e) {
      throw Failures.unreadable(path, e);
    }
  }

  /** Returns the {@linkplain #tidy tidied} text of a file or pipe of at most so many megabytes. */
  public static String read(Path path, int megabytes) {
    Place place = Place.of(path.toString());
    byte[] bytes;
    try (InputStream in = open(path)) {
      bytes = in.readNBytes((megabytes << 20) + 1);
    } catch (IOException e) {
      throw Failures.unreadable(path, e);
    }
    if (bytes.length > megabytes << 20) {
      throw place.error("the file is larger than the limit of " + megabytes + " MB");
    }
    Optional<Charset> wide = bytes.length < 2 ? Optional.empty() : utf16(bytes[0], bytes[1]);
    String text = wide.isPresent() ? new String(bytes, wide.get()) : decode(bytes, bytes.length);
    if (text.indexOf(0) >= 0) {
      throw place.error("this is not a text file; save it as plain text in UTF-8");
    }
    return tidy(text);
  }

  /** Drops byte-order marks, and makes line ends, hard spaces and minus signs the plain ones. */
  public static String tidy(String text) {
    String plain =
        text.replace("\uFEFF", "").replace("\r\n", "\n").replace('\r', '\n').replace('\u2212', '-');
    return plain.indexOf('\u00A0') < 0 ? plain : HARD_SPACE.matcher(plain).replaceAll(" ");
  }

  /** Tells from a file's first two bytes whether it is UTF-16, and which. */
  static Optional<Charset> utf16(byte first, byte second) {
    if ((first == (byte) 0xFF && second == (byte) 0xFE) || (first != 0 && second == 0)) {
      return Optional.of(UTF_16LE);
    }
    if ((first == (byte) 0xFE && second == (byte) 0xFF) || (first == 0 && second != 0)) {
      return Optional.of(UTF_16BE);
    }
    return Optional.empty();
  }

  /** Reads the first bytes as UTF-8 if they are that, and else as Windows-1252. */
  static String decode(byte[] bytes, int length) {
    try {
      return UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes, 0, length)).toString();
    } catch (CharacterCodingException notUtf8) {
      return new String(bytes, 0, length, Charset.forName("windows-1252"));
    }
  }
}
