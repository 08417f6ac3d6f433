package org.polycbf.internal.result;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.polycbf.internal.geometry.Halfspace;
import org.polycbf.internal.geometry.TooLargeException;
import org.polycbf.internal.measure.FactoredPolytope;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.number.Vectors;
import org.polycbf.runtime.internal.FilterData;

/** Finds a piece's bounding box, so that a filter can skip the piece for states outside it. */
final class PieceBoundingBox {
  /** How far each scaled row is moved out: a thousand times what the filter forgives. */
  private static final double FORGIVEN = 1e-6;

  /** And further, relative to the row's terms: far more than the filter's rounding. */
  private static final double ROUNDING = 1e-12;

  /** With more states than this, a piece may have too many vertices to list. */
  private static final int MOST_LISTED = 6;

  private PieceBoundingBox() {}

  /**
   * Returns the piece with its box, widened by its error. One that reaches far beyond the state
   * box, has no interior or has too many corners is returned as it is, and so is always looked at.
   * The box has no end along a state that no row names, such as an angle that it goes right round.
   * In many states it is the box of the rows that name one state alone.
   */
  static FilterData.Piece boxed(FilterData.Piece piece, List<Range> states) {
    double[] low = states.stream().mapToDouble(s -> s.centre() - 2 * s.half()).toArray();
    double[] high = states.stream().mapToDouble(s -> s.centre() + 2 * s.half()).toArray();
    double[] offsets = new double[piece.b().length];
    for (int r = 0; r < piece.b().length; r++) {
      double offset = piece.b()[r] + ROUNDING * Math.abs(piece.b()[r]);
      for (int i = 0; i < low.length; i++) {
        double reach = FORGIVEN * states.get(i).half() + ROUNDING * Math.max(-low[i], high[i]);
        offset += Math.abs(piece.a()[r][i]) * reach;
      }
      if (!Double.isFinite(offset)) {
        return piece;
      }
      offsets[r] = offset;
    }
    if (states.size() > MOST_LISTED) {
      double[][] sides = sides(piece.a(), offsets);
      return piece.within(
          Vectors.plus(sides[0], -1, piece.error()), Vectors.plus(sides[1], 1, piece.error()));
    }
    List<Halfspace> rows =
        IntStream.range(0, offsets.length)
            .mapToObj(r -> Halfspace.of(piece.a()[r], offsets[r]))
            .toList();
    double[] widths = Vectors.plus(high, -1, low);
    if (!Arrays.stream(widths).allMatch(width -> width > 0 && Double.isFinite(width))) {
      return piece;
    }
    try {
      Interval[] outer = new Interval[low.length];
      Arrays.setAll(outer, i -> new Interval(low[i], high[i]));
      FactoredPolytope widened = new FactoredPolytope(outer, rows, () -> false);
      if (widened.isEmpty()) {
        return piece;
      }
      Interval[] box = new Interval[low.length];
      Arrays.setAll(box, widened::bounds);
      // A convex set that touches no side of the outer box lies within it.
      if (IntStream.range(0, box.length)
          .anyMatch(i -> names(piece, i) && (box[i].low() <= low[i] || box[i].high() >= high[i]))) {
        return piece;
      }
      double[] room = new double[box.length];
      Arrays.setAll(room, i -> names(piece, i) ? piece.error()[i] : Double.POSITIVE_INFINITY);
      return piece.within(
          Vectors.plus(Arrays.stream(box).mapToDouble(Interval::low).toArray(), -1, room),
          Vectors.plus(Arrays.stream(box).mapToDouble(Interval::high).toArray(), 1, room));
    } catch (TooLargeException e) {
      return piece;
    }
  }

  /** Returns the low and the high corner that the rows give which name one state alone. */
  private static double[][] sides(double[][] a, double[] b) {
    double[][] corners = new double[2][a[0].length];
    Arrays.fill(corners[0], Double.NEGATIVE_INFINITY);
    Arrays.fill(corners[1], Double.POSITIVE_INFINITY);
    for (int r = 0; r < a.length; r++) {
      double[] row = a[r];
      int[] named = IntStream.range(0, row.length).filter(i -> row[i] != 0).toArray();
      if (named.length == 1) {
        int i = named[0];
        if (row[i] > 0) {
          corners[0][i] = Math.max(corners[0][i], -b[r] / row[i]);
        } else {
          corners[1][i] = Math.min(corners[1][i], -b[r] / row[i]);
        }
      }
    }
    return corners;
  }

  private static boolean names(FilterData.Piece piece, int state) {
    return Arrays.stream(piece.a()).anyMatch(row -> row[state] != 0);
  }
}
