package org.polycbf.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.polycbf.BadInputException;
import org.polycbf.cli.options.Checks;
import org.polycbf.cli.options.TimeLimit;
import org.polycbf.cli.summary.ResultSummary;
import org.polycbf.cli.summary.Summary;
import org.polycbf.internal.io.AtomicFile;
import org.polycbf.internal.result.Backup;
import org.polycbf.internal.result.Certificate;
import org.polycbf.internal.result.ResultFile;

/** The end of {@code learn} and {@code verify -o}: saving a result without losing a proved one. */
final class Saving {
  private Saving() {}

  /** Writes a result, and returns its summary. See {@link ResultSummary#of} for the arguments. */
  static Summary save(Certificate result, List<double[]> leftOut, Path file, TimeLimit clock) {
    Optional<Path> backup = Backup.needed(result, file).map(old -> keep(old, file, result));
    ResultFile.write(result, file);
    Summary summary = ResultSummary.of(result, leftOut, file, clock);
    backup.ifPresent(
        kept ->
            summary
                .say("The proved result that was in " + file + " is kept as " + kept)
                .put("backup", kept.toString()));
    return summary;
  }

  private static Path keep(byte[] old, Path file, Certificate next) {
    Path backup = Path.of(file + Backup.SUFFIX);
    try {
      // A link to the file would be no copy of it.
      Checks.output(backup, file);
      AtomicFile.write(backup, file, out -> out.write(old));
      return backup;
    } catch (BadInputException e) {
      throw new BadInputException(
          "%s\nSo the proved result in %s is left as it was. The new answer is %s: %s"
              .formatted(e.getMessage(), file, ResultFile.word(next.status()), next.why()),
          e);
    }
  }
}
