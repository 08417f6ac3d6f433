package org.polycbf.cli.options;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.polycbf.BadInputException;
import org.polycbf.internal.problem.ProblemReader;
import org.polycbf.internal.result.Certificate;
import org.polycbf.internal.result.ResultFile;
import picocli.CommandLine.Option;

/** The {@code --set} option, and the reading of the file that it applies to. */
public final class Overrides {
  @Option(
      names = "--set",
      paramLabel = "NAME=VALUE",
      description = "Override a parameter of the problem. May be repeated.")
  Map<String, String> values = new LinkedHashMap<>();

  /** Reads a file that may be a problem or a result. */
  public Subject read(Path file) {
    String text = ResultFile.readText(file);
    if (!ResultFile.isResult(text)) {
      // A file is read again under a problem's smaller limit on size. A pipe is used up.
      return new Subject(
          Files.isRegularFile(file)
              ? ProblemReader.read(file, values)
              : ProblemReader.parse(text, file.toString(), values),
          Optional.empty());
    }
    if (!values.isEmpty()) {
      throw new BadInputException(file + ": --set needs a problem, and this is a result");
    }
    Certificate result = ResultFile.parse(text, file);
    return new Subject(result.problem(), Optional.of(result));
  }
}
