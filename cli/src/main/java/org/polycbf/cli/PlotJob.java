package org.polycbf.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.polycbf.BadInputException;
import org.polycbf.cli.console.Console;
import org.polycbf.cli.options.Checks;
import org.polycbf.cli.options.Overrides;
import org.polycbf.cli.options.RunOptions;
import org.polycbf.cli.options.Subject;
import org.polycbf.cli.plot.Figure;
import org.polycbf.cli.plot.Staging;
import org.polycbf.cli.plot.View;
import org.polycbf.cli.summary.Summary;
import org.polycbf.internal.io.AtomicFile;
import org.polycbf.internal.io.Spelling;
import org.polycbf.internal.number.Decimals;
import org.polycbf.internal.problem.Definition;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = "Draw the set, the obstacles, the vector field and runs.",
    footer = {"", "Example: polycbf plot jet-engine.result.json -o jet-engine.png"})
final class PlotJob extends Job {
  @Parameters(paramLabel = "FILE", description = "A result, or a problem before learning.")
  Path file;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "PNG",
      required = true,
      description = "Where to save the picture.")
  Path output = Path.of("");

  @Option(
      names = "--axes",
      paramLabel = "STATE",
      split = ",",
      description = "The two states to draw. Default: a sensor's first two axes, or the first two.")
  List<String> axes = new ArrayList<>();

  @Option(
      names = "--at",
      paramLabel = "v=0,w=1",
      description =
          "Where to slice the other states. Default: at the counterexample or the first start.")
  List<String> at = new ArrayList<>();

  @Option(names = "--whole", description = "Show the whole state box, however small the set.")
  boolean whole;

  @Mixin RunOptions runs;
  @Mixin Overrides overrides;

  @Override
  Summary run(Console console) {
    if (output.toString().toLowerCase(Locale.ROOT).matches(".*\\.(svg|pdf|eps|jpe?g|gif|html)")) {
      throw new BadInputException(output + ": plot writes PNG, so end the name with .png");
    }
    Subject subject = overrides.read(file);
    Checks.output(output, file);
    subject.problem().readSensors();
    Checks.output(output, subject.problem());
    runs.warn(subject.problem(), console);
    Staging staging = new Staging(file, subject, runs);
    View view = view(subject.problem(), staging.focus());
    List<String> slice =
        subject.model().stateCount() > 2
            ? List.of(
                "Slice at " + hidden(subject.problem(), view) + "; runs and points are projected.")
            : List.of();
    byte[] png = Figure.png(staging.scene(slice), view);
    AtomicFile.write(output, out -> out.write(png));
    return Summary.saved(output);
  }

  private View view(Definition problem, double[] through) {
    List<String> names = problem.stateNames();
    int count = Math.min(2, names.size());
    List<String> shown =
        axes.isEmpty()
            ? View.usualAxes(problem.model()).stream().limit(count).map(names::get).toList()
            : axes.stream().map(String::strip).toList();
    for (String axis : shown) {
      if (!names.contains(axis)) {
        throw new BadInputException("--axes: " + Spelling.unknown("state", axis, names));
      }
    }
    if (shown.size() != count || shown.stream().distinct().count() != count) {
      throw new BadInputException(
          "--axes: name " + (count == 1 ? "the one state" : "two different states"));
    }
    double[] point = point(problem, through);
    int across = count == 1 ? View.TIME : names.indexOf(shown.get(0));
    return new View(across, names.indexOf(shown.get(count - 1)), point, runs.duration(), !whole);
  }

  /** Reads --at, where the states that it leaves out keep their values. */
  private double[] point(Definition problem, double[] through) {
    List<String> parts = new ArrayList<>(at);
    String given = "," + String.join(",", at).replaceAll("\\s", "");
    for (int i = 0; i < through.length; i++) {
      String name = problem.stateNames().get(i);
      if (!given.contains("," + name + "=")) {
        parts.add(name + "=" + Decimals.text(through[i]));
      }
    }
    return problem.parseState(String.join(",", parts), "--at");
  }

  private static String hidden(Definition problem, View view) {
    return IntStream.range(0, view.at().length)
        .filter(i -> !view.shows(i))
        .mapToObj(i -> problem.stateNames().get(i) + "=" + Decimals.text(view.at()[i], 4))
        .collect(Collectors.joining(", "));
  }
}
