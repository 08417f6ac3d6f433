package org.polycbf.internal.result;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.polycbf.internal.geometry.TooLargeException;
import org.polycbf.internal.measure.FactoredPolytope;
import org.polycbf.internal.model.Alpha;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.model.Step;
import org.polycbf.internal.number.Rational;
import org.polycbf.runtime.internal.FilterData;

/**
 * Turns an exact piece into the doubles of a filter. Where they cannot stand for it, it throws
 * {@code IllegalArgumentException}.
 */
final class PieceRounding {
  /** Rows within so many powers of ten of unit length stay as the user knows them. */
  private static final int KEPT = 20;

  /** Beyond so many, a row that cannot be rescaled is refused. */
  private static final int USABLE = 100;

  /** An offset this large settles its row at any state, and leaves room for arithmetic. */
  private static final double FAR = 1e150;

  private final Model model;
  private final Alpha alpha;
  private final double[] half;

  PieceRounding(Model model, Alpha alpha) {
    this.model = model;
    this.alpha = alpha;
    half = model.states().stream().mapToDouble(Range::half).toArray();
  }

  /** Returns the rows of a plain piece or a hull, but for the open sides, and seams. */
  FilterData.Piece piece(Barrier piece) {
    boolean[] defended = piece.defended(model);
    int n = half.length;
    double[][] a = new double[piece.size()][];
    double[] b = new double[piece.size()];
    Rational[] toUnit = new Rational[piece.size()];
    for (int r = 0; r < piece.size(); r++) {
      int exponent = exponent(piece.rows().get(r));
      // Scaling a row changes the claim, unless alpha is a gain.
      boolean free = alpha instanceof Alpha.Gain || piece.curves().isPresent();
      int shift = free && Math.abs(exponent) > KEPT ? exponent : 0;
      Rational factor = Rational.of(BigDecimal.ONE.scaleByPowerOfTen(-shift));
      Rational[] exact = piece.exactRow(r);
      a[r] = scaled(exact, factor);
      b[r] = offset(exact[n].times(factor));
      double length = 0;
      double lost = 0;
      for (int i = 0; i < n; i++) {
        length = Math.hypot(length, a[r][i] * half[i]);
        boolean tiny = exact[i].signum() != 0 && Math.abs(a[r][i]) < Double.MIN_NORMAL;
        lost += tiny ? Double.MIN_VALUE * half[i] : 0;
      }
      if (Math.abs(exponent - shift) > USABLE
          || !Double.isFinite(length)
          || lost > 1e-15 * length) {
        throw new IllegalArgumentException(
            "row "
                + (r + 1)
                + " of A is too large or too small for doubles. Scale it to about 1, and verify it again");
      }
      toUnit[r] = length > 0 ? factor.over(Rational.of(length)) : factor;
    }
    if (model.period().isPresent() && piece.step().isEmpty() && piece.curves().isEmpty()) {
      throw new IllegalArgumentException(
          "the problem has a period, but a piece has no step condition. Make one with: polycbf verify PROBLEM --barrier RESULT -o RESULT");
    }
    Optional<Step.Estimate> estimate = piece.estimate();
    if (!model.feedback().isIdeal() && estimate.isEmpty()) {
      throw new IllegalArgumentException(
          "the problem has noise or delay, but a piece's step condition does not allow for it. Make a new one with: polycbf verify PROBLEM --barrier RESULT -o RESULT");
    }
    return new FilterData.Piece(
            kept(a, defended),
            kept(b, defended),
            piece.step().map(given -> step(given, piece, toUnit, defended)),
            FilterData.FORGIVEN
                * piece.step().map(this::strictness).orElseGet(() -> strictness(toUnit)),
            estimate.map(Step.Estimate::sizes).orElse(new double[n]))
        .about(angles(piece));
  }

  /**
   * Of one or more stages, keeps the rows that are defended. If none is, {@code 0 x + 1} stands in.
   */
  private double[][] kept(double[][] rows, boolean[] defended) {
    double[][] kept = places(rows.length, defended).mapToObj(r -> rows[r]).toArray(double[][]::new);
    return kept.length == 0 ? new double[1][half.length] : kept;
  }

  private static double[] kept(double[] offsets, boolean[] defended) {
    double[] kept = places(offsets.length, defended).mapToDouble(r -> offsets[r]).toArray();
    return kept.length == 0 ? new double[] {1} : kept;
  }

  private static IntStream places(int count, boolean[] defended) {
    return IntStream.range(0, count).filter(r -> defended[r % defended.length]);
  }

  /**
   * Returns the angles that a piece does not go right round, each about the middle of the piece, as
   * the proof takes it.
   */
  private List<FilterData.Angle> angles(Barrier piece) {
    List<FilterData.Angle> named =
        Filters.angles(model).stream().filter(a -> !piece.goesRound(model, a.state())).toList();
    if (named.isEmpty()) {
      return named;
    }
    try {
      FactoredPolytope polytope = FactoredPolytope.of(piece, model);
      if (polytope.isEmpty()) {
        return named;
      }
      return named.stream()
          .map(a -> new FilterData.Angle(a.state(), a.turn(), polytope.bounds(a.state()).middle()))
          .toList();
    } catch (TooLargeException e) {
      throw new IllegalArgumentException(
          "a piece has too many corners to find its range in an angle", e);
    }
  }

  private FilterData.Step step(Step step, Barrier piece, Rational[] toUnit, boolean[] defended) {
    List<Step.Row> rows = step.rows(piece);
    double[][] weights = new double[rows.size()][];
    double[][] slopes = new double[rows.size()][];
    double[] constants = new double[rows.size()];
    for (int k = 0; k < rows.size(); k++) {
      Step.Row row = rows.get(k);
      Rational factor = toUnit[row.source()];
      weights[k] = scaled(row.weights(), factor);
      slopes[k] = scaled(row.offset(), factor);
      constants[k] = offset(row.offset()[half.length].times(factor));
    }
    return new FilterData.Step(
        kept(weights, defended),
        kept(slopes, defended),
        kept(constants, defended),
        limits(step, 0),
        limits(step, 1));
  }

  /**
   * A rate that is short by e lets the state settle where alpha makes up for e. So the condition
   * forgives no more than alpha gives at the depth that membership forgives. In discrete time it is
   * half that, as with a period.
   */
  private double strictness(Rational[] toUnit) {
    if (alpha instanceof Alpha.Gain given) {
      return Math.min(1, given.gain().value()) / (model.discrete() ? 2 : 1);
    }
    DoubleUnaryOperator pull = alpha.function();
    return Arrays.stream(toUnit)
        .mapToDouble(Rational::doubleValue)
        .map(scale -> scale * pull.applyAsDouble(FilterData.FORGIVEN / scale) / FilterData.FORGIVEN)
        .map(gain -> gain > 0 ? gain : 0)
        .reduce(1, Math::min);
  }

  /** With a period the state must stay within what membership forgives, so this is half that. */
  private double strictness(Step step) {
    double least = alpha instanceof Alpha.Gain given ? given.gain().value() : 2;
    for (Step.Stage stage : step.stages()) {
      least = stage.gain().signum() > 0 ? Math.min(least, stage.gain().doubleValue()) : least;
    }
    return Math.min(1, least / 2);
  }

  /** Returns the low (0) or high (1) ends of {@link Step#narrow}, never beyond the problem's. */
  private double[] limits(Step step, int end) {
    return IntStream.range(0, model.inputCount())
        .mapToDouble(
            j -> {
              Range range = model.inputs().get(j);
              double bound = step.inputs().get(j).get(end).doubleValue();
              return end == 0
                  ? Math.max(bound, range.low().value())
                  : Math.min(bound, range.high().value());
            })
        .toArray();
  }

  /** Returns about the power of ten of a row's length in the scaled state box; 0 if it has none. */
  private int exponent(List<BigDecimal> row) {
    return IntStream.range(0, half.length)
        .filter(i -> row.get(i).signum() != 0)
        .mapToObj(i -> row.get(i).multiply(new BigDecimal(half[i])))
        .mapToInt(size -> size.precision() - size.scale())
        .max()
        .orElse(0);
  }

  private double[] scaled(Rational[] row, Rational factor) {
    return Arrays.stream(row, 0, half.length)
        .mapToDouble(entry -> entry.times(factor).doubleValue())
        .toArray();
  }

  private static double offset(Rational value) {
    return Math.max(-FAR, Math.min(FAR, value.doubleValue()));
  }
}
