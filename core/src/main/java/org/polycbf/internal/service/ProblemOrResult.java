package org.polycbf.internal.service;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.polycbf.BadInputException;
import org.polycbf.internal.result.Counterexample;
import org.polycbf.internal.result.ResultFile;

/** What a file held: a problem, with a result for it if the file was one. */
public record ProblemOrResult(ProblemHandle problem, Optional<ResultHandle> result) {
  public static ProblemOrResult of(ResultHandle result) {
    return new ProblemOrResult(result.problem(), Optional.of(result));
  }

  /**
   * Reads a file or a pipe.
   *
   * @param overrides other values for a problem's parameters, which a result refuses
   * @param option what the refusal calls those
   */
  public static ProblemOrResult read(Path file, Map<String, String> overrides, String option) {
    String text = ResultFile.readText(file);
    if (!ResultFile.isResult(text)) {
      // A file is read again under a problem's smaller limit on size. A pipe is used up.
      return new ProblemOrResult(
          Files.isRegularFile(file)
              ? ProblemHandle.read(file, overrides)
              : ProblemHandle.parse(text, file.toString(), overrides),
          Optional.empty());
    }
    if (!overrides.isEmpty()) {
      throw new BadInputException(file + ": " + option + " needs a problem, and this is a result");
    }
    return of(new ResultHandle(ResultFile.parse(text, file)));
  }

  /** Returns the result if it has a set, proved or not. */
  public Optional<ResultHandle> set() {
    return result.filter(ResultHandle::hasSet);
  }

  public boolean isProved() {
    return result.filter(ResultHandle::isProved).isPresent();
  }

  /** Returns the starts that the learner was asked to hold, or else those of the problem. */
  public List<double[]> starts() {
    return result
        .map(known -> known.certificate().starts())
        .filter(starts -> !starts.isEmpty())
        .orElse(problem.model().starts());
  }

  /** Returns the state at which a refuted claim fails, in the nearest doubles. */
  public Optional<double[]> counterexample() {
    return result.flatMap(known -> known.certificate().counterexample()).map(Counterexample::point);
  }
}
