package org.polycbf.internal.sweep;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.polycbf.BadInputException;
import org.polycbf.Verdict;
import org.polycbf.internal.io.Node;
import org.polycbf.internal.learn.Verification;
import org.polycbf.internal.learn.curved.CurvedPieces;
import org.polycbf.internal.model.Alpha;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.problem.Alphas;
import org.polycbf.internal.problem.Definition;
import org.polycbf.internal.result.Certificate;

/** Carries a set from one problem to another, where it counts only once it is proved again. */
final class SetTransfer {
  private SetTransfer() {}

  /** Returns the offered set as a proved result for the problem, if it can be proved. */
  static Optional<Certificate> prove(Certificate offer, Definition problem, Deadline deadline) {
    Optional<Certificate> same =
        proved(
            () -> verify(offer, problem, alpha(offer, problem), carried(offer, problem), deadline));
    if (same.isPresent()
        || problem.model().period().isEmpty()
        || offer.pieces().stream().anyMatch(piece -> !piece.isPlain())) {
      return same;
    }
    // A step condition is made for one model, so another model may need its own.
    return proved(
        () -> {
          List<Certificate> parts =
              offer.pieces().stream().map(p -> Verification.verify(problem, p, deadline)).toList();
          List<Barrier> pieces = parts.stream().map(part -> part.pieces().get(0)).toList();
          return verify(offer, problem, parts.get(0).alpha(), pieces, deadline);
        });
  }

  /**
   * Writes curved rows anew. Their text may name parameters, and so mean another set in this
   * problem than the one that would be proved.
   */
  private static List<Barrier> carried(Certificate offer, Definition problem) {
    return offer.pieces().stream()
        .map(
            piece ->
                piece
                    .curves()
                    .map(
                        curves ->
                            new CurvedPieces(problem)
                                .of(piece.rows(), curves.heights(), curves.lawValues()))
                    .orElse(piece))
        .toList();
  }

  /** Where the problem leaves alpha open, the set comes with the gain that it was learned for. */
  private static Alpha alpha(Certificate offer, Definition problem) {
    // Reading the gain checks it against this problem's period.
    Node gain = new Node.Text(Alphas.text(offer.alpha()), problem.document().place());
    return problem.model().alpha().orElseGet(() -> problem.parseAlpha(gain));
  }

  private static Certificate verify(
      Certificate offer, Definition problem, Alpha alpha, List<Barrier> pieces, Deadline deadline) {
    List<double[]> starts = problem.model().starts();
    return Verification.verify(
        Certificate.undecided(problem, offer.method(), alpha, pieces, starts, ""), deadline);
  }

  private static Optional<Certificate> proved(Supplier<Certificate> attempt) {
    try {
      return Optional.of(attempt.get()).filter(result -> result.status() == Verdict.PROVED);
    } catch (BadInputException | ArithmeticException unfit) {
      // Here the set is empty, flat or too long to write, or its gain is too large for the period.
      return Optional.empty();
    }
  }
}
