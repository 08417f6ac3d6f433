package org.polycbf.cli.options;

import java.nio.file.Path;
import java.util.function.Supplier;
import org.polycbf.BadInputException;

/** Names the file that a command was given, in titles and in errors. */
public final class InputFiles {
  private InputFiles() {}

  /** Returns a problem file's name without its ending. */
  public static String name(Path file) {
    return String.valueOf(file.getFileName()).replaceFirst("(?i)\\.(ya?ml|json)$", "");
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
