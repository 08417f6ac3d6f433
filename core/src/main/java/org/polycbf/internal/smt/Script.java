package org.polycbf.internal.smt;

import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.polycbf.BadInputException;
import org.polycbf.internal.expr.Algebra;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.expr.Op;
import org.polycbf.internal.expr.Tape;
import org.polycbf.internal.number.Rational;

/**
 * Writes expressions as SMT-LIB terms. It names each operation, so that shared parts are written
 * once, and declares a constant for each root, sign and angle that the states alone decide.
 */
final class Script implements Algebra<String> {
  private final int n;

  /** The variables after the states, which a quantifier binds. */
  private final List<String> bound;

  private final IntPredicate goesRound;
  private final StringBuilder text = new StringBuilder();
  private final Map<String, String> names = new HashMap<>();
  private final Set<String> undefined = new LinkedHashSet<>();

  /** The predicate tells which states are angles that may take any value. */
  Script(int states, List<String> bound, IntPredicate goesRound) {
    n = states;
    this.bound = bound;
    this.goesRound = goesRound;
    IntStream.range(0, n).forEach(i -> declare("x" + i));
  }

  String term(Expr expression) {
    return Tape.of(expression).fold(this).get(0);
  }

  /** Returns the ways in which a term written so far may have no value. */
  List<String> undefined() {
    return List.copyOf(undefined);
  }

  /** Returns a formula that holds if the body does for all values of the bound variables. */
  String forAll(String body) {
    return bound.isEmpty() ? body : "(forall (" + parameters() + ") " + body + ")";
  }

  /** Returns the declarations and definitions so far. */
  String text() {
    return text.toString();
  }

  @Override
  public String leaf(Expr node) {
    return switch (node.op()) {
      case NUMBER -> number(node.value());
      case VARIABLE -> node.index() < n ? "x" + node.index() : bound.get(node.index() - n);
      default -> throw cannot(node);
    };
  }

  @Override
  public String apply(Expr node, String a, String b) {
    return switch (node.op()) {
      case SQRT -> {
        undefined.add("(< " + a + " 0.0)");
        yield constant("sqrt " + a, r -> "(or (< %s 0.0) %s)".formatted(a, isRoot(r, a)));
      }
      case SIGN ->
          constant("sign " + a, s -> "(<= %s %s %s)".formatted(sign(a, -1), s, sign(a, 1)));
      case KINK -> define(node, "(ite (= %s 0.0) 0.0 %s)".formatted(a, sign(a, 1)));
      case SIN, COS -> {
        if (node.left().op() != Op.VARIABLE || !goesRound.test(node.left().index())) {
          throw cannot(node);
        }
        String cos = constant("cos " + a, c -> "true");
        String sin =
            constant("sin " + a, s -> "(= (+ (* %s %1$s) (* %s %2$s)) 1.0)".formatted(s, cos));
        yield node.op() == Op.SIN ? sin : cos;
      }
      default -> define(node, operation(node, a, b));
    };
  }

  static String isRoot(String root, String square) {
    return "(and (>= %s 0.0) (= (* %1$s %1$s) %s))".formatted(root, square);
  }

  private static String sign(String of, int atZero) {
    return "(ite (%s %s 0.0) 1.0 (- 1.0))".formatted(atZero > 0 ? ">=" : ">", of);
  }

  private String operation(Expr node, String a, String b) {
    return switch (node.op()) {
      case NEGATE -> "(- " + a + ")";
      case ADD -> "(+ " + a + " " + b + ")";
      case SUBTRACT -> "(- " + a + " " + b + ")";
      case MULTIPLY -> "(* " + a + " " + b + ")";
      case DIVIDE -> {
        // The reader has shown that a function of an input has a value all over its range.
        if (!isDriven(node.right())) {
          undefined.add("(= " + b + " 0.0)");
        }
        yield "(/ " + a + " " + b + ")";
      }
      case POWER -> "(*" + (" " + a).repeat(node.right().value().numerator().intValueExact()) + ")";
      case ABS -> "(ite (< %s 0.0) (- %s) %s)".formatted(a, a, a);
      case MIN -> "(ite (< %s %s) %s %s)".formatted(a, b, a, b);
      case MAX -> "(ite (< %s %s) %s %s)".formatted(a, b, b, a);
      case REAL_POWER -> throw cannot("a power that is not a whole number");
      default -> throw cannot(node);
    };
  }

  private boolean isDriven(Expr node) {
    return node.uses(n, Integer.MAX_VALUE);
  }

  private String define(Expr node, String body) {
    boolean driven = isDriven(node);
    String name =
        name(
            body,
            fresh ->
                text.append(
                    "(define-fun %s (%s) Real %s)\n"
                        .formatted(fresh, driven ? parameters() : "", body)));
    return driven ? "(" + name + " " + String.join(" ", bound) + ")" : name;
  }

  /** Declares a constant of which a fact is known. Some value must meet the fact at every state. */
  private String constant(String meaning, UnaryOperator<String> fact) {
    return name(
        meaning,
        fresh -> {
          declare(fresh);
          text.append("(assert ")
              .append(fact.apply(fresh))
              .append(") ; ")
              .append(meaning)
              .append('\n');
        });
  }

  private String name(String meaning, Consumer<String> introduce) {
    String fresh = "t" + names.size();
    String known = names.putIfAbsent(meaning, fresh);
    if (known != null) {
      return known;
    }
    introduce.accept(fresh);
    return fresh;
  }

  private void declare(String name) {
    text.append("(declare-const ").append(name).append(" Real)\n");
  }

  private String parameters() {
    return bound.stream().map(name -> "(" + name + " Real)").collect(Collectors.joining(" "));
  }

  private static String number(Rational value) {
    String size = value.numerator().abs() + ".0";
    size = value.isInteger() ? size : "(/ " + size + " " + value.denominator() + ".0)";
    return value.signum() < 0 ? "(- " + size + ")" : size;
  }

  private static BadInputException cannot(Expr node) {
    return cannot(node.op().name().toLowerCase(Locale.ROOT));
  }

  static BadInputException cannot(String what) {
    return new BadInputException(
        "--smt covers polynomial and rational models, and cannot express " + what);
  }
}
