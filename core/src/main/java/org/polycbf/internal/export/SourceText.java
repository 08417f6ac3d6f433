package org.polycbf.internal.export;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.polycbf.internal.number.Decimals;

/** Pieces of source text. All are ASCII, so no compiler's encoding matters. */
final class SourceText {
  static final HexFormat HEX = HexFormat.of();

  private static final Pattern HOLE = Pattern.compile("@(\\w+)@");

  private SourceText() {}

  /** Writes a double without loss, and never as an integer. */
  static String number(double value) {
    if (value == 0 || !Double.isFinite(value)) {
      return Double.toString(value);
    }
    String text = Decimals.text(value);
    return text.contains(".") || text.contains("e") ? text : text + ".0";
  }

  /** Writes a row of a table that is read when the program starts. */
  static String row(double[] values) {
    return Arrays.stream(values).mapToObj(SourceText::number).collect(Collectors.joining(" "));
  }

  /** Writes a string literal, escaping every unit that is not a letter, a digit or '_'. */
  static String literal(IntStream units, IntFunction<String> escape) {
    return units
        .mapToObj(
            unit ->
                unit == '_' || (unit < 128 && Character.isLetterOrDigit(unit))
                    ? Character.toString(unit)
                    : escape.apply(unit))
        .collect(Collectors.joining("", "\"", "\""));
  }

  /** Writes line comments that no text can end, continue or turn into an escape or a trigraph. */
  static String comment(String marker, List<String> lines) {
    return lines.stream()
        .map(
            line -> line.codePoints().mapToObj(SourceText::inComment).collect(Collectors.joining()))
        .map(line -> (marker + " " + line).stripTrailing())
        .collect(Collectors.joining("\n"));
  }

  private static String inComment(int code) {
    boolean plain = code >= ' ' && code <= '~' && code != '\\' && code != '?';
    return plain ? Character.toString(code) : "<U+%04X>".formatted(code);
  }

  static String indent(int blanks, List<String> lines) {
    return lines.stream().map(line -> " ".repeat(blanks) + line).collect(Collectors.joining("\n"));
  }

  /** Fills a template's holes in one pass, so that a value is never taken for a hole. */
  static String fill(String template, Map<String, Object> values) {
    return HOLE.matcher(template)
        .replaceAll(
            hole ->
                Matcher.quoteReplacement(
                    Objects.requireNonNull(values.get(hole.group(1)), hole.group()).toString()));
  }

  /** Returns one of this package's resources. */
  static String resource(String path) {
    return find(path).orElseThrow(() -> new IllegalStateException("the build lacks " + path));
  }

  static Optional<String> find(String path) {
    try (InputStream in = SourceText.class.getResourceAsStream(path)) {
      return in == null ? Optional.empty() : Optional.of(new String(in.readAllBytes(), UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
