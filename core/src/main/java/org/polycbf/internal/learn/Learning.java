package org.polycbf.internal.learn;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Supplier;
import org.polycbf.internal.learn.paper.PaperLearner;
import org.polycbf.internal.learn.run.Outcome;
import org.polycbf.internal.learn.run.Progress;
import org.polycbf.internal.learn.run.Settings;
import org.polycbf.internal.learn.scale.TimeScale;
import org.polycbf.internal.measure.Estimate;
import org.polycbf.internal.model.Alpha;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.problem.Definition;
import org.polycbf.internal.problem.PrecisionCheck;
import org.polycbf.internal.result.Certificate;

/** Runs the chosen learner on a problem. */
public final class Learning {
  private final Definition problem;
  private final Settings settings;
  private final Deadline deadline;

  /** Makes the answer for a learner that is abandoned now. */
  private volatile Supplier<Certificate> soFar;

  /** The best answer with the gains that were tried to the end. */
  private volatile Optional<Certificate> finished = Optional.empty();

  private Learning(Definition problem, Settings settings, Deadline deadline) {
    this.problem = problem;
    this.settings = settings;
    this.deadline = deadline;
    soFar = () -> certificate(TimeScale.hasty(problem.model()), Outcome.None.OUT_OF_TIME, 0);
  }

  /** Returns the best set found by the deadline and what is known of it, or why there is none. */
  public static Certificate learn(
      Definition given, Settings settings, Progress progress, Deadline deadline) {
    List<double[]> starts = given.model().starts();
    boolean first = settings.method() == Settings.Learner.PAPER && starts.size() > 1;
    Learning learning =
        new Learning(first ? given.withStarts(starts.subList(0, 1)) : given, settings, deadline);
    return HardDeadline.await(
            settings.threads(), deadline, HardDeadline.GRACE, () -> learning.run(progress))
        .orElseGet(() -> learning.better(learning.soFar.get()));
  }

  private Certificate run(Progress progress) {
    Model model = problem.model();
    Alpha alpha = TimeScale.alpha(model);
    PrecisionCheck.require(problem, alpha);
    if (!GainSearch.suits(model)) {
      return run(alpha, progress);
    }
    Progress rising = progress.rising();
    return GainSearch.best(
        model,
        (Alpha.Gain) alpha,
        gain -> {
          Certificate result = run(gain, rising);
          finished = Optional.of(better(result));
          return result;
        },
        deadline);
  }

  private Certificate better(Certificate latest) {
    return finished.filter(earlier -> !GainSearch.beats(latest, earlier, 1)).orElse(latest);
  }

  private Certificate run(Alpha alpha, Progress progress) {
    Model model = problem.model();
    soFar = () -> certificate(alpha, Outcome.None.OUT_OF_TIME, 0);
    Progress keeping =
        progress.keeping((best, volume) -> soFar = () -> certificate(alpha, best, volume));
    Outcome outcome =
        settings.method() == Settings.Learner.PAPER
            ? PaperLearner.learn(model, alpha, settings.samples(), keeping, deadline)
            : new ShapeLearner(problem, alpha, settings, keeping, deadline).learn();
    Estimate size =
        outcome instanceof Outcome.Found found
            ? Verification.estimate(model, found.pieces(), deadline)
            : Estimate.exact(0);
    return certificate(alpha, outcome, size.volume()).withVolumeError(size.error());
  }

  private Certificate certificate(Alpha alpha, Outcome outcome, double volume) {
    String method = settings.method().name().toLowerCase(Locale.ROOT);
    if (outcome instanceof Outcome.Found found) {
      List<double[]> starts = problem.model().starts();
      return Certificate.of(problem, method, found.answers(), volume, starts);
    }
    return Certificate.none(problem, method, alpha, ((Outcome.None) outcome).reason());
  }
}
