package org.polycbf.cli;

import org.jspecify.annotations.Nullable;
import org.polycbf.internal.model.Deadline;
import picocli.CommandLine.Option;

/** The {@code --time-limit} option, and the clock of a command that has one. */
final class TimeLimit {
  private final long started = System.nanoTime();

  @Option(
      names = "--time-limit",
      paramLabel = "SECONDS",
      description = "Stop after this long, with what has been proved by then.")
  @Nullable Double limit;

  Deadline deadline() {
    if (limit == null) {
      return Deadline.NEVER;
    }
    double seconds = Checks.positive("--time-limit", limit);
    return () -> elapsed() >= seconds;
  }

  /** Returns the seconds since the command began. */
  double elapsed() {
    return (System.nanoTime() - started) / 1e9;
  }
}
