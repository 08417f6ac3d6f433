package org.polycbf.bench;

import java.io.IOException;
import java.nio.file.Path;
import org.polycbf.internal.result.Filters;
import org.polycbf.internal.result.ResultFile;
import org.polycbf.runtime.SafetyFilter;

/** Times each call of a {@link Workload} by itself, in a warm JVM. */
public final class CallTimes {
  private static final long WARMING_NANOSECONDS = 3_000_000_000L;

  private CallTimes() {}

  /**
   * Takes a result file, a folder with calls, and a number of passes over them. Writes each pass's
   * microseconds to the folder's file "times".
   */
  public static void main(String[] args) throws IOException {
    SafetyFilter filter = Filters.of(ResultFile.read(Path.of(args[0])));
    double[][] states = Doubles.read(Path.of(args[1], "states"), filter.states());
    double[][] nominals = Doubles.read(Path.of(args[1], "nominals"), filter.inputs());
    double[][] times = new double[Integer.parseInt(args[2])][states.length];
    long started = System.nanoTime();
    while (System.nanoTime() - started < WARMING_NANOSECONDS) {
      pass(filter, states, nominals, times[0]);
    }
    for (double[] row : times) {
      pass(filter, states, nominals, row);
    }
    Doubles.write(Path.of(args[1], "times"), times);
  }

  private static void pass(
      SafetyFilter filter, double[][] states, double[][] nominals, double[] times) {
    double[] safe = new double[filter.inputs()];
    for (int k = 0; k < states.length; k++) {
      long started = System.nanoTime();
      filter.apply(states[k], nominals[k], safe);
      times[k] = (System.nanoTime() - started) / 1e3;
    }
  }
}
