package org.polycbf.internal.check;

import java.util.List;
import java.util.stream.IntStream;
import org.polycbf.internal.geometry.Polytope;
import org.polycbf.internal.geometry.Vertex;
import org.polycbf.internal.number.Surely;

/**
 * The {@link RowBound}s on one cell, and the vertices that have been offered an input that meets
 * them. The cell closes once all have. Threads may work on different vertices at once.
 */
public final class CellBounds {
  final Condition condition;
  final Polytope polytope;
  final RowBound[] rows;

  /** Per row, its {@link Polytope#size}, and the most that a change of input can lower it. */
  final double[] sizes;

  final double[] swings;

  /** Per corner, whether it has an input. Only the two kinds of vertex check set it. */
  final boolean[] served;

  private final Cell cell;
  private final Reference reference;

  CellBounds(Cell cell, Condition condition, Reference reference, List<RowBound> bounds) {
    this.cell = cell;
    this.condition = condition;
    this.reference = reference;
    polytope = cell.polytope();
    rows = bounds.toArray(RowBound[]::new);
    sizes = bounds.stream().mapToDouble(row -> polytope.size(row.plane())).toArray();
    swings = bounds.stream().mapToDouble(row -> row.swing(reference)).toArray();
    served = new boolean[polytope.corners().size()];
  }

  /** Returns the rows that some input might break on the cell. */
  public List<RowBound> rows() {
    return List.of(rows);
  }

  /** Returns the input from which offers are measured. */
  public Reference reference() {
    return reference;
  }

  /** Returns a check of offers in doubles, for one thread. */
  public VertexCheck inDoubles() {
    return new VertexCheck(this);
  }

  /** Returns a check of offers for one corner, in fractions. */
  public ExactVertexCheck inFractions(int corner) {
    return new ExactVertexCheck(this, corner);
  }

  /** Closes the cell if every vertex has an input, and tells whether it did. */
  public boolean close() {
    boolean all = IntStream.range(0, served.length).allMatch(corner -> served[corner]);
    if (all) {
      cell.close();
    }
    return all;
  }

  /** Returns a number at most a row's bound at a vertex, with no change of input; or NaN. */
  double floor(int row, Vertex vertex) {
    return vertex.height(rows[row].plane()) - vertex.doubt(sizes[row]);
  }

  /** Tells whether some change within the limits might break a row that has this floor. */
  boolean isPressing(int row, double floor) {
    return !Surely.less(swings[row], floor);
  }
}
