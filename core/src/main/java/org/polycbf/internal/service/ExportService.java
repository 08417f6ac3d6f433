package org.polycbf.internal.service;

import java.nio.file.Path;
import java.util.List;
import org.polycbf.internal.export.Export;
import org.polycbf.internal.export.FilterName;

/** Writes a filter as source code with no dependencies, in one language and under one name. */
public final class ExportService {
  /** The languages that a filter can be written in. */
  public enum Language {
    C,
    PYTHON,
    JAVA
  }

  /**
   * What was written. Files are named from the folder.
   *
   * @param filterFile the one that a user's code refers to
   * @param checkCommand a shell command that builds the export and runs its vectors, in its folder
   * @param outdated other filters in the folder, which need a runtime that is now replaced
   */
  public record Written(
      List<String> files, String filterFile, String checkCommand, List<String> outdated) {}

  private final Export.Language language;
  private final FilterName name;
  private final String javaPackage;

  private ExportService(Language language, FilterName name, String javaPackage) {
    this.language = Export.Language.valueOf(language.name());
    this.name = name;
    this.javaPackage = javaPackage;
  }

  /**
   * Takes a name such as {@code left_arm}, and refuses one that cannot name a filter.
   *
   * @param javaPackage empty for none
   */
  public static ExportService named(String name, Language language, String javaPackage) {
    return new ExportService(language, FilterName.of(name), javaPackage);
  }

  /** Names the filter after its result's file, or "model" if that will not do. */
  public static ExportService namedAfter(Path file, Language language, String javaPackage) {
    return new ExportService(language, FilterName.after(file), javaPackage);
  }

  /** Writes the filter, its runtime, an example program and test vectors, proved or not. */
  public Written write(ResultHandle result, Path folder) {
    Export.Written written =
        Export.write(result.certificate(), language, name, javaPackage, folder);
    return new Written(written.files(), written.filter(), written.check(), written.stranded());
  }
}
