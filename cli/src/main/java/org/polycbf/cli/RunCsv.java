package org.polycbf.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.polycbf.cli.summary.RunSummary;
import org.polycbf.internal.service.ProblemHandle;
import org.polycbf.internal.service.SampledLoop;
import org.polycbf.internal.service.SimulatedRun;

/**
 * Writes a run as CSV. An input's own column has the command, as a robot's log would. No name in a
 * problem has a dot, so the columns for noise and delay clash with none.
 */
final class RunCsv {
  private record Column(String name, Function<SimulatedRun.Sample, String> cell) {}

  private final List<Column> columns = new ArrayList<>();

  RunCsv(ProblemHandle problem, Optional<SampledLoop> sampling, boolean disturbances) {
    columns.add(new Column("t", sample -> CsvCells.number(sample.time())));
    add(problem.stateNames(), "", SimulatedRun.Sample::state, i -> true);
    add(problem.inputNames(), "", SimulatedRun.Sample::command, j -> true);
    columns.add(new Column("status", RunSummary::status));
    add(problem.disturbanceNames(), "", SimulatedRun.Sample::disturbance, k -> disturbances);
    sampling.ifPresent(
        loop -> {
          double[] noise = loop.noise();
          add(problem.stateNames(), ".reading", SimulatedRun.Sample::reading, i -> noise[i] > 0);
          add(problem.inputNames(), ".acting", SimulatedRun.Sample::input, j -> loop.hasDelay());
        });
  }

  private void add(
      List<String> names,
      String suffix,
      Function<SimulatedRun.Sample, double[]> values,
      IntPredicate wanted) {
    IntStream.range(0, names.size())
        .filter(wanted)
        .mapToObj(
            i -> new Column(names.get(i) + suffix, row -> CsvCells.number(values.apply(row)[i])))
        .forEach(columns::add);
  }

  void write(SimulatedRun run, OutputStream out) throws IOException {
    out.write(line(Column::name));
    for (SimulatedRun.Sample sample : run.samples()) {
      out.write(line(column -> column.cell().apply(sample)));
    }
  }

  private byte[] line(Function<Column, String> cell) {
    return columns.stream().map(cell).collect(Collectors.joining(",", "", "\n")).getBytes(UTF_8);
  }
}
