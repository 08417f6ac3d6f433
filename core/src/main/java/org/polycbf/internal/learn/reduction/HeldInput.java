package org.polycbf.internal.learn.reduction;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.polycbf.internal.check.Change;
import org.polycbf.internal.check.Imitation;
import org.polycbf.internal.check.RateChanges;
import org.polycbf.internal.check.Rejection;
import org.polycbf.internal.check.StepError;
import org.polycbf.internal.expr.Calculus;
import org.polycbf.internal.expr.Constant;
import org.polycbf.internal.expr.Tape;
import org.polycbf.internal.learn.period.EstimatePlan;
import org.polycbf.internal.model.Alpha;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.model.Feedback;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.model.RateLimits;
import org.polycbf.internal.model.Reduction;
import org.polycbf.internal.model.Step;
import org.polycbf.internal.number.Decimals;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.number.Rational;
import org.polycbf.internal.number.Vectors;
import org.polycbf.internal.search.Blends;

/**
 * What a period, noise and delay add to a reduction. The real model's error within a period is not
 * the simple one's, so the groups are learned with that error as one more disturbance. What their
 * rows spare for it then becomes the margin of the real step condition.
 */
final class HeldInput {
  private final Model real;
  private final Reduction reduction;
  private final Model simple;
  private final Optional<RateLimits> rates;
  private final List<List<BigDecimal>> inputs = new ArrayList<>();
  private final Model narrowed;
  private final Model boxed;
  private final Interval[] box;
  private final int n;

  /** The simple inputs reach their limits, which the prover needs to lie a little beyond. */
  private static final double ROOM = 1.001;

  /** Returns nothing if the rates are to be limited, but their change has no bound. */
  static Optional<HeldInput> of(
      Decomposition parts, Reduction reduction, Ranges.Kind kind, double reserve) {
    if (kind != Ranges.Kind.LIMITED) {
      return Optional.of(new HeldInput(parts, reduction, Optional.empty()));
    }
    return parts
        .limiting
        .flatMap(
            limiting -> limiting.around(reduction, reduction.narrow(parts.model), ROOM, reserve))
        .map(rates -> new HeldInput(parts, reduction, Optional.of(rates)));
  }

  private HeldInput(Decomposition parts, Reduction reduction, Optional<RateLimits> rates) {
    real = parts.model;
    simple = reduction.model(real, parts::isShared);
    this.reduction = reduction;
    this.rates = rates;
    n = real.stateCount();
    Interval[] used = new Imitation(reduction.narrow(real), reduction).box();
    for (int j = 0; j < real.inputCount(); j++) {
      // The error grows with the inputs, so limits far beyond what the law uses are narrowed.
      Interval law = new Extremes(reduction.law().get(j).value(), used).range();
      Range range = real.inputs().get(j);
      inputs.add(
          List.of(
              end(range.clamp(law.low() - law.width()), RoundingMode.FLOOR),
              end(range.clamp(law.high() + law.width()), RoundingMode.CEILING)));
    }
    narrowed = new Step(List.of(), List.of(), inputs, List.of()).narrow(real);
    boxed = reduction.narrow(narrowed);
    box = Arrays.copyOf(used, n);
  }

  private static BigDecimal end(double value, RoundingMode outward) {
    return Decimals.of(value).round(new MathContext(15, outward)).stripTrailingZeros();
  }

  /**
   * Returns a quick estimate of how far off each rate is within a period, and of what noise adds.
   *
   * @param gain of the step condition, or zero to leave out the noise that a simple model has too
   */
  double[] roughError(double gain) {
    Interval[] all =
        Stream.of(boxed.states(), boxed.inputs(), boxed.disturbances())
            .flatMap(List::stream)
            .map(Range::enclosure)
            .toArray(Interval[]::new);
    double[] middle =
        Stream.of(simple.states(), simple.inputs(), simple.disturbances())
            .flatMap(List::stream)
            .mapToDouble(Range::centre)
            .toArray();
    List<Interval> pace = new Tape(real.rates()).enclose(all);
    double half = real.period().orElseThrow().value() / 2;
    double[] error = new double[n];
    double[][] columns = new double[n][n];
    for (int k = 0; k < n; k++) {
      double[] expected = columns[k];
      List<Interval> slopes = new Tape(Calculus.derivatives(real.rates(), k)).enclose(all);
      new Tape(Calculus.derivatives(simple.rates(), k)).evaluator().evaluate(middle, expected);
      double noise = 2 * real.feedback().noise(k).value();
      for (int i = 0; i < n; i++) {
        double surprise = slopes.get(i).minus(Interval.of(expected[i])).magnitude();
        error[i] += surprise == 0 ? 0 : surprise * (half * pace.get(k).magnitude() + noise);
      }
      error[k] += gain * noise;
    }
    rates.ifPresent(
        limited ->
            limited.limits().forEach(limit -> error[limit.state()] = half * weightedChange(limit)));
    // An error in one rate moves the others within the period, and again in the last stage's map.
    // That of a limited rate grows from nothing, and so moves them far less.
    double[] spread = error.clone();
    double time = rates.isPresent() ? 0.7 * half : 2 * half;
    for (int k = 0; k < n; k++) {
      Vectors.add(spread, time * error[k], Arrays.stream(columns[k]).map(Math::abs).toArray());
    }
    return spread;
  }

  /** A change early in the period acts for longer than a late one. */
  private static double weightedChange(RateLimits.Limit limit) {
    int slices = limit.changes().size();
    return IntStream.rangeClosed(1, slices)
        .mapToDouble(k -> (2 * k - 1) * limit.meanChange(k).magnitude() / (slices * slices))
        .sum();
  }

  /** Returns the reduction with each rate off by so much more, if that is finite. */
  Optional<Reduction> widened(double[] error) {
    if (!Vectors.isFinite(error)) {
      return Optional.empty();
    }
    return Optional.of(
        reduction.withErrors(
            IntStream.range(0, n)
                .mapToObj(
                    i ->
                        error[i] == 0
                            ? reduction.errors().get(i)
                            : SimpleModel.outward(
                                real.states().get(i).name(),
                                reduction
                                    .errors()
                                    .get(i)
                                    .enclosure()
                                    .plus(new Interval(-error[i], error[i])),
                                0))
                .toList()));
  }

  /** Returns what the filter's estimate needs, unless its error has no bound over the whole box. */
  Optional<EstimatePlan> estimate() {
    return EstimatePlan.of(narrowed, box).filter(plan -> Arrays.equals(plan.region(), box));
  }

  /** Gives a simple model the error of the real estimate as its noise. */
  static Model withNoise(Model simple, Optional<EstimatePlan> estimate) {
    List<Constant> noise =
        estimate.stream()
            .flatMap(plan -> plan.estimate().error().stream())
            .map(size -> Constant.of(Rational.of(size)))
            .toList();
    return simple.withLoop(
        simple.period(), new Feedback(noise, Feedback.ZERO, 0, simple.feedback().fallback()));
  }

  /** A piece with the real model's step condition, and the error that its groups must allow for. */
  record Attached(Barrier piece, double[] error) {}

  /** Takes a piece that was learned for the simple model. */
  Attached attach(Barrier learned, Alpha.Gain alpha, Optional<EstimatePlan> estimate) {
    Step own = learned.step().orElseThrow();
    Step outline =
        new Step(
            own.stages(),
            List.of(),
            inputs,
            own.jacobian(),
            estimate.map(EstimatePlan::estimate),
            rates);
    StepError error = new StepError(boxed, outline, alpha, Blends::weights);
    double[] needed = error.margins(learned);
    double[] costs =
        estimate.map(plan -> plan.cost().of(learned, outline)).orElse(new double[needed.length]);
    List<BigDecimal> margins = new ArrayList<>();
    for (int r = 0; r < needed.length; r++) {
      // The simple model's own margin must still be there, once the cost is added.
      double margin = Math.max(needed[r] + costs[r], own.margins().get(r).doubleValue() - costs[r]);
      margins.add(
          Double.isFinite(margin)
              ? new BigDecimal(margin * (1 + 1e-6))
                  .round(new MathContext(7, RoundingMode.CEILING))
                  .stripTrailingZeros()
              : BigDecimal.ZERO);
    }
    return new Attached(
        new Barrier(learned.rows(), Optional.of(outline.withMargins(margins))).with(reduction),
        allowance(error, outline, estimate));
  }

  /**
   * A stage's map turns a disturbance a little, so each rate allows for some of the others' too.
   */
  private double[] allowance(StepError error, Step outline, Optional<EstimatePlan> estimate) {
    double[] most = new double[n];
    error
        .cells()
        .forEach(cell -> Arrays.setAll(most, i -> Math.max(most[i], cell.error()[i].magnitude())));
    for (EstimatePlan plan : estimate.stream().toList()) {
      Change change = plan.cost().changes().get(0);
      for (int i = 0; i < n; i++) {
        for (int k = 0; k < n; k++) {
          Interval surprise =
              change.slope(i, k).minus(Interval.of(outline.jacobian().get(i).get(k).doubleValue()));
          most[i] += 2 * surprise.magnitude() * plan.cost().error(k);
        }
        most[i] += 2 * change.rest(i).magnitude();
      }
    }
    List<List<BigDecimal>> map = outline.stages().get(outline.stages().size() - 1).map();
    return IntStream.range(0, n)
        .mapToDouble(
            i ->
                most[i]
                    + IntStream.range(0, n)
                        .mapToDouble(
                            k ->
                                Math.abs(map.get(i).get(k).doubleValue() - (i == k ? 1 : 0))
                                    * most[k]
                                    * (estimate.isPresent() ? 2 : 1))
                        .sum())
        .toArray();
  }

  boolean limitsRates() {
    return rates.isPresent();
  }

  /** Tells whether the prover accepts the changes of the limited rates, if there are any. */
  boolean isShown(Deadline deadline) {
    try {
      if (rates.isPresent()) {
        new RateChanges(boxed, rates.get()).check(deadline);
      }
      return true;
    } catch (Rejection e) {

      return false;
    }
  }
}
