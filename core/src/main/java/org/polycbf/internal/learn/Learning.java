package org.polycbf.internal.learn;

import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.concurrent.ForkJoinPool;
import org.polycbf.internal.learn.auto.AutoLearner;
import org.polycbf.internal.learn.base.Outcome;
import org.polycbf.internal.learn.base.Progress;
import org.polycbf.internal.learn.base.Settings;
import org.polycbf.internal.learn.base.TimeScale;
import org.polycbf.internal.learn.paper.PaperLearner;
import org.polycbf.internal.model.Alpha;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.problem.Definition;
import org.polycbf.internal.result.Certificate;

/** Runs the chosen learner on a problem. */
public final class Learning {
  private Learning() {}

  /** Returns the best set found by the deadline and what is known of it, or why there is none. */
  public static Certificate learn(
      Definition problem, Settings settings, Progress progress, Deadline deadline) {
    return onThreads(settings.threads(), () -> run(problem, settings, progress, deadline));
  }

  /** Does some work whose parallel streams use so many threads. */
  public static <T> T onThreads(int threads, Callable<T> work) {
    // Parallel streams run in the pool of the thread that starts them.
    ForkJoinPool pool = new ForkJoinPool(threads);
    try {
      return pool.submit(work).join();
    } finally {
      pool.shutdown();
    }
  }

  private static Certificate run(
      Definition given, Settings settings, Progress progress, Deadline deadline) {
    List<double[]> starts = given.model().starts();
    boolean paper = settings.method() == Settings.Method.PAPER;
    Definition problem =
        paper && starts.size() > 1 ? given.withStarts(starts.subList(0, 1)) : given;
    Model model = problem.model();
    Alpha alpha = TimeScale.alpha(model);
    String method = settings.method().name().toLowerCase(Locale.ROOT);
    Outcome outcome =
        paper
            ? PaperLearner.learn(model, alpha, settings.samples(), progress, deadline)
            : AutoLearner.learn(model, alpha, settings, progress, deadline);
    if (outcome instanceof Outcome.Found found) {
      double volume = Verification.volume(model, found.pieces());
      return Certificate.of(
          problem, method, alpha, found.pieces(), found.proofs(), volume, model.starts());
    }
    return Certificate.none(problem, method, alpha, ((Outcome.None) outcome).reason());
  }
}
