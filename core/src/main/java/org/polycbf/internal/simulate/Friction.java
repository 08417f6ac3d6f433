package org.polycbf.internal.simulate;

import java.util.ArrayList;
import java.util.List;
import org.polycbf.internal.expr.Calculus;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.expr.Op;
import org.polycbf.internal.expr.Tape;
import org.polycbf.internal.model.Model;

/**
 * A model's rates, in which {@code sign} acts as static friction does. Where some value from -1 to
 * 1 holds its argument at zero, it takes that value, so the state sticks and does not chatter. It
 * is for one thread.
 */
final class Friction {
  /** Signs that act on each other settle by turns. */
  private static final int MOST_SWEEPS = 50;

  private static final double SETTLED = 1e-12;

  private final int first;
  private final double moment;
  private final Tape.Evaluator rates;
  private final Tape.Evaluator arguments;
  private final List<Tape.Evaluator> motions = new ArrayList<>();
  private final double[] variables;
  private final double[] values;

  /**
   * Makes one.
   *
   * @param moment the seconds in which the last of a motion dies away once friction can hold it; 0
   *     for a plain sign
   */
  Friction(Model model, double moment) {
    this.moment = moment;
    int n = model.stateCount();
    first = n + model.inputCount() + model.disturbances().size();
    List<Expr> signs =
        new Tape(model.rates())
            .nodes().stream()
                .filter(node -> moment > 0 && node.op() == Op.SIGN && !node.isConstant())
                .filter(node -> !node.uses(n, first) && !Calculus.mayJump(node.left()))
                .toList();
    List<Expr> freed = new ArrayList<>(model.rates());
    for (int k = 0; k < signs.size(); k++) {
      Expr sign = signs.get(k);
      Expr value = Expr.variable(first + k);
      freed.replaceAll(rate -> Calculus.replace(rate, sign, value));
    }
    for (Expr sign : signs) {
      Expr motion = Expr.ZERO;
      for (int i = 0; i < n; i++) {
        motion = motion.plus(Calculus.derivative(sign.left(), i).times(freed.get(i)));
      }
      motions.add(Tape.of(motion).evaluator());
    }
    rates = new Tape(freed).evaluator();
    arguments = new Tape(signs.stream().map(Expr::left).toList()).evaluator();
    variables = new double[first + signs.size()];
    values = new double[signs.size()];
  }

  double[] rate(double[] state, double[] input, double[] disturbance) {
    System.arraycopy(state, 0, variables, 0, state.length);
    System.arraycopy(input, 0, variables, state.length, input.length);
    System.arraycopy(disturbance, 0, variables, state.length + input.length, disturbance.length);
    arguments.evaluate(variables, values);
    for (int k = 0; k < values.length; k++) {
      variables[first + k] = Math.signum(values[k]);
    }
    double change = 1;
    for (int sweep = 0; sweep < MOST_SWEEPS && change > SETTLED; sweep++) {
      change = 0;
      for (int k = 0; k < values.length; k++) {
        double before = variables[first + k];
        variables[first + k] = settle(k);
        change = Math.max(change, Math.abs(variables[first + k] - before));
      }
    }
    double[] rate = new double[state.length];
    rates.evaluate(variables, rate);
    return rate;
  }

  /** The argument's rate is affine in its sign. */
  private double settle(int k) {
    variables[first + k] = 0;
    double push = motions.get(k).evaluate(variables);
    variables[first + k] = 1;
    double grip = push - motions.get(k).evaluate(variables);
    return grip > 0 && Math.abs(push) <= grip
        ? Math.max(-1, Math.min(1, (push + values[k] / moment) / grip))
        : Math.signum(values[k]);
  }
}
