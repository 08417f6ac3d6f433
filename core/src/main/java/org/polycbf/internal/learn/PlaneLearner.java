package org.polycbf.internal.learn;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.polycbf.internal.expr.Calculus;
import org.polycbf.internal.learn.auto.AutoLearner;
import org.polycbf.internal.learn.period.StepPlan;
import org.polycbf.internal.learn.reduction.ReductionLearner;
import org.polycbf.internal.learn.run.Outcome;
import org.polycbf.internal.learn.run.Progress;
import org.polycbf.internal.learn.run.Settings;
import org.polycbf.internal.model.Alpha;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Part;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.number.Interval;

/** Chooses between learning plain pieces directly, by their vertices, and through a reduction. */
final class PlaneLearner {
  /** The most coupled states that are worth learning directly where there is a choice. */
  private static final int CURVED_STATES = 6;

  private static final int AFFINE_STATES = 10;

  /** Beyond so many coupled states no vertices can be listed. */
  private static final int LISTED_STATES = 14;

  /** In more coupled states of a curved model, a set that is learned directly may be a sliver. */
  private static final int FEW_STATES = 4;

  /** That is less than this share of the box. */
  private static final double SLIVER = 0.02;

  private PlaneLearner() {}

  /** Returns the best set that was proved by the deadline, or why there is none. */
  static Outcome learn(
      Model model, Alpha alpha, Settings settings, Progress progress, Deadline deadline) {
    List<Model> parts = Part.of(model, List.of()).stream().map(Part::model).toList();
    List<Model> coupled = parts.isEmpty() ? List.of(model) : parts;
    boolean choosing = model.alpha().isEmpty() && !GainSearch.suits(model);
    Supplier<Optional<Outcome>> reduced =
        () ->
            ReductionLearner.learn(model, alpha, choosing, settings, progress, deadline)
                .map(found -> found);
    if (coupled.stream().anyMatch(part -> isLarge(part) || bendsTooFast(part, alpha))) {
      int most = coupled.stream().mapToInt(Model::stateCount).max().orElseThrow();
      return reduced
          .get()
          .orElseGet(
              () ->
                  deadline.passed()
                      ? Outcome.None.OUT_OF_TIME
                      : most > LISTED_STATES
                          ? tooMany(most)
                          : AutoLearner.learn(model, alpha, settings, progress, deadline));
    }
    boolean middling =
        coupled.stream().anyMatch(part -> part.stateCount() > FEW_STATES && isCurved(part));
    Optional<Outcome> early =
        middling && isDrivenThroughout(model) ? reduced.get() : Optional.empty();
    if (early.isPresent()) {
      return early.get();
    }
    Outcome direct = AutoLearner.learn(model, alpha, settings, progress, deadline);
    double volume = volume(model, direct, deadline);
    double box =
        model.states().stream().mapToDouble(range -> 2 * range.half()).reduce(1, (a, b) -> a * b);
    boolean poor = direct instanceof Outcome.None || (middling && volume < SLIVER * box);
    return poor && !deadline.passed() && !(middling && isDrivenThroughout(model))
        ? reduced.get().filter(other -> volume(model, other, deadline) > volume).orElse(direct)
        : direct;
  }

  private static double volume(Model model, Outcome outcome, Deadline deadline) {
    return outcome instanceof Outcome.Found found
        ? Verification.volume(model, found.pieces(), deadline)
        : 0;
  }

  private static boolean isLarge(Model model) {
    return model.stateCount() > (isCurved(model) ? CURVED_STATES : AFFINE_STATES);
  }

  private static boolean isCurved(Model model) {
    return Calculus.curvedVariables(model.rates(), model.stateCount()).length > 0;
  }

  /** With an input for each joint and no obstacle, a reduction gives up little. */
  private static boolean isDrivenThroughout(Model model) {
    return 2 * model.inputCount() >= model.stateCount()
        && model.walls().isEmpty()
        && model.blocks().isEmpty()
        && model.sensors().isEmpty();
  }

  private static boolean bendsTooFast(Model model, Alpha alpha) {
    return model.period().isPresent()
        && model.inputCount() > 1
        && isCurved(model)
        && StepPlan.of(
                model,
                (Alpha.Gain) alpha,
                model.states().stream().mapToDouble(Range::centre).toArray(),
                model.states().stream().map(Range::enclosure).toArray(Interval[]::new))
            .filter(plan -> plan.isHopeless(model))
            .isPresent();
  }

  private static Outcome tooMany(int states) {
    return new Outcome.None(
        ("there are too many states: %d are coupled. Beyond %d, planes need a model that can stand still, and whose"
                + " inputs can part it into groups of up to %d states; none was found.")
            .formatted(states, LISTED_STATES, ReductionLearner.LARGEST_GROUP));
  }
}
