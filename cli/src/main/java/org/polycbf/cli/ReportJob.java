package org.polycbf.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.file.Path;
import java.util.Optional;
import org.polycbf.BadInputException;
import org.polycbf.cli.console.Console;
import org.polycbf.cli.options.Checks;
import org.polycbf.cli.options.RunOptions;
import org.polycbf.cli.options.Subject;
import org.polycbf.cli.plot.Staging;
import org.polycbf.cli.report.Page;
import org.polycbf.cli.summary.Summary;
import org.polycbf.internal.io.AtomicFile;
import org.polycbf.internal.problem.Definition;
import org.polycbf.internal.result.Certificate;
import org.polycbf.internal.result.ResultFile;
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

  @Mixin RunOptions runs;

  @Override
  Summary run(Console console) {
    Checks.output(output, file);
    String text = ResultFile.readText(file);
    if (!ResultFile.isResult(text)) {
      throw new BadInputException(
          file + ": this is not a result. Make one with: polycbf learn PROBLEM");
    }
    Certificate result = ResultFile.parse(text, file);
    Definition problem = result.problem();
    problem.readSensors();
    Checks.output(output, problem);
    runs.warn(problem, console);

    Staging staging = new Staging(file, new Subject(problem, Optional.of(result)), runs);
    String page = Page.html(result, staging);
    AtomicFile.write(output, out -> out.write(page.getBytes(UTF_8)));
    return Summary.saved(output);
  }
}
