package org.polycbf.internal.check.ceiling;

import java.util.List;
import org.polycbf.internal.number.Interval;

/**
 * A box of states in the tree of an {@link OuterSet}. Anyone may halve it, but only that can drop
 * it.
 */
public final class StateCell {
  private final OuterSet owner;
  private final Interval[] box;
  private final int depth;
  private volatile List<StateCell> halves = List.of();
  private volatile boolean lost;

  StateCell(OuterSet owner, Interval[] box, int depth) {
    this.owner = owner;
    this.box = box;
    this.depth = depth;
  }

  public Interval side(int axis) {
    return box[axis];
  }

  public Interval[] box() {
    return box.clone();
  }

  /** Returns how often the state box was halved to give this. */
  public int depth() {
    return depth;
  }

  public boolean isLost() {
    return lost;
  }

  /** Returns two cells that cover this one, or none if it has not been halved. */
  public List<StateCell> halves() {
    return halves;
  }

  /** Halves it along the axis whose turn it is, unless that has been done. */
  public synchronized List<StateCell> split() {
    if (halves.isEmpty()) {
      int axis = depth % box.length;
      Interval[] lower = box.clone();
      Interval[] upper = box.clone();
      lower[axis] = new Interval(box[axis].low(), box[axis].middle());
      upper[axis] = new Interval(box[axis].middle(), box[axis].high());
      halves =
          List.of(new StateCell(owner, lower, depth + 1), new StateCell(owner, upper, depth + 1));
    }
    return halves;
  }

  boolean isOf(OuterSet set) {
    return owner.equals(set);
  }

  /** Frees the halves. A reader that has not yet seen the flag takes the whole cell to be left. */
  synchronized void drop() {
    lost = true;
    halves = List.of();
  }
}
