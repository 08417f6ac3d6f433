package org.polycbf.internal.model;

import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import org.polycbf.internal.expr.Expr;

/**
 * What makes a piece curved. The piece is the part of its {@link Barrier}'s polytope, the
 * <em>hull</em>, where no row here is negative. The filter keeps these rows, and only these.
 *
 * @param rows each h; some may be affine
 * @param law an input for each state, such as a way to stop. The proof tries it first, and the
 *     margin for a period vanishes at it. Any will do for soundness.
 * @param inputs with a period or in discrete time, a finite low and high for each input
 * @param estimate where there is noise or delay
 */
public record Curves(
    List<Formula> rows,
    List<Formula> law,
    List<List<BigDecimal>> inputs,
    Optional<Step.Estimate> estimate) {
  public Curves {
    rows = List.copyOf(rows);
    law = List.copyOf(law);
    inputs = inputs.stream().map(List::copyOf).toList();
  }

  public List<Expr> heights() {
    return rows.stream().map(Formula::value).toList();
  }

  public List<Expr> lawValues() {
    return law.stream().map(Formula::value).toList();
  }

  /** Returns the model with its inputs' ranges narrowed to these. They may then be reversed. */
  public Model narrow(Model model) {
    return inputs.isEmpty()
        ? model
        : new Step(List.of(), List.of(), inputs, List.of()).narrow(model);
  }
}
