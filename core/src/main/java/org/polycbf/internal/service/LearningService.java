package org.polycbf.internal.service;

import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.polycbf.internal.advice.Warnings;
import org.polycbf.internal.learn.HardDeadline;
import org.polycbf.internal.learn.Learning;
import org.polycbf.internal.learn.run.Settings;
import org.polycbf.internal.problem.Definition;
import org.polycbf.internal.reach.UnsafeStartCheck;

/** Learns a safe set for one problem, and proves it. */
public final class LearningService {
  /** Hears how learning is going. It may be called from any thread. */
  @FunctionalInterface
  public interface Listener {
    Listener SILENT = (share, provedVolume) -> {};

    /** Takes the share of the work done, from 0 to 1, and the largest volume proved so far. */
    void update(double share, double provedVolume);
  }

  /** What can be shown about a start that a set leaves out. */
  public enum StartOutlook {
    /** It is not an allowed state. */
    NOT_ALLOWED,
    /** Every input leads from it out of the allowed set. */
    DOOMED,
    /** Some safe set may hold it. */
    UNKNOWN
  }

  private final Definition problem;
  private final Settings settings;

  /** Refuses settings that do not suit each other or the problem, before any long work. */
  public LearningService(ProblemHandle problem, LearningSettings settings) {
    this.problem = problem.definition();
    this.settings = settings.checked(problem);
  }

  /** Returns an earlier result, or refuses one that has no set or has other states. */
  public static ResultHandle checkEarlier(ResultHandle earlier, ProblemHandle problem) {
    var unused = earlier.certificate().piecesFor(problem.definition());
    return earlier;
  }

  /**
   * Returns the best set found and what is known of it, or why there is none.
   *
   * @param stop any thread may ask it, and once true it must stay true
   */
  public ResultHandle learn(Listener listener, BooleanSupplier stop) {
    return new ResultHandle(
        Learning.learn(problem, settings, listener::update, stop::getAsBoolean),
        new Warnings.Tried(settings.pieces() > 1, settings.shape().isPresent()));
  }

  /** Tells, for each of some starts, whether no safe set can hold it. */
  public static List<StartOutlook> outlooks(ProblemHandle problem, List<double[]> starts) {
    return starts.stream()
        .map(new UnsafeStartCheck(problem.written())::of)
        .map(
            finding ->
                switch (finding) {
                  case NOT_ALLOWED -> StartOutlook.NOT_ALLOWED;
                  case MUST_LEAVE -> StartOutlook.DOOMED;
                  case UNKNOWN -> StartOutlook.UNKNOWN;
                })
        .toList();
  }

  /**
   * Does work that heeds no deadline, such as reading files, so that it cannot outlast a time
   * limit. The work must write no file.
   *
   * @param grace the seconds to wait once {@code stop} is true
   * @return nothing if the work was abandoned
   */
  public static <T> Optional<T> abandonAfter(BooleanSupplier stop, double grace, Supplier<T> work) {
    return HardDeadline.await(stop::getAsBoolean, grace, work);
  }
}
