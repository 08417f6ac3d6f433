package org.polycbf.cli.plot;

import java.util.List;
import java.util.Optional;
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
  public ProblemHandle problem() {
    return input.problem();
  }

  /** Tells whether the set may be called safe. */
  public boolean proved() {
    return input.isProved();
  }

  public Optional<double[]> counterexample() {
    return input.counterexample();
  }
}
