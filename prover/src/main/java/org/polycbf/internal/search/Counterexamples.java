package org.polycbf.internal.search;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.stream.Stream;
import org.polycbf.internal.check.Claim;
import org.polycbf.internal.check.Piece;
import org.polycbf.internal.geometry.Halfspace;
import org.polycbf.internal.geometry.Polytope;
import org.polycbf.internal.geometry.Vertex;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.number.Decimals;
import org.polycbf.internal.number.Rational;

/** Names a counterexample in a piece by short decimals. */
final class Counterexamples {
  /** Says why the claim fails at an exact state, if it surely does. */
  interface Fault extends Function<Rational[], Optional<String>> {}

  private static final int[] DIGITS = {
    1, 2, 3, 4, 6, 9, 12, 16, 24, 40, 80, 160, 320, 800, 2000, 4000
  };

  /** Longer decimals are slow, and are tried only if the target itself has the fault. */
  private static final int SHORT = 40;

  private Counterexamples() {}

  /** Looks for a state with the fault at or near the target, trying the shortest decimals first. */
  static Optional<Answer> near(Piece piece, Rational[] target, Fault fault) {
    if (piece.barrier().curves().isEmpty()) {
      return near(piece.claim(), target, inside(piece.polytope()), fault);
    }
    // A cell's vertex may lie just outside a curved piece.
    SetPoints points = SetPoints.of(piece.barrier(), piece.polytope().bounds());
    double[] from = Arrays.stream(target).mapToDouble(Rational::doubleValue).toArray();
    return Stream.of(1e-4, 1e-8, 1e-12, 1e-15)
        .flatMap(depth -> points.pullIn(from, depth).stream())
        .map(Counterexamples::exact)
        .filter(state -> fault.apply(state).isPresent())
        .findFirst()
        .flatMap(state -> near(piece.claim(), state, state, fault));
  }

  static Optional<Answer> near(Claim claim, Rational[] target, Rational[] inside, Fault fault) {
    Model model = claim.model();
    List<Halfspace> rows = claim.barrier().halfspaces();
    for (int digits : DIGITS) {
      if (digits > SHORT && fault.apply(target).isEmpty()) {
        break;
      }
      // Rounding may leave the piece, so also try a little way in.
      for (BigDecimal pull :
          List.of(BigDecimal.ZERO, BigDecimal.ONE.movePointLeft(digits / 2 + 1))) {
        List<BigDecimal> state = new ArrayList<>();
        for (int i = 0; i < target.length; i++) {
          Rational x = target[i].plus(inside[i].minus(target[i]).times(Rational.of(pull)));
          int places = digits - (int) Math.floor(Math.log10(model.states().get(i).half()));
          state.add(
              new BigDecimal(x.numerator())
                  .divide(new BigDecimal(x.denominator()), places, RoundingMode.HALF_EVEN)
                  .stripTrailingZeros());
        }
        Rational[] exact = state.stream().map(Rational::of).toArray(Rational[]::new);
        if (rows.stream().allMatch(row -> row.height(exact).signum() >= 0)
            && meetsCurves(claim.barrier(), exact)) {
          Optional<String> reason = fault.apply(exact);
          if (reason.isPresent()) {
            return Optional.of(
                new Answer.Refuted(
                    claim, state, "at " + describe(model, state) + " " + reason.get()));
          }
        }
      }
    }
    return Optional.empty();
  }

  private static boolean meetsCurves(Barrier piece, Rational[] state) {
    return piece.curves().stream()
        .allMatch(
            curves ->
                PointValues.of(curves.heights(), state)
                    .filter(
                        values -> values.stream().allMatch(value -> value.below().signum() >= 0))
                    .isPresent());
  }

  /** Returns a point strictly inside a polytope, however thin it is. */
  static Rational[] inside(Polytope polytope) {
    Rational[] centre = exact(polytope.centre());
    if (polytope.rows().stream().allMatch(row -> row.height(centre).signum() > 0)) {
      return centre;
    }
    Rational share = Rational.ONE.over(Rational.of(polytope.corners().size()));
    Arrays.fill(centre, Rational.ZERO);
    for (Vertex corner : polytope.corners()) {
      Rational[] point = corner.exact();
      Arrays.setAll(centre, i -> centre[i].plus(point[i].times(share)));
    }
    return centre;
  }

  static Rational[] exact(double[] point) {
    return Arrays.stream(point).mapToObj(Rational::of).toArray(Rational[]::new);
  }

  private static String describe(Model model, List<BigDecimal> state) {
    StringJoiner text = new StringJoiner(", ");
    for (int i = 0; i < state.size(); i++) {
      text.add(model.states().get(i).name() + "=" + Decimals.text(state.get(i)));
    }
    return text.toString();
  }
}
