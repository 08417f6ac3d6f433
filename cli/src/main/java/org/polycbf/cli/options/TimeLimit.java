package org.polycbf.cli.options;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.polycbf.internal.model.Deadline;
import picocli.CommandLine.Option;

/** The {@code --time-limit} option, and the clock of a command that has one. */
public final class TimeLimit {
  private final long started = System.nanoTime();
  private volatile @Nullable String cause;

  @Option(
      names = "--time-limit",
      paramLabel = "SECONDS",
      description = "Stop after this long, with what has been proved by then.")
  @Nullable Double limit;

  /** Returns the limit, which is infinite if none was given. */
  double seconds() {
    return limit == null ? Double.POSITIVE_INFINITY : Checks.positive("--time-limit", limit);
  }

  /** Returns a deadline that passes at the limit, or when the user interrupts. */
  public Deadline deadline(Deadline interrupted) {
    double seconds = seconds();
    return () -> {
      if (interrupted.passed()) {
        cause = "an interrupt";
      } else if (limit != null && elapsed() >= seconds) {
        cause = "the time limit";
      }
      return cause != null;
    };
  }

  /** Returns why the work was told to stop, if it was. */
  public Optional<String> cutShortBy() {
    return Optional.ofNullable(cause);
  }

  /** Returns the seconds since the command began. */
  public double elapsed() {
    return (System.nanoTime() - started) / 1e9;
  }
}
