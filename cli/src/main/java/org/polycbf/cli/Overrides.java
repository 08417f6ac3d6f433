package org.polycbf.cli;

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
final class Overrides {
  @Option(
      names = "--set",
      paramLabel = "NAME=VALUE",
      description = "Override a parameter of the problem. May be repeated.")
  Map<String, String> values = new LinkedHashMap<>();

  /** Reads a file that may be a problem or a result. */
  Subject read(Path file) {
    // A pipe can be read only once, so it is taken for a problem.
    if (!Files.isRegularFile(file) || !ResultFile.isResult(file)) {
      return new Subject(ProblemReader.read(file, values), Optional.empty());
    }
    if (!values.isEmpty()) {
      throw new BadInputException(file + ": --set needs a problem, and this is a result");
    }
    Certificate result = ResultFile.read(file);
    return new Subject(result.problem(), Optional.of(result));
  }
}
