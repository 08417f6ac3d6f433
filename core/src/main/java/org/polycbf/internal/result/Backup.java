package org.polycbf.internal.result;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.polycbf.BadInputException;
import org.polycbf.Verdict;
import org.polycbf.internal.io.AtomicFile;

/** Keeps a proved result from being lost to one that is not proved. */
public final class Backup {
  /** What a backup's name adds to the whole name of its file. */
  public static final String SUFFIX = ".bak";

  private Backup() {}

  /** Returns the bytes to keep before a result is written to a file, if any are worth keeping. */
  public static Optional<byte[]> needed(Certificate next, Path file) {
    if (next.status() == Verdict.PROVED || !AtomicFile.replaces(file)) {
      return Optional.empty();
    }
    try {
      return ResultFile.read(file).status() == Verdict.PROVED
          ? Optional.of(Files.readAllBytes(file))
          : Optional.empty();
    } catch (BadInputException | IOException noResult) {
      return Optional.empty();
    }
  }
}
