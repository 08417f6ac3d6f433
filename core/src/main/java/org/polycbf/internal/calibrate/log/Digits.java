package org.polycbf.internal.calibrate.log;

/**
 * Tells how finely a column was rounded, from the most digits that it has shown so far. Its writer
 * may have kept so many decimals or so many significant digits, and may drop zeros at the end.
 */
final class Digits {
  /** With fewer of both, as in 0.5 or 12, numbers are taken to be exact. */
  private static final int FEWEST_DECIMALS = 3;

  private static final int FEWEST_DIGITS = 4;
  private static final int FULL = 15;

  private int decimals = Integer.MIN_VALUE;
  private int digits;
  private int lastPlace = Integer.MIN_VALUE;
  private double lastError;

  /** Returns the most by which rounding to this text, which is a number, changed it. */
  double rounding(String cell) {
    if (digits >= FULL) {
      return 0;
    }
    int significant = 0;
    int after = 0;
    boolean fraction = false;
    for (int at = 0; at < cell.length(); at++) {
      char next = cell.charAt(at);
      if (next == 'e' || next == 'E') {
        after -= (int) Math.max(-999, Math.min(999, Double.parseDouble(cell.substring(at + 1))));
        break;
      }
      fraction |= next == '.' || next == ',';
      if (next >= '0' && next <= '9') {
        significant += significant > 0 || next != '0' ? 1 : 0;
        after += fraction ? 1 : 0;
      }
    }
    decimals = Math.max(decimals, after);
    digits = Math.max(digits, significant);
    if (decimals < FEWEST_DECIMALS && digits < FEWEST_DIGITS) {
      return 0;
    }
    int place = significant == 0 ? decimals : Math.min(decimals, after + digits - significant);
    if (place != lastPlace) {
      lastPlace = place;
      lastError = 0.5 * Math.pow(10, -place);
    }
    return lastError;
  }
}
