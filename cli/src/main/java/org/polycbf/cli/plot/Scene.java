package org.polycbf.cli.plot;

import java.util.List;
import java.util.Optional;
import org.polycbf.internal.measure.FactoredPolytope;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.simulate.Run;
import org.polycbf.internal.simulate.Sampling;

/**
 * What a picture shows.
 *
 * @param notes short remarks for under the title
 * @param pieces the set; none for a problem before learning
 * @param proved whether the set may be called safe
 * @param sampling how the runs read and act, unless they do so continuously
 */
public record Scene(
    Model model,
    String title,
    List<String> notes,
    List<Barrier> pieces,
    boolean proved,
    List<double[]> starts,
    Optional<Sampling> sampling,
    List<Run> filtered,
    List<Run> unfiltered,
    Optional<double[]> counterexample) {

  /** Tells whether the readings of a state are wrong in the runs. */
  public boolean isNoisy(int state) {
    return sampling.filter(loop -> loop.noise().sizes()[state] > 0).isPresent();
  }

  /** Returns the pieces within the state box, but for those that miss it. */
  public List<FactoredPolytope> solids() {
    return pieces.stream()
        .map(piece -> FactoredPolytope.of(piece, model))
        .filter(p -> !p.isEmpty())
        .toList();
  }
}
