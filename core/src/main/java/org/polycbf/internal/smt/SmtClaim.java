package org.polycbf.internal.smt;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.polycbf.BadInputException;
import org.polycbf.internal.expr.Algebra;
import org.polycbf.internal.expr.Calculus;
import org.polycbf.internal.expr.Constant;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.expr.Tape;
import org.polycbf.internal.model.Alpha;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.model.Block;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.model.Terms;
import org.polycbf.internal.model.Wall;
import org.polycbf.internal.number.Rational;

/** Writes the negation of the claim: it is satisfiable if, and only if, some state breaks it. */
public final class SmtClaim {
  private final Model model;
  private final int n;
  private final StringBuilder text = new StringBuilder();

  /** Each says that some division is by zero. No divisor depends on an input. */
  private final List<String> undefined = new ArrayList<>();

  private int definitions;

  private SmtClaim(Model model) {
    this.model = model;
    n = model.stateCount();
  }

  /**
   * Returns the script.
   *
   * @throws BadInputException if the problem has something that real arithmetic cannot express
   */
  public static String negation(Model model, Alpha alpha, List<Barrier> pieces) {
    if (model.period().isPresent()) {
      throw cannot("a period, whose claim is about a differential equation's solutions");
    }
    if (!model.sensors().isEmpty()) {
      throw cannot(model.sensors().get(0).text());
    }
    return new SmtClaim(model).write(alpha, pieces);
  }

  private String write(Alpha alpha, List<Barrier> pieces) {
    text.append(
        "; The negation of a safety claim. unsat: it holds. sat: the model is a state where it fails.\n");
    text.append(
        "; x0, x1, ... are the states and u0, u1, ... the inputs, in the problem's order.\n");
    text.append("(set-logic NRA)\n");
    for (int i = 0; i < n; i++) {
      text.append("(declare-const x").append(i).append(" Real)\n");
    }
    List<String> forbidden =
        new ArrayList<>(List.of("(not " + within(model.states(), "<=", i -> "x" + i) + ")"));
    for (Block block : model.blocks()) {
      forbidden.add(within(block.sides(), "<", i -> "x" + i));
    }
    for (Wall wall : model.walls()) {
      forbidden.add("(< " + term(wall.slack()) + " 0.0)");
      if (wall.obstacle() && ZeroRegionCheck.isPossible(wall.slack())) {
        throw cannot(
            "a region to avoid whose two sides may be equal throughout it: " + wall.text());
      }
    }
    List<List<Expr>> corners = new Terms(model).cornerRates();
    // Every rate counts here, even one that no row weighs.
    corners.forEach(this::terms);
    forbidden.addAll(undefined);
    List<String> failures = new ArrayList<>();
    for (Barrier piece : pieces) {
      failures.add(failure(piece, alpha, corners, forbidden));
    }
    return text.append("(assert ")
        .append(join("or", "false", failures))
        .append(")\n(check-sat)\n")
        .toString();
  }

  private String failure(
      Barrier piece, Alpha alpha, List<List<Expr>> corners, List<String> forbidden) {
    List<Expr> heights = new ArrayList<>();
    List<Expr> rows = new ArrayList<>();
    for (int r = 0; r < piece.size(); r++) {
      Rational[] row = piece.exactRow(r);
      Expr height = weigh(row, Expr::variable).plus(Expr.number(row[n]));
      heights.add(height);
      Expr relief = Calculus.substitute(List.of(alpha.expression()), any -> height).get(0);
      corners.forEach(rates -> rows.add(weigh(row, rates::get).plus(relief)));
    }
    String inside =
        join("and", "true", terms(heights).stream().map(h -> "(>= " + h + " 0.0)").toList());
    String broken =
        join("or", "false", terms(rows).stream().map(row -> "(< " + row + " 0.0)").toList());
    List<String> faults = new ArrayList<>(forbidden);
    faults.add(
        model.inputCount() == 0
            ? broken
            : "(forall (%s) (=> %s %s))"
                .formatted(
                    inputs("(u%d Real)"), within(model.inputs(), "<=", j -> "u" + j), broken));
    return "\n  (and " + inside + "\n    " + join("or", "false", faults) + ")";
  }

  private Expr weigh(Rational[] row, IntFunction<Expr> values) {
    return IntStream.range(0, n)
        .mapToObj(i -> Expr.number(row[i]).times(values.apply(i)))
        .reduce(Expr.ZERO, Expr::plus);
  }

  private String within(List<Range> box, String relation, IntFunction<String> variable) {
    List<String> sides = new ArrayList<>();
    for (int i = 0; i < box.size(); i++) {
      Constant low = box.get(i).low();
      Constant high = box.get(i).high();
      if (low.isFinite()) {
        sides.add("(" + relation + " " + term(low.expression()) + " " + variable.apply(i) + ")");
      }
      if (high.isFinite()) {
        sides.add("(" + relation + " " + variable.apply(i) + " " + term(high.expression()) + ")");
      }
    }
    return join("and", "true", sides);
  }

  private String term(Expr expression) {
    return terms(List.of(expression)).get(0);
  }

  /** Names each operation, so that shared parts are written once. */
  private List<String> terms(List<Expr> expressions) {
    return new Tape(expressions)
        .fold(
            new Algebra<String>() {
              @Override
              public String leaf(Expr node) {
                return switch (node.op()) {
                  case NUMBER -> number(node.value());
                  case VARIABLE -> node.index() < n ? "x" + node.index() : "u" + (node.index() - n);
                  default -> throw cannot(node.op().name().toLowerCase(Locale.ROOT));
                };
              }

              @Override
              public String apply(Expr node, String a, String b) {
                String name = "t" + definitions++;
                boolean driven = node.uses(n, n + model.inputCount());
                text.append(
                    "(define-fun %s (%s) Real %s)\n"
                        .formatted(
                            name, driven ? inputs("(u%d Real)") : "", operation(node, a, b)));
                return driven ? "(" + name + " " + inputs("u%d") + ")" : name;
              }
            });
  }

  private String operation(Expr node, String a, String b) {
    return switch (node.op()) {
      case NEGATE -> "(- " + a + ")";
      case ADD -> "(+ " + a + " " + b + ")";
      case SUBTRACT -> "(- " + a + " " + b + ")";
      case MULTIPLY -> "(* " + a + " " + b + ")";
      case DIVIDE -> {
        undefined.add("(= " + b + " 0.0)");
        yield "(/ " + a + " " + b + ")";
      }
      case POWER -> "(*" + (" " + a).repeat(node.right().value().numerator().intValueExact()) + ")";
      case ABS -> "(ite (< %s 0.0) (- %s) %s)".formatted(a, a, a);
      case MIN -> "(ite (< %s %s) %s %s)".formatted(a, b, a, b);
      case MAX -> "(ite (< %s %s) %s %s)".formatted(a, b, b, a);
      case REAL_POWER -> throw cannot("a power that is not a whole number");
      default -> throw cannot(node.op().name().toLowerCase(Locale.ROOT));
    };
  }

  private String inputs(String pattern) {
    return IntStream.range(0, model.inputCount())
        .mapToObj(j -> String.format(Locale.ROOT, pattern, j))
        .collect(Collectors.joining(" "));
  }

  private static String number(Rational value) {
    String size = value.numerator().abs() + ".0";
    size = value.isInteger() ? size : "(/ " + size + " " + value.denominator() + ".0)";
    return value.signum() < 0 ? "(- " + size + ")" : size;
  }

  private static String join(String operator, String neutral, List<String> parts) {
    return parts.size() > 1
        ? "(" + operator + " " + String.join(" ", parts) + ")"
        : parts.isEmpty() ? neutral : parts.get(0);
  }

  private static BadInputException cannot(String what) {
    return new BadInputException(
        "--smt covers polynomial and rational models, and cannot express " + what);
  }
}
