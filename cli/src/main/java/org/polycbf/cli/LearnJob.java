package org.polycbf.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.polycbf.Verdict;
import org.polycbf.cli.console.Console;
import org.polycbf.cli.console.Interrupts;
import org.polycbf.cli.console.ProgressLine;
import org.polycbf.cli.options.Checks;
import org.polycbf.cli.options.LearnOptions;
import org.polycbf.cli.options.Subject;
import org.polycbf.cli.options.TimeLimit;
import org.polycbf.cli.summary.ResultSummary;
import org.polycbf.cli.summary.Summary;
import org.polycbf.internal.learn.Learning;
import org.polycbf.internal.learn.run.Settings;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.problem.Definition;
import org.polycbf.internal.result.Certificate;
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

  private record Request(Definition problem, Settings settings) {}

  @Override
  Summary run(Console console) {
    TimeLimit clock = options.clock();
    Deadline interrupted = console.ownsProcess() ? Interrupts.watch(console) : Deadline.NEVER;
    Deadline deadline = clock.deadline(interrupted);
    Path saved = output == null ? Path.of(Subject.name(file) + ".result.json") : output;
    Request request = clock.inTime(() -> read(saved)).orElse(null);
    if (request == null) {
      return ResultSummary.unread(Verdict.NONE, clock);
    }
    Certificate result;
    try (ProgressLine progress = new ProgressLine(console)) {
      result =
          Checks.blaming(
              file, () -> Learning.learn(request.problem, request.settings, progress, deadline));
    }
    if (interrupted.passed() && result.status() != Verdict.PROVED && Files.isRegularFile(saved)) {
      console.warn("nothing was proved before the interrupt, so " + saved + " is left as it was");
      return ResultSummary.of(result, result.startsLeftOut(), null, clock);
    }
    return Saving.save(result, result.startsLeftOut(), saved, clock);
  }

  private Request read(Path saved) {
    Definition problem = options.problem(file);
    Settings settings = options.settings(problem);
    Checks.output(saved, file);
    problem.readSensors();
    Checks.output(saved, problem);
    return new Request(problem, settings);
  }
}
