package org.polycbf.cli.options;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Supplier;
import org.polycbf.BadInputException;
import org.polycbf.internal.io.AtomicFile;
import org.polycbf.internal.number.Decimals;
import org.polycbf.internal.problem.Definition;

/** Checks of options that several commands share. */
public final class Checks {
  private Checks() {}

  /** Returns the value of an option that must be a finite number above zero. */
  static double positive(String option, double value) {
    if (!(value > 0 && Double.isFinite(value))) {
      throw new BadInputException(option + " must be above zero, not " + Decimals.text(value));
    }
    return value;
  }

  /** Refuses, before any long work, an output that cannot be written or would replace an input. */
  public static void output(Path output, Path input) {
    AtomicFile.checkWritable(output);
    try {
      if (Files.isRegularFile(output) && Files.exists(input) && Files.isSameFile(output, input)) {
        throw new BadInputException(output + ": it is an input too. Choose another name.");
      }
    } catch (IOException e) {
      throw new BadInputException(output + ": cannot tell whether it is " + input, e);
    }
  }

  /** Refuses an output that would replace a sensor file, or a map's image once that is read. */
  public static void output(Path output, Definition problem) {
    problem.sensorFiles().forEach(sensor -> sensor.files().forEach(file -> output(output, file)));
  }

  /** Does some work, and puts a file's name before any complaint about its content. */
  public static <T> T blaming(Path file, Supplier<T> work) {
    try {
      return work.get();
    } catch (BadInputException e) {
      if (String.valueOf(e.getMessage()).startsWith(file.toString())) {
        throw e;
      }
      throw new BadInputException(file + ": " + e.getMessage(), e);
    }
  }
}
