package org.polycbf.internal.advice;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.polycbf.internal.expr.Tape;
import org.polycbf.internal.learn.scale.TimeScale;
import org.polycbf.internal.model.Alpha;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.model.Sides;
import org.polycbf.internal.number.Decimals;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.number.Vectors;
import org.polycbf.internal.problem.AllowedSet;
import org.polycbf.internal.problem.Definition;

/**
 * Finds a given gain that keeps a set small.
 *
 * <p>With a gain k, the barrier condition says that an Euler step of 1/k ends in the set. So no set
 * can hold a state from which such steps leave the state box whatever the inputs. The gain is to
 * blame if much of the boundary lies against states like that, although they are allowed and the
 * inputs could hold the boundary there.
 */
final class PoorAlpha {
  /** How many times the given gain must differ from the one that would be chosen. */
  private static final double FAR = 3;

  /** So many times, and half the evidence will do. */
  private static final double VERY_FAR = 30;

  /** How far past the boundary to look, as a multiple of its distance from the middle. */
  private static final double BEYOND = 1.3;

  private static final double MUCH = 0.25;
  private static final int EULER_STEPS = 4;

  private final Model model;
  private final Tape rates;
  private final Interval[] others;

  private PoorAlpha(Model model) {
    this.model = model;
    rates = new Tape(model.rates());
    others =
        Stream.concat(
                model.inputs().stream().map(PoorAlpha::finite),
                model.disturbances().stream().map(range -> Interval.of(range.centre())))
            .toArray(Interval[]::new);
  }

  static Optional<String> warning(Definition problem, PieceProbe piece) {
    Model model = problem.model();
    if (!(model.alpha().orElse(null) instanceof Alpha.Gain given)) {
      return Optional.empty();
    }
    double gain = given.gain().value();
    double chosen = TimeScale.chosenGain(model);
    double enough = VERY_FAR * gain <= chosen ? MUCH / 2 : MUCH;
    if (FAR * gain > chosen || new PoorAlpha(model).blamed(piece, gain, chosen) < enough) {
      return Optional.empty();
    }
    return Optional.of(
        "%s: an alpha of %s makes the filter brake so early that the set is small. Try 'alpha: %s', or leave alpha out to have one chosen"
            .formatted(
                Warnings.place(problem, "alpha"), Decimals.text(gain, 6), Decimals.text(chosen)));
  }

  /** Returns the share of the boundary that only the gain holds back. */
  private double blamed(PieceProbe piece, double gain, double chosen) {
    AllowedSet allowed = new AllowedSet(model);
    List<PieceProbe.Hit> hits = piece.boundary();
    int blamed = 0;
    for (PieceProbe.Hit hit : hits) {
      double[] beyond =
          Vectors.plus(piece.middle(), BEYOND, Vectors.plus(hit.state(), -1, piece.middle()));
      if (overshoots(beyond, gain)
          && !overshoots(beyond, chosen)
          && allowed.contains(beyond)
          && canHold(hit.normal(), beyond)) {
        blamed++;
      }
    }
    return (double) blamed / hits.size();
  }

  private boolean overshoots(double[] state, double gain) {
    Interval[] reach = point(state);
    for (int k = 0; k < EULER_STEPS; k++) {
      List<Interval> rate = ratesOver(reach);
      for (int i = 0; i < reach.length; i++) {
        Interval next = reach[i].plus(rate.get(i).times(1 / gain));
        Interval side = model.states().get(i).enclosure();
        Sides sides = model.sides().get(i);
        if ((sides.isWall(true) && next.low() > side.high())
            || (sides.isWall(false) && next.high() < side.low())) {
          return true;
        }
        reach[i] = sides == Sides.WALLS ? next.intersect(side) : next;
      }
    }
    return false;
  }

  private boolean canHold(double[] normal, double[] state) {
    List<Interval> rate = ratesOver(point(state));
    return IntStream.range(0, normal.length)
            .mapToDouble(i -> rate.get(i).times(normal[i]).high())
            .sum()
        >= 0;
  }

  private List<Interval> ratesOver(Interval[] box) {
    return rates.enclose(Stream.concat(Stream.of(box), Stream.of(others)).toArray(Interval[]::new));
  }

  private static Interval[] point(double[] state) {
    return Arrays.stream(state).mapToObj(Interval::of).toArray(Interval[]::new);
  }

  /** Zero times an infinite end would be undefined. */
  private static Interval finite(Range input) {
    return new Interval(input.clamp(-1e100), input.clamp(1e100));
  }
}
