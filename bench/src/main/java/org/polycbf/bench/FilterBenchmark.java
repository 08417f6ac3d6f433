package org.polycbf.bench;

import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import org.polycbf.internal.result.Certificate;
import org.polycbf.internal.result.Filters;
import org.polycbf.internal.result.ResultFile;
import org.polycbf.runtime.SafetyFilter;
import org.polycbf.runtime.Status;
import org.polycbf.runtime.internal.Corrector;
import org.polycbf.runtime.internal.FilterData;

/** Replays the calls that a {@link Workload} wrote, on a whole filter or on its solver alone. */
@State(Scope.Thread)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Fork(1)
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 3, time = 1)
@SuppressWarnings("NullAway.Init")
public class FilterBenchmark {
  /** The path of a result file. */
  @Param("target/bench/jet-engine.result.json")
  public String file;

  /** The path of the folder with the calls. */
  @Param("target/bench/jet-engine.calls")
  public String folder;

  private Certificate result;
  private SafetyFilter filter;
  private double[][] states;
  private double[][] nominals;
  private double[] safe;
  private int call;

  /** The rows of each call, from the folder's file "rows", and a solver for them. */
  @State(Scope.Thread)
  public static class Programs {
    private Corrector corrector;
    private double[][] rows;
    private int count;

    @Setup
    public void load(FilterBenchmark calls) throws IOException {
      FilterData data = Filters.data(calls.result);
      corrector =
          new Corrector(data.low(), data.high(), data.weights(), data.pieces().get(0).tolerance());
      count = data.pieces().get(0).b().length;
      rows = Doubles.read(Path.of(calls.folder, "rows"), count * (1 + data.low().length));
    }
  }

  @Setup
  public void load() throws IOException {
    result = ResultFile.read(Path.of(file));
    filter = Filters.of(result);
    states = Doubles.read(Path.of(folder, "states"), filter.states());
    nominals = Doubles.read(Path.of(folder, "nominals"), filter.inputs());
    safe = new double[filter.inputs()];
  }

  @Benchmark
  public Status step() {
    advance();
    return filter.apply(states[call], nominals[call], safe);
  }

  @Benchmark
  public double solve(Programs programs) {
    advance();
    double[] rows = programs.rows[call];
    return programs.corrector.accepts(rows, programs.count, nominals[call])
        ? 0
        : programs.corrector.correct(rows, programs.count, nominals[call], safe);
  }

  private void advance() {
    call = call + 1 < states.length ? call + 1 : 0;
  }
}
