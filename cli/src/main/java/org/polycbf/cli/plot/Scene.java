package org.polycbf.cli.plot;

import java.util.List;
import java.util.Optional;
import org.polycbf.cli.options.Assignments;
import org.polycbf.internal.number.Decimals;
import org.polycbf.internal.service.CeilingHandle;
import org.polycbf.internal.service.ProblemHandle;
import org.polycbf.internal.service.ProblemOrResult;
import org.polycbf.internal.service.RunConditions;
import org.polycbf.internal.service.SimulatedRun;

/**
 * What a picture shows.
 *
 * @param notes short remarks for under the title
 * @param conditions those of the runs
 */
public record Scene(
    ProblemOrResult input,
    String title,
    List<String> notes,
    List<double[]> starts,
    RunConditions conditions,
    List<SimulatedRun> filtered,
    List<SimulatedRun> unfiltered,
    Optional<CeilingHandle> ceiling) {
  private static final int LONGEST_INPUTS = 50;

  public ProblemHandle problem() {
    return input.problem();
  }

  /** Tells whether the set may be called safe. */
  public boolean proved() {
    return input.isProved();
  }

  /** Says for the legend what the arrows are, in few enough words for one line. */
  public String fieldLabel() {
    String inputs =
        Assignments.text(
            problem().inputs().stream()
                .map(input -> input.name() + "=" + Decimals.text(input.clamp(0), 4))
                .toList(),
            "inputs");
    return (problem().isDiscrete() ? "Direction of a step" : "Vector field")
        + (inputs.length() > LONGEST_INPUTS
            ? " with inputs nearest zero"
            : inputs.isEmpty() ? "" : " at " + inputs);
  }

  public Optional<double[]> counterexample() {
    return input.counterexample();
  }
}
