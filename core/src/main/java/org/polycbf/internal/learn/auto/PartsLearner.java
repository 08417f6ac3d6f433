package org.polycbf.internal.learn.auto;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.polycbf.internal.learn.auto.setup.Setup;
import org.polycbf.internal.learn.period.SharedStages;
import org.polycbf.internal.learn.period.StepPlan;
import org.polycbf.internal.learn.run.Outcome;
import org.polycbf.internal.learn.run.Progress;
import org.polycbf.internal.learn.run.Settings;
import org.polycbf.internal.measure.FactoredPolytope;
import org.polycbf.internal.model.Alpha;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Part;
import org.polycbf.internal.prove.Prover;

/** Learns each independent {@link Part} of a model alone, and proves the product of their sets. */
record PartsLearner(
    Model model,
    List<Part> parts,
    Alpha alpha,
    Settings settings,
    int facets,
    SharedStages shared) {
  /** Returns nothing if the model is of one part, or the settings need it whole. */
  static Optional<PartsLearner> of(Model model, Alpha alpha, Settings settings, int facets) {
    boolean tight = facets < 2 * model.stateCount();
    List<Part> parts = Part.of(model, settings.from());
    return tight || settings.pieces() > 1 || parts.isEmpty()
        ? Optional.empty()
        : Optional.of(
            new PartsLearner(
                model,
                parts,
                alpha,
                settings,
                facets,
                model.period().isEmpty() ? SharedStages.FREE : shared(parts, alpha, settings)));
  }

  private static SharedStages shared(List<Part> parts, Alpha alpha, Settings settings) {
    return SharedStages.of(
        parts.parallelStream()
            .flatMap(
                part ->
                    Setup.of(part.model(), alpha, Setup.FACETS, settings.seed(), Deadline.NEVER)
                        .flatMap(Setup::plan)
                        .stream())
            .map(StepPlan::outline)
            .toList());
  }

  Outcome learn(Progress progress, Deadline deadline) {
    // Every part gets a first set before any gets a good one, since a time limit may come.
    List<Outcome> first = parts.parallelStream().map(part -> first(part, deadline)).toList();
    Optional<Outcome> failure = first.stream().filter(Outcome.None.class::isInstance).findFirst();
    if (failure.isPresent()) {
      return failure.get();
    }
    double[] volumes = new double[parts.size()];
    Arrays.setAll(volumes, k -> volume(parts.get(k).model(), first.get(k)));
    InterimProduct interim = new InterimProduct(first, volumes, this::prove, progress);
    interim.prove();
    progress.update(0.2, Arrays.stream(volumes).reduce(1, (a, b) -> a * b));
    List<Outcome> last =
        IntStream.range(0, parts.size())
            .parallel()
            .mapToObj(k -> learn(parts.get(k), interim.part(k), deadline))
            .toList();
    List<Outcome> best = new ArrayList<>(last);
    for (int k = 0; k < parts.size(); k++) {
      // Which set came first may depend on the threads, so it serves only in a run cut short.
      Model own = parts.get(k).model();
      if (last.get(k) instanceof Outcome.None
          || (deadline.passed() && volume(own, last.get(k)) < volumes[k])) {
        best.set(k, first.get(k));
      }
    }
    return prove(best);
  }

  private Outcome.Found prove(List<Outcome> outcomes) {
    return new Outcome.Found(Prover.prove(model, product(outcomes), alpha, Deadline.NEVER));
  }

  private Outcome first(Part part, Deadline deadline) {
    AtomicBoolean proved = new AtomicBoolean();
    return learn(
        part, (share, volume) -> proved.set(true), () -> proved.get() || deadline.passed());
  }

  private Outcome learn(Part part, Progress progress, Deadline deadline) {
    Model own = part.model();
    int share = (int) ((long) facets * own.stateCount() / model.stateCount());
    Settings resumed = settings.resuming(settings.from().stream().map(part::rows).toList());
    return AutoLearner.whole(own, alpha, resumed, share, shared, progress, deadline);
  }

  private Barrier product(List<Outcome> outcomes) {
    return PartProduct.of(
        model,
        parts,
        outcomes.stream().map(outcome -> ((Outcome.Found) outcome).barrier()).toList());
  }

  private static double volume(Model own, Outcome outcome) {
    return outcome instanceof Outcome.Found found
        ? FactoredPolytope.of(found.barrier(), own).volume()
        : 0;
  }
}
