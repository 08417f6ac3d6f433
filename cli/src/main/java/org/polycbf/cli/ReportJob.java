package org.polycbf.cli;

import java.nio.file.Path;
import org.polycbf.BadInputException;
import org.polycbf.cli.console.Console;
import org.polycbf.cli.options.CeilingOption;
import org.polycbf.cli.options.RunOptions;
import org.polycbf.cli.plot.SceneBuilder;
import org.polycbf.cli.report.ReportPage;
import org.polycbf.cli.summary.Summary;
import org.polycbf.internal.service.OutputFiles;
import org.polycbf.internal.service.ProblemHandle;
import org.polycbf.internal.service.ProblemOrResult;
import org.polycbf.internal.service.ResultHandle;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = "Write one HTML page about a result. It needs no network.",
    footer = {"", "Example: polycbf report jet-engine.result.json -o jet-engine.html"})
final class ReportJob extends Job {
  @Parameters(paramLabel = "RESULT", description = "A result, proved or not.")
  Path file;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "HTML",
      required = true,
      description = "Where to save the page.")
  Path output = Path.of("");

  @Mixin CeilingOption ceiling;
  @Mixin RunOptions runs;

  @Override
  Summary run(Console console) {
    OutputFiles.check(output, file);
    ResultHandle result =
        ResultHandle.readIfResult(file)
            .orElseThrow(
                () ->
                    new BadInputException(
                        file + ": this is not a result. Make one with: polycbf learn PROBLEM"));
    ProblemHandle problem = result.problem();
    problem.readSensors();
    OutputFiles.check(output, problem);
    runs.warn(problem, console);

    ProblemOrResult input = ProblemOrResult.of(result);
    SceneBuilder builder =
        new SceneBuilder(file, input, runs, () -> ceiling.prove(file, input, console));
    OutputFiles.writeText(output, ReportPage.html(result, builder));
    return Summary.saved(output);
  }
}
