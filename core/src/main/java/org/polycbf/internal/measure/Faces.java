package org.polycbf.internal.measure;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Semaphore;
import org.polycbf.internal.geometry.CancellablePool;
import org.polycbf.internal.geometry.TooLargeException;

/**
 * The faces that a {@link Measure} has met, numbered as they are added. There may be millions, so
 * they lie in plain arrays, which are small and cost the garbage collector no long pause.
 *
 * <p>Each has a volume in its own dimension, a centroid, and orthonormal directions within it:
 * those of a base, which is one of its facets, and one more.
 */
final class Faces implements AutoCloseable {
  static final int NONE = -1;

  private static final long HEAP = Runtime.getRuntime().maxMemory();

  /** The most doubles, which is some 2,000,000 faces in twelve dimensions. */
  private static final long CAPACITY = Math.min(50_000_000, HEAP / 36);

  /** Tables that pass a tenth of the capacity take turns, so that threads cannot fill the heap. */
  private static final Semaphore LARGE = new Semaphore((int) Math.max(1, HEAP / CAPACITY / 24));

  private static final int PER_PAGE = 128;

  private final int n;
  private final int width;

  /** For each face: its volume, its centroid, and its own direction. */
  private final List<double[]> pages = new ArrayList<>();

  private int[] bases = new int[PER_PAGE];
  private int count;
  private boolean large;

  /** An open hash table, from a face's code to its number plus one. */
  private long[] codes = new long[PER_PAGE];

  private int[] numbers = new int[PER_PAGE];

  Faces(int n) {
    this.n = n;
    width = 2 * n + 1;
  }

  /**
   * Adds a face, and returns its number. With no base it has no directions.
   *
   * @throws TooLargeException if there are too many
   */
  int add(double volume, double[] centroid, int base, double[] direction) {
    if (count % PER_PAGE == 0) {
      addPage();
    }
    double[] page = page(count);
    page[start(count)] = volume;
    System.arraycopy(centroid, 0, page, start(count) + 1, n);
    System.arraycopy(direction, 0, page, start(count) + 1 + n, n);
    bases[count] = base;
    return count++;
  }

  private void addPage() {
    CancellablePool.check();
    long size = (long) count * width;
    if (size > CAPACITY) {
      throw new TooLargeException("the set has more than " + CAPACITY / width + " faces");
    }
    if (!large && size > CAPACITY / 10) {
      LARGE.acquireUninterruptibly();
      large = true;
    }
    pages.add(new double[PER_PAGE * width]);
    if (count == bases.length) {
      bases = Arrays.copyOf(bases, 2 * count);
    }
    if (4 * (count + PER_PAGE) > 3 * codes.length) {
      long[] oldCodes = codes;
      int[] oldNumbers = numbers;
      codes = new long[2 * oldCodes.length];
      numbers = new int[codes.length];
      for (int k = 0; k < oldCodes.length; k++) {
        if (oldNumbers[k] > 0) {
          name(oldNumbers[k] - 1, oldCodes[k]);
        }
      }
    }
  }

  /** Lets a face be found by a random code. */
  void name(int face, long code) {
    int slot = slot(code);
    codes[slot] = code;
    numbers[slot] = face + 1;
  }

  /** Returns the face with this code, or {@link #NONE}. */
  int find(long code) {
    return numbers[slot(code)] - 1;
  }

  private int slot(long code) {
    int slot = (int) code & (codes.length - 1);
    while (numbers[slot] > 0 && codes[slot] != code) {
      slot = (slot + 1) & (codes.length - 1);
    }
    return slot;
  }

  double volume(int face) {
    return page(face)[start(face)];
  }

  double centroid(int face, int axis) {
    return page(face)[start(face) + 1 + axis];
  }

  /** Returns the perpendicular from a face's plane to a point. */
  double[] offset(double[] point, int face) {
    double[] offset = new double[n];
    double[] page = page(face);
    for (int i = 0, at = start(face) + 1; i < n; i++) {
      offset[i] = point[i] - page[at + i];
    }
    reject(offset, face);
    return offset;
  }

  private void reject(double[] vector, int face) {
    if (bases[face] == NONE) {
      return;
    }
    reject(vector, bases[face]);
    double[] page = page(face);
    int at = start(face) + 1 + n;
    double along = 0;
    for (int i = 0; i < n; i++) {
      along += vector[i] * page[at + i];
    }
    for (int i = 0; i < n; i++) {
      vector[i] -= along * page[at + i];
    }
  }

  private double[] page(int face) {
    return pages.get(face / PER_PAGE);
  }

  private int start(int face) {
    return face % PER_PAGE * width;
  }

  @Override
  public void close() {
    pages.clear();
    if (large) {
      LARGE.release();
    }
  }
}
