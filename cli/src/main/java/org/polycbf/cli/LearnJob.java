package org.polycbf.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.polycbf.Verdict;
import org.polycbf.cli.console.Console;
import org.polycbf.cli.console.Interrupts;
import org.polycbf.cli.console.ProgressLine;
import org.polycbf.cli.options.InputFiles;
import org.polycbf.cli.options.LearnOptions;
import org.polycbf.cli.options.TimeLimit;
import org.polycbf.cli.summary.ResultSummary;
import org.polycbf.cli.summary.Summary;
import org.polycbf.internal.service.LearningService;
import org.polycbf.internal.service.OutputFiles;
import org.polycbf.internal.service.ProblemHandle;
import org.polycbf.internal.service.ResultHandle;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = "Learn a safe set and prove it.",
    footer = {"", "Example: polycbf learn examples/jet-engine.yaml"})
final class LearnJob extends Job {
  @Parameters(paramLabel = "PROBLEM", description = "The problem, in YAML or JSON.")
  Path file;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "RESULT",
      description = "Where to save the result. Default: NAME.result.json in the current folder.")
  @Nullable Path output;

  @Mixin LearnOptions options;

  @Override
  Summary run(Console console) {
    TimeLimit clock = options.clock();
    BooleanSupplier interrupted = console.ownsProcess() ? Interrupts.watch(console) : () -> false;
    BooleanSupplier deadline = clock.deadline(interrupted);
    Path saved = output == null ? Path.of(InputFiles.name(file) + ".result.json") : output;
    LearningService learning = clock.inTime(() -> read(saved)).orElse(null);
    if (learning == null) {
      return ResultSummary.unread(Verdict.NONE, clock);
    }
    ResultHandle result;
    try (ProgressLine progress = ProgressLine.learning(console)) {
      result = InputFiles.blaming(file, () -> learning.learn(progress, deadline));
    }
    if (interrupted.getAsBoolean() && !result.isProved() && Files.isRegularFile(saved)) {
      console.warn("nothing was proved before the interrupt, so " + saved + " is left as it was");
      return ResultSummary.of(result, result.startsLeftOut(), null, clock);
    }
    return ResultSummary.afterSaving(result, result.startsLeftOut(), saved, clock);
  }

  private LearningService read(Path saved) {
    ProblemHandle problem = options.problem(file);
    LearningService learning = options.learning(problem);
    OutputFiles.check(saved, file);
    problem.readSensors();
    OutputFiles.check(saved, problem);
    return learning;
  }
}
