package org.polycbf.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.polycbf.BadInputException;
import org.polycbf.internal.io.AtomicFile;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.number.Decimals;
import org.polycbf.internal.problem.Definition;
import org.polycbf.internal.problem.SensorFile;
import org.polycbf.internal.simulate.Run;
import org.polycbf.internal.simulate.Simulator;
import org.polycbf.runtime.SafetyFilter;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = "Run the closed loop, with or without the filter.",
    footer = {"", "Example: polycbf simulate jet-engine.result.json --nominal u=-3 -o run.csv"})
final class SimulateJob extends Job {
  @Parameters(paramLabel = "RESULT", description = "A result, or with --unfiltered a problem.")
  Path file;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "CSV",
      description = "Save the run here: t, the states, the inputs, status.")
  @Nullable Path output;

  @Option(names = "--unfiltered", description = "Apply the nominal input, cut to its limits.")
  boolean unfiltered;

  @Option(names = "--save-disturbances", description = "Add their columns, after status.")
  boolean saveDisturbances;

  @Mixin RunOptions runs;
  @Mixin Overrides overrides;

  @Override
  Report run(Console console) {
    if (runs.starts.size() > 1) {
      throw new BadInputException("--start: simulate makes one run, so give one start");
    }
    Subject subject = overrides.read(file);
    Definition watched = subject.problem().withSensorFiles(readable(subject, console));
    if (output != null) {
      Checks.output(output, file);
      Checks.output(output, subject.problem());
    }
    Simulator simulator = runs.simulator(watched, runs.nominal);
    runs.warn(subject.problem(), console);
    double[] start = runs.starts(subject).get(0);
    Run run =
        unfiltered
            ? simulator.unfiltered(start, runs.duration())
            : simulator.filtered(filter(subject, start, console), start, runs.duration());
    Report report =
        report(subject.model(), run, watched.sensorFiles().equals(subject.problem().sensorFiles()));
    simulator
        .period()
        .ifPresent(
            period -> report.row("period", Decimals.text(period, 6) + " s").put("period", period));
    if (!subject.model().disturbances().isEmpty()) {
      report.row("disturbance", runs.describeDisturbance(subject.problem()));
    }
    if (output != null) {
      AtomicFile.write(output, out -> write(subject.problem(), run, out));
      report.row("saved", output.toString()).put("file", output.toString());
    }
    return report;
  }

  /** A result needs no sensor files to run, so one that is gone or changed is only not checked. */
  private static List<SensorFile> readable(Subject subject, Console console) {
    List<SensorFile> readable = new ArrayList<>();
    for (SensorFile sensor : subject.problem().sensorFiles()) {
      try {
        sensor.reading();
        readable.add(sensor);
      } catch (BadInputException e) {
        if (subject.result().isEmpty()) {
          throw e;
        }
        console.warn("the run is not checked against " + sensor.text() + ": " + e.getMessage());
      }
    }
    return readable;
  }

  private SafetyFilter filter(Subject subject, double[] start, Console console) {
    SafetyFilter filter =
        subject
            .filter()
            .orElseThrow(
                () ->
                    new BadInputException(
                        file + ": it holds no safe set. Learn one, or add --unfiltered."));
    if (!subject.isProved()) {
      console.warn(file + ": the set is not proved, so the filter guarantees nothing");
    } else if (filter.margin(start) < -1e-9) {
      console.warn("the start is outside the safe set, so the filter guarantees nothing");
    }
    return filter;
  }

  private static Report report(Model model, Run run, boolean checked) {
    Report report = new Report(Exit.DONE, run.failure().isPresent() ? "stopped" : "done");
    if (checked || run.departure().isPresent()) {
      report.put("left_allowed_set", run.departure().isPresent());
    }
    run.departure()
        .ifPresentOrElse(
            left ->
                report
                    .say("The state left the allowed set at " + describe(model, left) + ".")
                    .put("left_at", left.time()),
            () ->
                report.say(
                    "The state stayed in "
                        + (checked
                            ? "the allowed set."
                            : "all of the allowed set that was checked.")));
    if (!checked) {
      report.say(
          "The check against a sensor file was skipped, since it is missing or has changed.");
      report.put("sensor_check_skipped", true);
    }
    run.failure().ifPresent(cause -> report.say(cause).put("reason", cause));
    if (run.rough()) {
      report.say("The input chatters or the state moves very fast, so the run is less accurate.");
    }
    List<Run.Sample> samples = run.samples();
    Map<String, Long> counts =
        samples.stream()
            .collect(
                Collectors.groupingBy(SimulateJob::status, TreeMap::new, Collectors.counting()));
    String rows =
        counts.entrySet().stream()
            .map(count -> count.getValue() + " " + count.getKey())
            .collect(Collectors.joining(", "));
    Run.Sample last = samples.get(samples.size() - 1);
    return report
        .row("start", model.describe(samples.get(0).state(), 6))
        .row("last row", describe(model, new Run.Moment(last.time(), last.state())))
        .row("rows", rows)
        .put("rows", counts)
        .put("rough", run.rough());
  }

  private static String describe(Model model, Run.Moment moment) {
    return "t=" + Decimals.text(moment.time(), 6) + " (" + model.describe(moment.state(), 4) + ")";
  }

  private void write(Definition problem, Run run, OutputStream out) throws IOException {
    List<String> names = new ArrayList<>(List.of("t"));
    names.addAll(problem.stateNames());
    names.addAll(problem.inputNames());
    writeLine(names.stream(), "status", problem.disturbanceNames().stream(), out);
    for (Run.Sample sample : run.samples()) {
      Stream<String> numbers =
          Stream.of(new double[] {sample.time()}, sample.state(), sample.input())
              .flatMap(Cells::numbers);
      writeLine(numbers, status(sample), Cells.numbers(sample.disturbance()), out);
    }
  }

  private void writeLine(
      Stream<String> cells, String status, Stream<String> disturbances, OutputStream out)
      throws IOException {
    String extra =
        saveDisturbances ? disturbances.map(cell -> "," + cell).collect(Collectors.joining()) : "";
    out.write(Cells.line(cells, status + extra).getBytes(UTF_8));
  }

  private static String status(Run.Sample sample) {
    return sample.status().map(Cells::word).orElse("unfiltered");
  }
}
