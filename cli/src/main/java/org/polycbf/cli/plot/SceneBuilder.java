package org.polycbf.cli.plot;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.polycbf.cli.options.Assignments;
import org.polycbf.cli.options.InputFiles;
import org.polycbf.cli.options.RunOptions;
import org.polycbf.cli.summary.LoopSummary;
import org.polycbf.internal.number.Decimals;
import org.polycbf.internal.service.CeilingHandle;
import org.polycbf.internal.service.ProblemOrResult;
import org.polycbf.internal.service.ResultHandle;
import org.polycbf.internal.service.RunConditions;
import org.polycbf.internal.service.SimulatedRun;
import org.polycbf.internal.service.SimulationService;
import org.polycbf.internal.service.UserText;

/**
 * Chooses what {@code plot} and {@code report} show of a file.
 *
 * @param ceiling is slow, so it is asked last, when the other options are known to be good
 */
public record SceneBuilder(
    Path file, ProblemOrResult input, RunOptions runs, Supplier<Optional<CeilingHandle>> ceiling) {
  /** More characters would crowd the picture. */
  private static final int LONGEST_NOMINAL = 160;

  /** The Python package leaves the runs out for a user who draws their own. */
  public static boolean drawsRuns() {
    return !Boolean.getBoolean("polycbf.noRuns");
  }

  /** Returns the state that a slice passes through, unless the user names another. */
  public double[] focus() {
    return input
        .counterexample()
        .orElseGet(() -> input.problem().withinTurn(runs.starts(input).get(0)));
  }

  /** Simulates the runs. The remarks join the notes that describe them. */
  public Scene scene(List<String> remarks) {
    boolean bare = input.set().isEmpty() && input.starts().isEmpty() && runs.givenStarts() == 0;
    List<double[]> starts = bare || !drawsRuns() ? List.of() : runs.starts(input);
    List<String> nominal =
        runs.nominal().isEmpty()
            ? SimulationService.illustrativeNominal(input.problem())
            : runs.nominal();
    SimulationService simulator = runs.simulation(input.problem(), nominal);
    RunConditions conditions = runs.conditions(input.problem());
    List<SimulatedRun> unfiltered =
        starts.stream()
            .map(start -> simulator.unfiltered(start, runs.duration(input.problem())))
            .toList();
    List<SimulatedRun> filtered =
        input.set().map(ResultHandle::filter).stream()
            .flatMap(
                f ->
                    starts.stream()
                        .map(start -> simulator.filtered(f, start, runs.duration(input.problem()))))
            .toList();
    List<String> notes = new ArrayList<>();
    if (!starts.isEmpty()) {
      String wanted =
          nominal.size() == input.problem().inputs().size()
              ? Assignments.text(nominal, "inputs")
              : String.join(", ", nominal);
      String inputs =
          wanted.length() > LONGEST_NOMINAL
              ? " with the nominal inputs"
              : nominal.isEmpty() ? "" : " with nominal " + wanted;
      String length = LoopSummary.span(input.problem(), conditions, runs.duration(input.problem()));
      notes.add("Runs of " + length + inputs + ".");
      LoopSummary.caption(input.problem(), conditions).ifPresent(notes::add);
      if (input.isProved() && conditions.exceed(input.problem())) {
        notes.add("The proof does not cover this loop.");
      }
      if (!input.problem().disturbances().isEmpty()) {
        notes.add("Disturbance: " + runs.describeDisturbance(input.problem()) + ".");
      }
    }
    notes.addAll(remarks);
    if (filtered.stream().anyMatch(SimulatedRun::falseStart)) {
      notes.add(
          "A run leaves the set before the filter's first input acts, so no claim covers it.");
    }
    if (filtered.stream().anyMatch(run -> run.crossing().isPresent())) {
      notes.add("A run with the filter crosses an open side, where the claim ends.");
    }
    if (filtered.stream().anyMatch(run -> run.failure().isPresent())) {
      notes.add("A run with the filter ended early.");
    }
    return new Scene(
        input,
        title(),
        notes,
        starts.stream().map(input.problem()::withinTurn).toList(),
        conditions,
        filtered,
        unfiltered,
        ceiling.get());
  }

  private String title() {
    String name = InputFiles.name(file).replaceFirst("(?i)\\.result$", "");
    return name + input.result().map(SceneBuilder::verdict).orElse("");
  }

  private static String verdict(ResultHandle result) {
    return switch (result.status()) {
      case PROVED -> ": proved safe set, volume " + Decimals.text(result.volume(), 3);
      case NONE -> ": no safe set found";
      case REFUTED, UNDECIDED -> ": " + UserText.word(result.status());
    };
  }
}
