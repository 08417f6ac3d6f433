package org.polycbf.internal.check;

import java.util.BitSet;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Cells that cover a piece, for a rule that is shown one cell at a time. It starts as one open
 * cell. A search may split any open cell along any plane, but only the rule can close one. Threads
 * may work on different cells at once.
 */
final class Cover {
  final Piece piece;
  private final AtomicLong open = new AtomicLong(1);
  private final Cell whole;

  Cover(Piece piece) {
    this.piece = piece;
    whole = new Cell(this, piece.polytope(), null, new BitSet());
  }

  Cell whole() {
    return whole;
  }

  /** Tells whether no cell is left open. */
  boolean isClosed() {
    return open.get() == 0;
  }

  /** Refuses a cell of another cover, on which this one's rule shows nothing. */
  void requireOwn(Cell cell) {
    if (!equals(cell.cover)) {
      throw new IllegalArgumentException("the cell belongs to another rule");
    }
  }

  void count(int moreOpen) {
    open.addAndGet(moreOpen);
  }
}
