package org.polycbf.internal.problem;

import org.polycbf.internal.expr.Algebra;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.expr.Op;
import org.polycbf.internal.expr.Tape;
import org.polycbf.internal.number.Interval;

/**
 * What the form of a function of the states shows about its sign over all of space.
 *
 * @param range encloses every value
 * @param sample encloses the value at one arbitrary state
 * @param analytic whether it is shown to be analytic everywhere
 * @param thinZeros whether it is shown not to be zero throughout any open region
 */
record SignAnalysis(Interval range, Interval sample, boolean analytic, boolean thinZeros) {
  private static final Interval ALL =
      new Interval(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);

  static SignAnalysis of(Expr function) {
    return Tape.of(function).fold(new Rules()).get(0);
  }

  /** Tells whether the states where the function is not positive are shown to have no interior. */
  boolean positiveAlmostEverywhere() {
    return range.low() >= 0 && thinZeros;
  }

  private static boolean excludesZero(Interval values) {
    return values.low() > 0 || values.high() < 0;
  }

  private static final class Rules implements Algebra<SignAnalysis> {
    @Override
    public SignAnalysis leaf(Expr node) {
      if (node.op() == Op.VARIABLE) {
        return new SignAnalysis(ALL, Interval.of(StrictMath.sin(node.index() + 1.0)), true, true);
      }
      Interval value = Tape.of(node).enclose().get(0);
      return new SignAnalysis(value, value, true, excludesZero(value));
    }

    @Override
    @SuppressWarnings("ReferenceEquality") // Equal operands come as the same object.
    public SignAnalysis apply(Expr node, SignAnalysis a, SignAnalysis b) {
      Op op = node.op();
      Interval range = op == Op.MULTIPLY && a == b ? a.range.power(2) : op.apply(a.range, b.range);
      Interval sample = op.apply(a.sample, b.sample);
      boolean smooth =
          switch (op) {
            case ABS, SIGN, KINK, ASIN, ACOS, ATAN2, MIN, MAX, SQRT, REAL_POWER ->
                node.isConstant();
            default -> range.isDefined();
          };
      boolean analytic = smooth && a.analytic && b.analytic;
      boolean inherited =
          switch (op) {
            case NEGATE, ABS, SQRT, POWER, REAL_POWER, DIVIDE -> a.thinZeros;
            case MULTIPLY, MIN -> a.thinZeros && b.thinZeros;
            case ADD, MAX ->
                a.range.low() >= 0 && b.range.low() >= 0 && (a.thinZeros || b.thinZeros);
            default -> false;
          };
      // An analytic function that is zero on an open region is zero everywhere.
      boolean thin = inherited || excludesZero(range) || (analytic && excludesZero(sample));
      return new SignAnalysis(range, sample, analytic, thin);
    }
  }
}
