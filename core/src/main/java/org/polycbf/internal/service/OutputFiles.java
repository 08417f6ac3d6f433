package org.polycbf.internal.service;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import org.polycbf.BadInputException;
import org.polycbf.internal.io.AtomicFile;
import org.polycbf.internal.io.Failures;
import org.polycbf.internal.io.TextFile;
import org.polycbf.internal.result.Backup;

/** Writes files whole or not at all, and without losing one that the user still needs. */
public final class OutputFiles {
  private static final int MOST_MEGABYTES = 16;

  /** Writes a file's bytes. */
  @FunctionalInterface
  public interface Content {
    void writeTo(OutputStream out) throws IOException;
  }

  private OutputFiles() {}

  public static void write(Path file, Content content) {
    AtomicFile.write(file, content::writeTo);
  }

  public static void writeText(Path file, String text) {
    write(file, out -> out.write(text.getBytes(UTF_8)));
  }

  /** Refuses, before any long work, an output that cannot be written. */
  public static void check(Path output) {
    AtomicFile.checkWritable(output);
  }

  /** Also refuses one that would replace an input. */
  public static void check(Path output, Path input) {
    check(output);
    try {
      if (Files.isRegularFile(output) && Files.exists(input) && Files.isSameFile(output, input)) {
        throw new BadInputException(output + ": it is an input too. Choose another name.");
      }
    } catch (IOException e) {
      throw new BadInputException(output + ": cannot tell whether it is " + input, e);
    }
  }

  /** Refuses an output that would replace a sensor file, or a map's image once that is read. */
  public static void check(Path output, ProblemHandle problem) {
    problem
        .definition()
        .sensorFiles()
        .forEach(sensor -> sensor.files().forEach(file -> check(output, file)));
  }

  /** Writes a result. If it is not proved and replaces one that is, returns where that is kept. */
  public static Optional<Path> saveWithBackup(ResultHandle result, Path file) {
    Optional<Path> backup =
        Backup.needed(result.certificate(), file).map(old -> keep(old, file, result));
    result.write(file);
    return backup;
  }

  private static Path keep(byte[] old, Path file, ResultHandle next) {
    Path backup = Path.of(file + Backup.SUFFIX);
    try {
      // A link to the file would be no copy of it.
      check(backup, file);
      AtomicFile.write(backup, file, out -> out.write(old));
      return backup;
    } catch (BadInputException e) {
      throw new BadInputException(
          "%s\nSo the proved result in %s is left as it was. The new answer is %s: %s"
              .formatted(e.getMessage(), file, UserText.word(next.status()), next.reason()),
          e);
    }
  }

  /** Writes texts and makes their folders, or writes nothing if a file exists with another text. */
  public static void writeUnlessEdited(Map<Path, String> files) {
    files.forEach(
        (file, text) -> {
          if (Files.exists(file) && !TextFile.read(file, MOST_MEGABYTES).equals(text)) {
            throw new BadInputException(file + ": it exists, and differs. Choose another folder.");
          }
        });
    files.forEach(
        (file, text) -> {
          try {
            Files.createDirectories(file.toAbsolutePath().resolveSibling(""));
          } catch (IOException e) {
            throw new BadInputException(
                file + ": cannot make its folder: " + Failures.cause(e, file), e);
          }
          writeText(file, text);
        });
  }
}
