package org.polycbf.internal.check;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.polycbf.internal.expr.AffineForm;
import org.polycbf.internal.expr.Calculus;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.expr.Linearizer;
import org.polycbf.internal.expr.Op;
import org.polycbf.internal.geometry.Halfspace;
import org.polycbf.internal.model.Alpha;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.model.InputLimit;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Step;
import org.polycbf.internal.model.Terms;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.number.Rational;

/**
 * The rows that one input must meet: {@code w.F(x, u, d) + alpha(h(x)) >= 0} for every disturbance,
 * and those of the {@link InputLimit}s. See {@link Terms} for how the disturbances are covered.
 */
public final class Condition {
  /**
   * One row: of the barrier at one corner of the disturbances, or of a limit.
   *
   * @param number its place in the barrier, from one; zero for a limit
   * @param source the corner, or the place of the limit
   * @param first where in {@link Terms#driven} the things that it weighs begin
   * @param weights w
   * @param height h, which is not negative on the piece unless alpha is a gain; zero for a limit
   * @param load what the spreads cost it of which it weighs only rational constants
   * @param spreads where in the terms each of the other spreads begins
   */
  public record Row(
      int number,
      int source,
      int first,
      List<Rational> weights,
      Halfspace height,
      Rational load,
      List<Integer> spreads) {
    public boolean isLimit() {
      return number == 0;
    }
  }

  /** Rows larger than this, or smaller than its inverse, risk overflow and underflow. */
  private static final double EXTREME = 1e100;

  private final Model model;
  private final Alpha alpha;
  private final String name;
  private final List<Row> rows = new ArrayList<>();
  private final List<Expr> terms;
  private final Linearizer alphaForms;
  private final int[] curvedStates;
  private final int n;
  private final int m;
  private final Linearizer forms;
  private final Terms split;
  private final List<Expr> driven;
  private int firstGuard = Integer.MAX_VALUE;

  /** For each of {@link Terms#driven}. */
  private final List<Optional<Rational[]>> affine;

  /** Where in the terms the spreads begin. */
  private final int firstSpread;

  private final boolean rationalSpreads;

  private Condition(Model model, Alpha alpha, String name) {
    this.name = name;
    this.model = model;
    this.alpha = alpha;
    n = model.stateCount();
    m = model.inputCount();
    split = new Terms(model);
    terms = List.copyOf(split.all());
    driven = split.driven();
    // Each takes the place of its value with no input, to be enclosed about another input.
    List<Expr> enclosed = new ArrayList<>(terms);
    for (int k = 0; k < driven.size(); k++) {
      enclosed.set(k * (1 + m), driven.get(k));
    }
    forms = new Linearizer(enclosed);
    alphaForms = new Linearizer(List.of(alpha.expression()));
    affine = driven.stream().map(rate -> Calculus.coefficients(rate, n + m)).toList();
    List<Expr> bending = new ArrayList<>(driven);
    firstSpread = driven.size() * (1 + m);
    List<Expr> spreads = terms.subList(firstSpread, terms.size());
    spreads.forEach(entry -> bending.add(entry.apply(Op.ABS)));
    rationalSpreads = spreads.stream().allMatch(entry -> entry.op() == Op.NUMBER);
    curvedStates = Calculus.curvedVariables(bending, n);
  }

  /** Returns the barrier condition, in which w is the row of A. */
  static Condition of(Model model, Barrier barrier, Alpha alpha) {
    List<Step.Row> rows = new ArrayList<>();
    for (Halfspace row : barrier.halfspaces()) {
      // With a gain, a positive multiple of a row states the same condition.
      Rational[] height = (alpha instanceof Alpha.Gain ? moderate(row) : row).exact();
      rows.add(new Step.Row(rows.size(), Arrays.copyOf(height, model.stateCount()), height));
    }
    return new Condition(model, alpha, "the barrier condition").add(barrier, rows);
  }

  /** Returns a step condition, in which h is the row's offset and alpha is the identity. */
  public static Condition of(Model model, Barrier barrier, Step step) {
    return new Condition(model, Alpha.gain(1), "the step condition")
        .add(barrier, step.rows(barrier));
  }

  /** Returns the condition of a curved piece, whose {@link Guards} come in as more limits. */
  static Condition of(Model model, List<InputLimit> guards) {
    Condition condition =
        new Condition(
            model.withLimits(Stream.concat(model.limits().stream(), guards.stream()).toList()),
            Alpha.gain(1),
            model.period().isPresent() || model.discrete()
                ? "the step condition"
                : "the barrier condition");
    condition.firstGuard = model.limits().size();
    return condition.add(new Barrier(List.of()), List.of());
  }

  private Condition add(Barrier barrier, List<Step.Row> given) {
    boolean[] defended = barrier.defended(model);
    List<Row> once =
        given.stream().filter(row -> defended[row.source()]).map(this::loaded).toList();
    for (int corner = 0; corner < split.corners(); corner++) {
      for (Row row : once) {
        rows.add(
            new Row(
                row.number, corner, corner * n, row.weights, row.height, row.load, row.spreads));
      }
    }
    int first = split.corners() * n;
    for (int k = 0; k < model.limits().size(); k++) {
      for (List<Rational> weights : model.limits().get(k).rows()) {
        rows.add(
            new Row(
                0, k, first, weights, Halfspace.of(new double[n + 1]), Rational.ZERO, List.of()));
      }
      first += model.limits().get(k).quantities().size();
    }
    return this;
  }

  /** Works out row by row what the spreads cost, so that one with pi in it leaves others exact. */
  private Row loaded(Step.Row row) {
    Rational load = Rational.ZERO;
    List<Integer> others = new ArrayList<>();
    for (int at = firstSpread; at < terms.size(); at += n) {
      Expr push = Expr.ZERO;
      for (int i = 0; i < n; i++) {
        if (row.weights()[i].signum() != 0) {
          push = push.plus(Expr.number(row.weights()[i]).times(terms.get(at + i)));
        }
      }
      if (push.op() == Op.NUMBER) {
        load = load.plus(push.value().abs());
      } else {
        others.add(at);
      }
    }
    return new Row(
        row.source() + 1,
        0,
        0,
        List.of(row.weights()),
        Halfspace.of(row.offset()),
        load,
        List.copyOf(others));
  }

  private static Halfspace moderate(Halfspace height) {
    Rational[] row = height.exact();
    Rational largest = Arrays.stream(row).map(Rational::abs).reduce(Rational.ZERO, Rational::max);
    double size = largest.doubleValue();
    return largest.signum() == 0 || (size < EXTREME && size > 1 / EXTREME)
        ? height
        : Halfspace.of(
            Arrays.stream(row).map(entry -> entry.over(largest)).toArray(Rational[]::new));
  }

  public Model model() {
    return model;
  }

  public Alpha alpha() {
    return alpha;
  }

  /** Names it for the user. */
  public String name() {
    return name;
  }

  public List<Row> rows() {
    return Collections.unmodifiableList(rows);
  }

  /** Names a row for the user. */
  public String describe(Row row) {
    return row.isLimit()
        ? (row.source < firstGuard ? "the limit " : "") + model.limits().get(row.source).text()
        : "row " + row.number + split.describeCorner(row.source);
  }

  /** Returns a row as an expression of the states and inputs. */
  public Expr expression(Row row) {
    Rational[] height = row.height.exact();
    Expr value = Expr.number(height[n]);
    for (int i = 0; i < n; i++) {
      value = value.plus(Expr.number(height[i]).times(Expr.variable(i)));
    }
    Expr h = value;
    Expr sum = weighed(row, driven, row.first).minus(Expr.number(row.load));
    for (int at : row.spreads) {
      sum = sum.minus(weighed(row, terms, at).apply(Op.ABS));
    }
    return row.isLimit()
        ? sum
        : sum.plus(Calculus.substitute(List.of(alpha.expression()), any -> h).get(0));
  }

  private static Expr weighed(Row row, List<Expr> values, int first) {
    return IntStream.range(0, row.weights.size())
        .mapToObj(i -> Expr.number(row.weights.get(i)).times(values.get(first + i)))
        .reduce(Expr.ZERO, Expr::plus);
  }

  /** Returns {@link Terms#all}. */
  public List<Expr> terms() {
    return terms;
  }

  /** Returns the states that are worth cutting along. */
  public int[] curvedStates() {
    return curvedStates.clone();
  }

  /** Tells whether every rate is defined everywhere and every row is {@link #exact}. */
  public boolean isExact() {
    return alpha instanceof Alpha.Gain gain
        && gain.gain().isRational()
        && rationalSpreads
        && affine.stream().allMatch(Optional::isPresent);
  }

  /**
   * Returns where what a weight weighs (column 0), or its slope in input j (column 1 + j), stands.
   */
  public int index(Row row, int weight, int column) {
    return (row.first + weight) * (1 + m) + column;
  }

  /** Encloses the rates at the reference input, and their slopes in the inputs, over a box. */
  public List<AffineForm> enclose(Interval[] box, Reference reference) {
    return forms.enclose(box, reference.input);
  }

  /** Encloses alpha of a height that is not negative. */
  AffineForm relief(AffineForm height) {
    return alphaForms.compose(height).get(0);
  }

  /**
   * Returns w times a column of what {@link #enclose} gave; for column 0, less what spreads cost.
   */
  public AffineForm weigh(Row row, List<AffineForm> enclosed, int column) {
    AffineForm[] parts = new AffineForm[row.weights.size()];
    Arrays.setAll(parts, i -> enclosed.get(index(row, i, column)));
    Interval[] weights = new Interval[parts.length];
    Arrays.setAll(weights, i -> row.weights.get(i).enclosure());
    if (column > 0) {
      return AffineForm.combine(weights, parts, Interval.ZERO);
    }
    AffineForm sum = AffineForm.combine(weights, parts, row.load.enclosure().negate());
    for (int at : row.spreads) {
      AffineForm push =
          AffineForm.combine(
              weights, enclosed.subList(at, at + n).toArray(AffineForm[]::new), Interval.ZERO);
      sum = sum.blend(1, Linearizer.abs(push), -1, Interval.ZERO);
    }
    return sum;
  }

  /**
   * Returns the row's slopes in the states and the inputs and then its constant, if it is affine
   * with rational coefficients.
   */
  Optional<Rational[]> exact(Row row) {
    if (!(alpha instanceof Alpha.Gain gain && gain.gain().isRational()) || !row.spreads.isEmpty()) {
      return Optional.empty();
    }
    Rational[] height = row.height.exact();
    Rational[] sum = new Rational[n + m + 1];
    Arrays.setAll(
        sum,
        k ->
            k >= n && k < n + m
                ? Rational.ZERO
                : gain.gain().below().times(height[Math.min(k, n)]));
    sum[n + m] = sum[n + m].minus(row.load);
    for (int i = 0; i < row.weights.size(); i++) {
      Rational weight = row.weights.get(i);
      if (weight.signum() != 0) {
        Optional<Rational[]> rate = affine.get(row.first + i);
        if (rate.isEmpty()) {
          return Optional.empty();
        }
        Arrays.setAll(sum, k -> sum[k].plus(weight.times(rate.get()[k])));
      }
    }
    return Optional.of(sum);
  }
}
