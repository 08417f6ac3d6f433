package org.polycbf.internal.learn.lifted;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.polycbf.internal.learn.run.Outcome;
import org.polycbf.internal.learn.scale.TimeScale;
import org.polycbf.internal.model.AffineSystem;
import org.polycbf.internal.model.Alpha;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.number.Rational;
import org.polycbf.internal.prove.Prover;
import org.polycbf.internal.search.Answer;

/**
 * Learns one lifted piece for an affine model: the states from which some law of a family, chosen
 * by the extra variables, keeps the whole future within the limits.
 */
public final class LiftedLearner {
  public static final int MOST_STATES = 40;

  /** These bound the result file, and a call of the filter. */
  static final int MOST_ROWS = 12_000;

  private static final int MOST_NUMBERS = 600_000;

  /** So many of the best designs are built, until one is proved. */
  private static final int MOST_BUILT = 4;

  private final Model model;
  private final Alpha alpha;
  private final BigDecimal gain;
  private final int budget;
  private final Deadline deadline;

  private LiftedLearner(Model model, Alpha.Gain alpha, int facets, Deadline deadline) {
    budget = facets > 0 ? Math.min(facets, MOST_ROWS) : MOST_ROWS;
    this.model = model;
    this.alpha = alpha;
    this.deadline = deadline;
    Rational exact = alpha.gain().below();
    gain =
        new BigDecimal(exact.numerator())
            .divide(new BigDecimal(exact.denominator()), new MathContext(12, RoundingMode.DOWN));
  }

  /** Returns what a lifted piece needs and this problem does not have, if anything. */
  public static Optional<String> lacks(Model model, Alpha alpha) {
    if (model.stateCount() > MOST_STATES) {
      return Optional.of("a problem with at most " + MOST_STATES + " states");
    }
    if (model.inputCount() == 0) {
      return Optional.of("an input");
    }
    if (!model.inputs().stream().allMatch(range -> range.half() > 0)) {
      return Optional.of("inputs whose ranges are more than one value");
    }
    return AffineSystem.lacks(model)
        .or(
            () ->
                Optional.of("an alpha that is a gain")
                    .filter(any -> !(alpha instanceof Alpha.Gain)));
  }

  /**
   * Returns the best set that is proved by the deadline, if any.
   *
   * @param facets the most rows that it may have, or 0 for no budget
   * @param interim takes a first set as soon as that is proved
   */
  public static Optional<Outcome.Found> learn(
      Model model, Alpha alpha, int facets, Deadline deadline, Consumer<Outcome.Found> interim) {
    if (lacks(model, alpha).isPresent()) {
      return Optional.empty();
    }
    LiftedLearner learner = new LiftedLearner(model, (Alpha.Gain) alpha, facets, deadline);
    return Site.of(model).flatMap(site -> learner.learn(new Plant(model, site), interim));
  }

  private Optional<Outcome.Found> learn(Plant plant, Consumer<Outcome.Found> interim) {
    Designer designer =
        new Designer(plant, gain.doubleValue(), TimeScale.speed(model), budget, deadline);
    Optional<Draft> first = designer.first();
    if (first.isEmpty()) {
      return Optional.empty();
    }
    Optional<Outcome.Found> early = build(first.get());
    early.ifPresent(interim);
    List<Draft> drafts = designer.improve(first.get());
    for (int built = 0; built < MOST_BUILT && !drafts.isEmpty() && !deadline.passed(); built++) {
      Draft best = drafts.get(0);
      Optional<Outcome.Found> found = best.equals(first.get()) ? early : build(best);
      if (found.isPresent()) {
        return found;
      }
      // The usual cause is too many rows.
      drafts = drafts.stream().filter(other -> other.size() < 0.8 * best.size()).toList();
    }
    return early;
  }

  private Optional<Outcome.Found> build(Draft draft) {
    Loop loop = draft.bounded();
    Chains chains = new Chains(loop, mostRows(loop, budget), deadline);
    if (!chains.close(1 + draft.steps() / 5)) {
      return Optional.empty();
    }
    Answer answer = Prover.prove(model, chains.barrier(gain), alpha, deadline);
    return Optional.of(answer).filter(Answer.Proved.class::isInstance).map(Outcome.Found::new);
  }

  static int mostRows(Loop loop, int budget) {
    return Math.min(budget, MOST_NUMBERS / (loop.size + 1));
  }
}
