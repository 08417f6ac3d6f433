package org.polycbf.internal.search;

import java.util.ArrayList;
import java.util.List;
import org.polycbf.internal.check.Cell;
import org.polycbf.internal.check.Piece;
import org.polycbf.internal.expr.Calculus;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.model.Model;

/**
 * Another search, on a curved piece. A cell there reaches beyond the piece by how far its rows
 * bend, so it is halved along the widest state in which a row or the statement bends.
 */
record CurvedCuts(Model model, int[] axes, CellSearch search) implements CellSearch {
  static CellSearch of(Piece piece, List<Expr> statement, CellSearch search) {
    if (piece.barrier().curves().isEmpty()) {
      return search;
    }
    List<Expr> all = new ArrayList<>(statement);
    all.addAll(piece.region(piece.polytope()).rows());
    return new CurvedCuts(
        piece.model(), Calculus.curvedVariables(all, piece.model().stateCount()), search);
  }

  @Override
  public Finding examine(Cell cell) {
    Finding finding = search.examine(cell);
    return finding instanceof Open open
        ? new Open(
            open.margin(),
            open.state(),
            Cuts.best(model, cell.box(), axes, part -> 0),
            new CurvedCuts(model, axes, open.next()))
        : finding;
  }

  @Override
  public String subject() {
    return search.subject();
  }
}
