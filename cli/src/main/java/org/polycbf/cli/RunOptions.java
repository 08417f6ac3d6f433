package org.polycbf.cli;

import java.util.ArrayList;
import java.util.List;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.problem.Definition;
import org.polycbf.internal.simulate.Controller;
import org.polycbf.internal.simulate.Simulator;
import picocli.CommandLine.Option;

/** The options that describe closed-loop runs. */
final class RunOptions {
  @Option(
      names = "--start",
      paramLabel = "x1=0.5,x2=1",
      description = "Where a run begins. Default: the problem's start, or the middle of the set.")
  List<String> starts = new ArrayList<>();

  @Option(
      names = "--nominal",
      paramLabel = "u=-3",
      description =
          "The wanted inputs, as expressions of the states and t. Default: the problem's.")
  List<String> nominal = new ArrayList<>();

  @Option(names = "--time", paramLabel = "SECONDS", description = "A run's length. Default: 10.")
  double time = 10;

  double duration() {
    return Checks.positive("--time", time);
  }

  /** Returns at least one start. */
  List<double[]> starts(Subject subject) {
    if (!starts.isEmpty()) {
      return starts.stream().map(start -> subject.problem().parseState(start, "--start")).toList();
    }
    return subject.starts().isEmpty() ? List.of(subject.middle()) : subject.starts();
  }

  /** Returns a simulator whose nominal inputs are the problem's, but for those assigned. */
  static Simulator simulator(Definition problem, List<String> assignments) {
    List<Expr> wanted =
        assignments.isEmpty()
            ? problem.nominal()
            : problem.parseNominal(String.join(",", assignments), "--nominal");
    return new Simulator(problem.model(), Controller.of(wanted));
  }
}
