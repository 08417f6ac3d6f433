package org.polycbf.cli.options;

import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.polycbf.internal.service.LearningService;
import org.polycbf.internal.service.UserText;
import picocli.CommandLine.Option;

/** The {@code --time-limit} option, and the clock of a command that has one. */
public final class TimeLimit {
  /** For so many seconds past a stop, files may be read and figures worked out. */
  private static final double OVERTIME = 0.8;

  /** What each such piece of work gets however late it is. Most need no more. */
  private static final double LEAST = 0.1;

  private final long started = System.nanoTime();
  private volatile BooleanSupplier interrupted = () -> false;
  private volatile double interruptedAt = Double.POSITIVE_INFINITY;
  private volatile boolean cutShort;

  @Option(
      names = "--time-limit",
      paramLabel = "SECONDS",
      description = "Stop after this long, with what has been found by then.")
  @Nullable Double limit;

  /** Returns the limit, which is infinite if none was given. */
  double seconds() {
    return limit == null ? Double.POSITIVE_INFINITY : UserText.positive("--time-limit", limit);
  }

  /** Sets the limit if the user gave none, and returns it. */
  public double limitOr(double usual) {
    if (limit == null) {
      limit = usual;
    }
    return seconds();
  }

  /** Returns what turns true at the limit, or when the user interrupts. */
  public BooleanSupplier deadline(BooleanSupplier interrupt) {
    interrupted = interrupt;
    // A bad limit is refused before any work.
    seconds();
    return () -> {
      if (overrun() >= 0) {
        cutShort = true;
      }
      return cutShort;
    };
  }

  /** Does work that heeds no deadline and writes no file, or gives it up soon after the stop. */
  public <T> Optional<T> inTime(Supplier<T> work) {
    Optional<T> answer = LearningService.abandonAfter(() -> overrun() >= OVERTIME, LEAST, work);
    if (answer.isEmpty()) {
      cutShort = true;
    }
    return answer;
  }

  /** Returns the seconds since the stop, which are negative before it. */
  private double overrun() {
    if (Double.isInfinite(interruptedAt) && interrupted.getAsBoolean()) {
      interruptedAt = elapsed();
    }
    double stop = Math.min(seconds(), interruptedAt);
    return elapsed() - stop;
  }

  /** Returns why the work was told to stop, if it was. */
  public Optional<String> cutShortBy() {
    return Optional.of(interrupted.getAsBoolean() ? "an interrupt" : "the time limit")
        .filter(cause -> cutShort);
  }

  /** Returns the seconds since the command began. */
  public double elapsed() {
    return (System.nanoTime() - started) / 1e9;
  }
}
