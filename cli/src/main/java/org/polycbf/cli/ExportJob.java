package org.polycbf.cli;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.polycbf.BadInputException;
import org.polycbf.cli.console.Console;
import org.polycbf.cli.options.ProofOption;
import org.polycbf.cli.summary.Exit;
import org.polycbf.cli.summary.Summary;
import org.polycbf.internal.service.ExportService;
import org.polycbf.internal.service.ResultHandle;
import org.polycbf.internal.service.UserText;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = {
      "Write the filter as C, Python or Java source with no dependencies.",
      "With it come test vectors, and an example program that reads and writes lines as 'filter' does."
    },
    footer = {"", "Example: polycbf export elevator.result.json --to c -o elevator"})
final class ExportJob extends Job {
  @Parameters(paramLabel = "RESULT", description = "A proved result.")
  Path file;

  @Option(
      names = "--to",
      required = true,
      paramLabel = "c|python|java",
      description = "The language.")
  ExportService.Language language = ExportService.Language.C;

  @Option(
      names = {"-o", "--output"},
      required = true,
      paramLabel = "DIR",
      description = "The folder. Only files that export wrote, and nobody edited, are replaced.")
  Path folder = Path.of("");

  @Option(
      names = "--name",
      paramLabel = "NAME",
      description =
          "The filter's name: arm gives arm_filter, or ArmFilter in Java. Default: the result's name.")
  @Nullable String name;

  @Option(
      names = "--package",
      paramLabel = "PACKAGE",
      description = "The Java package. Default: none.")
  String javaPackage = "";

  @Mixin ProofOption proof;

  @Override
  Summary run(Console console) {
    if (!javaPackage.isEmpty() && language != ExportService.Language.JAVA) {
      throw new BadInputException("--package goes only with --to java");
    }
    ExportService export =
        name == null
            ? ExportService.namedAfter(file, language, javaPackage)
            : ExportService.named(name, language, javaPackage);
    ResultHandle result = ResultHandle.read(file);
    proof.filter(result);
    ExportService.Written written = export.write(result, folder);
    ProofOption.warnUnlessProved(result, console);
    if (!written.outdated().isEmpty()) {
      console.warn(
          folder
              + ": the runtime that its filters share has changed, so export these again too: "
              + String.join(", ", written.outdated()));
    }
    return new Summary(Exit.DONE, UserText.word(result.status()))
        .say(
            "Wrote " + written.files().size() + " files. The filter's header says what was proved.")
        .row("folder", folder.toString())
        .row("filter", written.filterFile())
        .row("check it there", written.checkCommand())
        .put("files", written.files());
  }
}
