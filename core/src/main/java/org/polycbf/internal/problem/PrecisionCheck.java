package org.polycbf.internal.problem;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.expr.Tape;
import org.polycbf.internal.model.Alpha;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.number.Decimals;
import org.polycbf.internal.number.Interval;
import org.polycbf.runtime.internal.FilterData;

/**
 * Finds models that are fine over the real numbers but that a filter cannot follow in doubles. It
 * measures the rounding error at seeded points, as the width of an interval evaluation there.
 */
public final class PrecisionCheck {
  private static final int SAMPLES = 24;

  /** An error within this share of a rate is ordinary rounding, which no rewriting would mend. */
  private static final double ORDINARY = 1e-12;

  /** Doubles must be this close together, in half-widths, for a facet to be kept within 1e-8. */
  private static final double COARSEST = 4e-9;

  private final List<Range> states;
  private final List<Range> inputs;
  private final List<Range> disturbances;

  PrecisionCheck(List<Range> states, List<Range> inputs, List<Range> disturbances) {
    this.states = states;
    this.inputs = inputs;
    this.disturbances = disturbances;
  }

  /** Returns the rate as it is, or with its like terms collected if that saves digits. */
  Expr rearranged(Expr rate) {
    double loss = loss(rate);
    if (loss == 0) {
      return rate;
    }
    double[] middle = states.stream().mapToDouble(Range::centre).toArray();
    return Stream.of(new double[0], middle)
        .map(origin -> LikeTerms.collect(rate, origin))
        .min(Comparator.comparingDouble(this::loss))
        .filter(collected -> loss(collected) < loss / 10)
        .orElse(rate);
  }

  /**
   * Refuses a problem whose filter would drift out of a proved set by rounding alone.
   *
   * @throws org.polycbf.BadInputException with the line of the state or rate at fault
   */
  public static void require(Definition problem, Alpha alpha) {
    Model model = problem.model();
    PrecisionCheck precision =
        new PrecisionCheck(model.states(), model.inputs(), model.disturbances());
    double gain = alpha.function().applyAsDouble(1);
    for (int i = 0; i < model.stateCount(); i++) {
      Range state = model.states().get(i);
      double spacing = Math.ulp(state.enclosure().magnitude());
      if (spacing > COARSEST * state.half()) {
        throw problem
            .document()
            .get("states")
            .table("names")
            .get(state.name())
            .place()
            .error(
                "no filter can keep %s in a set: its range is so narrow for its distance from zero that doubles there are %s apart. Measure it from the middle of its range"
                    .formatted(state.name(), Decimals.text(spacing, 2)));
      }
      double loss = precision.loss(model.rates().get(i));
      if (loss > FilterData.FORGIVEN * gain * state.half()) {
        throw DynamicsReader.place(problem.document(), problem.stateNames(), i)
            .error(
                "no filter can keep %s in a set: large terms cancel in its rate, so in doubles it is wrong by up to %s. Rewrite it without them"
                    .formatted(state.name(), Decimals.text(loss, 2)));
      }
    }
  }

  /** Returns the largest error beyond the ordinary: with the inputs at rest, or anywhere. */
  private double loss(Expr rate) {
    Tape tape = Tape.of(rate);
    return Math.max(loss(tape, false), loss(tape, true));
  }

  private double loss(Tape rate, boolean driven) {
    SplittableRandom random = new SplittableRandom(0);
    double[] errors = new double[SAMPLES];
    double[] sizes = new double[SAMPLES];
    for (int k = 0; k < SAMPLES; k++) {
      Interval[] point = point(random, driven);
      Interval value = rate.enclose(point).get(0);
      // The filter finds the rate with no input, and then adds the inputs' terms.
      Arrays.fill(point, states.size(), states.size() + inputs.size(), Interval.ZERO);
      Interval drift = rate.enclose(point).get(0);
      if (value.isFinite() && drift.isFinite()) {
        errors[k] = Math.max(value.width(), drift.width()) + Math.ulp(drift.magnitude());
        sizes[k] = value.abs().low();
      }
    }
    double typical = Arrays.stream(sizes).sorted().toArray()[SAMPLES / 2];
    double most = 0;
    for (int k = 0; k < SAMPLES; k++) {
      boolean ordinary = errors[k] <= ORDINARY * (sizes[k] + typical) + Double.MIN_NORMAL;
      most = Math.max(most, ordinary ? 0 : errors[k]);
    }
    return most;
  }

  private Interval[] point(SplittableRandom random, boolean driven) {
    Interval[] point = new Interval[states.size() + inputs.size() + disturbances.size()];
    int at = 0;
    for (Range state : states) {
      point[at++] = draw(state, random);
    }
    for (Range input : inputs) {
      point[at++] = driven ? draw(input, random) : Interval.of(input.clamp(0));
    }
    for (Range disturbance : disturbances) {
      point[at++] = draw(disturbance, random);
    }
    return point;
  }

  private static Interval draw(Range range, SplittableRandom random) {
    double share = random.nextDouble(-1, 1);
    boolean finite = Double.isFinite(range.half());
    return Interval.of(range.clamp(finite ? range.centre() + range.half() * share : share));
  }
}
