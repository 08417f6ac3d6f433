package org.polycbf.internal.calibrate;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.polycbf.internal.io.Failures;
import org.polycbf.internal.io.Folders;
import org.polycbf.internal.io.Node;
import org.polycbf.internal.io.YamlText;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.number.Decimals;
import org.polycbf.internal.problem.Definition;
import org.polycbf.internal.problem.MatrixReader;
import org.polycbf.internal.problem.ProblemReader;
import org.polycbf.internal.problem.SensorPaths;

/** A problem file with some changes, and the rest as its user wrote it. It is immutable. */
public final class Revision {
  private static final int DIGITS = 3;

  private final YamlText text;
  private final Path file;
  private final String lineEnd;
  private final Definition problem;

  private Revision(YamlText text, Path file, String lineEnd) {
    this.lineEnd = lineEnd;
    this.text = text;
    this.file = file;
    problem = ProblemReader.parse(text.toString(), file);
  }

  /** Reads a problem file, and gives some of its parameters other values. */
  public static Revision read(Path file, Map<String, String> overrides) {
    Revision original = new Revision(new YamlText(ProblemReader.text(file)), file, lineEnd(file));
    // For its messages, which say that a value was set and is not in the file.
    var unused = ProblemReader.read(ProblemReader.override(original.problem.document(), overrides));
    return original.withParameters(overrides);
  }

  public Definition problem() {
    return problem;
  }

  /** Returns the text for a file of another name, from which the sensor files are still found. */
  public String textFor(Path target) {
    Path from = Folders.of(file);
    Path to = Folders.of(target);
    YamlText moved = text;
    if (!from.toAbsolutePath().equals(to.toAbsolutePath())) {
      for (Map.Entry<List<String>, String> name :
          SensorPaths.names(problem.document()).entrySet()) {
        if (!Path.of(name.getValue()).isAbsolute()) {
          moved = moved.set(name.getKey(), Folders.route(to, from.resolve(name.getValue())));
        }
      }
    }
    return moved.toString().replace("\n", lineEnd);
  }

  private static String lineEnd(Path file) {
    try {
      boolean windows =
          Files.isRegularFile(file) && Files.readString(file, ISO_8859_1).contains("\r");
      return windows ? "\r\n" : "\n";
    } catch (IOException e) {
      throw Failures.unreadable(file, e);
    }
  }

  Revision withParameters(Map<String, String> values) {
    YamlText changed = text;
    for (Map.Entry<String, String> value : values.entrySet()) {
      changed = changed.set(List.of("parameters", value.getKey().strip()), value.getValue());
    }
    return values.isEmpty() ? this : new Revision(changed, file, lineEnd);
  }

  /** Returns it with the ends that a search moved, each further from its middle by a margin. */
  Revision widened(Widening search, double margin) {
    List<Range> own = problem.written().model().disturbances();
    YamlText changed = text;
    for (int k = 0; k < own.size(); k++) {
      for (int side = 0; side < 2; side++) {
        OptionalDouble reach = search.reach(k, side == 1, margin);
        if (reach.isPresent()) {
          List<String> path = List.of("disturbances", own.get(k).name(), String.valueOf(side));
          changed = changed.set(path, end(own.get(k).centre(), reach, side == 1));
        }
      }
    }
    for (int i = 0, count = own.size(); i < problem.stateNames().size(); i++) {
      OptionalDouble low = search.reach(own.size() + i, false, margin);
      OptionalDouble high = search.reach(own.size() + i, true, margin);
      if (low.isPresent() || high.isPresent()) {
        changed =
            add(changed, i, count++, "[" + end(0, low, false) + ", " + end(0, high, true) + "]");
      }
    }
    return new Revision(changed, file, lineEnd);
  }

  /** Rounds an end outwards, to a few digits of its distance from the middle. */
  private static String end(double middle, OptionalDouble reach, boolean high) {
    if (reach.isEmpty()) {
      return "0";
    }
    double distance = reach.getAsDouble();
    int decimals = DIGITS - 1 - (int) Math.floor(Math.log10(distance));
    return Decimals.text(
        new BigDecimal(middle + (high ? distance : -distance))
            .setScale(decimals, high ? RoundingMode.CEILING : RoundingMode.FLOOR)
            .stripTrailingZeros());
  }

  /** Adds a disturbance to a state's rate, after so many others. */
  private YamlText add(YamlText before, int state, int others, String range) {
    Node.Table document = problem.document();
    String name = freeName(problem.stateNames().get(state) + "_error");
    YamlText after =
        others > 0
            ? before.put(List.of("disturbances"), name, range, "")
            : before.put(
                List.of(),
                "disturbances",
                "{" + before.key(name) + ": " + range + "}",
                document.find("inputs").isPresent() ? "inputs" : "states");
    if (document.find("dynamics").isPresent()) {
      String key = problem.stateNames().get(state);
      String rate = document.get("dynamics").table("rates").get(key).text("a rate");
      return after.set(List.of("dynamics", key), rate + " + " + name);
    }
    List<String> column =
        IntStream.range(0, problem.stateNames().size())
            .mapToObj(i -> i == state ? "1" : "0")
            .toList();
    if (others == 0) {
      String matrix = "[[" + String.join("], [", column) + "]]";
      return after.put(List.of(), "E", matrix, document.find("B").isPresent() ? "B" : "A");
    }
    if (others == problem.model().disturbances().size()) {
      after = withListedRows(after, others);
    }
    after = after.asList(List.of("E"));
    for (int i = 0; i < column.size(); i++) {
      List<String> row = List.of("E", String.valueOf(i));
      after = after.asList(row).append(row, column.get(i));
    }
    return after;
  }

  /** A column can be added only to an E that is a list of rows. */
  private YamlText withListedRows(YamlText text, int columns) {
    return MatrixReader.unlisted(problem.document().get("E"), problem.stateNames().size(), columns)
        .map(
            rows ->
                rows.stream()
                    .map(
                        row -> row.stream().map(entry -> text.key(entry.text("an entry"))).toList())
                    .toList())
        .map(rows -> text.put(List.of(), "E", rows.toString(), ""))
        .orElse(text);
  }

  private String freeName(String wanted) {
    Set<String> taken =
        Stream.of("states", "inputs", "disturbances", "parameters", "define")
            .flatMap(key -> problem.document().section(key, "names").stream())
            .map(Node.Entry::key)
            .collect(Collectors.toSet());
    String name = wanted;
    for (int k = 2; taken.contains(name); k++) {
      name = wanted + k;
    }
    return name;
  }
}
