package org.polycbf.internal.check;

import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.polycbf.internal.geometry.Halfspace;
import org.polycbf.internal.geometry.Polytope;
import org.polycbf.internal.number.Interval;

/** A part of a piece on which a rule has yet to be shown, until it is closed. See {@link Cover}. */
public final class Cell {
  final Cover cover;

  /** The rows of the rule that are already shown here, or on a cell that holds this one. */
  private final BitSet shownRows;

  private Polytope polytope;

  /** The cut that is yet to be made. It is put off so that the two halves can share threads. */
  private final @Nullable Halfspace side;

  private boolean made;

  private boolean open = true;

  Cell(Cover cover, Polytope polytope, @Nullable Halfspace side, BitSet shownRows) {
    this.cover = cover;
    this.polytope = polytope;
    this.side = side;
    this.shownRows = shownRows;
  }

  /**
   * Returns its states; for a curved piece, a polytope around them. A half with no interior lies
   * within the other half, and closes itself.
   */
  public synchronized Polytope polytope() {
    if (!made) {
      polytope = cover.piece.trim(side == null ? polytope : polytope.cut(side));
      made = true;
      if (polytope.isEmpty()) {
        close();
      }
    }
    return polytope;
  }

  /** Returns a box that holds it. It must have an interior. */
  public Interval[] box() {
    return cover.piece.bounds(polytope());
  }

  /** Returns the states of the piece in it, and perhaps more. It must have an interior. */
  public Region region() {
    return cover.piece.region(polytope());
  }

  /**
   * Replaces an open cell by its halves: that on a halfspace's side, and then the other.
   *
   * @throws IllegalArgumentException if the halfspace is not finite, or of another dimension
   */
  public synchronized List<Cell> split(Halfspace cut) {
    Polytope whole = polytope();
    if (!cut.fits(whole.dimension())) {
      throw new IllegalArgumentException(
          "a cut needs a finite number for each state, and one more");
    }
    List<Cell> halves =
        Stream.of(cut, cut.flip())
            .map(half -> new Cell(cover, whole, half, (BitSet) shownRows.clone()))
            .toList();
    // In this order, the count never touches zero on the way.
    cover.count(2);
    close();
    return halves;
  }

  synchronized void close() {
    cover.count(open ? -1 : 0);
    open = false;
  }

  synchronized IntStream rowsLeft(int count) {
    BitSet left = new BitSet();
    left.set(0, count);
    left.andNot(shownRows);
    return left.stream();
  }

  synchronized void markShown(int row) {
    shownRows.set(row);
  }
}
