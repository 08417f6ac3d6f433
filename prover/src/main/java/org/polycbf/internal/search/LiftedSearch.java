package org.polycbf.internal.search;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.polycbf.internal.check.Claim;
import org.polycbf.internal.check.LiftedRule;
import org.polycbf.internal.check.Proof;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.model.Lifting;
import org.polycbf.internal.model.Range;

/**
 * Answers for a lifted piece, which brings all its evidence but a point inside. If the evidence
 * fails, other evidence might not, so the claim is never refuted.
 */
final class LiftedSearch {
  private LiftedSearch() {}

  static Answer prove(Claim claim, IntFunction<MarginProgram> solvers, Deadline deadline) {
    double[] inner = inner(claim, solvers);
    LiftedRule rule = new LiftedRule(claim, inner, deadline);
    return Proof.of(rule)
        .<Answer>map(Answer.Proved::new)
        .orElseGet(
            () ->
                new Answer.Undecided(
                    claim,
                    Arrays.copyOf(inner, claim.model().stateCount()),
                    "the lifted piece is not proved: " + rule.objection().orElseThrow()));
  }

  private static double[] inner(Claim claim, IntFunction<MarginProgram> solvers) {
    Lifting lifting = claim.barrier().lifting().orElseThrow();
    List<Range> states = claim.model().states();
    int n = states.size();
    int size = n + lifting.extra();
    double[] rows = new double[lifting.rows().size() * (size + 1)];
    int at = 0;
    for (List<BigDecimal> row : lifting.rows()) {
      rows[at] = row.get(size).doubleValue();
      for (int v = 0; v < size; v++) {
        double slope = row.get(v).doubleValue();
        rows[at] += v < n ? slope * states.get(v).centre() : 0;
        rows[at + 1 + v] = v < n ? slope * states.get(v).half() : slope;
      }
      at += size + 1;
    }
    double[] low = new double[size];
    double[] high = new double[size];
    Arrays.fill(low, Double.NEGATIVE_INFINITY);
    Arrays.fill(high, Double.POSITIVE_INFINITY);
    double[] point = new double[size];
    solvers.apply(size).solve(rows, lifting.rows().size(), low, high, 1e-3, point);
    for (int i = 0; i < n; i++) {
      point[i] = states.get(i).centre() + states.get(i).half() * point[i];
    }
    return point;
  }
}
