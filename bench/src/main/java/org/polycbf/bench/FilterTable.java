package org.polycbf.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;
import org.openjdk.jmh.util.Statistics;
import org.polycbf.BadInputException;
import org.polycbf.Polycbf;
import org.polycbf.Problem;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.result.Certificate;
import org.polycbf.internal.result.ResultFile;

/**
 * Runs {@link FilterBenchmark} on bundled examples, and prints a Markdown table.
 *
 * <p>{@code bench/filter [EXAMPLE...]} builds and runs it. It takes each set from target/bench,
 * where bench/Benchmark.java leaves them, and learns those that are missing.
 */
public final class FilterTable {
  private static final List<String> EXAMPLES =
      List.of("jet-engine", "cart-pole", "platoon", "quadrotor");
  private static final Path RESULTS = Path.of("target/bench");

  private FilterTable() {}

  public static void main(String[] args) throws IOException, RunnerException {
    Locale.setDefault(Locale.ROOT);
    Files.createDirectories(RESULTS);
    List<String> names = args.length == 0 ? EXAMPLES : List.of(args);
    try {
      names.forEach(FilterTable::learnIfMissing);
      System.out.println("| Problem | Rows | Corrected | Bytes a call | Median us | 99.9% us |");
      System.out.println("|---|--:|--:|--:|--:|--:|");
      for (String name : names) {
        measure(name);
      }
    } catch (BadInputException e) {
      System.err.println("bench/filter: " + e.getMessage());
      System.exit(2);
    }
  }

  private static Path saved(String name) {
    return RESULTS.resolve(name + ".result.json");
  }

  private static Path calls(String name) {
    return RESULTS.resolve(name + ".calls");
  }

  private static void learnIfMissing(String name) {
    if (!Files.exists(saved(name))) {
      Problem problem = Problem.read(Path.of("examples", name + ".yaml"));
      System.err.println("Learning " + name);
      Polycbf.learn(problem).write(saved(name));
    }
  }

  private static void measure(String name) throws IOException, RunnerException {
    Certificate result = ResultFile.read(saved(name));
    Workload workload = new Workload(result);
    workload.write(calls(name));
    // A sampled time includes one reading of the clock, and JMH allocates to keep it.
    Statistics times = run(name, Mode.SampleTime).getPrimaryResult().getStatistics();
    RunResult unsampled = run(name, Mode.AverageTime);
    double bytes =
        Objects.requireNonNull(unsampled.getSecondaryResults().get("gc.alloc.rate.norm"))
            .getScore();
    System.out.printf(
        "| %s | %d | %.0f%% | %.2f | %.2f | %.1f |%n",
        name,
        result.pieces().stream().mapToInt(FilterTable::rows).sum(),
        100 * workload.corrected(),
        bytes,
        times.getPercentile(50),
        times.getPercentile(99.9));
  }

  private static int rows(Barrier piece) {
    return piece.lifting().map(lifting -> lifting.rows().size()).orElse(piece.size());
  }

  private static RunResult run(String name, Mode mode) throws RunnerException {
    return new Runner(
            new OptionsBuilder()
                .include(FilterBenchmark.class.getName() + ".step")
                .param("file", saved(name).toString())
                .param("folder", calls(name).toString())
                .mode(mode)
                .addProfiler(GCProfiler.class)
                .shouldFailOnError(true)
                .verbosity(VerboseMode.SILENT)
                .build())
        .runSingle();
  }
}
