package org.polycbf.internal.simulate;

import java.util.Arrays;
import java.util.List;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.expr.Tape;

/** The nominal controller: what the system would be told to do with no filter. */
@FunctionalInterface
public interface Controller {
  /**
   * Writes the wanted input. Integrators probe times in any order, so it must have no memory.
   *
   * @param time seconds since the start of the run
   */
  void want(double time, double[] state, double[] input);

  /** Returns a controller for one thread, from an expression per input in the states, then time. */
  static Controller of(List<Expr> inputs) {
    Tape.Evaluator evaluator = new Tape(inputs).evaluator();
    return (time, state, input) -> {
      double[] variables = Arrays.copyOf(state, state.length + 1);
      variables[state.length] = time;
      evaluator.evaluate(variables, input);
    };
  }
}
