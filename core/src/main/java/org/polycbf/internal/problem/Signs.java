package org.polycbf.internal.problem;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.polycbf.internal.expr.Calculus;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.expr.Op;
import org.polycbf.internal.expr.Tape;
import org.polycbf.internal.io.Place;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.number.Rational;

/**
 * Takes {@code sign} out of the rates, since no proof may rest on the slope of a jump.
 *
 * <p>A rate {@code F + K sign(e)} is split into {@code F + (K - K0) sign(e)}, which is continuous,
 * and {@code K0 sign(e)}, where K0 is K with e put to zero. In the second, the sign becomes a new
 * disturbance from -1 to 1. With a period that acts at every state, since e may cross zero between
 * two calls. Without one it acts only where e is zero.
 *
 * @param rates with the new disturbances numbered after the user's
 * @param arguments the e of each new disturbance
 */
record Signs(List<Expr> rates, List<Expr> arguments) {
  private static final Expr HALF = Expr.ONE.over(Expr.number(2));

  /**
   * Rewrites rates that are affine in the inputs and in each disturbance.
   *
   * @param box the range of every variable
   * @param places where each rate is written
   */
  static Signs of(List<Expr> given, Interval[] box, boolean sampled, IntFunction<Place> places) {
    List<Expr> signs =
        new Tape(given)
            .nodes().stream().filter(node -> node.op() == Op.SIGN && !node.isConstant()).toList();
    List<Expr> rates = new ArrayList<>(given);
    // The outermost go first, so that each is still found by its form.
    for (int k = signs.size() - 1; k >= 0; k--) {
      Expr sign = signs.get(k);
      Interval value = Tape.of(sign).enclose(box).get(0);
      Expr stand =
          value.width() == 0
              ? Expr.number(Rational.of(value.low()))
              : Expr.variable(box.length + k);
      rates.replaceAll(rate -> Calculus.replace(rate, sign, stand));
    }
    List<Expr> arguments = new ArrayList<>();
    Map<Integer, Expr> values = new HashMap<>();
    for (int k = 0; k < signs.size(); k++) {
      int variable = box.length + k;
      for (int i = 0; i < rates.size(); i++) {
        if (!Calculus.isAffine(rates.get(i), variable, variable + 1)) {
          throw places
              .apply(i)
              .error(
                  "sign may only be added, or scaled by other terms; it cannot be inside a function, a power or a divisor");
        }
        rates.set(i, split(rates.get(i), variable, signs.get(k).left(), box));
      }
    }
    for (int k = 0; k < signs.size(); k++) {
      int variable = box.length + k;
      if (rates.stream().anyMatch(rate -> rate.uses(variable))) {
        Expr disturbance = Expr.variable(box.length + arguments.size());
        values.put(variable, sampled ? disturbance : atZeroOnly(signs.get(k), disturbance));
        arguments.add(signs.get(k).left());
      }
    }
    return signs.isEmpty()
        ? new Signs(given, arguments)
        : new Signs(
            Calculus.substitute(rates, v -> values.getOrDefault(v, Expr.variable(v))), arguments);
  }

  private static Expr split(Expr rate, int sign, Expr argument, Interval[] box) {
    Expr factor = Calculus.derivative(rate, sign);
    if (factor.uses(box.length, Integer.MAX_VALUE)) {
      // In a product of signs, splitting one would hide a jump in the other's factor.
      return rate;
    }
    Expr atZero = Calculus.replace(factor, argument, Expr.ZERO);
    Interval jump = Tape.of(atZero).enclose(box).get(0);
    if (Tape.same(factor, atZero) || !jump.isDefined() || Calculus.mayJump(argument)) {
      return rate;
    }
    Expr size = jump.isZero() ? Expr.ZERO : atZero;
    Expr smooth = argument.apply(Op.KINK).times(factor.minus(size));
    return Calculus.replace(rate, Expr.variable(sign), Expr.ZERO)
        .plus(smooth)
        .plus(size.times(Expr.variable(sign)));
  }

  /** Blends the two signs that differ only at zero, where one is -1 and the other 1. */
  private static Expr atZeroOnly(Expr sign, Expr disturbance) {
    Expr low = sign.minus(HALF).apply(Op.SIGN);
    Expr high = sign.plus(HALF).apply(Op.SIGN);
    return low.times(Expr.ONE.minus(disturbance).times(HALF))
        .plus(high.times(Expr.ONE.plus(disturbance).times(HALF)));
  }
}
