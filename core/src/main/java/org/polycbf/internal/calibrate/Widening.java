package org.polycbf.internal.calibrate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.polycbf.internal.calibrate.track.Monitor;
import org.polycbf.internal.calibrate.track.Monitor.Finding;
import org.polycbf.internal.expr.Calculus;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.expr.Tape;
import org.polycbf.internal.model.Feedback;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Range;

/**
 * Finds the least wider disturbances that explain a log. Beside the model's own, each state's rate
 * gets one of no width. Each contradiction moves the end of a range that mends it most cheaply, and
 * only the stretches of the log that showed one are replayed in the search.
 */
final class Widening {
  /** Ends are found to this share of their distance from the middle. */
  private static final double PRECISION = 0.005;

  /** What a new disturbance costs, where one of the model's own with the same effect costs 1. */
  private static final double NEW = 4;

  /** What an end's cost is multiplied by once others were shown to do without it. */
  private static final double NEEDLESS = 1e4;

  private static final int SAMPLES = 200;
  private static final int MOST_TRIES = 40;

  /** Rows of which the last had a reading of this state that the others contradicted. */
  private record Stretch(long from, long to, int state) {}

  private final Model model;
  private final Recording rows;
  private final Monitor monitor;
  private final int own;
  private final double[] centre;
  private final double[] half;

  /** How far each end is moved out: the low end of each disturbance, and then its high end. */
  private final double[] moved;

  private final double[] price;
  private final List<Stretch> stretches = new ArrayList<>();

  Widening(Model model, Recording rows) {
    this.rows = rows;
    this.model = withErrors(model);
    own = model.disturbances().size();
    monitor = new Monitor(this.model);
    centre = this.model.disturbances().stream().mapToDouble(Range::centre).toArray();
    half = this.model.disturbances().stream().mapToDouble(Range::half).toArray();
    moved = new double[2 * half.length];
    price = new double[moved.length];
    for (int k = 0; k < half.length; k++) {
      Arrays.fill(price, 2 * k, 2 * k + 2, effect(k) * (k < own ? 1 : NEW));
    }
  }

  private static Model withErrors(Model model) {
    List<Range> disturbances = new ArrayList<>(model.disturbances());
    List<Expr> rates = new ArrayList<>();
    for (Expr rate : model.rates()) {
      int variable = model.stateCount() + model.inputCount() + disturbances.size();
      rates.add(rate.plus(Expr.variable(variable)));
      disturbances.add(new Range("", Feedback.ZERO, Feedback.ZERO));
    }
    return new Model(
        model.states(),
        model.inputs(),
        disturbances,
        rates,
        List.of(),
        List.of(),
        List.of(),
        Optional.empty(),
        model.period(),
        model.feedback(),
        List.of(),
        List.of(),
        model.sides(),
        model.discrete());
  }

  /** Returns the mean over the log of a disturbance's slopes, in half-widths of the states. */
  private double effect(int k) {
    int n = model.stateCount();
    int first = n + model.inputCount();
    Tape.Evaluator slopes = new Tape(Calculus.derivatives(model.rates(), first + k)).evaluator();
    double[] point = new double[first + centre.length];
    System.arraycopy(centre, 0, point, first, centre.length);
    double[] values = new double[n];
    DoubleSummaryStatistics sizes = new DoubleSummaryStatistics();
    for (int sample = 0; sample < SAMPLES; sample++) {
      rows.get(sample * rows.size() / SAMPLES).update(point);
      slopes.evaluate(point, values);
      double size =
          IntStream.range(0, n)
              .mapToDouble(i -> Math.abs(values[i]) / model.states().get(i).half())
              .sum();
      if (Double.isFinite(size)) {
        sizes.accept(size);
      }
    }
    return sizes.getAverage();
  }

  /** Searches, and returns the number of a row that no disturbance explains, if there is one. */
  OptionalLong search() {
    OptionalLong hopeless = sweep();
    return hopeless.isEmpty() && economise() ? sweep() : hopeless;
  }

  /** Goes through the whole log, and mends each contradiction. It returns as {@link #search}. */
  OptionalLong sweep() {
    long origin = 0;
    restart();
    for (long at = 0; at < rows.size(); ) {
      Finding finding = monitor.accept(rows.get(at));
      if (finding == Finding.CONTRADICTED) {
        Stretch stretch = shortest(origin, at, monitor.culprit());
        if (!mend(stretch)) {
          return OptionalLong.of(rows.get(stretch.to).number);
        }
        stretches.removeIf(old -> old.from >= stretch.from && old.to <= stretch.to);
        stretches.add(stretch);
        at = stretch.from;
      } else if (finding != Finding.LOST) {
        at++;
        continue;
      }
      origin = at;
      restart();
    }
    return OptionalLong.empty();
  }

  /**
   * Returns how far an end is from the middle of its range, times a margin, if it has moved.
   *
   * @param disturbance one of the model's own, or else their number plus a state's
   */
  OptionalDouble reach(int disturbance, boolean high, double margin) {
    double by = moved[2 * disturbance + (high ? 1 : 0)];
    return by > 0 ? OptionalDouble.of(margin * (half[disturbance] + by)) : OptionalDouble.empty();
  }

  private void restart() {
    for (int k = 0; k < half.length; k++) {
      monitor.allow(k, centre[k] - half[k] - moved[2 * k], centre[k] + half[k] + moved[2 * k + 1]);
    }
    monitor.reset();
  }

  /** Returns the first row that a replay contradicts, or else the next, or -1 if it gets lost. */
  private long replay(long from, long to) {
    restart();
    for (long at = from; at <= to; at++) {
      Finding finding = monitor.accept(rows.get(at));
      if (finding == Finding.CONTRADICTED) {
        return at;
      }
      if (finding == Finding.LOST) {
        return -1;
      }
    }
    return to + 1;
  }

  private Stretch shortest(long origin, long to, int state) {
    for (long length = 2; to - length > origin; length *= 2) {
      long at = replay(to - length, to);
      if (at >= 0 && at <= to) {
        return new Stretch(to - length, at, monitor.culprit());
      }
    }
    return new Stretch(origin, to, state);
  }

  /** Another state may still be wrong in the same row. That takes another end. */
  private boolean isMended(Stretch stretch) {
    long at = replay(stretch.from, stretch.to);
    return at > stretch.to
        || (at == stretch.to
            && monitor.culprit() != stretch.state
            && Math.abs(monitor.error(stretch.state)) <= monitor.bound(stretch.state));
  }

  private boolean mend(Stretch stretch) {
    replay(stretch.from, stretch.to);
    double error = monitor.error(stretch.state);
    double seconds = rows.get(stretch.to).time - rows.get(stretch.from).time;
    double length = model.discrete() ? (double) (stretch.to - stretch.from) : seconds;
    BooleanSupplier mended = () -> isMended(stretch);

    int best = 2 * (own + stretch.state) + (error > 0 ? 1 : 0);
    double step = (Math.abs(error) - monitor.bound(stretch.state)) / length;
    step =
        Math.max(step, PRECISION * moved[best] + 1e-12 * model.states().get(stretch.state).half());
    for (int tries = 0; !holdsAt(best, moved[best] + step, mended); tries++) {
      if (tries == MOST_TRIES || !Double.isFinite(step)) {
        return false;
      }
      step *= 2;
    }
    step = least(best, moved[best], moved[best] + step, mended) - moved[best];
    for (int end : rivals(stretch.state)) {
      // Of ends that do the same, the first keeps the job.
      double affordable = (best < 2 * own ? 0.8 : 1) * step * price[best] / price[end];
      if (best < 2 * own && step <= PRECISION * (half[best / 2] + moved[best])) {
        break;
      }
      if (holdsAt(end, moved[end] + affordable, mended)) {
        best = end;
        step = least(end, moved[end], moved[end] + affordable, mended) - moved[end];
      }
    }
    moved[best] += Math.max(step, PRECISION * (half[best / 2] + moved[best]));
    return true;
  }

  /** Returns the ends that act on a state or on one that its rate names, the likeliest first. */
  private List<Integer> rivals(int state) {
    int first = model.stateCount() + model.inputCount();
    List<Expr> near =
        IntStream.range(0, model.stateCount())
            .filter(i -> i == state || model.rates().get(state).uses(i))
            .mapToObj(model.rates()::get)
            .toList();
    return IntStream.range(0, moved.length)
        .filter(end -> end / 2 != own + state && price[end] > 0)
        .filter(end -> near.stream().anyMatch(rate -> rate.uses(first + end / 2)))
        .boxed()
        .sorted(Comparator.comparingDouble(end -> -price[end] * (half[end / 2] + moved[end])))
        .toList();
  }

  private boolean holdsAt(int end, double value, BooleanSupplier test) {
    double before = moved[end];
    moved[end] = value;
    boolean holds = test.getAsBoolean();
    moved[end] = before;
    return holds;
  }

  /** Bisects between a value at which a test fails and one at which it holds. */
  private double least(int end, double fails, double holds, BooleanSupplier test) {
    double low = fails;
    double high = holds;
    for (int k = 0; k < MOST_TRIES && high - low > PRECISION * (half[end / 2] + high); k++) {
      double middle = (low + high) / 2;
      if (holdsAt(end, middle, test)) {
        high = middle;
      } else {
        low = middle;
      }
    }
    return high;
  }

  /**
   * Puts back each end that the others can do without if they are a little wider, and then narrows
   * those. A shove is often seen in a position before it is in the speed. It tells if any moved.
   */
  private boolean economise() {
    double[] found = moved.clone();
    List<Integer> ends =
        IntStream.range(0, moved.length)
            .filter(end -> found[end] > 0 || end < 2 * own)
            .boxed()
            .sorted(
                Comparator.<Integer, Boolean>comparing(end -> end < 2 * own)
                    .thenComparingDouble(end -> price[end] * found[end])
                    .thenComparingDouble(end -> price[end] * half[end / 2]))
            .toList();
    ends.forEach(
        end -> moved[end] = Math.max(1.5 * found[end] + half[end / 2] / 4, 2 * half[end / 2]));
    boolean dropped = false;
    for (int end : ends) {
      if (holdsAt(end, 0, this::explainsStretches)) {
        moved[end] = 0;
        dropped |= found[end] > 0;
        price[end] *= found[end] > 0 ? NEEDLESS : 1;
      }
    }
    if (!dropped) {
      System.arraycopy(found, 0, moved, 0, found.length);
    }
    if (dropped || Arrays.stream(found).filter(by -> by > 0).count() > 1) {
      ends.forEach(end -> moved[end] = least(end, 0, moved[end], this::explainsStretches));
    }
    return !Arrays.equals(found, moved);
  }

  /** The latest are the hardest, so they go first. */
  private boolean explainsStretches() {
    for (int k = stretches.size() - 1; k >= 0; k--) {
      Stretch stretch = stretches.get(k);
      if (replay(stretch.from, stretch.to) <= stretch.to) {
        return false;
      }
    }
    return true;
  }
}
