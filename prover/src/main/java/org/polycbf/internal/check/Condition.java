package org.polycbf.internal.check;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.polycbf.internal.expr.AffineForm;
import org.polycbf.internal.expr.Calculus;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.expr.Linearizer;
import org.polycbf.internal.geometry.Halfspace;
import org.polycbf.internal.model.Alpha;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Step;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.number.Rational;

/**
 * The rows {@code w.F(x, u, d) + alpha(h(x)) >= 0} that one input must meet. F is affine in each
 * disturbance, so a row for each corner of their box covers them all.
 */
public final class Condition {
  /**
   * One row at one corner of the disturbance box.
   *
   * @param number its place in the barrier, from one
   * @param weights w
   * @param height h, which is not negative on the piece unless alpha is a gain
   */
  public record Row(int number, int corner, List<Rational> weights, Halfspace height) {}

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
  private final List<Optional<Rational[]>> affineRates;

  private Condition(Model model, Alpha alpha, String name) {
    this.name = name;
    this.model = model;
    this.alpha = alpha;
    n = model.stateCount();
    m = model.inputCount();
    terms = List.copyOf(model.terms());
    List<Expr> rates = model.cornerRates().stream().flatMap(List::stream).toList();
    // Each rate takes the place of its f, to be enclosed about an input other than zero.
    List<Expr> enclosed = new ArrayList<>(terms);
    for (int k = 0; k < rates.size(); k++) {
      enclosed.set(k * (1 + m), rates.get(k));
    }
    forms = new Linearizer(enclosed);
    alphaForms = new Linearizer(List.of(alpha.expression()));
    curvedStates = Calculus.curvedVariables(rates, n);
    affineRates = rates.stream().map(rate -> Calculus.coefficients(rate, n + m)).toList();
  }

  /** Returns the barrier condition, in which w is the row of A. */
  static Condition of(Model model, Barrier barrier, Alpha alpha) {
    Condition condition = new Condition(model, alpha, "the barrier condition");
    // With a gain, a positive multiple of a row states the same condition.
    List<Halfspace> heights =
        barrier.halfspaces().stream()
            .map(row -> alpha instanceof Alpha.Gain ? moderate(row) : row)
            .toList();
    for (int corner = 0; corner < 1 << model.disturbances().size(); corner++) {
      for (int r = 0; r < heights.size(); r++) {
        condition.add(
            r, corner, Arrays.copyOf(heights.get(r).exact(), condition.n), heights.get(r));
      }
    }
    return condition;
  }

  /** Returns a step condition, in which h is the row's offset and alpha is the identity. */
  public static Condition of(Model model, Barrier barrier, Step step) {
    Condition condition = new Condition(model, Alpha.gain(1), "the step condition");
    List<Step.Row> rows = step.rows(barrier);
    for (int corner = 0; corner < 1 << model.disturbances().size(); corner++) {
      for (Step.Row row : rows) {
        condition.add(row.source(), corner, row.weights(), Halfspace.of(row.offset()));
      }
    }
    return condition;
  }

  private void add(int source, int corner, Rational[] weights, Halfspace height) {
    rows.add(new Row(source + 1, corner, List.of(weights), height));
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

  /** Returns f and g, laid out as in {@link Model#terms}. */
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
        && affineRates.stream().allMatch(Optional::isPresent);
  }

  /** Returns where a state's rate (column 0) or its slope in input j (column 1 + j) stands. */
  public int index(Row row, int state, int column) {
    return (row.corner * n + state) * (1 + m) + column;
  }

  /** Encloses the rates at the reference input, and their slopes in the inputs, over a box. */
  public List<AffineForm> enclose(Interval[] box, Reference reference) {
    return forms.enclose(box, reference.input);
  }

  /** Encloses alpha of a height that is not negative. */
  AffineForm relief(AffineForm height) {
    return alphaForms.compose(height).get(0);
  }

  /** Returns w times a column of what {@link #enclose} gave. */
  public AffineForm weigh(Row row, List<AffineForm> enclosed, int column) {
    AffineForm[] parts = new AffineForm[n];
    Arrays.setAll(parts, i -> enclosed.get(index(row, i, column)));
    Interval[] weights = new Interval[n];
    Arrays.setAll(weights, i -> row.weights.get(i).enclosure());
    return AffineForm.combine(weights, parts, Interval.ZERO);
  }

  /**
   * Returns the row's slopes in the states and the inputs and then its constant, if it is affine
   * with rational coefficients.
   */
  Optional<Rational[]> exact(Row row) {
    if (!(alpha instanceof Alpha.Gain gain && gain.gain().isRational())) {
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
    for (int i = 0; i < n; i++) {
      Rational weight = row.weights.get(i);
      if (weight.signum() != 0) {
        Optional<Rational[]> rate = affineRates.get(row.corner * n + i);
        if (rate.isEmpty()) {
          return Optional.empty();
        }
        Arrays.setAll(sum, k -> sum[k].plus(weight.times(rate.get()[k])));
      }
    }
    return Optional.of(sum);
  }
}
