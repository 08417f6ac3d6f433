package org.polycbf.internal.learn.auto.condition;

/** The least of some lines, each a constant and then a slope: the linear program of one input. */
final class LowerEnvelope {
  private LowerEnvelope() {}

  /** Returns its highest value between two finite ends. */
  static double peak(double[] lines, int count, double low, double high) {
    if (count == 0) {
      return Double.POSITIVE_INFINITY;
    }
    int rising = lowest(lines, count, low);
    if (!(lines[rising + 1] > 0)) {
      return at(lines, rising, low);
    }
    int falling = lowest(lines, count, high);
    if (!(lines[falling + 1] < 0)) {
      return at(lines, falling, high);
    }
    // The peak lies under the crossing of the two. A line below that replaces the one of its sign.
    for (int pass = 0; ; pass++) {
      double x = (lines[falling] - lines[rising]) / (lines[rising + 1] - lines[falling + 1]);
      int line = lowest(lines, count, x);
      if (line == rising || line == falling || lines[line + 1] == 0 || pass == count) {
        return at(lines, line, x);
      }
      rising = lines[line + 1] > 0 ? line : rising;
      falling = lines[line + 1] < 0 ? line : falling;
    }
  }

  private static int lowest(double[] lines, int count, double x) {
    int lowest = 0;
    double least = at(lines, 0, x);
    for (int line = 2; line < 2 * count; line += 2) {
      double value = at(lines, line, x);
      if (value < least) {
        least = value;
        lowest = line;
      }
    }
    return lowest;
  }

  private static double at(double[] lines, int line, double x) {
    return lines[line] + lines[line + 1] * x;
  }
}
