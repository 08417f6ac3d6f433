package org.polycbf.internal.sweep;

import java.io.Serializable;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.polycbf.internal.io.Node;
import org.polycbf.internal.learn.run.Settings;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.problem.Definition;
import org.polycbf.internal.problem.ProblemReader;
import org.polycbf.internal.problem.SensorFile;
import org.polycbf.internal.problem.Shape;
import org.polycbf.internal.result.ResultFile;

/**
 * What all the points of a sweep share, in a form that can travel to another machine.
 *
 * @param text the problem file's content
 * @param source what messages call the problem
 * @param fixed parameters that have another value than the file's at every point
 * @param starts states such as {@code x1=0.5,x2=1}, in place of the problem's
 * @param shape in place of the problem's
 * @param from the text of a result to start from
 * @param seconds the time limit of each task, which may be infinite
 */
public record SweepSettings(
    String text,
    String source,
    Map<String, String> fixed,
    List<String> starts,
    Settings.Learner method,
    int samples,
    long seed,
    int facets,
    int pieces,
    @Nullable Shape shape,
    @Nullable String from,
    double seconds)
    implements Serializable {

  /** Returns the problem at a point. Its sensor files are named from a folder, and not yet read. */
  Definition problem(Map<String, String> values, Path folder) {
    Map<String, String> overrides = new TreeMap<>(fixed);
    overrides.putAll(values);
    Definition given =
        ProblemReader.read(ProblemReader.parse(text, source, overrides).document(), folder);
    List<double[]> held =
        starts.isEmpty()
            ? given.model().starts()
            : starts.stream().map(start -> given.parseState(start, "--start")).toList();
    if (method == Settings.Learner.PAPER && held.size() > 1) {
      return given.withStarts(held.subList(0, 1));
    }
    return starts.isEmpty() ? given : given.withStarts(held);
  }

  Settings settings(Definition problem, int threads) {
    List<Barrier> first =
        from == null ? List.of() : ResultFile.parse(from, "--from").piecesFor(problem);
    return new Settings(
            method,
            samples,
            seed,
            threads,
            facets,
            pieces,
            first,
            Optional.ofNullable(shape),
            false)
        .checked(problem);
  }

  /** Spells out all that learning a point depends on, but for the content of sensor files. */
  String describe(Definition problem) {
    return describe(problem.document()) + settings(problem, 1) + seconds;
  }

  /** Leaves out lines and comments, so that editing those loses no work. */
  private static String describe(Node node) {
    if (node instanceof Node.Table table) {
      return "table"
          + table.entries().stream().map(e -> e.key() + "=" + describe(e.value())).toList();
    }
    if (node instanceof Node.Items items) {
      return items.values().stream().map(SweepSettings::describe).toList().toString();
    }
    String value = ((Node.Text) node).value();
    return value.length() + ":" + value;
  }

  /** Reads a problem's sensor files, and returns them with the files that they name. */
  static List<Path> files(Definition problem) {
    problem.readSensors();
    return problem.sensorFiles().stream().map(SensorFile::files).flatMap(List::stream).toList();
  }
}
