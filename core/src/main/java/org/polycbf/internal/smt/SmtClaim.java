package org.polycbf.internal.smt;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.polycbf.internal.expr.Calculus;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.expr.Op;
import org.polycbf.internal.expr.Tape;
import org.polycbf.internal.model.Alpha;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.model.Block;
import org.polycbf.internal.model.Curves;
import org.polycbf.internal.model.Lifting;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.model.Sides;
import org.polycbf.internal.model.Wall;
import org.polycbf.internal.number.Rational;
import org.polycbf.internal.problem.AsWritten;

/**
 * Writes the negation of the claim: it is satisfiable if, and only if, some state breaks it. It
 * takes the problem as it is written, so it also checks the reader's rewriting of it.
 */
public final class SmtClaim {
  private final Model model;
  private final int n;
  private final List<Expr> limits;
  private final Uncertainty uncertainty;

  /** The roots of inputs, innermost first. Each is bound like one more input. */
  private final List<Expr> roots;

  private final Script script;

  private SmtClaim(AsWritten problem, List<Barrier> pieces) {
    model = problem.model();
    n = model.stateCount();
    limits = problem.limits().stream().map(Wall::slack).map(this::squared).toList();
    List<Expr> driven =
        new Tape(Stream.concat(model.rates().stream(), limits.stream()).toList())
            .nodes().stream().filter(node -> node.uses(n, Integer.MAX_VALUE)).toList();
    if (driven.stream().anyMatch(node -> node.op() == Op.SIGN)) {
      throw Script.cannot("the sign of an input");
    }
    uncertainty = new Uncertainty(model);
    roots = driven.stream().filter(this::isRoot).toList();
    List<String> bound = new ArrayList<>();
    IntStream.range(0, model.inputCount()).forEach(j -> bound.add("u" + j));
    IntStream.range(0, roots.size()).forEach(k -> bound.add("r" + k));
    script =
        new Script(
            n,
            bound,
            i ->
                i < n
                    && model.sides().get(i) == Sides.WRAP
                    && pieces.stream().allMatch(piece -> isFree(piece, i)));
  }

  /**
   * Returns the script.
   *
   * @throws org.polycbf.BadInputException if the problem has something that real arithmetic cannot
   *     express
   */
  public static String negation(AsWritten problem, Alpha alpha, List<Barrier> pieces) {
    Model model = problem.model();
    if (model.period().isPresent() && !model.discrete()) {
      throw Script.cannot("a period, whose claim is about a differential equation's solutions");
    }
    if (!model.sensors().isEmpty()) {
      throw Script.cannot(model.sensors().get(0).text());
    }
    return new SmtClaim(problem, pieces).write(alpha, pieces);
  }

  private String write(Alpha alpha, List<Barrier> pieces) {
    List<String> forbidden = new ArrayList<>();
    for (Block block : model.blocks()) {
      forbidden.add(within(block.sides(), "<", 0));
    }
    for (Wall wall : model.walls()) {
      forbidden.add("(< " + script.term(wall.slack()) + " 0.0)");
      if (wall.obstacle() && ZeroRegionCheck.isPossible(wall.slack())) {
        throw Script.cannot(
            "a region to avoid whose two sides may be equal throughout it: " + wall.text());
      }
    }
    // Every rate must have a value, even one that no row weighs.
    int first = n + model.inputCount();
    Calculus.substitute(model.rates(), v -> v < first ? Expr.variable(v) : Expr.ONE)
        .forEach(this::term);
    String admissible = admissible();
    forbidden.addAll(script.undefined());
    List<String> failures =
        IntStream.range(0, pieces.size())
            .mapToObj(
                k -> failure(pieces.get(k), pieces.subList(0, k), alpha, admissible, forbidden))
            .toList();
    return """
        ; The negation of a safety claim. unsat: it holds. sat: the model is a state where it fails.
        ; x0, x1, ... are the states and u0, u1, ... the inputs, in the problem's order.
        (set-logic NRA)
        """
        + script.text()
        + "(assert "
        + join("or", "false", failures)
        + ")\n(check-sat)\n";
  }

  /** Takes the root out of {@code hypot(u, w) <= r}, since one more bound variable costs much. */
  private Expr squared(Expr slack) {
    return slack.op() == Op.SUBTRACT && isRoot(slack.right())
        ? Expr.of(Op.MIN, slack.left(), slack.left().power(2).minus(slack.right().left()))
        : slack;
  }

  private boolean isRoot(Expr node) {
    return node.op() == Op.SQRT && node.uses(n, Integer.MAX_VALUE);
  }

  private String admissible() {
    List<String> facts = new ArrayList<>(List.of(within(model.inputs(), "<=", n)));
    roots.forEach(root -> facts.add(Script.isRoot(term(root), term(root.left()))));
    limits.forEach(slack -> facts.add("(>= " + term(slack) + " 0.0)"));
    return join("and", "true", facts);
  }

  private String failure(
      Barrier piece,
      List<Barrier> earlier,
      Alpha alpha,
      String admissible,
      List<String> forbidden) {
    if (piece.lifting().isPresent()) {
      return failure(piece.lifting().get(), alpha, admissible, forbidden);
    }
    List<String> inside = new ArrayList<>();
    List<String> broken = new ArrayList<>();
    List<String> faults = new ArrayList<>();
    List<Expr> curved = piece.curves().map(Curves::heights).orElse(List.of());
    boolean[] defended = piece.defended(model);
    for (int r = 0; r < piece.size(); r++) {
      Rational[] row = piece.exactRow(r);
      Expr height = weigh(row, Expr::variable).plus(Expr.number(row[n]));
      inside.add("(>= " + term(height) + " 0.0)");
      if (defended[r] && piece.curves().isEmpty()) {
        broken.addAll(falling(height, weigh(row, uncertainty.rates()::get), alpha));
      } else if (defended[r] && model.discrete()) {
        broken.add(beforeOpenSides("(< " + term(next(height)) + " 0.0)"));
      } else if (defended[r] && curved.stream().noneMatch(other -> isMultiple(other, row))) {
        // The filter does not keep a side of the hull, so the piece may touch it only in an heir.
        List<String> heirs = earlier.stream().map(heir -> takesOver(heir, curved)).toList();
        faults.add("(and (= %s 0.0) (not %s))".formatted(term(height), join("or", "false", heirs)));
      }
    }
    for (Expr height : curved) {
      inside.add("(>= " + term(height) + " 0.0)");
      CurvedRow row = new CurvedRow(height, n);
      faults.addAll(row.faults(script));
      broken.addAll(
          model.discrete()
              ? List.of(
                  beforeOpenSides(
                      "(< "
                          + term(next(height).minus(height).plus(relief(alpha, height)))
                          + " 0.0)"))
              : falling(height, row.rate(uncertainty.rates()), alpha));
    }
    for (int i = 0; i < n; i++) {
      for (int side = 0; side < 2 && !isFree(piece, i); side++) {
        String within = end(model.states().get(i), side == 1, "<=", "x" + i);
        if (piece.goesRound(model, i) || model.sides().get(i).isOpen(side == 1)) {
          inside.add(within);
        } else {
          faults.add("(not " + within + ")");
        }
      }
    }
    faults.addAll(forbidden);
    faults.add(script.forAll("(=> " + admissible + " " + join("or", "false", broken) + ")"));
    return "\n  (and " + join("and", "true", inside) + "\n    " + join("or", "false", faults) + ")";
  }

  /** Some z holds the state, and no input has a y that holds it one Euler step on. */
  private String failure(Lifting piece, Alpha alpha, String admissible, List<String> forbidden) {
    if (!(alpha instanceof Alpha.Gain gain)
        || !model.sides().stream().allMatch(Sides.WALLS::equals)) {
      throw Script.cannot("a lifted piece with wrap, open or an alpha that is not a gain");
    }
    List<String> inside = new ArrayList<>();
    List<String> broken = new ArrayList<>();
    for (List<BigDecimal> decimals : piece.rows()) {
      Rational[] row = decimals.stream().map(Rational::of).toArray(Rational[]::new);
      Expr height = weigh(row, Expr::variable).plus(Expr.number(row[row.length - 1]));
      inside.add("(>= " + lifted(height, row, "z") + " 0.0)");
      for (Expr rate : uncertainty.worst(weigh(row, uncertainty.rates()::get))) {
        Expr next = height.plus(rate.over(gain.gain().expression()));
        broken.add("(< " + lifted(next, row, "y") + " 0.0)");
      }
    }
    List<String> faults = new ArrayList<>(forbidden);
    faults.add("(not " + within(model.states(), "<=", 0) + ")");
    String stuck = bind("forall", "y", piece.extra(), join("or", "false", broken));
    faults.add(script.forAll("(=> " + admissible + " " + stuck + ")"));
    inside.add("\n    " + join("or", "false", faults));
    return "\n  " + bind("exists", "z", piece.extra(), join("and", "true", inside));
  }

  /** Adds to a value the terms of a row's extra variables, which go by a letter. */
  private String lifted(Expr value, Rational[] row, String letter) {
    List<String> terms = new ArrayList<>(List.of(term(value)));
    for (int v = n; v < row.length - 1; v++) {
      terms.add("(* " + term(Expr.number(row[v])) + " " + letter + (v - n) + ")");
    }
    return join("+", "0.0", terms);
  }

  private static String bind(String quantifier, String letter, int count, String body) {
    List<String> names =
        IntStream.range(0, count).mapToObj(k -> "(" + letter + k + " Real)").toList();
    return count == 0 ? body : "(%s (%s) %s)".formatted(quantifier, String.join(" ", names), body);
  }

  /** Says that each row of a polytope is positive, or is one that another piece keeps. */
  private String takesOver(Barrier heir, List<Expr> kept) {
    if (heir.lifting().isPresent()) {
      return "false";
    }
    boolean[] defended = heir.defended(model);
    List<Expr> rows = new ArrayList<>(heir.curves().map(Curves::heights).orElse(List.of()));
    IntStream.range(0, heir.size()).filter(r -> defended[r]).forEach(r -> rows.add(heir.height(r)));
    List<String> positive = new ArrayList<>();
    for (Expr row : rows) {
      Optional<Rational[]> plane = Calculus.coefficients(row, n);
      if (plane.isEmpty()) {
        return "false";
      } else if (kept.stream().noneMatch(other -> isMultiple(other, plane.get()))) {
        positive.add("(> " + term(row) + " 0.0)");
      }
    }
    return join("and", "true", positive);
  }

  /** Returns the ways in which a row with this rate falls faster than alpha allows. */
  private List<String> falling(Expr height, Expr rate, Alpha alpha) {
    return uncertainty.worst(rate).stream()
        .map(worst -> "(< " + term(worst.plus(relief(alpha, height))) + " 0.0)")
        .toList();
  }

  private static Expr relief(Alpha alpha, Expr height) {
    return Calculus.substitute(List.of(alpha.expression()), any -> height).get(0);
  }

  /** Returns a function of the state after one step of discrete time. */
  private Expr next(Expr function) {
    Expr next =
        Calculus.substitute(
                List.of(function), i -> Expr.variable(i).plus(uncertainty.rates().get(i)))
            .get(0);
    // The worst disturbance for a curved row need not be at an end of its range.
    if (next.uses(n + model.inputCount(), Integer.MAX_VALUE)) {
      throw Script.cannot("a curved piece in discrete time with a disturbance or sign");
    }
    if (Tape.of(function).nodes().stream()
        .anyMatch(
            node ->
                !node.isConstant() && List.of(Op.SQRT, Op.DIVIDE, Op.SIGN).contains(node.op()))) {
      throw Script.cannot("a curved row with a root, a divisor or sign in discrete time");
    }
    return next;
  }

  /** A step that ends beyond an open side ends the claim. */
  private String beforeOpenSides(String fault) {
    List<String> all = new ArrayList<>(List.of(fault));
    for (int side = 0; side < 2 * n; side++) {
      if (model.sides().get(side / 2).isOpen(side % 2 == 1)) {
        all.add(
            end(
                model.states().get(side / 2),
                side % 2 == 1,
                "<=",
                term(next(Expr.variable(side / 2)))));
      }
    }
    return join("and", "true", all);
  }

  /** Tells whether a row is a positive multiple of a side. */
  private boolean isMultiple(Expr height, Rational[] side) {
    return Calculus.coefficients(height, n)
        .filter(
            row ->
                IntStream.rangeClosed(0, n)
                    .allMatch(
                        i ->
                            row[i].signum() == side[i].signum()
                                && IntStream.range(0, i)
                                    .allMatch(
                                        k -> row[i].times(side[k]).equals(row[k].times(side[i])))))
        .isPresent();
  }

  /** Tells whether a state is an angle that neither the piece nor a box to avoid bounds. */
  private boolean isFree(Barrier piece, int state) {
    return piece.goesRound(model, state)
        && model.blocks().stream()
            .map(block -> block.sides().get(state))
            .noneMatch(side -> side.low().isFinite() || side.high().isFinite());
  }

  private Expr weigh(Rational[] row, IntFunction<Expr> values) {
    return IntStream.range(0, n)
        .mapToObj(i -> Expr.number(row[i]).times(values.apply(i)))
        .reduce(Expr.ZERO, Expr::plus);
  }

  private String within(List<Range> box, String relation, int first) {
    List<String> sides = new ArrayList<>();
    for (int i = 0; i < box.size(); i++) {
      for (boolean high : new boolean[] {false, true}) {
        if ((high ? box.get(i).high() : box.get(i).low()).isFinite()) {
          sides.add(end(box.get(i), high, relation, term(Expr.variable(first + i))));
        }
      }
    }
    return join("and", "true", sides);
  }

  private String end(Range range, boolean high, String relation, String variable) {
    return high
        ? "(" + relation + " " + variable + " " + term(range.high().expression()) + ")"
        : "(" + relation + " " + term(range.low().expression()) + " " + variable + ")";
  }

  /** Takes an expression of the states and inputs. */
  private String term(Expr expression) {
    Expr bound = expression;
    for (int k = roots.size() - 1; k >= 0; k--) {
      bound = Calculus.replace(bound, roots.get(k), Expr.variable(n + model.inputCount() + k));
    }
    return script.term(bound);
  }

  private static String join(String operator, String neutral, List<String> parts) {
    return parts.size() > 1
        ? "(" + operator + " " + String.join(" ", parts) + ")"
        : parts.isEmpty() ? neutral : parts.get(0);
  }
}
