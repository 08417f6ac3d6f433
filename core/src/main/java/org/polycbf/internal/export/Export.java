package org.polycbf.internal.export;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.polycbf.BadInputException;
import org.polycbf.internal.result.Certificate;

/** Writes a result's filter as a folder of source files, whether or not the set is proved. */
public final class Export {
  private Export() {}

  /** The languages that a filter can be written in. */
  public enum Language {
    C,
    PYTHON,
    JAVA
  }

  /**
   * What was written.
   *
   * @param filter the file that a user's code refers to
   * @param check a shell command that builds the export and runs its vectors, in its folder
   * @param stranded other filters in the folder, which need a runtime that is now replaced
   */
  public record Written(List<String> files, String filter, String check, List<String> stranded) {}

  /**
   * Writes the filter, its runtime, an example program and test vectors.
   *
   * @param javaPackage empty for none
   * @throws BadInputException if the result gives no filter, the package is not valid, or the
   *     folder cannot be written without losing a file
   */
  public static Written write(
      Certificate result, Language language, FilterName name, String javaPackage, Path folder) {
    FilterSpec spec = FilterSpec.of(result, name);
    Target target =
        switch (language) {
          case C -> new CTarget(spec);
          case PYTHON -> new PythonTarget(spec);
          case JAVA -> new JavaTarget(spec, javaPackage);
        };
    Map<String, String> files = new TreeMap<>(target.files());
    files.put("vectors.csv", TestVectors.text(result));
    String suffix = target.filterFile().replaceFirst(".*(?=(_f|F)ilter\\.)", "");
    List<String> stranded = ExportFolder.stranded(folder, files, suffix);
    ExportFolder.write(folder, files);
    return new Written(
        List.copyOf(files.keySet()), target.filterFile(), target.checkCommand(), stranded);
  }
}
