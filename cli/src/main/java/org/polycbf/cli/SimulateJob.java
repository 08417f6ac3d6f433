package org.polycbf.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.polycbf.BadInputException;
import org.polycbf.cli.console.Console;
import org.polycbf.cli.options.Checks;
import org.polycbf.cli.options.Overrides;
import org.polycbf.cli.options.ProofOption;
import org.polycbf.cli.options.RunOptions;
import org.polycbf.cli.options.Subject;
import org.polycbf.cli.summary.RunSummary;
import org.polycbf.cli.summary.Summary;
import org.polycbf.internal.io.AtomicFile;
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
  Summary run(Console console) {
    if (runs.givenStarts() > 1) {
      throw new BadInputException("--start: simulate makes one run, so give one start");
    }
    Subject subject = overrides.read(file);
    Definition watched = subject.problem().withSensorFiles(readable(subject, console));
    if (output != null) {
      Checks.output(output, file);
      Checks.output(output, subject.problem());
    }
    Simulator simulator = runs.simulator(watched, runs.nominal());
    runs.warn(subject.problem(), console);
    double[] start = runs.starts(subject).get(0);
    Run run =
        unfiltered
            ? simulator.unfiltered(start, runs.duration())
            : simulator.filtered(filter(subject, start, console), start, runs.duration());
    boolean checked = watched.sensorFiles().equals(subject.problem().sensorFiles());
    Summary summary = RunSummary.of(subject.model(), run, simulator.sampling(), checked);
    if (!subject.model().disturbances().isEmpty()) {
      summary.row("disturbance", runs.describeDisturbance(subject.problem()));
    }
    if (output != null) {
      RunTable table = new RunTable(subject.problem(), simulator.sampling(), saveDisturbances);
      AtomicFile.write(output, out -> table.write(run, out));
      summary.file(output);
    }
    return summary;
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
    ProofOption.warnUnlessProved(subject.result().orElseThrow(), console);
    if (subject.isProved() && filter.margin(start) < -1e-9) {
      console.warn("the start is outside the safe set, so the filter guarantees nothing");
    }
    return filter;
  }
}
