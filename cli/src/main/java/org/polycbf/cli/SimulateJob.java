package org.polycbf.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.polycbf.BadInputException;
import org.polycbf.cli.console.Console;
import org.polycbf.cli.options.ParameterOverrides;
import org.polycbf.cli.options.ProofOption;
import org.polycbf.cli.options.RunOptions;
import org.polycbf.cli.summary.RunSummary;
import org.polycbf.cli.summary.Summary;
import org.polycbf.internal.service.OutputFiles;
import org.polycbf.internal.service.ProblemHandle;
import org.polycbf.internal.service.ProblemOrResult;
import org.polycbf.internal.service.ResultHandle;
import org.polycbf.internal.service.RunConditions;
import org.polycbf.internal.service.SimulatedRun;
import org.polycbf.internal.service.SimulationService;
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

  @Option(
      names = "--unfiltered",
      description = "Leave the filter out, and only saturate the nominal input.")
  boolean unfiltered;

  @Option(
      names = "--save-disturbances",
      description = "Add a column for each disturbance, after status.")
  boolean saveDisturbances;

  @Mixin RunOptions runs;
  @Mixin ParameterOverrides overrides;

  @Override
  Summary run(Console console) {
    if (runs.givenStarts() > 1) {
      throw new BadInputException("--start: simulate makes one run, so give one start");
    }
    ProblemOrResult input = overrides.read(file);
    List<String> unchecked = new ArrayList<>();
    ProblemHandle watched = readable(input, unchecked, console);
    if (output != null) {
      OutputFiles.check(output, file);
      OutputFiles.check(output, input.problem());
    }
    SimulationService simulator = runs.simulation(watched, runs.nominal());
    runs.warn(input.problem(), console);
    double[] start = runs.starts(input).get(0);
    SimulatedRun run =
        unfiltered
            ? simulator.unfiltered(start, runs.duration(watched))
            : simulator.filtered(filter(input, start, console), start, runs.duration(watched));
    RunConditions conditions = runs.conditions(watched);
    Summary summary = RunSummary.of(input.problem(), run, conditions, unchecked.isEmpty());
    if (!input.problem().disturbances().isEmpty()) {
      summary.row("disturbance", runs.describeDisturbance(input.problem()));
    }
    if (output != null) {
      RunCsv table = new RunCsv(input.problem(), conditions.loop(), saveDisturbances);
      OutputFiles.write(output, out -> table.write(run, out));
      summary.file(output);
    }
    return summary;
  }

  /** A result needs no sensor files to run, so one that is gone or changed is only not checked. */
  private static ProblemHandle readable(
      ProblemOrResult input, List<String> unchecked, Console console) {
    return input
        .problem()
        .withReadableSensors(
            (entry, fault) -> {
              if (input.result().isEmpty()) {
                throw fault;
              }
              unchecked.add(entry);
              console.warn("the run is not checked against " + entry + ": " + fault.getMessage());
            });
  }

  private SafetyFilter filter(ProblemOrResult input, double[] start, Console console) {
    SafetyFilter filter =
        input
            .set()
            .map(ResultHandle::filter)
            .orElseThrow(
                () ->
                    new BadInputException(
                        file + ": it holds no safe set. Learn one, or add --unfiltered."));
    ProofOption.warnUnlessProved(input.result().orElseThrow(), console);
    if (input.isProved() && filter.margin(start) < -1e-9) {
      console.warn("the start is outside the safe set, so the filter guarantees nothing");
    }
    return filter;
  }
}
