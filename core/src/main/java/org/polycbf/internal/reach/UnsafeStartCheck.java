package org.polycbf.internal.reach;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.polycbf.internal.expr.Tape;
import org.polycbf.internal.model.Block;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.model.Sides;
import org.polycbf.internal.model.Wall;
import org.polycbf.internal.number.Interval;

/**
 * Shows that no input can keep a start allowed. It follows a box that holds every run from a start
 * that has not yet left the state box, whatever the inputs and disturbances. The start is unsafe if
 * at some time no state of that box is allowed. Once a run may have crossed an open side, nothing
 * is shown. Limits on the inputs together are left out, which only adds runs.
 *
 * <p>Boxes are coarse, so many unsafe starts are not shown to be. Work is bounded for each start,
 * and for all the starts that one instance is asked about. It is for one thread.
 */
public final class UnsafeStartCheck {
  /** What is known about a start. */
  public enum StartStatus {
    NOT_ALLOWED,
    MUST_LEAVE,
    UNKNOWN
  }

  /** How far a step moves, in half-widths of the state box. */
  private static final double STRIDE = 1.0 / 512;

  private static final int STEPS_PER_START = 5_000;
  private static final int STEPS_IN_ALL = 100_000;

  /** Trial boxes beyond one per state, which a chain of integrators needs to start moving. */
  private static final int WIDENINGS = 4;

  private static final Interval EVERYWHERE =
      new Interval(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);

  private final Model model;
  private final Tape rates;
  private final Tape walls;

  /** Has no ends for an angle that wraps, which is followed past its seam. */
  private final Interval[] stateBox;

  private final Interval[] limits;
  private int stepsLeft = STEPS_IN_ALL;

  public UnsafeStartCheck(Model model) {
    this.model = model;
    rates = new Tape(model.rates());
    walls = new Tape(model.walls().stream().map(Wall::slack).toList());
    stateBox = new Interval[model.stateCount()];
    Arrays.setAll(
        stateBox,
        i -> model.sides().get(i) == Sides.WRAP ? EVERYWHERE : model.states().get(i).outward());
    limits =
        Stream.concat(model.inputs().stream(), model.disturbances().stream())
            .map(Range::outward)
            .toArray(Interval[]::new);
  }

  /** Returns what can be shown about a finite start, and about the decimals that it stands for. */
  public StartStatus of(double[] start) {
    Interval[] reach = new Interval[start.length];
    Arrays.setAll(reach, i -> new Interval(Math.nextDown(start[i]), Math.nextUp(start[i])));
    if (isForbidden(reach)) {
      return StartStatus.NOT_ALLOWED;
    }
    return model.discrete() ? bySteps(reach) : byFlow(reach);
  }

  private StartStatus bySteps(Interval[] reach) {
    for (int step = 0; step < STEPS_PER_START && stepsLeft > 0; step++, stepsLeft--) {
      reach = clip(reach);
      reach = advance(reach, ratesOver(reach), Interval.ONE);
      if (!Stream.of(reach).allMatch(Interval::isDefined) || mayCrossOpenSide(reach)) {
        break;
      }
      if (isForbidden(reach)) {
        return StartStatus.MUST_LEAVE;
      }
    }
    return StartStatus.UNKNOWN;
  }

  private StartStatus byFlow(Interval[] reach) {
    double longest = Double.POSITIVE_INFINITY;
    for (int step = 0; step < STEPS_PER_START && stepsLeft > 0; step++, stepsLeft--) {
      reach = clip(reach);
      double time = Math.min(longest, STRIDE / speed(reach));
      if (!(time > 0 && Double.isFinite(time))) {
        break;
      }
      Optional<List<Interval>> during = ratesDuring(reach, time);
      longest = during.isPresent() ? 2 * time : time / 4;
      if (during.isPresent()) {
        if (mayCrossOpenSide(advance(reach, during.get(), new Interval(0, time)))) {
          break;
        }
        reach = advance(reach, during.get(), Interval.of(time));
        if (isForbidden(reach)) {
          return StartStatus.MUST_LEAVE;
        }
      }
    }
    return StartStatus.UNKNOWN;
  }

  /**
   * Encloses the rates throughout a step. If the rates over a trial box keep runs strictly inside
   * it, then no run can be the first to touch its edge, so those are all the rates there are.
   */
  private Optional<List<Interval>> ratesDuring(Interval[] from, double time) {
    Interval[] swept = from;
    for (int k = 0; k < from.length + WIDENINGS; k++) {
      Interval[] trial =
          Stream.of(clip(swept)).map(UnsafeStartCheck::widen).toArray(Interval[]::new);
      List<Interval> during = ratesOver(clip(trial));
      // An undefined rate makes its side undefined, which is inside nothing.
      Interval[] next = clip(advance(from, during, new Interval(0, time)));
      if (isInside(next, trial)) {
        return Optional.of(during);
      }
      // A longer sweep leaves room for the rates to grow with the box.
      swept = advance(from, during, new Interval(0, 2 * time));
    }
    return Optional.empty();
  }

  private List<Interval> ratesOver(Interval[] box) {
    return rates.enclose(Stream.concat(Stream.of(box), Stream.of(limits)).toArray(Interval[]::new));
  }

  /** Returns how fast the sides move, bar those that the state box holds back. It only guides. */
  private double speed(Interval[] box) {
    List<Interval> now = ratesOver(box);
    double speed = 0;
    for (int i = 0; i < box.length; i++) {
      double half = model.states().get(i).half();
      double low = now.get(i).low();
      double high = now.get(i).high();
      if (Double.isFinite(low) && (low > 0 || box[i].low() > stateBox[i].low())) {
        speed = Math.max(speed, Math.abs(low) / half);
      }
      if (Double.isFinite(high) && (high < 0 || box[i].high() < stateBox[i].high())) {
        speed = Math.max(speed, Math.abs(high) / half);
      }
    }
    return speed;
  }

  private boolean mayCrossOpenSide(Interval[] box) {
    return IntStream.range(0, box.length)
        .anyMatch(
            i -> {
              Range range = model.states().get(i);
              Sides sides = model.sides().get(i);
              return (sides.isOpen(false) && box[i].low() < range.low().enclosure().high())
                  || (sides.isOpen(true) && box[i].high() > range.high().enclosure().low());
            });
  }

  /** Tells whether it is shown that no state of a box is allowed. */
  private boolean isForbidden(Interval[] box) {
    for (int i = 0; i < box.length; i++) {
      if (box[i].low() > stateBox[i].high() || box[i].high() < stateBox[i].low()) {
        return true;
      }
    }
    Interval[] rest = clip(box);
    return walls.enclose(rest).stream().anyMatch(slack -> slack.high() < 0)
        || model.blocks().stream().anyMatch(block -> isInside(rest, within(block)));
  }

  private Interval[] clip(Interval[] box) {
    Interval[] clipped = new Interval[box.length];
    Arrays.setAll(clipped, i -> box[i].intersect(stateBox[i]));
    return clipped;
  }

  private static Interval[] advance(Interval[] box, List<Interval> rates, Interval time) {
    Interval[] moved = new Interval[box.length];
    Arrays.setAll(moved, i -> box[i].plus(rates.get(i).times(time)));
    return moved;
  }

  private static boolean isInside(Interval[] inner, Interval[] outer) {
    return IntStream.range(0, inner.length)
        .allMatch(i -> outer[i].low() < inner[i].low() && inner[i].high() < outer[i].high());
  }

  private static Interval widen(Interval side) {
    return new Interval(Math.nextDown(side.low()), Math.nextUp(side.high()));
  }

  /** Rounds a block inward. */
  private static Interval[] within(Block block) {
    return block.sides().stream()
        .map(
            side ->
                new Interval(
                    side.low().isFinite() ? side.low().enclosure().high() : side.low().value(),
                    side.high().isFinite() ? side.high().enclosure().low() : side.high().value()))
        .toArray(Interval[]::new);
  }
}
