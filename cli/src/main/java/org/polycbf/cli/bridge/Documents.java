package org.polycbf.cli.bridge;

import java.nio.file.Path;
import java.util.Map;
import org.polycbf.internal.service.OutputFiles;
import org.polycbf.internal.service.ProblemHandle;
import org.polycbf.internal.service.ResultHandle;

/** Reads problems and copies results, by the same rules as the commands. */
public final class Documents {
  private Documents() {}

  /** Takes {@code problem FILE} or {@code result FROM TO}. */
  public static void main(String[] args) {
    Path file = Path.of(args[1]);
    Hosted.print(
        args[0].equals("problem")
            ? Map.of("problem", ProblemHandle.read(file, Map.of()).document())
            : copy(ResultHandle.read(file), Path.of(args[2])));
  }

  /** The copy of an edited result is undecided. */
  private static Map<String, Object> copy(ResultHandle result, Path target) {
    OutputFiles.check(target, result.problem());
    return OutputFiles.saveWithBackup(result, target)
        .<Map<String, Object>>map(backup -> Map.of("backup", backup.toString()))
        .orElse(Map.of());
  }
}
