package org.polycbf.internal.model;

import java.util.List;

/**
 * A box whose interior is not allowed.
 *
 * @param sides one range per state, in order; infinite for a state that the user left out
 * @param text the box as the user wrote it
 */
public record Block(List<Range> sides, String text) {
  public Block {
    sides = List.copyOf(sides);
  }
}
