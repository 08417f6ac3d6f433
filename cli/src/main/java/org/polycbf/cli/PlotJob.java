package org.polycbf.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.polycbf.BadInputException;
import org.polycbf.cli.plot.Figure;
import org.polycbf.cli.plot.Scene;
import org.polycbf.cli.plot.View;
import org.polycbf.internal.io.AtomicFile;
import org.polycbf.internal.io.Spelling;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.number.Decimals;
import org.polycbf.internal.problem.Definition;
import org.polycbf.internal.result.Certificate;
import org.polycbf.internal.result.Counterexample;
import org.polycbf.internal.result.ResultFile;
import org.polycbf.internal.simulate.Run;
import org.polycbf.internal.simulate.Simulator;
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
  Report run(Console console) {
    if (output.toString().toLowerCase(Locale.ROOT).matches(".*\\.(svg|pdf|eps|jpe?g|gif|html)")) {
      throw new BadInputException(output + ": plot writes PNG, so end the name with .png");
    }
    Subject subject = overrides.read(file);
    Checks.output(output, file);
    subject.problem().readSensors();
    Checks.output(output, subject.problem());
    runs.warn(subject.problem(), console);
    Optional<double[]> flaw =
        subject.result().flatMap(Certificate::counterexample).map(Counterexample::point);
    List<double[]> starts = runs.starts(subject);
    View view = view(subject.problem(), flaw.orElse(starts.get(0)));
    if (subject.pieces().isEmpty() && subject.starts().isEmpty() && runs.starts.isEmpty()) {
      starts = List.of();
    }
    byte[] png = Figure.png(scene(subject, view, starts, flaw), view);
    AtomicFile.write(output, out -> out.write(png));
    return new Report(Exit.DONE, "done").say("Saved " + output).put("file", output.toString());
  }

  private Scene scene(Subject subject, View view, List<double[]> starts, Optional<double[]> flaw) {
    List<String> nominal = nominal(subject.problem());
    Simulator simulator = runs.simulator(subject.problem(), nominal);
    List<Run> unfiltered =
        starts.stream().map(start -> simulator.unfiltered(start, view.duration())).toList();
    List<Run> filtered =
        subject.filter().stream()
            .flatMap(
                f -> starts.stream().map(start -> simulator.filtered(f, start, view.duration())))
            .toList();
    List<String> notes = new ArrayList<>();
    if (!starts.isEmpty()) {
      String inputs = nominal.isEmpty() ? "" : " with nominal " + String.join(", ", nominal);
      notes.add("Runs of " + Decimals.text(view.duration()) + " s" + inputs + ".");
      simulator
          .period()
          .ifPresent(
              period -> notes.add("Inputs are held for " + Decimals.text(period, 6) + " s."));
      if (!subject.model().disturbances().isEmpty()) {
        notes.add("Disturbance: " + runs.describeDisturbance(subject.problem()) + ".");
      }
    }
    if (subject.model().stateCount() > 2) {
      notes.add("Slice at " + hidden(subject.problem(), view) + "; runs and points are projected.");
    }
    if (filtered.stream().anyMatch(run -> run.failure().isPresent())) {
      notes.add("A run with the filter ended early.");
    }
    return new Scene(
        subject.model(),
        title(subject),
        notes,
        subject.pieces(),
        subject.isProved(),
        starts,
        filtered,
        unfiltered,
        flaw);
  }

  /** Where nothing names a nominal input, the inputs push at their limits to show the filter. */
  private List<String> nominal(Definition problem) {
    if (!runs.nominal.isEmpty()) {
      return runs.nominal;
    }
    List<String> given =
        problem.document().section("nominal", "a value for each input").stream()
            .map(entry -> entry.key() + "=" + entry.value().text("an expression"))
            .toList();
    return given.isEmpty() ? problem.model().inputs().stream().map(PlotJob::push).toList() : given;
  }

  private static String push(Range input) {
    double value = input.high().isFinite() ? input.high().value() : input.clamp(1);
    return input.name() + "=" + Decimals.text(value, 6);
  }

  private String title(Subject subject) {
    String name =
        String.valueOf(file.getFileName()).replaceFirst("(?i)(\\.result)?\\.(ya?ml|json)$", "");
    return name + subject.result().map(PlotJob::verdict).orElse("");
  }

  private static String verdict(Certificate result) {
    return switch (result.status()) {
      case PROVED -> ": proved safe set, volume " + Decimals.text(result.volume(), 3);
      case NONE -> ": no safe set found";
      case REFUTED, UNDECIDED -> ": " + ResultFile.word(result.status());
    };
  }

  private View view(Definition problem, double[] through) {
    List<String> names = problem.stateNames();
    int count = Math.min(2, names.size());
    List<String> shown =
        axes.isEmpty()
            ? usualAxes(problem).subList(0, count)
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

  /** Returns the states' names, with the sensors' axes first. */
  private static List<String> usualAxes(Definition problem) {
    IntStream positions =
        problem.model().sensors().stream().flatMapToInt(s -> IntStream.of(s.sensed().axes()));
    return IntStream.concat(positions, IntStream.range(0, problem.stateNames().size()))
        .distinct()
        .mapToObj(problem.stateNames()::get)
        .toList();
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
