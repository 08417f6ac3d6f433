package org.polycbf.internal.model;

import java.util.function.DoubleUnaryOperator;
import org.polycbf.internal.expr.Constant;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.expr.Tape;
import org.polycbf.internal.number.Decimals;
import org.polycbf.internal.number.Rational;

/** How fast a row of the barrier may fall, as a function of its value. It is zero at zero. */
public sealed interface Alpha {
  /** Returns the function for values that are not negative, in variable 0. */
  Expr expression();

  /** Returns the odd extension over doubles. It does not allocate, and is for one thread. */
  DoubleUnaryOperator function();

  /** Returns the gain that the short decimal for a positive double stands for. */
  static Gain gain(double value) {
    return new Gain(Constant.of(Rational.of(Decimals.of(value))));
  }

  /** A positive gain, in 1/s. */
  record Gain(Constant gain) implements Alpha {
    @Override
    public Expr expression() {
      return gain.expression().times(Expr.variable(0));
    }

    @Override
    public DoubleUnaryOperator function() {
      double value = gain.value();
      return h -> value * h;
    }
  }

  /** An increasing function that is not a gain, and its text as the user wrote it. */
  record Curve(Expr expression, String text) implements Alpha {
    @Override
    public DoubleUnaryOperator function() {
      Tape.Evaluator evaluator = Tape.of(expression).evaluator();
      double[] size = new double[1];
      return h -> {
        size[0] = Math.abs(h);
        return Math.signum(h) * evaluator.evaluate(size);
      };
    }
  }
}
