package org.polycbf.internal.sweep;

import java.io.Serializable;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.polycbf.BadInputException;
import org.polycbf.internal.io.Place;
import org.polycbf.internal.io.Sha256;
import org.polycbf.internal.learn.HardDeadline;
import org.polycbf.internal.learn.Learning;
import org.polycbf.internal.learn.run.Progress;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.problem.Definition;
import org.polycbf.internal.result.Certificate;
import org.polycbf.internal.result.ResultFile;

/**
 * Learns at one point, or proves another point's set there. It writes no file, so it may run twice.
 *
 * @param hashes those of the sensor files when the sweep began
 * @param offer the text of the result whose set is to be proved; absent for learning
 */
public record Task(
    SweepSettings plan, Map<String, String> values, List<String> hashes, @Nullable String offer)
    implements Serializable {

  /**
   * What came of a task.
   *
   * @param result the text of a result; empty if the input was bad, or an offer was not proved
   * @param error why the input was bad; otherwise empty
   */
  public record Answer(String result, String error) {}

  /** Does the work, with sensor files named from a folder in any file system. */
  public Answer run(Path folder, int threads) {
    try {
      Definition problem = plan.problem(values, folder);
      if (!SweepSettings.files(problem).stream().map(Sha256::of).toList().equals(hashes)) {
        throw Place.of(plan.source()).error("a sensor file changed during the sweep");
      }
      return new Answer(
          solve(problem, threads).map(r -> ResultFile.text(r, folder)).orElse(""), "");
    } catch (BadInputException e) {
      return new Answer("", String.valueOf(e.getMessage()));
    }
  }

  private Optional<Certificate> solve(Definition problem, int threads) {
    Deadline deadline = Deadline.after(plan.seconds());
    if (offer == null) {
      return Optional.of(
          Learning.learn(problem, plan.settings(problem, threads), Progress.SILENT, deadline));
    }
    Certificate offered = ResultFile.parse(offer, "a neighbour's result");
    // Each proof keeps the deadline itself, on as many threads as it is called from.
    return HardDeadline.await(
            threads, Deadline.NEVER, 0, () -> SetTransfer.prove(offered, problem, deadline))
        .orElseThrow();
  }
}
