package org.polycbf.internal.result;

import java.util.Optional;
import org.polycbf.BadInputException;
import org.polycbf.Verdict;
import org.polycbf.internal.check.Predictor;
import org.polycbf.internal.expr.Constant;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.io.Place;
import org.polycbf.internal.model.Feedback;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.model.Step;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.problem.Definition;
import org.polycbf.internal.problem.PrecisionCheck;
import org.polycbf.internal.problem.TapeDynamics;
import org.polycbf.runtime.SafetyFilter;
import org.polycbf.runtime.internal.BarrierFilter;
import org.polycbf.runtime.internal.DelayCompensator;
import org.polycbf.runtime.internal.FilterData;

/** Makes the safety filter of a result. */
public final class Filters {
  private Filters() {}

  /**
   * Returns a new filter, for one thread, whether or not the set is proved.
   *
   * @throws BadInputException as {@link #data} does
   */
  public static SafetyFilter of(Certificate result) {
    BarrierFilter filter = undelayed(result);
    return delayed(filter, result.problem().model(), result.pieces().get(0).step());
  }

  /** The same, but to be given the state at which its input acts. */
  public static BarrierFilter undelayed(Certificate result) {
    return new BarrierFilter(
        data(result), new TapeDynamics(result.problem().model()), result.alpha().function());
  }

  /** Returns a filter behind the prediction that a step condition counts on, if there is one. */
  public static SafetyFilter delayed(SafetyFilter filter, Model model, Optional<Step> step) {
    return prediction(model, step)
        .<SafetyFilter>map(
            prediction ->
                new DelayCompensator(
                    filter, new TapeDynamics(model), prediction, model.feedback().fallback()))
        .orElse(filter);
  }

  /** Returns how the filter of a result that has {@link #data} predicts, if there is a delay. */
  public static Optional<DelayCompensator.Prediction> prediction(Certificate result) {
    return prediction(result.problem().model(), result.pieces().get(0).step());
  }

  private static Optional<DelayCompensator.Prediction> prediction(
      Model model, Optional<Step> step) {
    Feedback feedback = model.feedback();
    Optional<Step.Estimate> estimate = step.flatMap(Step::estimate);
    if (!feedback.hasDelay() || estimate.isEmpty()) {
      return Optional.empty();
    }
    int steps = estimate.get().steps();
    Constant period = model.period().orElseThrow();
    Expr whole = period.expression().times(Expr.number(feedback.wholePeriods()));
    Interval rest = Constant.of(feedback.delay().expression().minus(whole)).enclosure();
    Predictor predictor = new Predictor(model);
    double[][] map = predictor.map(period.enclosure(), steps);
    return Optional.of(
        rest.middle() > 0 || feedback.wholePeriods() == 0
            ? new DelayCompensator.Prediction(
                feedback.wholePeriods() + 1, steps, predictor.map(rest, steps), map)
            : new DelayCompensator.Prediction(feedback.wholePeriods(), steps, map, map));
  }

  /**
   * Returns the numbers of a result's filter, whether or not the set is proved.
   *
   * @throws BadInputException if there is no set, it lacks a step condition that it needs, or
   *     doubles cannot stand for it
   */
  public static FilterData data(Certificate result) {
    if (result.pieces().isEmpty()) {
      throw Place.of(result.problem().source())
          .error("the result holds no safe set. " + result.reason());
    }
    Definition problem = result.problem();
    Model model = problem.model();
    PrecisionCheck.require(problem, result.alpha());
    PieceRounding rounding = new PieceRounding(model, result.alpha());
    // A box saves time in a union, and trims the corners of the readings that count as inside.
    boolean boxed = result.pieces().size() > 1 || !Predictor.isExact(model);
    try {
      return new FilterData(
          model.states().stream().mapToDouble(Range::half).toArray(),
          model.inputs().stream().mapToDouble(input -> input.low().value()).toArray(),
          model.inputs().stream().mapToDouble(input -> input.high().value()).toArray(),
          problem.weights(),
          problem.fallback(),
          result.pieces().stream()
              .map(rounding::piece)
              .map(piece -> boxed ? PieceBoundingBox.boxed(piece, model.states()) : piece)
              .toList());
    } catch (IllegalArgumentException e) {
      throw Place.of(problem.source()).error("no filter can be made: " + e.getMessage(), e);
    }
  }

  /**
   * Returns a new filter for a proved set.
   *
   * @param override what the user can do to have a filter all the same, for the message
   * @throws BadInputException if there is no set, or it is not proved
   */
  public static SafetyFilter proved(Certificate result, String override) {
    if (result.status() != Verdict.PROVED && !result.pieces().isEmpty()) {
      throw Place.of(result.problem().source())
          .error(
              "the result is "
                  + ResultFile.word(result.status())
                  + ", not proved ("
                  + result.why()
                  + "). For a filter with no guarantee, use "
                  + override);
    }
    return of(result);
  }
}
