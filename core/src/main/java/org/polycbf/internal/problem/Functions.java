package org.polycbf.internal.problem;

import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.expr.Op;
import org.polycbf.internal.expr.Tape;

/** The functions that an expression may call. */
final class Functions {
  /** These cannot be names. The others are functions only before a parenthesis. */
  static final List<String> RESERVED =
      List.of("abs", "atan", "cos", "exp", "log", "max", "min", "sin", "sqrt", "tan", "tanh");

  static final List<String> NAMES =
      Stream.concat(
              RESERVED.stream(),
              Stream.of("acos", "asin", "atan2", "clip", "hypot", "interp", "sign"))
          .sorted()
          .toList();

  private Functions() {}

  /**
   * Applies any but {@code interp}.
   *
   * @throws ArithmeticException if the arguments do not suit it
   */
  static Expr apply(String name, List<Expr> arguments) {
    int count = arguments.size();
    Expr first = arguments.get(0);
    return switch (name) {
      case "min", "max" -> {
        require(count > 1, name + " takes two or more arguments");
        yield arguments.stream().reduce((a, b) -> Expr.of(op(name), a, b)).orElseThrow();
      }
      case "hypot" -> {
        require(count > 1, "hypot takes two or more arguments");
        yield arguments.stream().map(a -> a.power(2)).reduce(Expr.ZERO, Expr::plus).apply(Op.SQRT);
      }
      case "atan2" -> {
        require(count == 2, "atan2 takes two arguments, as in atan2(y, x)");
        yield Expr.of(Op.ATAN2, first, arguments.get(1));
      }
      case "clip" -> {
        require(count == 3, "clip takes three arguments, as in clip(x, low, high)");
        yield clip(first, arguments.get(1), arguments.get(2));
      }
      default -> {
        require(count == 1, name + " takes one argument");
        require(
            !name.equals("sign") || !first.isZero(),
            "the sign of zero may be anything from -1 to 1; make it a disturbance");
        yield first.apply(op(name));
      }
    };
  }

  private static Expr clip(Expr value, Expr low, Expr high) {
    Expr room = high.minus(low);
    require(
        !room.isConstant() || !(Tape.of(room).enclose().get(0).high() < 0),
        "the low end of clip is above its high end");
    return Expr.of(Op.MIN, Expr.of(Op.MAX, value, low), high);
  }

  private static Op op(String name) {
    return Op.valueOf(name.toUpperCase(Locale.ROOT));
  }

  static void require(boolean met, String cause) {
    if (!met) {
      throw new ArithmeticException(cause);
    }
  }
}
