package org.polycbf.cli.options;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import org.polycbf.internal.service.ProblemOrResult;
import picocli.CommandLine.Option;

/** The {@code --set} option, and the reading of the file that it applies to. */
public final class ParameterOverrides {
  @Option(
      names = "--set",
      paramLabel = "NAME=VALUE",
      description = "Override a parameter of the problem. May be repeated.")
  Map<String, String> values = new LinkedHashMap<>();

  public Map<String, String> values() {
    return values;
  }

  /** Reads a file that may be a problem or a result. */
  public ProblemOrResult read(Path file) {
    return ProblemOrResult.read(file, values, "--set");
  }
}
