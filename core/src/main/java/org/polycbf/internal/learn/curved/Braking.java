package org.polycbf.internal.learn.curved;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.polycbf.internal.expr.Calculus;
import org.polycbf.internal.expr.Constant;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.expr.Op;
import org.polycbf.internal.learn.scale.TimeScale;
import org.polycbf.internal.number.Interval;

/**
 * Manoeuvres that bring the <em>speeds</em> to rest: the states that an input drives, and that are
 * factors in the rate of a wall. A wall h gains the row {@code h + T h'}, which for a flat wall is
 * its value where the motion ends. With one speed v, the time T may grow with v, so that the brake
 * is used in full.
 */
final class Braking {
  /** The shares of the slowest stop's time that are tried as T at rest. */
  private static final double[] SHARES = {0.05, 0.15, 0.35};

  private static final double SPARE = 1.003;

  /**
   * With a period, a law whose motion has no end to its series brakes a little harder than it must.
   */
  private static final double EAGER = 0.96;

  /** A speed, and the inputs that drive it and no other speed. */
  private record Speed(int state, int[] inputs) {}

  private final Motion motion;
  private final List<Speed> speeds = new ArrayList<>();
  private final double shortest;
  private final double longest;

  private Braking(Motion motion, List<Expr> walls, double gain) {
    this.motion = motion;
    // The wall itself is kept only if the gain is at least 1/T.
    shortest = 1.05 / gain + motion.model.period().map(Constant::value).orElse(0.0);
    longest = 1e3 / TimeScale.speed(motion.model);
    BitSet factors = new BitSet();
    walls.stream()
        .map(motion::rate)
        .filter(rate -> !motion.hasInput(rate))
        .flatMapToInt(rate -> Arrays.stream(motion.forms.of(rate).atoms()))
        .mapToObj(motion.forms::atom)
        .filter(atom -> atom.op() == Op.VARIABLE)
        .forEach(atom -> factors.set(atom.index()));
    factors.stream()
        .forEach(
            i -> {
              int[] inputs =
                  IntStream.range(0, motion.m)
                      .filter(j -> motion.model.rates().get(i).uses(motion.n + j))
                      .toArray();
              if (inputs.length > 0
                  && speeds.stream()
                      .flatMapToInt(speed -> Arrays.stream(speed.inputs))
                      .noneMatch(j -> Arrays.binarySearch(inputs, j) >= 0)) {
                speeds.add(new Speed(i, inputs));
              }
            });
  }

  /** Returns those that seem to be within the limits. The gain is alpha's. */
  static List<Manoeuvre> of(Motion motion, List<Expr> walls, double gain) {
    return new Braking(motion, walls, gain).all();
  }

  private List<Manoeuvre> all() {
    List<Manoeuvre> found = new ArrayList<>();
    OptionalDouble share =
        speeds.isEmpty()
            ? OptionalDouble.empty()
            : Motion.least(t -> motion.allows(law(Motion.decimal(t * longest))));
    if (share.isEmpty()) {
      return found;
    }
    double slowest = Math.max(shortest, SPARE * share.getAsDouble() * longest);
    List<Expr> times = new ArrayList<>(List.of(Motion.decimal(slowest)));
    for (int k = 0; k < SHARES.length && speeds.size() == 1; k++) {
      double atRest = Math.max(shortest, SHARES[k] * slowest);
      Motion.least(c -> motion.allows(law(time(atRest, c * longest)))).stream()
          .filter(any -> atRest < 0.9 * slowest)
          .forEach(c -> times.add(time(atRest, SPARE * c * longest)));
    }
    for (Expr time : times) {
      found.add(
          new Manoeuvre(
              law(time), wall -> rows(wall, rate -> List.of(atEnd(wall, rate, time))), true));
      if (speeds.size() == 1) {
        found.add(
            new Manoeuvre(
                law(time), wall -> rows(wall, rate -> inAnyDirection(wall, rate, time)), false));
      }
    }
    return found;
  }

  /**
   * Returns a T that grows by so much from rest to the top speed, and is smooth where the speed
   * changes sign.
   */
  private Expr time(double atRest, double growth) {
    Interval range = motion.box[speeds.get(0).state];
    int power = range.low() < 0 && range.high() > 0 ? 2 : 1;
    double top = Math.pow(Math.copySign(range.magnitude(), range.middle()), power);
    return Motion.decimal(atRest)
        .plus(Motion.decimal(growth / top).times(Expr.variable(speeds.get(0).state).power(power)));
  }

  /** Each speed v falls at {@code v / (T v)'}, which keeps the end of the motion still. */
  private List<Expr> law(Expr time) {
    List<Expr> law = new ArrayList<>(motion.rest());
    for (Speed speed : speeds) {
      Expr v = Expr.variable(speed.state);
      Expr rate = motion.rate(v);
      Expr lag =
          motion.forms.expression(motion.forms.of(Calculus.derivative(time.times(v), speed.state)));
      Expr drift =
          motion.forms.expression(
              motion.forms.of(motion.under(rate, Collections.nCopies(motion.m, Expr.ZERO))));
      if (motion.model.period().isPresent()
          && !(drift.isZero() && Calculus.isAffine(lag, 0, motion.n))) {
        lag = Motion.decimal(EAGER).times(lag);
      }
      List<Expr> slopes =
          Arrays.stream(speed.inputs).mapToObj(j -> motion.weakestSlope(speed.state, j)).toList();
      Expr wanted = v.over(lag).plus(drift).negate();
      Expr squares = slopes.stream().map(slope -> slope.power(2)).reduce(Expr.ZERO, Expr::plus);
      for (int k = 0; k < slopes.size(); k++) {
        law.set(
            speed.inputs[k],
            slopes.size() == 1
                ? wanted.over(slopes.get(0))
                : wanted.times(slopes.get(k).over(squares)));
      }
    }
    return law;
  }

  private List<Expr> rows(Expr wall, Function<Expr, List<Expr>> ahead) {
    Expr rate = motion.rate(wall);
    return motion.hasInput(rate) || motion.forms.of(rate).isZero()
        ? List.of(wall)
        : Stream.concat(Stream.of(wall), ahead.apply(rate).stream()).toList();
  }

  /**
   * A wall that bends toward the motion, as a round fence does, is met sooner than its rate says.
   */
  private Expr atEnd(Expr wall, Expr rate, Expr time) {
    Expr straight = wall.plus(time.times(rate));
    if (Calculus.isAffine(wall, 0, motion.n)) {
      return straight;
    }
    Expr moved =
        Calculus.substitute(
                List.of(wall),
                i ->
                    Expr.variable(i).plus(time.times(motion.rate(Expr.variable(i), motion.rest()))))
            .get(0);
    return motion.largest(Expr.of(Op.MAX, straight.minus(moved), Expr.ZERO))
            > 1e-9 * motion.largest(wall)
        ? moved
        : straight;
  }

  /**
   * Where braking does not go straight, as with the steering angle for a state, room is kept for
   * the whole way in any direction.
   */
  private List<Expr> inAnyDirection(Expr wall, Expr rate, Expr time) {
    int state = speeds.get(0).state;
    Expr v = Expr.variable(state);
    double pace = motion.largest(motion.forms.expression(motion.forms.of(rate.over(v))));
    if (!Double.isFinite(pace)) {
      return List.of();
    }
    Expr way =
        Motion.decimal((motion.model.period().isPresent() ? 1.1 : 1.02) * pace)
            .times(time)
            .times(v);
    List<Expr> rows = new ArrayList<>();
    if (motion.box[state].high() > 0) {
      rows.add(wall.minus(way));
    }
    if (motion.box[state].low() < 0) {
      rows.add(wall.plus(way));
    }
    return rows;
  }
}
