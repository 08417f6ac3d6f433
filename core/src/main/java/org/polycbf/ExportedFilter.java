package org.polycbf;

import java.nio.file.Path;
import java.util.List;
import org.polycbf.internal.service.ExportService;
import org.polycbf.internal.service.UserText;

/**
 * A proved result's filter, written as source code with no dependencies. With it come its runtime,
 * an example program and test vectors. This object is immutable, and says what was written.
 *
 * <p>Each {@code write} method makes the folder if need be, and replaces only files that an export
 * wrote and nobody edited. A name such as {@code left_arm} gives {@code left_arm_filter}, or {@code
 * LeftArmFilter} in Java. It has up to 40 ASCII letters, digits and underscores, from a letter on,
 * and is neither {@code safety} nor {@code barrier}. Each method throws {@link BadInputException}
 * if the result is not proved, the name is not so, or the folder cannot be written without losing a
 * file.
 */
public final class ExportedFilter {
  private final Path folder;
  private final ExportService.Written written;

  private ExportedFilter(Result result, Path folder, ExportService export) {
    if (result.status() != Verdict.PROVED) {
      throw new BadInputException(
          result.handle().problem().source()
              + ": only a proved set can be exported, and the result is "
              + UserText.word(result.status())
              + " ("
              + result.reason()
              + ")");
    }
    this.folder = folder;
    written = export.write(result.handle(), folder);
  }

  /** Writes the filter in C. */
  public static ExportedFilter writeC(Result result, Path folder, String name) {
    return new ExportedFilter(
        result, folder, ExportService.named(name, ExportService.Language.C, ""));
  }

  /** Writes the filter in Python. */
  public static ExportedFilter writePython(Result result, Path folder, String name) {
    return new ExportedFilter(
        result, folder, ExportService.named(name, ExportService.Language.PYTHON, ""));
  }

  /**
   * Writes the filter in Java.
   *
   * @param javaPackage the package that the files declare, or empty for none. They go straight into
   *     the folder.
   * @throws BadInputException also if the package's name is not valid
   */
  public static ExportedFilter writeJava(
      Result result, Path folder, String name, String javaPackage) {
    return new ExportedFilter(
        result, folder, ExportService.named(name, ExportService.Language.JAVA, javaPackage));
  }

  /** Returns all the files that were written, unmodifiable. */
  public List<Path> files() {
    return written.files().stream().map(folder::resolve).toList();
  }

  /** Returns the file that your code includes or imports. Its header says what was proved. */
  public Path filterFile() {
    return folder.resolve(written.filterFile());
  }

  /**
   * Returns a shell command that, run in the folder, builds the export and checks its test vectors.
   */
  public String checkCommand() {
    return written.checkCommand();
  }

  /**
   * Returns the files of other filters in the folder that must be exported again, because the
   * runtime that they share has just changed. It is unmodifiable, and as a rule empty.
   */
  public List<Path> outdatedFilters() {
    return written.outdated().stream().map(folder::resolve).toList();
  }
}
