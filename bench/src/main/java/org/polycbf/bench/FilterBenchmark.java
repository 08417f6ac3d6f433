package org.polycbf.bench;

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

/** Calls a filter on a {@link Workload}. */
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

  private SafetyFilter filter;
  private Workload calls;
  private double[] safe;
  private int next;

  @Setup
  public void load() {
    Certificate result = ResultFile.read(Path.of(file));
    filter = Filters.of(result);
    calls = new Workload(result);
    safe = new double[filter.inputs()];
  }

  @Benchmark
  public Status apply() {
    next = (next + 1) & (Workload.CALLS - 1);
    return filter.apply(calls.states[next], calls.nominals[next], safe);
  }
}
