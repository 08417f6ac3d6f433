package org.polycbf.cli.options;

import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.Stack;
import java.util.function.DoubleSupplier;
import org.jspecify.annotations.Nullable;
import org.polycbf.cli.console.CeilingProgress;
import org.polycbf.cli.console.Console;
import org.polycbf.internal.service.CeilingHandle;
import org.polycbf.internal.service.CeilingService;
import org.polycbf.internal.service.ProblemOrResult;
import org.polycbf.internal.service.UserText;
import picocli.CommandLine.IParameterPreprocessor;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;

/** The {@code --ceiling} option of the commands that draw. */
public final class CeilingOption {
  private static final String NAME = "--ceiling";

  @Option(
      names = NAME,
      paramLabel = "SECONDS",
      arity = "0..1",
      preprocessor = UsualSeconds.class,
      description =
          "Also show the states that no controller can keep safe, after searching this long. Default: "
              + CeilingService.USUAL_SECONDS
              + ".")
  @Nullable Double seconds;

  /** Fills in the seconds unless a number follows, so that a file's name is not taken for them. */
  static final class UsualSeconds implements IParameterPreprocessor {
    @Override
    @SuppressWarnings("JdkObsolete")
    public boolean preprocess(
        Stack<String> words, CommandSpec command, ArgSpec option, Map<String, Object> info) {
      boolean attached = "=".equals(info.get("separator"));
      if (!attached && (words.isEmpty() || UserText.number(words.peek()).isEmpty())) {
        words.push(Integer.toString(CeilingService.USUAL_SECONDS));
      }
      return false;
    }
  }

  public boolean isGiven() {
    return seconds != null;
  }

  /** Proves a ceiling for what a file held, if one was asked for. */
  public Optional<CeilingHandle> prove(Path file, ProblemOrResult input, Console console) {
    if (seconds == null) {
      return Optional.empty();
    }
    double limit = UserText.positive(NAME, seconds);
    long started = System.nanoTime();
    DoubleSupplier used = () -> (System.nanoTime() - started) / 1e9 / limit;
    int threads = Runtime.getRuntime().availableProcessors();
    try (CeilingProgress progress = new CeilingProgress(console, used)) {
      return Optional.of(
          InputFiles.blaming(
              file,
              () ->
                  CeilingService.bound(
                      input, 0, threads, progress, () -> used.getAsDouble() >= 1)));
    }
  }
}
