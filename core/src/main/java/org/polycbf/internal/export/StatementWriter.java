package org.polycbf.internal.export;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import org.polycbf.internal.expr.Algebra;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.expr.Op;
import org.polycbf.internal.expr.Tape;
import org.polycbf.internal.model.Alpha;

/**
 * Writes expressions as statements of one operation each. They are the operations of {@link
 * Op#apply(double, double)}, so an export rounds as the library does. No name of a user's appears.
 */
final class StatementWriter implements Algebra<String> {
  /** How a language spells arithmetic. */
  interface Syntax {
    /** Returns the name of the function for an operation that has no operator. */
    String function(Op op);

    String infinity();

    /** Returns a statement that declares a variable. */
    String define(String name, String value);

    /** Returns what ends a statement. */
    default String end() {
      return ";";
    }

    default String divide(String a, String b) {
      return a + " / " + b;
    }

    default String number(double value) {
      return Double.isInfinite(value)
          ? (value < 0 ? "-" : "") + infinity()
          : SourceText.number(value);
    }
  }

  private final Syntax syntax;
  private final IntFunction<String> variable;
  private final boolean inArray;
  private final List<String> statements = new ArrayList<>();

  private StatementWriter(Syntax syntax, IntFunction<String> variable, boolean inArray) {
    this.syntax = syntax;
    this.variable = variable;
    this.inArray = inArray;
  }

  /**
   * Returns statements that fill {@code terms} from {@code x}.
   *
   * @param inArray whether to keep the steps in an array {@code t}, so that they can be split up
   */
  static List<String> dynamics(List<Expr> terms, Syntax syntax, boolean inArray) {
    StatementWriter listing = new StatementWriter(syntax, i -> "x[" + i + "]", inArray);
    List<String> values = new Tape(terms).fold(listing);
    for (int k = 0; k < values.size(); k++) {
      listing.statements.add("terms[" + k + "] = " + values.get(k) + syntax.end());
    }
    return listing.statements;
  }

  /** Returns the body of a function of {@code h}: alpha, extended as an odd function. */
  static List<String> alpha(Alpha alpha, Syntax syntax) {
    if (alpha instanceof Alpha.Gain gain) {
      return List.of("return " + syntax.number(gain.gain().value()) + " * h" + syntax.end());
    }
    StatementWriter listing = new StatementWriter(syntax, i -> "size", false);
    listing.statements.add(syntax.define("size", listing.call(Op.ABS, "h")));
    String value = Tape.of(alpha.expression()).fold(listing).get(0);
    listing.statements.add("return " + listing.call(Op.SIGN, "h") + " * " + value + syntax.end());
    return listing.statements;
  }

  /** Returns the body of a function of {@code u}. */
  static List<String> function(Expr function, Syntax syntax) {
    StatementWriter listing = new StatementWriter(syntax, i -> "u", false);
    String value = Tape.of(function).fold(listing).get(0);
    listing.statements.add("return " + value + syntax.end());
    return listing.statements;
  }

  @Override
  public String leaf(Expr node) {
    return switch (node.op()) {
      case VARIABLE -> variable.apply(node.index());
      case NUMBER -> syntax.number(node.value().doubleValue());
      case PI -> syntax.number(Math.PI);
      default -> syntax.infinity();
    };
  }

  @Override
  public String apply(Expr node, String a, String b) {
    String value =
        switch (node.op()) {
          case NEGATE -> a.startsWith("-") ? a.substring(1) : "-" + a;
          case ADD -> a + " + " + b;
          case SUBTRACT -> a + " - " + b;
          case MULTIPLY -> a + " * " + b;
          case DIVIDE -> syntax.divide(a, b);
          case POWER -> power(a, b);
          case KINK -> call(Op.SIGN, a);
          default -> call(node.op(), node.op().arity() == 1 ? a : a + ", " + b);
        };
    String name = inArray ? "t[" + statements.size() + "]" : "t" + statements.size();
    statements.add(inArray ? name + " = " + value + syntax.end() : syntax.define(name, value));
    return name;
  }

  private String power(String base, String exponent) {
    return switch (exponent) {
      case "2.0" -> String.join(" * ", base, base);
      case "3.0" -> String.join(" * ", base, base, base);
      default -> call(Op.REAL_POWER, base + ", " + exponent);
    };
  }

  private String call(Op op, String arguments) {
    return syntax.function(op) + "(" + arguments + ")";
  }
}
