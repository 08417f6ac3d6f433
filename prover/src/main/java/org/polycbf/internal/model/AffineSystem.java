package org.polycbf.internal.model;

import java.util.List;
import java.util.Optional;
import org.polycbf.internal.expr.Calculus;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.expr.Tape;
import org.polycbf.internal.number.Interval;

/** A model that a lifted piece can be proved for, as rows of enclosed slopes and a constant. */
public final class AffineSystem {
  private final Model model;

  /** Refuses, with an {@link IllegalArgumentException}, a model that {@link #lacks} something. */
  public AffineSystem(Model model) {
    lacks(model)
        .ifPresent(
            what -> {
              throw new IllegalArgumentException("a lifted piece needs " + what);
            });
    this.model = model;
  }

  /** Returns what a lifted piece needs and this model does not have, if anything. */
  public static Optional<String> lacks(Model model) {
    if (!areAffine(model.rates())) {
      return Optional.of("rates that are affine in the states, inputs and disturbances together");
    }
    if (!areAffine(model.walls().stream().map(Wall::slack).toList())
        || !model.limits().stream().allMatch(limit -> areAffine(limit.quantities()))) {
      return Optional.of("'require' and 'avoid' lines that are affine");
    }
    if (!model.feedback().isIdeal()) {
      return Optional.of("a problem with no noise or delay");
    }
    if (!model.sensors().isEmpty()) {
      return Optional.of("a problem with no sensor file");
    }
    return model.sides().stream().allMatch(sides -> sides == Sides.WALLS)
        ? Optional.empty()
        : Optional.of("a problem with no 'wrap' or 'open'");
  }

  private static boolean areAffine(List<Expr> expressions) {
    return expressions.stream().allMatch(e -> Calculus.isAffine(e, 0, Integer.MAX_VALUE));
  }

  /** Returns each rate, in the states, the inputs and the disturbances. */
  public Interval[][] rates() {
    return rows(
        model.rates(), model.stateCount() + model.inputCount() + model.disturbances().size());
  }

  /** Returns each wall's slack, in the states. */
  public Interval[][] walls() {
    return rows(model.walls().stream().map(Wall::slack).toList(), model.stateCount());
  }

  /** Returns what must not be negative for one limit on the inputs, in the states and inputs. */
  public Interval[][] rows(InputLimit limit) {
    List<Expr> slacks =
        limit.rows().stream().map(row -> InputLimit.weigh(row, limit.quantities())).toList();
    return rows(slacks, model.stateCount() + model.inputCount());
  }

  private static Interval[][] rows(List<Expr> expressions, int variables) {
    Interval[][] rows = new Interval[expressions.size()][variables + 1];
    for (int v = 0; v <= variables; v++) {
      List<Expr> terms = v < variables ? Calculus.derivatives(expressions, v) : expressions;
      List<Interval> column = new Tape(Calculus.substitute(terms, any -> Expr.ZERO)).enclose();
      for (int r = 0; r < rows.length; r++) {
        rows[r][v] = column.get(r);
      }
    }
    return rows;
  }
}
