package org.polycbf.internal.check;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.polycbf.internal.expr.Calculus;
import org.polycbf.internal.expr.Constant;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.expr.NormalForm;
import org.polycbf.internal.expr.Op;
import org.polycbf.internal.expr.Tape;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.number.Rational;

/**
 * What a period, noise and delay add to a curved row's rate. While an input is held for a time t,
 *
 * <pre>  h(x(t)) = h + t D1(x) + t^2/2 D2(x) + t^3/6 D3(y)</pre>
 *
 * where each D is the rate of the one before, and y is somewhere on the path. Each D has its own
 * copy of the disturbances, since they may change. In discrete time the path is the straight line
 * to the next state. The three are bounded apart, since they do not weigh the disturbances of one
 * moment alike: no term of D3 can cancel one of D2, as each has a share for a factor.
 * docs/mathematics.md has the argument.
 */
final class PeriodTerms {
  static final String UNBOUNDED =
      "the motion within a period cannot be bounded; a row or a rate may have no slope somewhere in the set";

  private final Model model;
  private final List<Expr> law;
  private final int n;
  private final int m;
  private final int k;
  private final Rational period;
  private final boolean noisy;

  // After the states and the changes of input come four copies of the disturbances, and then these.
  /** The estimate's error, and then a part of it. */
  private final int error;

  /** A share of the period. The variables of {@link PathStates} follow it. */
  private final int share;

  /** A state on the path, and then one between the truth and its estimate. */
  private final int path;

  private final Region region;

  /** Absent with noise, where the path does not start at the state that the filter sees. */
  private final Optional<PathStates> fromStart;

  /**
   * Takes a model whose inputs have finite ranges.
   *
   * @param piece holds the true state
   * @param sizes per state, how far the filter's estimate may be from it
   */
  PeriodTerms(Model model, List<Expr> law, Region piece, double[] sizes) throws Rejection {
    this.model = model;
    this.law = law;
    n = model.stateCount();
    m = model.inputCount();
    k = model.disturbances().size();
    period = model.period().map(Constant::above).orElse(Rational.ONE);
    noisy = Arrays.stream(sizes).anyMatch(size -> size != 0);
    if (noisy && !law.stream().allMatch(Expr::isConstant)) {
      throw new Rejection("with noise or delay, the law of a curved piece must be constant");
    }
    error = n + m + 4 * k;
    share = error + 2 * n;
    path = share + 1 + PathStates.size(n);
    Interval[] box = new Interval[path + 2 * n];
    Interval[] own = piece.box();
    for (int i = 0; i < n; i++) {
      // The bounds must hold a little beyond the piece, or a path could slip out where they end.
      double hair = 1e-9 * model.states().get(i).half();
      box[error + i] = new Interval(-sizes[i], sizes[i]);
      box[error + n + i] = box[error + i];
      box[i] = own[i].plus(box[error + i]);
      box[path + i] = own[i].plus(new Interval(-hair, hair));
      box[path + n + i] = box[path + i].plus(box[error + i]);
    }
    for (int j = 0; j < m; j++) {
      box[n + j] = model.inputs().get(j).enclosure().minus(piece.range(law.get(j)));
    }
    for (int v = 0; v < 4 * k; v++) {
      box[n + m + v] = model.disturbances().get(v % k).enclosure();
    }
    Arrays.fill(box, share, path, new Interval(0, 1));
    List<Expr> rows = new ArrayList<>(moved(piece.rows(), 0, path));
    rows.addAll(noisy ? List.of() : piece.rows());
    Region wide = new Region(box, rows);
    fromStart =
        noisy
            ? Optional.empty()
            : Optional.of(
                new PathStates(m, share + 1, rates(path, 3), law, period.enclosure(), wide));
    region = fromStart.map(PathStates::region).orElse(wide);
  }

  InputBound zero() {
    return new InputBound(n, m, share, region);
  }

  /**
   * Returns a function of the estimate that is at least how far a row can be from its true value.
   */
  Expr doubt(Expr height) throws Rejection {
    InputBound below = zero();
    addNoise(below, moved(List.of(height), 0, path).get(0));
    List<Expr> none = Collections.nCopies(m, Expr.ZERO);
    InputBound above = zero();
    addNoise(above, moved(List.of(height.negate()), 0, path).get(0));
    return Tape.same(below.affine(none), above.affine(none))
        ? below.affine(none).negate()
        : Expr.of(Op.MIN, below.affine(none), above.affine(none)).negate();
  }

  /** Adds what the true D1 may have over that at the estimate. */
  void addStart(Expr height, InputBound bound) throws Rejection {
    addNoise(bound, rate(moved(List.of(height), 0, path).get(0), 0));
  }

  /** Adds what the mean rate over the whole period may have over the true D1. */
  void addPeriod(Expr height, InputBound bound) throws Rejection {
    Expr first = rate(moved(List.of(height), 0, path).get(0), 0);
    Expr second = rate(first, 1);
    if (!Smoothness.isContinuous(first, region) || !region.defines(List.of(first, second))) {
      throw new Rejection(UNBOUNDED);
    }
    Expr half = Expr.number(period.over(Rational.of(2)));
    Expr third = rate(second, 2);
    if (!Smoothness.isContinuous(second, region) || !region.defines(List.of(third))) {
      bound.add(half.times(Expr.variable(share)).times(onPath(second)));
      return;
    }
    Expr sixth = Expr.number(period.power(2).over(Rational.of(6)));
    bound.add(
        half.times(moved(List.of(second), path, 0).get(0))
            .plus(sixth.times(Expr.variable(share)).times(onPath(third))));
    addNoise(bound, half.times(second));
  }

  /** Returns the rate of a function of the state on the path. */
  private Expr rate(Expr function, int copy) {
    List<Expr> rates = rates(path, copy);
    return IntStream.range(0, n)
        .filter(i -> function.uses(path + i))
        .mapToObj(i -> Calculus.derivative(function, path + i).times(rates.get(i)))
        .reduce(Expr.ZERO, Expr::plus);
  }

  /** Returns F at some states, under the law at the start plus the changes. */
  private List<Expr> rates(int states, int copy) {
    return Calculus.substitute(
        model.rates(),
        v ->
            v < n
                ? Expr.variable(model.discrete() ? v : states + v)
                : v < n + m ? law.get(v - n).plus(Expr.variable(v)) : Expr.variable(v + copy * k));
  }

  private Expr onPath(Expr function) {
    return fromStart.map(states -> states.rewrite(function)).orElse(function);
  }

  /**
   * By the mean value theorem, the truth differs from the estimate by the gradient between them
   * times the error.
   */
  private void addNoise(InputBound bound, Expr function) throws Rejection {
    if (!noisy) {
      return;
    }
    Expr between = moved(List.of(function), path, path + n).get(0);
    Expr difference = Expr.ZERO;
    for (int i = 0; i < n; i++) {
      if (!region.box()[error + i].isZero()) {
        difference =
            difference.plus(
                Calculus.derivative(between, path + n + i).times(Expr.variable(error + i)));
      }
    }
    Region around = new Region(region.box(), List.of());
    if (!around.defines(List.of(between, difference))
        || !Smoothness.isContinuous(between, around)) {
      throw new Rejection(
          "the effect of the noise and delay cannot be bounded; a row or a rate has no slope near the set");
    }
    NormalForm forms = new NormalForm(region.box());
    bound.add(
        forms.expression(
            forms.of(difference),
            atom -> {
              int i = atom.op() == Op.VARIABLE ? atom.index() - path - n : -1;
              return i < 0
                  ? atom
                  : Expr.variable(i)
                      .plus(
                          region.box()[error + i].isZero()
                              ? Expr.ZERO
                              : Expr.variable(error + n + i));
            }));
  }

  /** Renumbers one copy of the states as another. */
  private List<Expr> moved(List<Expr> expressions, int from, int to) {
    return Calculus.substitute(
        expressions, v -> Expr.variable(v >= from && v < from + n ? v - from + to : v));
  }
}
