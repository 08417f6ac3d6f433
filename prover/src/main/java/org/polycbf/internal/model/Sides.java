package org.polycbf.internal.model;

/** What the two ends of a state's range are. */
public enum Sides {
  WALLS,
  /** The claim ends when the state crosses its low end, so the filter need not defend that. */
  OPEN_LOW,
  OPEN_HIGH,
  OPEN_BOTH,
  /** The state is an angle, and both ends are the same place. */
  WRAP;

  public boolean isOpen(boolean high) {
    return this == OPEN_BOTH || this == (high ? OPEN_HIGH : OPEN_LOW);
  }

  public boolean isWall(boolean high) {
    return this != WRAP && !isOpen(high);
  }
}
