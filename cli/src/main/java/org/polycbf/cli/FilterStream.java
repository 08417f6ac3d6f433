package org.polycbf.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Reader;
import java.io.Writer;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.polycbf.internal.service.UserText;
import org.polycbf.runtime.SafetyFilter;

/** Speaks the stream format: one line of inputs and a status for each line that comes in. */
final class FilterStream {
  /** A longer line is answered as invalid, and is not kept in memory. */
  private static final int LONGEST_LINE = 1 << 16;

  private static final Pattern SEPARATOR = Pattern.compile("[ \t]++,?+[ \t]*+|,[ \t]*+");

  private final SafetyFilter filter;
  private final List<String> inputs;
  private final List<String> names;
  private final Consumer<String> warnings;

  /** For each state and then each input, its column. */
  private int[] columns;

  private boolean first = true;

  FilterStream(
      SafetyFilter filter, List<String> states, List<String> inputs, Consumer<String> warnings) {
    this.filter = filter;
    this.inputs = inputs;
    this.warnings = warnings;
    names = Stream.concat(states.stream(), inputs.stream()).toList();
    columns = IntStream.range(0, names.size()).toArray();
  }

  /** Answers until the input ends. All answers are flushed before more input is awaited. */
  void serve(InputStream in, OutputStream out) throws IOException {
    Reader reader = new InputStreamReader(in, UTF_8);
    Writer writer = new BufferedWriter(new OutputStreamWriter(out, UTF_8));
    StringBuilder line = new StringBuilder();
    char[] chunk = new char[8192];
    for (int count; (count = reader.read(chunk)) >= 0; writer.flush()) {
      for (int k = 0; k < count; k++) {
        if (chunk[k] == '\n') {
          writer.write(answer(line.toString()));
          line.setLength(0);
        } else if (line.length() <= LONGEST_LINE) {
          line.append(chunk[k]);
        }
      }
    }
    if (!line.isEmpty()) {
      writer.write(answer(line.toString()));
      writer.flush();
    }
  }

  private String answer(String line) {
    String text = first && line.startsWith("\uFEFF") ? line.substring(1) : line;
    List<String> fields =
        line.length() > LONGEST_LINE ? List.of() : List.of(SEPARATOR.split(text.strip(), -1));
    if (first) {
      first = false;
      if (readHeader(fields)) {
        return CsvCells.line(inputs.stream(), "status");
      }
    }
    double[] values = new double[names.size()];
    // With a field too many, there is no telling which value is which.
    boolean aligned = fields.size() <= names.size();
    Arrays.setAll(values, k -> aligned ? number(fields, columns[k]) : Double.NaN);
    double[] input = Arrays.copyOfRange(values, filter.states(), values.length);
    String status =
        CsvCells.word(filter.apply(Arrays.copyOf(values, filter.states()), input, input));
    return CsvCells.line(CsvCells.numbers(input), status);
  }

  private boolean readHeader(List<String> fields) {
    if (fields.size() == names.size() && fields.containsAll(names)) {
      columns = names.stream().mapToInt(fields::indexOf).toArray();
      return true;
    }
    if (fields.stream().anyMatch(names::contains)) {
      warnings.accept(
          "standard input, line 1: a line of names must have each of %s once; reading that order"
              .formatted(String.join(", ", names)));
    }
    return false;
  }

  private static double number(List<String> fields, int column) {
    String field = column < fields.size() ? fields.get(column) : "";
    // Java's parser keeps the sign of a zero, but would also take 1f, 1d and hexadecimal.
    return UserText.number(field).isPresent() ? Double.parseDouble(field) : Double.NaN;
  }
}
