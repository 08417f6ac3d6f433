package org.polycbf.internal.check;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.polycbf.internal.expr.Calculus;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.geometry.Halfspace;
import org.polycbf.internal.geometry.Vertex;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.model.Curves;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.number.Rational;

/**
 * A side of a hull needs no guard if a state that crosses it is then in a piece that is already
 * proved. That holds in continuous time only: a held input could carry it through that piece too.
 */
final class HandOver {
  private HandOver() {}

  /**
   * Finds a proved polytope that takes over at a side. Each of its rows is positive all over that
   * side, or is one that this piece keeps too.
   *
   * @param kept tells whether a row is a positive multiple of one that this piece keeps
   */
  static Optional<Claim> heir(
      Piece piece, Halfspace side, Predicate<Rational[]> kept, List<Proof> earlier) {
    Model model = piece.model();
    if (earlier.isEmpty() || model.period().isPresent() || model.discrete()) {
      return Optional.empty();
    }
    List<Vertex> face =
        piece.polytope().corners().stream().filter(corner -> corner.side(side) == 0).toList();
    Predicate<Halfspace> met =
        row -> face.stream().allMatch(corner -> corner.side(row) > 0) || kept.test(row.exact());
    return earlier.stream()
        .map(Proof::claim)
        .filter(claim -> !face.isEmpty() && claim.model().equals(model))
        .filter(claim -> planes(claim).filter(rows -> rows.stream().allMatch(met)).isPresent())
        .findFirst();
  }

  /** Returns the rows that part a piece from the rest of the state box, if all are affine. */
  private static Optional<List<Halfspace>> planes(Claim claim) {
    Barrier barrier = claim.barrier();
    if (barrier.lifting().isPresent()) {
      return Optional.empty();
    }
    boolean[] defended = barrier.defended(claim.model());
    List<Halfspace> rows = new ArrayList<>();
    IntStream.range(0, barrier.size())
        .filter(r -> defended[r])
        .forEach(r -> rows.add(Halfspace.of(barrier.exactRow(r))));
    for (Expr height : barrier.curves().map(Curves::heights).orElse(List.of())) {
      Optional<Rational[]> row = Calculus.coefficients(height, claim.model().stateCount());
      if (row.isEmpty()) {
        return Optional.empty();
      }
      rows.add(Halfspace.of(row.get()));
    }
    return Optional.of(rows);
  }
}
