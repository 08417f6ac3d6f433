package org.polycbf.bench;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Supplier;
import org.polycbf.Polycbf;
import org.polycbf.Problem;
import org.polycbf.Result;
import org.polycbf.Verdict;

/**
 * Prints the seconds that {@code learn PROBLEM} or {@code verify RESULT} takes once Java has
 * started and compiled it, as a peer's time leaves out its own compilation.
 */
public final class Warm {
  private static final Duration SPAN = Duration.ofSeconds(10);
  private static final int FEWEST_RUNS = 2;

  private Warm() {}

  public static void main(String[] args) {
    Supplier<Result> job = job(args[0], Path.of(args[1]));
    List<Long> times = new ArrayList<>();
    long end = System.nanoTime() + SPAN.toNanos();
    while (times.size() < FEWEST_RUNS || System.nanoTime() < end) {
      long started = System.nanoTime();
      if (job.get().status() != Verdict.PROVED) {
        throw new IllegalStateException(args[1] + " was not proved");
      }
      times.add(System.nanoTime() - started);
    }
    List<Long> later = new ArrayList<>(times.subList(times.size() / 2, times.size()));
    Collections.sort(later);
    System.out.println(later.get(later.size() / 2) / 1e9);
  }

  private static Supplier<Result> job(String name, Path file) {
    if (name.equals("learn")) {
      Problem problem = Problem.read(file);
      return () -> Polycbf.learn(problem);
    }
    Result result = Result.read(file);
    return () -> Polycbf.verify(result);
  }
}
