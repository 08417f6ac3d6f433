package org.polycbf.internal.check;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.polycbf.internal.expr.Calculus;
import org.polycbf.internal.expr.Cancellation;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.model.Formula;
import org.polycbf.internal.model.InputLimit;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.model.Reduction;
import org.polycbf.internal.number.Decimals;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.number.Rational;

/**
 * What the real model must do to imitate a {@link Reduction}'s simple one. The variables here are
 * the states, the simple inputs, and the real disturbances.
 */
public final class Imitation {
  private final Model real;
  private final Reduction reduction;
  private final int n;
  private final int firstDisturbance;
  private final Interval[] box;
  private final List<Expr> law;
  private final List<Expr> values;

  /** Takes a model whose box is already the reduction's narrower one. */
  public Imitation(Model real, Reduction reduction) {
    this.real = real;
    this.reduction = reduction;
    n = real.stateCount();
    firstDisturbance = n + reduction.inputs().size();
    box =
        Stream.of(real.states(), reduction.inputs(), real.disturbances())
            .flatMap(List::stream)
            .map(Range::enclosure)
            .toArray(Interval[]::new);
    law = reduction.law().stream().map(Formula::value).toList();
    values = reduction.values().stream().map(Formula::value).toList();
  }

  /** Puts a law for the inputs, and numbers the real disturbances from the place given. */
  public static List<Expr> under(
      List<Expr> law, List<Expr> expressions, int n, int firstDisturbance) {
    int m = law.size();
    return Calculus.substitute(
        expressions,
        v ->
            v < n
                ? Expr.variable(v)
                : v < n + m ? law.get(v - n) : Expr.variable(v - n - m + firstDisturbance));
  }

  public Interval[] box() {
    return box.clone();
  }

  /**
   * Returns each real rate under the law less the simple one, wherever both are defined in the box.
   */
  public List<Expr> errors() {
    List<Expr> rates = under(law, real.rates(), n, firstDisturbance);
    List<Expr> simple =
        Calculus.substitute(
            reduction.rates().stream().map(Formula::value).toList(),
            v -> v < firstDisturbance ? Expr.variable(v) : values.get(v - firstDisturbance));
    return IntStream.range(0, n)
        .mapToObj(i -> Cancellation.of(rates.get(i).minus(simple.get(i)), box))
        .toList();
  }

  /** Checks that the law meets the limits, and that each disturbance and error is in its range. */
  public void check(Deadline deadline) throws Rejection {
    requireDefined();
    List<Expr> errors = errors();
    for (int j = 0; j < law.size(); j++) {
      Range range = real.inputs().get(j);
      require(law.get(j), range, "the law for " + range.name(), deadline);
    }
    for (InputLimit limit : real.limits()) {
      List<Expr> quantities = under(law, limit.quantities(), n, firstDisturbance);
      for (List<Rational> row : limit.rows()) {
        Expr slack = InputLimit.weigh(row, quantities);
        if (!Floor.holds(Cancellation.of(slack, box), box, deadline)) {
          throw new Rejection(
              "the law of the reduction is not shown to meet the limit " + limit.text());
        }
      }
    }
    for (int k = 0; k < values.size(); k++) {
      Range range = reduction.disturbances().get(k);
      require(values.get(k), range, "the disturbance " + range.name(), deadline);
    }
    for (int i = 0; i < n; i++) {
      require(
          errors.get(i),
          reduction.errors().get(i),
          "the error in the rate of " + real.states().get(i).name(),
          deadline);
    }
  }

  /** Cancelling hides where a term is undefined. All is affine in the inputs, so any will do. */
  private void requireDefined() throws Rejection {
    List<Expr> terms = new ArrayList<>(real.rates());
    real.limits().forEach(limit -> terms.addAll(limit.quantities()));
    Interval[] anyInput =
        Stream.of(
                Arrays.stream(box, 0, n),
                law.stream().map(any -> Interval.ZERO),
                Arrays.stream(box, firstDisturbance, box.length))
            .flatMap(part -> part)
            .toArray(Interval[]::new);
    Region own = new Region(box, List.of());
    if (!new Region(anyInput, List.of()).defines(terms)
        || !own.defines(law)
        || !own.defines(values)) {
      throw new Rejection(
          "the model or the law of the reduction may be undefined within its ranges");
    }
  }

  private void require(Expr value, Range range, String what, Deadline deadline) throws Rejection {
    if (!Floor.isWithin(value, range, box, deadline)) {
      throw new Rejection(
          "in the reduction, %s is not shown to stay between %s and %s"
              .formatted(
                  what,
                  Decimals.text(range.low().value(), 6),
                  Decimals.text(range.high().value(), 6)));
    }
  }
}
