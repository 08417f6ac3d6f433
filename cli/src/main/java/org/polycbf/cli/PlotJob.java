package org.polycbf.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.polycbf.BadInputException;
import org.polycbf.cli.console.Console;
import org.polycbf.cli.options.Assignments;
import org.polycbf.cli.options.CeilingOption;
import org.polycbf.cli.options.ParameterOverrides;
import org.polycbf.cli.options.RunOptions;
import org.polycbf.cli.plot.BodyFigure;
import org.polycbf.cli.plot.Figure;
import org.polycbf.cli.plot.Scene;
import org.polycbf.cli.plot.SceneBuilder;
import org.polycbf.cli.plot.SceneFigure;
import org.polycbf.cli.summary.Summary;
import org.polycbf.internal.number.Decimals;
import org.polycbf.internal.service.Body;
import org.polycbf.internal.service.OutputFiles;
import org.polycbf.internal.service.ProblemHandle;
import org.polycbf.internal.service.ProblemOrResult;
import org.polycbf.internal.service.StatePlane;
import org.polycbf.internal.service.UserText;
import org.polycbf.internal.service.ViewService;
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
      description =
          "The two states to draw. Default: a sensor's first two axes, the first two, or a position and its velocity.")
  List<String> axes = new ArrayList<>();

  @Option(
      names = "--at",
      paramLabel = "v=0,w=1",
      description =
          "Where to slice the other states. Default: at the counterexample or the first start.")
  List<String> at = new ArrayList<>();

  @Option(names = "--whole", description = "Show the whole state box, however small the set.")
  boolean whole;

  @Option(
      names = "--body",
      paramLabel = "X,Y;X,Y",
      description =
          "Draw a robot at a point, or an arm through several, in place of a slice. Each coordinate is an expression of the states. May be repeated.")
  List<String> bodies = new ArrayList<>();

  @Option(
      names = "--radius",
      paramLabel = "R",
      description = "Draw a disc round each body's last point.")
  @Nullable Double radius;

  @Mixin CeilingOption ceiling;
  @Mixin RunOptions runs;
  @Mixin ParameterOverrides overrides;

  @Override
  Summary run(Console console) {
    if (output.toString().toLowerCase(Locale.ROOT).matches(".*\\.(svg|pdf|eps|jpe?g|gif|html)")) {
      throw new BadInputException(output + ": plot writes PNG, so end the name with .png");
    }
    ProblemOrResult input = overrides.read(file);
    OutputFiles.check(output, file);
    input.problem().readSensors();
    OutputFiles.check(output, input.problem());
    runs.warn(input.problem(), console);
    SceneBuilder builder =
        new SceneBuilder(file, input, runs, () -> ceiling.prove(file, input, console));
    Figure figure = bodies.isEmpty() ? slice(input, builder) : bodies(input.problem(), builder);
    // The Python package draws on a user's own axes.
    byte[] bytes = Boolean.getBoolean("polycbf.layers") ? figure.json() : figure.png();
    OutputFiles.write(output, out -> out.write(bytes));
    return Summary.saved(output);
  }

  private Figure bodies(ProblemHandle problem, SceneBuilder builder) {
    if (!axes.isEmpty() || !at.isEmpty() || whole || ceiling.isGiven()) {
      throw new BadInputException(
          "--body draws no slice, so it takes no --axes, --at, --whole or --ceiling");
    }
    List<Body> shown = bodies.stream().map(text -> new Body(problem, text, "--body")).toList();
    double size = radius == null ? 0 : UserText.positive("--radius", radius);
    Scene scene = builder.scene(List.of());
    if (scene.starts().isEmpty()) {
      throw new BadInputException("--body needs a run; name a state with --start");
    }
    return BodyFigure.of(scene, shown, size);
  }

  private Figure slice(ProblemOrResult input, SceneBuilder builder) {
    if (radius != null) {
      throw new BadInputException("--radius needs --body");
    }
    StatePlane view = view(input.problem(), builder.focus());
    List<String> slice = new ArrayList<>();
    if (input.problem().stateCount() > 2) {
      slice.add("Slice at " + hidden(input.problem(), view) + ".");
      if (SceneBuilder.drawsRuns()) {
        slice.add("Runs are projected, so they may seem to cross an obstacle or leave the set.");
      }
    }
    return SceneFigure.of(builder.scene(slice), view, !whole);
  }

  private StatePlane view(ProblemHandle problem, double[] through) {
    List<String> names = problem.stateNames();
    int count = Math.min(2, names.size());
    List<String> shown =
        axes.isEmpty()
            ? ViewService.usualAxes(problem).stream().limit(count).map(names::get).toList()
            : axes.stream().map(String::strip).toList();
    for (String axis : shown) {
      if (!names.contains(axis)) {
        throw new BadInputException("--axes: " + UserText.unknown("state", axis, names));
      }
    }
    if (shown.size() != count || shown.stream().distinct().count() != count) {
      throw new BadInputException(
          "--axes: name " + (count == 1 ? "the one state" : "two different states"));
    }
    double[] point = point(problem, through);
    int across = count == 1 ? StatePlane.TIME : names.indexOf(shown.get(0));
    return new StatePlane(
        across, names.indexOf(shown.get(count - 1)), point, runs.duration(problem));
  }

  /** Reads --at, where the states that it leaves out keep their values. */
  private double[] point(ProblemHandle problem, double[] through) {
    List<String> parts = new ArrayList<>(at);
    String given = "," + String.join(",", at).replaceAll("\\s", "");
    for (int i = 0; i < through.length; i++) {
      String name = problem.stateNames().get(i);
      if (!given.contains("," + name + "=")) {
        parts.add(name + "=" + Decimals.text(through[i]));
      }
    }
    return problem.withinTurn(problem.parseState(String.join(",", parts), "--at"));
  }

  private static String hidden(ProblemHandle problem, StatePlane view) {
    return Assignments.text(
        IntStream.range(0, view.at().length)
            .filter(i -> !view.shows(i))
            .mapToObj(i -> problem.stateNames().get(i) + "=" + Decimals.text(view.at()[i], 4))
            .toList(),
        "other states");
  }
}
