package org.polycbf.internal.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.polycbf.internal.geometry.Halfspace;
import org.polycbf.internal.number.Rational;

/**
 * Finds the point where the least of some affine rows is greatest, in exact arithmetic, by the
 * simplex method with Bland's rule. It is the slow last resort for margins at or near zero.
 */
final class ExactProgram {
  private static final int FREE = -1;

  private final List<Rational[]> rows;
  private final List<Rational[]> limits = new ArrayList<>();
  private final int size;

  /** Each row has a slope for each variable and then its constant. */
  ExactProgram(List<Rational[]> rows, int variables) {
    this.rows = rows;
    this.size = variables;
  }

  /** Adds a row that must not be negative, and has no part in the margin. */
  void limit(Rational[] row) {
    limits.add(row);
  }

  void atLeast(int variable, Rational bound) {
    limits.add(Halfspace.above(size, variable, bound).exact());
  }

  void atMost(int variable, Rational bound) {
    limits.add(Halfspace.below(size, variable, bound).exact());
  }

  /** Returns the least row at a point, or one if that is less. */
  Rational margin(Rational[] point) {
    return rows.stream()
        .map(row -> Halfspace.height(row, point))
        .reduce(Rational.ONE, Rational::min);
  }

  /** Returns a best point, or one whose margin reaches the cap, from a start within the limits. */
  Rational[] deepest(Rational[] start, Rational cap) {
    Rational margin = margin(start);
    if (margin.compareTo(cap) >= 0) {
      return start;
    }
    // The columns begin as the free changes of the point and the margin; the last is the constant.
    // The first lines track those changes, and the rest are slacks that may not go negative.
    List<Rational[]> lines = new ArrayList<>();
    for (int j = 0; j <= size; j++) {
      lines.add(Halfspace.above(size + 1, j, Rational.ZERO).exact());
    }
    lines.add(Halfspace.below(size + 1, size, cap.minus(margin)).exact());
    rows.forEach(
        row -> lines.add(line(row, Rational.of(-1), Halfspace.height(row, start).minus(margin))));
    limits.forEach(limit -> lines.add(line(limit, Rational.ZERO, Halfspace.height(limit, start))));
    int[] lineLabels = new int[lines.size()];
    Arrays.setAll(lineLabels, k -> k <= size ? FREE : k);
    int[] columnLabels = new int[size + 1];
    Arrays.fill(columnLabels, FREE);
    for (int in = entering(lines.get(size), columnLabels);
        in >= 0;
        in = entering(lines.get(size), columnLabels)) {
      int out = leaving(lines, lineLabels, in, lines.get(size)[in].signum());
      pivot(lines, out, in);
      int label = lineLabels[out];
      lineLabels[out] = columnLabels[in];
      columnLabels[in] = label;
    }
    Rational[] best = new Rational[size];
    Arrays.setAll(best, j -> start[j].plus(lines.get(j)[size + 1]));
    return best;
  }

  private Rational[] line(Rational[] row, Rational marginSlope, Rational constant) {
    Rational[] line = Arrays.copyOf(row, size + 2);
    line[size] = marginSlope;
    line[size + 1] = constant;
    return line;
  }

  private static int entering(Rational[] objective, int[] labels) {
    int best = -1;
    for (int c = 0; c < labels.length; c++) {
      boolean helps = labels[c] == FREE ? objective[c].signum() != 0 : objective[c].signum() > 0;
      if (helps && (best < 0 || labels[c] < labels[best])) {
        best = c;
      }
    }
    return best;
  }

  /** The cap's slack falls as the margin rises, so some line always blocks. */
  private int leaving(List<Rational[]> lines, int[] labels, int column, int direction) {
    int best = -1;
    Rational least = Rational.ZERO;
    for (int k = 0; k < labels.length; k++) {
      Rational[] line = lines.get(k);
      if (labels[k] != FREE && line[column].signum() == -direction) {
        Rational room = line[size + 1].over(line[column].abs());
        int order = best < 0 ? -1 : room.compareTo(least);
        if (order < 0 || (order == 0 && labels[k] < labels[best])) {
          best = k;
          least = room;
        }
      }
    }
    return best;
  }

  private static void pivot(List<Rational[]> lines, int out, int in) {
    Rational[] solved = lines.get(out);
    Rational inverse = Rational.ONE.over(solved[in]);
    Arrays.setAll(solved, c -> c == in ? inverse : solved[c].times(inverse).negate());
    for (int k = 0; k < lines.size(); k++) {
      Rational[] line = lines.get(k);
      Rational factor = line[in];
      if (k != out && factor.signum() != 0) {
        line[in] = Rational.ZERO;
        Arrays.setAll(line, c -> line[c].plus(factor.times(solved[c])));
      }
    }
  }
}
