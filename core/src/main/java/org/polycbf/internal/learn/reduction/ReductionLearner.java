package org.polycbf.internal.learn.reduction;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.polycbf.internal.learn.auto.AutoLearner;
import org.polycbf.internal.learn.auto.setup.Setup;
import org.polycbf.internal.learn.period.EstimatePlan;
import org.polycbf.internal.learn.reduction.RangeSearch.Trial;
import org.polycbf.internal.learn.run.Outcome;
import org.polycbf.internal.learn.run.Progress;
import org.polycbf.internal.learn.run.Settings;
import org.polycbf.internal.learn.scale.TimeScale;
import org.polycbf.internal.measure.FactoredPolytope;
import org.polycbf.internal.measure.Membership;
import org.polycbf.internal.model.Alpha;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Part;
import org.polycbf.internal.model.Reduction;
import org.polycbf.internal.number.Vectors;
import org.polycbf.internal.prove.Prover;
import org.polycbf.internal.search.Answer;

/**
 * Learns a product of small sets for a simple model, and proves it for the real one by reduction.
 * No vertex of the whole is ever listed.
 */
public final class ReductionLearner {
  /** The most states in a group. */
  public static final int LARGEST_GROUP = Decomposition.LARGEST;

  /** Each time that the prover cannot show the estimated ranges, they are widened further. */
  private static final double[] RESERVES = {RangeSearch.RESERVE, 0.01, 0.025, 0.07, 0.25};

  private static final int FACETS_A_STATE = 100;

  private final Model model;
  private final Decomposition parts;
  private final Settings settings;
  private final Progress progress;
  private Optional<Outcome.Found> best = Optional.empty();
  private double volume;

  private ReductionLearner(Decomposition parts, Settings settings, Progress progress) {
    this.parts = parts;
    this.settings = settings;
    this.progress = progress.rising().keeping(progress::keep);
    model = parts.model;
  }

  /**
   * Returns the best set that was proved by the deadline, if any was.
   *
   * @param choosing whether alpha may give way to a gain that suits the simple model
   */
  public static Optional<Outcome.Found> learn(
      Model model,
      Alpha alpha,
      boolean choosing,
      Settings settings,
      Progress progress,
      Deadline deadline) {
    return Decomposition.of(model, settings.seed())
        .flatMap(
            parts ->
                new ReductionLearner(parts, settings, progress).learn(alpha, choosing, deadline));
  }

  private Optional<Outcome.Found> learn(Alpha alpha, boolean choosing, Deadline deadline) {
    settings.from().forEach(earlier -> resume(earlier, deadline));
    RangeSearch search =
        new RangeSearch(
            parts,
            alpha,
            simple -> choosing ? gainFor(simple).<Alpha>map(Alpha::gain).orElse(alpha) : alpha,
            deadline);
    Optional<Trial> first = search.begin();
    if (first.isEmpty()) {
      return best;
    }
    if (best.isEmpty()) {
      // A time limit may come during the search, and should still leave an answer.
      finish(first.get(), () -> best.isPresent() || deadline.passed(), deadline);
    }
    Trial chosen = search.refine(share -> progress.update(0.1 + 0.5 * share, volume));
    finish(chosen, deadline, deadline);

    return best;
  }

  /** Keeps an earlier set that its own reduction still proves, unless it leaves out a start. */
  private void resume(Barrier earlier, Deadline deadline) {
    if (earlier.reduction().isPresent()
        && (settings.facets() == 0 || earlier.size() <= settings.facets())
        && model.starts().stream().allMatch(new Membership(earlier)::holds)
        && GivenReduction.prove(model, earlier, deadline) instanceof Answer.Proved proved) {
      keep(new Outcome.Found(proved), FactoredPolytope.of(earlier, model).volume());
    }
  }

  /** Returns the gain that suits the fastest group, if there are groups. */
  static Optional<Double> gainFor(Model simple) {
    return Part.of(simple, List.of()).stream()
        .map(part -> TimeScale.chosenGain(part.model()))
        .max(Comparator.naturalOrder());
  }

  /** Learns the groups' sets until told to stop, and proves their product by the deadline. */
  private void finish(Trial trial, Deadline stop, Deadline deadline) {
    Optional<Reduction> reduction = Optional.empty();
    for (int k = 0; k < RESERVES.length && reduction.isEmpty() && !deadline.passed(); k++) {
      double reserve = RESERVES[k];
      reduction =
          SimpleModel.of(parts, trial.ranges(), RangeSearch.gain(trial.alpha()), reserve)
              .flatMap(estimate -> StoredReduction.of(model, estimate, reserve, deadline));
    }
    if (reduction.isEmpty()) {
      return;
    }
    Reduction shown = reduction.get();
    if (model.period().isEmpty()) {
      learnGroups(
          shown.model(model, parts::isShared),
          trial.alpha(),
          piece -> prove(piece.with(shown), trial.alpha(), deadline),
          stop);
    } else {
      Arrays.stream(RESERVES)
          .boxed()
          .flatMap(reserve -> HeldInput.of(parts, shown, trial.ranges().kind(), reserve).stream())
          .filter(held -> held.isShown(deadline))
          .findFirst()
          .ifPresent(held -> withPeriod(held, (Alpha.Gain) trial.alpha(), stop, deadline));
    }
  }

  /** The error that the groups must allow for is known only once they have a step condition. */
  private void withPeriod(HeldInput held, Alpha.Gain alpha, Deadline stop, Deadline deadline) {
    Optional<EstimatePlan> estimate =
        model.feedback().isIdeal() ? Optional.empty() : held.estimate();
    if (estimate.isEmpty() && !model.feedback().isIdeal()) {
      return;
    }
    double[] error = Vectors.times(held.limitsRates() ? 1.003 : 1.05, held.roughError(0));
    for (int attempt = 0; attempt < 3 && !stop.passed(); attempt++) {
      double[] allowed = error.clone();
      Optional<Model> simple =
          held.widened(allowed)
              .map(wider -> HeldInput.withNoise(wider.model(model, parts::isShared), estimate));
      if (simple.isEmpty()) {
        return;
      }
      AtomicBoolean tooLittle = new AtomicBoolean();
      learnGroups(
          simple.get(),
          alpha,
          learned -> {
            HeldInput.Attached attached = held.attach(learned, alpha, estimate);
            if (!prove(attached.piece(), alpha, deadline) && !tooLittle.getAndSet(true)) {
              Arrays.setAll(error, i -> Math.max(1.05 * error[i], 1.1 * attached.error()[i]));
            }
          },
          () -> tooLittle.get() || stop.passed());
      if (!tooLittle.get()) {
        return;
      }
    }
  }

  /** Hands each better product of the groups' sets to a listener. */
  private void learnGroups(Model simple, Alpha alpha, Consumer<Barrier> listener, Deadline stop) {
    Progress heard =
        (share, any) -> progress.update(best.isEmpty() ? 0.1 : 0.6 + 0.4 * share, volume);
    int facets =
        settings.facets() > 0
            ? settings.facets()
            : Math.max(Setup.FACETS, FACETS_A_STATE * parts.n);
    Outcome outcome =
        AutoLearner.learn(
            simple,
            alpha,
            onePiece(facets, List.of()),
            heard.keeping((found, any) -> listener.accept(found.barrier())),
            stop);
    if (outcome instanceof Outcome.Found found) {
      listener.accept(found.barrier());
    }
  }

  private Settings onePiece(int facets, List<Barrier> from) {
    return new Settings(
        settings.method(),
        settings.samples(),
        settings.seed(),
        settings.threads(),
        facets,
        1,
        from);
  }

  /** Tells whether a piece is proved, or is no better than one that is. */
  private synchronized boolean prove(Barrier piece, Alpha alpha, Deadline deadline) {
    double size = FactoredPolytope.of(piece, model).volume();
    if (size <= volume) {
      return true;
    }
    Answer answer = Prover.prove(model, piece, alpha, deadline);

    if (answer instanceof Answer.Proved) {
      keep(new Outcome.Found(answer), size);
    }
    return answer instanceof Answer.Proved;
  }

  private synchronized void keep(Outcome.Found found, double size) {

    if (size > volume) {
      best = Optional.of(found);
      volume = size;
      progress.keep(found, size);
    }
  }
}
