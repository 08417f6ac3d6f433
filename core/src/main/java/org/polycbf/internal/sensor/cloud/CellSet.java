package org.polycbf.internal.sensor.cloud;

import java.util.Arrays;

/** A set of cells of a grid, in the order added: a hash table over one flat array. */
final class CellSet {
  private final int dimension;
  private int[] indices;
  private int count;

  /** One more than a cell's number, or zero. At most half are in use. */
  private int[] slots = new int[32];

  CellSet(int dimension) {
    this.dimension = dimension;
    indices = new int[slots.length / 2 * dimension];
  }

  int size() {
    return count;
  }

  /** Copies out the cell that was added as this number, counted from zero. */
  void get(int number, int[] cell) {
    System.arraycopy(indices, number * dimension, cell, 0, dimension);
  }

  boolean contains(int[] cell) {
    return slots[slot(cell, 0)] != 0;
  }

  void add(int[] cell) {
    int slot = slot(cell, 0);
    if (slots[slot] != 0) {
      return;
    }
    System.arraycopy(cell, 0, indices, count * dimension, dimension);
    slots[slot] = ++count;
    if (2 * count == slots.length) {
      indices = Arrays.copyOf(indices, 2 * indices.length);
      slots = new int[2 * slots.length];
      for (int number = 0; number < count; number++) {
        slots[slot(indices, number * dimension)] = number + 1;
      }
    }
  }

  /** Returns the slot that holds a cell, or the empty one where it belongs. */
  private int slot(int[] cell, int from) {
    long hash = 0;
    for (int i = 0; i < dimension; i++) {
      hash = (hash + cell[from + i]) * 0x9E3779B97F4A7C15L;
      hash ^= hash >>> 32;
    }
    int slot = (int) hash & (slots.length - 1);
    while (slots[slot] != 0) {
      int at = (slots[slot] - 1) * dimension;
      if (Arrays.equals(indices, at, at + dimension, cell, from, from + dimension)) {
        break;
      }
      slot = (slot + 1) & (slots.length - 1);
    }
    return slot;
  }
}
