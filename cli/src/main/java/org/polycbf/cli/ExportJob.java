package org.polycbf.cli;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.polycbf.BadInputException;
import org.polycbf.cli.console.Console;
import org.polycbf.cli.options.ProofOption;
import org.polycbf.cli.summary.Exit;
import org.polycbf.cli.summary.Summary;
import org.polycbf.internal.export.Export;
import org.polycbf.internal.export.FilterName;
import org.polycbf.internal.result.Certificate;
import org.polycbf.internal.result.ResultFile;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = {
      "Write the filter as C, Python or Java source with no dependencies.",
      "With it come test vectors, and an example program that speaks the format of 'filter'."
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
  Export.Language language = Export.Language.C;

  @Option(
      names = {"-o", "--output"},
      required = true,
      paramLabel = "DIR",
      description = "The folder. Only files that export wrote, and nobody edited, are replaced.")
  Path folder = Path.of("");

  @Option(
      names = "--name",
      paramLabel = "NAME",
      description = "arm gives arm_filter, or ArmFilter in Java. Default: the result's name.")
  @Nullable String name;

  @Option(
      names = "--package",
      paramLabel = "PACKAGE",
      description = "The Java package. Default: none.")
  String javaPackage = "";

  @Mixin ProofOption proof;

  @Override
  Summary run(Console console) {
    if (!javaPackage.isEmpty() && language != Export.Language.JAVA) {
      throw new BadInputException("--package goes only with --to java");
    }
    FilterName filterName = name == null ? FilterName.after(file) : FilterName.of(name);
    Certificate result = ResultFile.read(file);
    proof.filter(result);
    Export.Written written = Export.write(result, language, filterName, javaPackage, folder);
    ProofOption.warnUnlessProved(result, console);
    if (!written.stranded().isEmpty()) {
      console.warn(
          folder
              + ": the runtime that its filters share has changed, so export these again too: "
              + String.join(", ", written.stranded()));
    }
    return new Summary(Exit.DONE, ResultFile.word(result.status()))
        .say(
            "Wrote " + written.files().size() + " files. The filter's header says what was proved.")
        .row("folder", folder.toString())
        .row("filter", written.filter())
        .row("check it there", written.check())
        .put("files", written.files());
  }
}
