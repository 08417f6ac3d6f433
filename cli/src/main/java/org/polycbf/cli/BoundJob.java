package org.polycbf.cli;

import java.nio.file.Path;
import java.util.function.BooleanSupplier;
import org.polycbf.cli.console.CeilingProgress;
import org.polycbf.cli.console.Console;
import org.polycbf.cli.console.Interrupts;
import org.polycbf.cli.options.InputFiles;
import org.polycbf.cli.options.ParameterOverrides;
import org.polycbf.cli.options.TimeLimit;
import org.polycbf.cli.summary.CeilingSummary;
import org.polycbf.cli.summary.Summary;
import org.polycbf.internal.service.CeilingHandle;
import org.polycbf.internal.service.CeilingService;
import org.polycbf.internal.service.ProblemOrResult;
import org.polycbf.internal.service.UserText;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = {
      "Prove an upper bound (ceiling) on the volume of any safe set.",
      "More time gives a tighter bound. The default is "
          + CeilingService.USUAL_SECONDS
          + " seconds."
    },
    footer = {"", "Example: polycbf bound jet-engine.result.json --time-limit 60"})
final class BoundJob extends Job {
  @Parameters(
      paramLabel = "FILE",
      description = "A problem, or a result to compare with the bound.")
  Path file;

  @Option(names = "--seed", paramLabel = "N", description = "Seeds all random choices. Default: 0.")
  long seed;

  @Option(
      names = "--threads",
      paramLabel = "N",
      description = "How many threads to use. Default: one per core.")
  int threads = Runtime.getRuntime().availableProcessors();

  @Mixin TimeLimit clock;
  @Mixin ParameterOverrides overrides;

  @Override
  Summary run(Console console) {
    int cores = (int) UserText.positive("--threads", threads);
    double seconds = clock.limitOr(CeilingService.USUAL_SECONDS);
    BooleanSupplier deadline =
        clock.deadline(console.ownsProcess() ? Interrupts.watch(console) : () -> false);
    ProblemOrResult input = clock.inTime(this::read).orElse(null);
    if (input == null) {
      return CeilingSummary.unread(clock);
    }
    CeilingHandle ceiling;
    try (CeilingProgress progress = new CeilingProgress(console, () -> clock.elapsed() / seconds)) {
      ceiling =
          InputFiles.blaming(
              file, () -> CeilingService.bound(input, seed, cores, progress, deadline));
    }
    return CeilingSummary.of(input, ceiling, clock);
  }

  private ProblemOrResult read() {
    ProblemOrResult input = overrides.read(file);
    input.problem().readSensors();
    return input;
  }
}
