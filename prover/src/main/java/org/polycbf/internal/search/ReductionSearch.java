package org.polycbf.internal.search;

import java.util.function.Function;
import org.polycbf.internal.check.Claim;
import org.polycbf.internal.check.Proof;
import org.polycbf.internal.check.ReductionRule;
import org.polycbf.internal.check.Rejection;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.model.Range;

/** Proves a claim through its piece's reduction. A reduction that fails refutes nothing. */
final class ReductionSearch {
  private ReductionSearch() {}

  static Answer prove(Claim claim, Function<Claim, Answer> prover, Deadline deadline) {
    try {
      ReductionRule rule = new ReductionRule(claim, deadline);
      rule.check(Blends::weights, deadline);
      return translate(rule, prover.apply(rule.simple()));
    } catch (Rejection | IllegalArgumentException e) {
      return undecided(
          claim,
          deadline.passed()
              ? "time ran out before the proof ended; try a longer time limit"
              : String.valueOf(e.getMessage()).replaceFirst("; learn again.*", "")
                  + "; learn the set again for this problem");
    }
  }

  private static Answer translate(ReductionRule rule, Answer simple) {
    String preface = "in the simple model of the reduction, ";
    if (simple instanceof Answer.Proved proved) {
      return Proof.of(rule, proved.proof())
          .<Answer>map(Answer.Proved::new)
          .orElseGet(() -> undecided(rule.whole(), "the check refused what the search found"));
    }
    if (simple instanceof Answer.Refuted refuted) {
      return new Answer.Undecided(rule.whole(), refuted.point(), preface + refuted.reason());
    }
    return simple instanceof Answer.Undecided open
        ? new Answer.Undecided(rule.whole(), open.state(), preface + open.reason())
        : new Answer.Degenerate(rule.whole(), ((Answer.Degenerate) simple).reason());
  }

  private static Answer.Undecided undecided(Claim claim, String reason) {
    return new Answer.Undecided(
        claim, claim.model().states().stream().mapToDouble(Range::centre).toArray(), reason);
  }
}
