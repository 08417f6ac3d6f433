package org.polycbf.internal.learn.period;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.polycbf.internal.check.NoiseCost;
import org.polycbf.internal.check.Predictor;
import org.polycbf.internal.expr.Calculus;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Step;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.number.Vectors;

/**
 * What a step condition allows for noise and delay.
 *
 * @param region the box that a set must keep to for the estimate's error to hold
 */
public record EstimatePlan(Step.Estimate estimate, NoiseCost cost, Interval[] region) {
  /** The most steps of a prediction in all, which bounds the filter's work. */
  private static final int MOST_STEPS = 200;

  private static final int MOST_STEPS_A_PERIOD = 16;

  /** The shares of its width that a region may give up to keep estimates where F is defined. */
  private static final double[] TRIMS = {0.005, 0.01, 0.02, 0.04, 0.08, 0.16, 0.32};

  /** Plans for sets in a box, or in most of it. Returns nothing if the error has no bound there. */
  public static Optional<EstimatePlan> of(Model model, Interval[] box) {
    return of(model, box, 0);
  }

  /** The same with so many steps through each input, unless that is zero. */
  static Optional<EstimatePlan> of(Model model, Interval[] box, int steps) {
    Predictor predictor = new Predictor(model);
    return regions(model, box).stream()
        .flatMap(region -> within(model, predictor, region, steps).stream())
        .findFirst();
  }

  /** Returns the box, and then ever smaller ones: less one side of a curved state, or less all. */
  private static List<Interval[]> regions(Model model, Interval[] box) {
    List<Interval[]> regions = new ArrayList<>();
    regions.add(box);
    int[] curved = Calculus.curvedVariables(model.rates(), box.length);
    for (int t = 0; t < TRIMS.length && curved.length > 0; t++) {
      Interval[] inner = box.clone();
      for (int i : curved) {
        double trim = TRIMS[t] * box[i].width();
        inner[i] = new Interval(box[i].low() + trim, box[i].high() - trim);
        regions.add(with(box, i, new Interval(inner[i].low(), box[i].high())));
        regions.add(with(box, i, new Interval(box[i].low(), inner[i].high())));
      }
      regions.add(inner);
    }
    return regions;
  }

  private static Interval[] with(Interval[] box, int axis, Interval side) {
    Interval[] changed = box.clone();
    changed[axis] = side;
    return changed;
  }

  private static Optional<EstimatePlan> within(
      Model model, Predictor predictor, Interval[] region, int given) {
    int steps =
        given > 0
            ? given
            : Math.min(MOST_STEPS_A_PERIOD, MOST_STEPS / (model.feedback().wholePeriods() + 1));
    double[] least = predictor.error(region, steps);
    if (!Vectors.isFinite(least)) {
      return Optional.empty();
    }
    while (given == 0 && steps > 1 && isClose(predictor.error(region, steps / 2), least)) {
      steps /= 2;
    }
    // A hair more, since the prover's bound for a smaller box is found by another iteration.
    double hair = model.feedback().hasDelay() ? 1.002 : 1;
    List<BigDecimal> error =
        Arrays.stream(predictor.error(region, steps))
            .mapToObj(size -> new BigDecimal(size * hair))
            .map(size -> size.round(new MathContext(6, RoundingMode.CEILING)).stripTrailingZeros())
            .toList();
    Step.Estimate estimate = new Step.Estimate(error, steps);
    NoiseCost cost = new NoiseCost(model, region, estimate.sizes());
    return cost.isFinite()
        ? Optional.of(new EstimatePlan(estimate, cost, region))
        : Optional.empty();
  }

  private static boolean isClose(double[] error, double[] least) {
    return IntStream.range(0, error.length).allMatch(i -> error[i] <= 1.1 * least[i]);
  }
}
