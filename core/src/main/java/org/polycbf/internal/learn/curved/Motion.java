package org.polycbf.internal.learn.curved;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.DoublePredicate;
import java.util.stream.IntStream;
import org.polycbf.internal.expr.Calculus;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.expr.NormalForm;
import org.polycbf.internal.expr.Tape;
import org.polycbf.internal.model.InputLimit;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.model.Terms;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.number.Rational;
import org.polycbf.internal.search.SetPoints;

/**
 * How expressions of the state change under a model, with its disturbances at their middle. It is
 * for one thread.
 */
final class Motion {
  final Model model;
  final int n;
  final int m;
  final Interval[] box;
  final NormalForm forms;
  private final List<Expr> rates;
  private final List<double[]> samples;

  Motion(Model model) {
    this.model = model;
    n = model.stateCount();
    m = model.inputCount();
    box = model.states().stream().map(Range::enclosure).toArray(Interval[]::new);
    rates =
        Calculus.substitute(
            model.rates(),
            v -> v < n + m ? Expr.variable(v) : model.disturbances().get(v - n - m).middle());
    Interval[] anywhere = new Interval[n + m];
    Arrays.fill(anywhere, new Interval(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY));
    forms = new NormalForm(anywhere);
    samples = new SetPoints(box, List.of()).sample(600);
  }

  /** Returns the rate of an expression, in the states and inputs. */
  Expr rate(Expr function) {
    return IntStream.range(0, n)
        .filter(function::uses)
        .mapToObj(i -> Calculus.derivative(function, i).times(rates.get(i)))
        .reduce(Expr.ZERO, Expr::plus);
  }

  /** The same under a law. */
  Expr rate(Expr function, List<Expr> law) {
    return under(rate(function), law);
  }

  Expr under(Expr function, List<Expr> law) {
    return Calculus.substitute(List.of(function), v -> v < n ? Expr.variable(v) : law.get(v - n))
        .get(0);
  }

  boolean hasInput(Expr function) {
    return forms.expression(forms.of(function)).uses(n, n + m);
  }

  /**
   * Returns the slope of a state's rate in an input, at the corner of the disturbances where that
   * is least.
   */
  Expr weakestSlope(int state, int input) {
    return new Terms(model)
        .cornerRates().stream()
            .map(corner -> Calculus.derivative(corner.get(state), n + input))
            .min(Comparator.comparingDouble(this::largest))
            .orElseThrow();
  }

  /** Returns the law that holds each input as near to zero as its range allows. */
  List<Expr> rest() {
    return model.inputs().stream()
        .map(
            range ->
                range.clamp(0) == 0
                    ? Expr.ZERO
                    : (range.clamp(0) > 0 ? range.low() : range.high()).expression())
        .toList();
  }

  /** Tells whether a law seems to stay within all the limits on the inputs, throughout the box. */
  boolean allows(List<Expr> law) {
    return allows(law, samples);
  }

  /** The same at some states. */
  boolean allows(List<Expr> law, List<double[]> states) {
    List<Expr> slacks = new ArrayList<>();
    for (int j = 0; j < m; j++) {
      slacks.add(law.get(j).minus(model.inputs().get(j).low().expression()));
      slacks.add(model.inputs().get(j).high().expression().minus(law.get(j)));
    }
    for (InputLimit limit : model.limits()) {
      List<Expr> quantities =
          limit.quantities().stream().map(quantity -> under(quantity, law)).toList();
      limit
          .rows()
          .forEach(
              row ->
                  slacks.add(
                      IntStream.range(0, row.size())
                          .mapToObj(q -> Expr.number(row.get(q)).times(quantities.get(q)))
                          .reduce(Expr.ZERO, Expr::plus)));
    }
    Tape.Evaluator evaluator = new Tape(slacks).evaluator();
    double[] values = new double[slacks.size()];
    return states.stream()
        .allMatch(
            state -> {
              evaluator.evaluate(state, values);
              return Arrays.stream(values).allMatch(slack -> slack >= 0);
            });
  }

  /** Returns about the largest size of an expression over the box. */
  double largest(Expr function) {
    Tape.Evaluator evaluator = Tape.of(function).evaluator();
    return samples.stream()
        .mapToDouble(state -> Math.abs(evaluator.evaluate(state)))
        .max()
        .orElse(0);
  }

  /**
   * Returns about the least value from zero to one that passes a test which all larger ones pass,
   * if any does.
   */
  static OptionalDouble least(DoublePredicate test) {
    double low = 1e-6;
    double high = 1;
    if (!test.test(high)) {
      return OptionalDouble.empty();
    }
    while (high > 1.002 * low) {
      double middle = Math.sqrt(low * high);
      if (test.test(middle)) {
        high = middle;
      } else {
        low = middle;
      }
    }
    return OptionalDouble.of(high);
  }

  /** Returns a short decimal, rounded away from zero. */
  static Expr decimal(double value) {
    return Expr.number(
        Rational.of(new BigDecimal(value).round(new MathContext(4, RoundingMode.UP))));
  }
}
