package org.polycbf.internal.learn.reduction;

import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.polycbf.internal.check.Imitation;
import org.polycbf.internal.expr.Calculus;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.expr.Tape;
import org.polycbf.internal.model.Formula;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.model.Reduction;
import org.polycbf.internal.model.Sides;
import org.polycbf.internal.number.Decimals;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.number.Rational;

/** Makes the {@link Reduction} of a {@link Decomposition} for some {@link Ranges}. */
final class SimpleModel {
  private static final int DIGITS = 4;

  /** A slope that explains less than this share of a term's range is left out. */
  private static final double FAINT = 0.03;

  private final Decomposition parts;
  private final Model real;
  private final Ranges ranges;
  private final int n;
  private final int p;
  private final double reserve;

  /** Of the states, the simple inputs, and the real disturbances. */
  private final Interval[] box;

  /** For each driven state, what its rate is made of besides its simple input. */
  private final List<Expr> leanings = new ArrayList<>();

  private final List<Optional<Range>> states = new ArrayList<>();
  private final List<String> names = new ArrayList<>();
  private final List<Range> disturbances = new ArrayList<>();
  private final List<Expr> values = new ArrayList<>();

  private SimpleModel(Decomposition parts, Ranges ranges, double reserve) {
    this.parts = parts;
    this.ranges = ranges;
    this.reserve = reserve;
    real = parts.model;
    n = parts.n;
    p = parts.p;
    box = CancellingLaw.box(real, p);
    Arrays.fill(box, n, n + p, Interval.ZERO);
    for (int i = 0; i < n; i++) {
      names.add(real.states().get(i).name());
      states.add(narrowed(i));
      box[i] = states.get(i).orElse(real.states().get(i)).enclosure();
    }
  }

  /**
   * Returns nothing if the box is too wide for the inputs. The ranges are estimates, and the
   * formulas have no text.
   *
   * @param reserve the share by which each range errs on the safe side
   */
  static Optional<Reduction> of(Decomposition parts, Ranges ranges, double gain, double reserve) {
    try {
      return new SimpleModel(parts, ranges, reserve).reduction(gain);
    } catch (ArithmeticException unbounded) {
      return Optional.empty();
    }
  }

  /** An angle is narrowed to leave a gap, unless the set may go right round. */
  private Optional<Range> narrowed(int state) {
    Range whole = real.states().get(state);
    Interval side = ranges.box().get(state);
    if (real.sides().get(state) == Sides.WRAP
        && parts.law.rates().stream().anyMatch(rate -> rate.uses(state))) {
      side =
          side.intersect(
              new Interval(
                  whole.centre() - 0.9 * whole.half(), whole.centre() + 0.9 * whole.half()));
    }
    return side.low() == whole.low().value() && side.high() == whole.high().value()
        ? Optional.empty()
        : Optional.of(inward(whole.name(), side));
  }

  private Optional<Reduction> reduction(double gain) {
    double[] rest = parts.rest();
    List<Expr> drifts =
        Imitation.under(
            Arrays.stream(parts.trim.input()).mapToObj(u -> Expr.number(Rational.of(u))).toList(),
            real.nominalRates(),
            n,
            n + p);
    for (int k = 0; k < p; k++) {
      int state = parts.stateOf(n + k);
      leanings.add(
          ranges.kind() == Ranges.Kind.LEANING ? linearPart(drifts.get(state), state) : Expr.ZERO);
      rest[n + k] = -Tape.of(leanings.get(k)).evaluator().evaluate(rest);
    }
    List<Expr> law = parts.law.inputs().stream().map(this::inSimpleInputs).toList();
    Optional<Interval[]> shares =
        new InputShares(parts, law, rest).divide(box, ranges, gain, reserve);
    if (shares.isEmpty()) {
      return Optional.empty();
    }
    List<Range> inputs = new ArrayList<>();
    for (int k = 0; k < p; k++) {
      inputs.add(inward(declare("drive_", parts.stateOf(n + k), names), shares.get()[k]));
      box[n + k] = inputs.get(k).enclosure();
    }
    List<Expr> rates = new ArrayList<>();
    List<Range> errors = new ArrayList<>();
    for (int i = 0; i < n; i++) {
      Expr other = inSimpleInputs(parts.parts.get(i).rest());
      Expr linear = linearPart(other, i);
      rates.add(inSimpleInputs(parts.parts.get(i).own()).plus(product(i)).plus(linear));
      errors.add(outward(names.get(i), new Extremes(other.minus(linear), box).range(), reserve));
    }
    return Optional.of(
        new Reduction(
            states,
            inputs,
            disturbances,
            untitled(values),
            untitled(rates),
            errors,
            untitled(law)));
  }

  /** Keeps a product as one: a disturbance times the sum of a linear term and another. */
  private Expr product(int state) {
    RateParts rate = parts.parts.get(state);
    if (rate.factor().isZero()) {
      return Expr.ZERO;
    }
    Expr linear = linearPart(rate.scaled(), state);
    return disturbance(declare("gain_", state, names), inSimpleInputs(rate.factor()))
        .times(
            linear.plus(
                disturbance(declare("offset_", state, names), rate.scaled().minus(linear))));
  }

  private Expr disturbance(String name, Expr value) {
    disturbances.add(outward(name, new Extremes(value, box).range(), reserve));
    values.add(value);
    return Expr.variable(n + p + values.size() - 1);
  }

  /** Adds a new name, made from that of a state, to a list that begins with the states. */
  static String declare(String prefix, int state, List<String> names) {
    String name = prefix + names.get(state);
    while (names.contains(name)) {
      name += "_";
    }
    names.add(name);
    return name;
  }

  private Expr inSimpleInputs(Expr expression) {
    return Calculus.substitute(
            List.of(expression),
            v ->
                v >= n && v < n + p ? Expr.variable(v).plus(leanings.get(v - n)) : Expr.variable(v))
        .get(0);
  }

  /**
   * Fits a term with the variables of a state's group. Each slope is that of a chord between
   * Chebyshev points, and is the middle of those that the other variables give it.
   */
  private Expr linearPart(Expr term, int state) {
    Extremes function = new Extremes(term, box);
    Expr sum = Expr.ZERO;
    double width = term.isConstant() ? 0 : function.range().width();
    for (int v = 0; v < n + p; v++) {
      if (!term.uses(v) || !parts.isWith(state, v) || box[v].width() == 0) {
        continue;
      }
      double half = Math.sqrt(3) / 4 * box[v].width();
      Expr chord = at(term, v, box[v].middle() + half).minus(at(term, v, box[v].middle() - half));
      double slope = new Extremes(chord, box).range().middle() / (2 * half);
      if (Math.abs(slope) * box[v].width() > FAINT * width) {
        sum = sum.plus(CancellingLaw.decimal(slope, DIGITS).times(Expr.variable(v)));
      }
    }
    return sum;
  }

  private static Expr at(Expr term, int variable, double value) {
    return Calculus.substitute(
            List.of(term), v -> v == variable ? Expr.number(Rational.of(value)) : Expr.variable(v))
        .get(0);
  }

  private static List<Formula> untitled(List<Expr> expressions) {
    return expressions.stream().map(expression -> new Formula(expression, "")).toList();
  }

  /** Widens a range by a share of its half-width, and rounds it outward. */
  static Range outward(String name, Interval range, double share) {
    double pad = share * (range.width() / 2 + 1e-6 * range.magnitude());
    return rounded(
        name, range.low() - pad, range.high() + pad, RoundingMode.FLOOR, RoundingMode.CEILING);
  }

  private static Range inward(String name, Interval range) {
    return rounded(name, range.low(), range.high(), RoundingMode.CEILING, RoundingMode.FLOOR);
  }

  /** Keeps so many digits of the width. */
  private static Range rounded(
      String name, double low, double high, RoundingMode forLow, RoundingMode forHigh) {
    if (!Double.isFinite(high - low)) {
      throw new ArithmeticException("no bound");
    }
    int scale = high > low ? DIGITS - 1 - (int) Math.floor(Math.log10(high - low)) : 12;
    return Range.of(
        name, Decimals.of(low).setScale(scale, forLow), Decimals.of(high).setScale(scale, forHigh));
  }
}
