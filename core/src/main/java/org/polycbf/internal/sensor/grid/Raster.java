package org.polycbf.internal.sensor.grid;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import org.polycbf.internal.geometry.BoxTree;
import org.polycbf.internal.model.Sensed;

/**
 * A plane of square cells, none of them free at first. Cell (column, row) has its lower left corner
 * at (column, row) times the cell's width. Only tiles that were touched take memory, a bit a cell.
 */
public final class Raster {
  /** The width of a tile, in cells. */
  public static final int TILE = Long.SIZE;

  /** Columns and rows are smaller than this in magnitude. */
  public static final int EXTENT = 1 << 30;

  private static final long[] EMPTY = new long[TILE];

  private record TileIndex(int column, int row) implements Comparable<TileIndex> {
    static TileIndex holding(int column, int row) {
      return new TileIndex(Math.floorDiv(column, TILE), Math.floorDiv(row, TILE));
    }

    TileIndex moved(int right, int up) {
      return new TileIndex(column + right, row + up);
    }

    @Override
    public int compareTo(TileIndex other) {
      return row != other.row
          ? Integer.compare(row, other.row)
          : Integer.compare(column, other.column);
    }

    // Written out, as the generated ones collide on a grid and are slow until they are compiled.
    @Override
    public int hashCode() {
      return column * 0x9E3779B1 + row;
    }

    @Override
    public boolean equals(Object other) {
      return other instanceof TileIndex tile && tile.column == column && tile.row == row;
    }
  }

  private final double width;
  private final Map<TileIndex, long[]> tiles = new HashMap<>();

  public Raster(double width) {
    this.width = width;
  }

  /** Returns the width of a cell. */
  public double width() {
    return width;
  }

  /** Returns the column or row of a coordinate. Those too far out share one that is never free. */
  public int index(double coordinate) {
    double index = Math.floor(coordinate / width);
    return index > -EXTENT && index < EXTENT ? (int) index : index < 0 ? -EXTENT : EXTENT;
  }

  /** Frees a square of cells that lies in one tile, given its lower left cell. */
  public void free(int column, int row, int size) {
    long[] bits = tiles.computeIfAbsent(TileIndex.holding(column, row), tile -> new long[TILE]);
    for (int k = 0; k < size; k++) {
      bits[(row + k) & (TILE - 1)] |= run(column, size);
    }
  }

  /** Tells whether a square of cells that lies in one tile is wholly free. */
  public boolean isFree(int column, int row, int size) {
    long[] bits = bits(TileIndex.holding(column, row));
    for (int k = 0; k < size; k++) {
      if ((~bits[(row + k) & (TILE - 1)] & run(column, size)) != 0) {
        return false;
      }
    }
    return true;
  }

  private boolean isFreeAt(double x, double y) {
    return isFree(index(x), index(y), 1);
  }

  /** Blocks a cell, and tells whether it was free. */
  public boolean block(int column, int row) {
    boolean wasFree = isFree(column, row, 1);
    if (wasFree) {
      bits(TileIndex.holding(column, row))[row & (TILE - 1)] &= ~run(column, 1);
    }
    return wasFree;
  }

  public long freeCells() {
    return tiles.values().stream().flatMapToLong(Arrays::stream).map(Long::bitCount).sum();
  }

  /** Returns a copy in which only cells that meet a rectangle can be free. */
  public Raster window(double left, double bottom, double right, double top) {
    Raster copy = new Raster(width);
    tiles.forEach(
        (tile, bits) -> {
          long columns = between(index(left), index(right), tile.column);
          long rows = columns == 0 ? 0 : between(index(bottom), index(top), tile.row);
          if (rows != 0) {
            long[] kept = new long[TILE];
            Arrays.setAll(kept, row -> (rows >>> row & 1) == 0 ? 0 : bits[row] & columns);
            copy.tiles.put(tile, kept);
          }
        });
    return copy;
  }

  /** Forgets the tiles that are farthest from a point, if there are more than so many. */
  public void trim(double x, double y, int most) {
    TileIndex centre = TileIndex.holding(index(x), index(y));
    for (int reach = most; tiles.size() > most; reach /= 2) {
      int limit = reach;
      tiles
          .keySet()
          .removeIf(t -> Math.abs(t.column - centre.column) + Math.abs(t.row - centre.row) > limit);
    }
  }

  /** Returns what the cells forbid. The raster must not change afterwards. */
  public Sensed sensed(
      int[] axes, double[] origin, double yaw, double radius, Predicate<double[]> confirms) {
    Set<TileIndex> around = new TreeSet<>(tiles.keySet());
    for (TileIndex tile : tiles.keySet()) {
      around.addAll(
          Set.of(tile.moved(1, 0), tile.moved(-1, 0), tile.moved(0, 1), tile.moved(0, -1)));
    }
    DoubleStream.Builder rim = DoubleStream.builder();
    around.forEach(tile -> addRim(tile, rim));
    double[] centres = rim.build().toArray();
    BoxTree boxes = new BoxTree(centres, centres.length / 2, new double[] {width / 2, width / 2});
    return new Sensed(axes, origin, yaw, radius, boxes, at -> isFreeAt(at[0], at[1]), confirms);
  }

  /** Adds the centres of a tile's cells that are not free and share a side with one that is. */
  private void addRim(TileIndex tile, DoubleStream.Builder centres) {
    long[] bits = bits(tile);
    long[] left = bits(tile.moved(-1, 0));
    long[] right = bits(tile.moved(1, 0));
    for (int row = 0; row < TILE; row++) {
      long below = row > 0 ? bits[row - 1] : bits(tile.moved(0, -1))[TILE - 1];
      long above = row < TILE - 1 ? bits[row + 1] : bits(tile.moved(0, 1))[0];
      long beside =
          bits[row] << 1 | bits[row] >>> 1 | left[row] >>> (TILE - 1) | right[row] << (TILE - 1);
      for (long rim = (below | above | beside) & ~bits[row]; rim != 0; rim &= rim - 1) {
        centres.add((tile.column * TILE + Long.numberOfTrailingZeros(rim) + 0.5) * width);
        centres.add((tile.row * TILE + row + 0.5) * width);
      }
    }
  }

  private long[] bits(TileIndex tile) {
    return tiles.getOrDefault(tile, EMPTY);
  }

  private static long run(int first, int length) {
    return -1L >>> (TILE - length) << (first & (TILE - 1));
  }

  /** Returns the bits of a tile's columns, or rows, from the first to the last. */
  private static long between(int first, int last, int tile) {
    int from = Math.max(first, tile * TILE);
    int to = Math.min(last, tile * TILE + TILE - 1);
    return from > to ? 0 : run(from, to - from + 1);
  }
}
