package org.polycbf.internal.service;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.polycbf.BadInputException;
import org.polycbf.internal.model.Feedback;
import org.polycbf.internal.number.Decimals;
import org.polycbf.internal.simulate.Sampling;

/**
 * How a loop with a period reads and acts: as a problem states it, or as a run has it.
 *
 * @param period the positive seconds from one call of the controller and the filter to the next
 * @param noise per state, the most by which a reading is wrong either way
 * @param delay the seconds from a reading until the input computed from it acts
 */
public record SampledLoop(double period, double[] noise, double delay) {
  /**
   * Returns the problem's loop with some of its values replaced; empty in continuous time.
   *
   * @param noise a size for each state, none of them negative
   * @param option turns {@code period}, {@code noise} and {@code delay} into what errors call them
   */
  public static Optional<SampledLoop> of(
      ProblemHandle problem,
      @Nullable Double period,
      double @Nullable [] noise,
      @Nullable Double delay,
      UnaryOperator<String> option) {
    if (delay != null && !(delay >= 0 && Double.isFinite(delay))) {
      throw new BadInputException(
          option.apply("delay")
              + " must be a finite number of seconds, zero or more, not "
              + Decimals.text(delay));
    }
    Optional<Double> hold =
        period == null
            ? Sampling.period(problem.written())
            : Optional.of(UserText.positive(option.apply("period"), period));
    if (hold.isEmpty() && (delay != null || noise != null)) {
      throw new BadInputException(
          option.apply(delay == null ? "noise" : "delay")
              + " needs a period: the seconds between filter calls. The problem has none, so add "
              + option.apply("period"));
    }
    double late = delay == null ? problem.delay() : delay;
    if (problem.isDiscrete()
        && Math.abs(Math.IEEEremainder(late, hold.orElseThrow())) > 1e-10 * hold.orElseThrow()) {
      throw new BadInputException(
          "%s: the problem is discrete, so a delay must be a whole number of its steps of %s"
              .formatted(option.apply("delay"), Decimals.text(hold.orElseThrow())));
    }
    hold.ifPresent(
        seconds -> checkLength(late, seconds, option.apply(delay == null ? "period" : "delay")));
    return hold.map(
        seconds -> new SampledLoop(seconds, noise == null ? problem.noise() : noise, late));
  }

  private static void checkLength(double delay, double period, String option) {
    double longest = Feedback.MOST_PERIODS * period;
    // In doubles, 50 periods may come out just short of a delay that equals them.
    if (delay > longest * (1 + 1e-12)) {
      throw new BadInputException(
          "%s: the delay of %s s is more than %d periods, which is %s s"
              .formatted(
                  option, Decimals.text(delay), Feedback.MOST_PERIODS, Decimals.text(longest, 6)));
    }
  }

  public boolean hasNoise() {
    return Arrays.stream(noise).anyMatch(size -> size != 0);
  }

  public boolean hasDelay() {
    return delay > 0;
  }

  /** Returns the states that have more noise here than a proof for the problem allows. */
  public List<String> noisierThan(ProblemHandle problem) {
    double[] allowed = problem.noise();
    return IntStream.range(0, noise.length)
        .filter(i -> noise[i] > allowed[i])
        .mapToObj(problem.stateNames()::get)
        .toList();
  }

  public boolean hasOtherDelayThan(ProblemHandle problem) {
    return delay != problem.delay();
  }
}
