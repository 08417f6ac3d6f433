package org.polycbf.internal.learn.reduction;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.polycbf.internal.check.Imitation;
import org.polycbf.internal.expr.Algebra;
import org.polycbf.internal.expr.Calculus;
import org.polycbf.internal.expr.Cancellation;
import org.polycbf.internal.expr.Constant;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.expr.NormalForm;
import org.polycbf.internal.expr.Op;
import org.polycbf.internal.expr.Polynomial;
import org.polycbf.internal.expr.Polynomial.Monomial;
import org.polycbf.internal.expr.Tape;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.number.Decimals;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.number.Rational;
import org.polycbf.internal.number.Vectors;

/**
 * The inputs that give some states any rates that are asked for, as computed torque does for an
 * arm.
 *
 * @param driven those states: as many as the inputs move independently
 * @param inputs each in the states, and then the rates asked for
 * @param rates of all the states under it, in those variables and then the disturbances
 */
record CancellingLaw(int[] driven, List<Expr> inputs, List<Expr> rates) {
  /** A rate whose slopes lie nearer than this to those of others is not driven on its own. */
  private static final double INDEPENDENT = 0.05;

  private static final int DIGITS = 12;

  /** Returns nothing if the law is too long to write. */
  static Optional<CancellingLaw> of(Model model, Trim trim) {
    int n = model.stateCount();
    List<Expr> rates = inDecimals(model.nominalRates(), false);
    double[][] pushes = pushes(model, trim, rates);
    int[] driven = driven(pushes);
    int p = driven.length;
    // The unknowns come after the rates asked for.
    List<Expr> blended = blends(model, trim, pushes, driven, n + p);
    List<Expr> moved = Imitation.under(blended, rates, n, n + 2 * p);
    NormalForm forms = new NormalForm(box(model, 2 * p));
    try {
      Polynomial[][] rows = new Polynomial[p][];
      Arrays.setAll(
          rows, k -> row(forms, moved.get(driven[k]).minus(Expr.variable(n + k)), n + p, p));
      List<Expr> unknowns = Elimination.solve(forms, rows);
      Interval[] box = box(model, p);
      List<Expr> inputs =
          Calculus.substitute(blended, v -> unknowns.get(v - n - p)).stream()
              .map(input -> Cancellation.of(input, box))
              .toList();
      return Optional.of(
          new CancellingLaw(
              driven,
              inDecimals(inputs, true),
              Imitation.under(inputs, inDecimals(model.rates(), false), n, n + p).stream()
                  .map(rate -> Cancellation.of(rate, box))
                  .toList()));
    } catch (ArithmeticException e) {
      return Optional.empty();
    }
  }

  /** Returns the state box, so many variables with no limits, and the disturbances. */
  static Interval[] box(Model model, int free) {
    return Stream.of(
            model.states().stream().map(Range::enclosure),
            Collections.nCopies(
                free, new Interval(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY))
                .stream(),
            model.disturbances().stream().map(Range::enclosure))
        .flatMap(part -> part)
        .toArray(Interval[]::new);
  }

  /** Returns each rate's slopes in the inputs, in half-widths. */
  private static double[][] pushes(Model model, Trim trim, List<Expr> rates) {
    int n = model.stateCount();
    double[] point =
        DoubleStream.concat(Arrays.stream(trim.state()), Arrays.stream(trim.input())).toArray();
    double[][] pushes = new double[n][model.inputCount()];
    double[] column = new double[n];
    for (int j = 0; j < model.inputCount(); j++) {
      new Tape(Calculus.derivatives(rates, n + j)).evaluator().evaluate(point, column);
      for (int i = 0; i < n; i++) {
        pushes[i][j] = column[i] * Trim.unit(model.inputs().get(j)) / model.states().get(i).half();
      }
    }
    return pushes;
  }

  /** Takes the rates that the inputs move most, while they are independent of those before. */
  private static int[] driven(double[][] pushes) {
    List<double[]> span = new ArrayList<>();
    List<Integer> driven = new ArrayList<>();
    double strongest = Arrays.stream(pushes).mapToDouble(Vectors::norm).max().orElse(0);
    for (int i :
        IntStream.range(0, pushes.length)
            .boxed()
            .sorted(Comparator.comparingDouble(i -> -Vectors.norm(pushes[i])))
            .toList()) {
      double size = Vectors.norm(pushes[i]);
      if (size > 1e-6 * strongest) {
        Vectors.extend(span, Vectors.times(1 / size, pushes[i]), INDEPENDENT);
      }
      if (span.size() > driven.size()) {
        driven.add(i);
      }
    }
    return driven.stream().mapToInt(i -> i).sorted().toArray();
  }

  /** Writes the inputs in as many unknowns as there are driven rates, sharing out any to spare. */
  private static List<Expr> blends(
      Model model, Trim trim, double[][] pushes, int[] driven, int first) {
    int m = model.inputCount();
    if (m == driven.length) {
      return IntStream.range(0, m).mapToObj(j -> Expr.variable(first + j)).toList();
    }
    List<Expr> inputs = new ArrayList<>();
    for (int j = 0; j < m; j++) {
      Range range = model.inputs().get(j);
      Expr sum = range.half() == 0 ? range.low().expression() : decimal(trim.input()[j], 4);
      for (int k = 0; k < driven.length; k++) {
        double share = pushes[driven[k]][j] / Vectors.norm(pushes[driven[k]]);
        sum =
            sum.plus(
                decimal(Math.abs(share) < 1e-6 ? 0 : share * Trim.unit(range), 3)
                    .times(Expr.variable(first + k)));
      }
      inputs.add(sum);
    }
    return inputs;
  }

  /** Splits an equation by its unknowns. A term that jumps, as friction does, is not cancelled. */
  private static Polynomial[] row(NormalForm forms, Expr equation, int first, int count) {
    Polynomial smooth =
        forms
            .of(equation)
            .by(atom -> jumps(forms.atom(atom)))
            .getOrDefault(Monomial.ONE, Polynomial.ZERO);
    Polynomial[] row = new Polynomial[count + 1];
    Arrays.fill(row, Polynomial.ZERO);
    Cancellation.fraction(forms, smooth)
        .above()
        .by(atom -> forms.atom(atom).uses(first, first + count))
        .forEach(
            (product, factor) -> {
              Expr unknown = forms.expression(product);
              if (product.degree() != 0 && unknown.op() != Op.VARIABLE) {
                throw new ArithmeticException("too long");
              }
              row[product.degree() == 0 ? count : unknown.index() - first] = factor;
            });
    return row;
  }

  static boolean jumps(Expr expression) {
    return Tape.of(expression).nodes().stream()
        .anyMatch(node -> node.op() == Op.KINK || node.op() == Op.SIGN);
  }

  /**
   * Rounds factors such as {@code sqrt(2)}. The little that they then miss is an error like any
   * other.
   */
  private static List<Expr> inDecimals(List<Expr> expressions, boolean longFractionsToo) {
    return new Tape(expressions)
        .fold(
            new Algebra<Expr>() {
              @Override
              public Expr leaf(Expr node) {
                return node;
              }

              /** A constant within a function stays, or that function would no longer cancel. */
              @Override
              public Expr apply(Expr node, Expr a, Expr b) {
                return switch (node.op()) {
                  case NEGATE, ADD, SUBTRACT, MULTIPLY ->
                      node.isConstant() ? node : Expr.of(node.op(), shorten(a), shorten(b));
                  case DIVIDE ->
                      b.isConstant() && !a.isConstant()
                          ? a.over(shorten(b))
                          : Expr.of(
                              Op.DIVIDE,
                              node.isConstant() ? node.left() : shorten(a),
                              node.right());
                  default -> node;
                };
              }

              private Expr shorten(Expr part) {
                return part.isConstant()
                        && (part.op() != Op.NUMBER
                            || (longFractionsToo && part.value().bits() > 80))
                    ? decimal(Constant.of(part).value(), DIGITS)
                    : part;
              }
            });
  }

  static Expr decimal(double value, int digits) {
    return Expr.number(Rational.of(Decimals.round(value, digits)));
  }
}
