package org.polycbf.cli.plot;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.polycbf.cli.options.RunOptions;
import org.polycbf.cli.options.Subject;
import org.polycbf.cli.summary.Loop;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.number.Decimals;
import org.polycbf.internal.problem.Definition;
import org.polycbf.internal.result.Certificate;
import org.polycbf.internal.result.Counterexample;
import org.polycbf.internal.result.ResultFile;
import org.polycbf.internal.simulate.Run;
import org.polycbf.internal.simulate.Simulator;

/** Chooses what {@code plot} and {@code report} show of a file. */
public record Staging(Path file, Subject subject, RunOptions runs) {
  /** Returns the state that a slice passes through, unless the user names another. */
  public double[] focus() {
    return flaw().orElseGet(() -> runs.starts(subject).get(0));
  }

  private Optional<double[]> flaw() {
    return subject.result().flatMap(Certificate::counterexample).map(Counterexample::point);
  }

  /** Simulates the runs. The remarks join the notes that describe them. */
  public Scene scene(List<String> remarks) {
    boolean bare =
        subject.pieces().isEmpty() && subject.starts().isEmpty() && runs.givenStarts() == 0;
    List<double[]> starts = bare ? List.of() : runs.starts(subject);
    List<String> nominal = nominal(subject.problem());
    Simulator simulator = runs.simulator(subject.problem(), nominal);
    List<Run> unfiltered =
        starts.stream().map(start -> simulator.unfiltered(start, runs.duration())).toList();
    List<Run> filtered =
        subject.filter().stream()
            .flatMap(
                f -> starts.stream().map(start -> simulator.filtered(f, start, runs.duration())))
            .toList();
    List<String> notes = new ArrayList<>();
    if (!starts.isEmpty()) {
      String inputs = nominal.isEmpty() ? "" : " with nominal " + String.join(", ", nominal);
      notes.add("Runs of " + Decimals.text(runs.duration()) + " s" + inputs + ".");
      simulator.sampling().ifPresent(loop -> notes.add(Loop.caption(subject.model(), loop)));
      if (subject.isProved() && runs.strays(subject.problem())) {
        notes.add("The proof does not cover this loop.");
      }
      if (!subject.model().disturbances().isEmpty()) {
        notes.add("Disturbance: " + runs.describeDisturbance(subject.problem()) + ".");
      }
    }
    notes.addAll(remarks);
    if (filtered.stream().anyMatch(Run::falseStart)) {
      notes.add(
          "A run leaves the set before the filter's first input acts, so no claim covers it.");
    }
    if (filtered.stream().anyMatch(run -> run.failure().isPresent())) {
      notes.add("A run with the filter ended early.");
    }
    return new Scene(
        subject.model(),
        title(),
        notes,
        subject.pieces(),
        subject.isProved(),
        starts,
        simulator.sampling(),
        filtered,
        unfiltered,
        flaw());
  }

  /** Where nothing names a nominal input, the inputs push at their limits to show the filter. */
  private List<String> nominal(Definition problem) {
    if (!runs.nominal().isEmpty()) {
      return runs.nominal();
    }
    List<String> given =
        problem.document().section("nominal", "a value for each input").stream()
            .map(entry -> entry.key() + "=" + entry.value().text("an expression"))
            .toList();
    return given.isEmpty() ? problem.model().inputs().stream().map(Staging::push).toList() : given;
  }

  private static String push(Range input) {
    double value = input.high().isFinite() ? input.high().value() : input.clamp(1);
    return input.name() + "=" + Decimals.text(value, 6);
  }

  private String title() {
    String name = Subject.name(file).replaceFirst("(?i)\\.result$", "");
    return name + subject.result().map(Staging::verdict).orElse("");
  }

  private static String verdict(Certificate result) {
    return switch (result.status()) {
      case PROVED -> ": proved safe set, volume " + Decimals.text(result.volume(), 3);
      case NONE -> ": no safe set found";
      case REFUTED, UNDECIDED -> ": " + ResultFile.word(result.status());
    };
  }
}
