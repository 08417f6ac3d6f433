package org.polycbf.internal.check;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.polycbf.internal.expr.Calculus;
import org.polycbf.internal.expr.Constant;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.expr.Tape;
import org.polycbf.internal.geometry.Halfspace;
import org.polycbf.internal.model.Alpha;
import org.polycbf.internal.model.Curves;
import org.polycbf.internal.model.InputLimit;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Step;
import org.polycbf.internal.model.Wall;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.number.Rational;

/**
 * Invariance of a curved piece: some input always meets its {@link Guards}, and the state cannot
 * reach a side of the hull that no row guards, unless that is a {@link HandOver}.
 */
public final class CurvedRule implements Invariance {
  /** A side of the hull must be this far from the piece, as a share of its range over the hull. */
  private static final double CLEAR = 1e-12;

  private final Piece piece;

  private final ConditionRule existence;
  private final List<WallRule> sides = new ArrayList<>();
  private final List<Claim> heirs = new ArrayList<>();

  /** Checks all that needs no search. */
  public CurvedRule(Piece piece) throws Rejection {
    this(piece, List.of());
  }

  /** The same for a piece that may hand over to some that are proved. */
  public CurvedRule(Piece piece, List<Proof> earlier) throws Rejection {
    this.piece = piece;
    Curves curves = piece.barrier().curves().orElseThrow();
    Model model = narrowed(piece.claim());
    Interval[] box = piece.region(piece.polytope()).box();
    if (!model.feedback().isIdeal()
        && curves
            .estimate()
            .filter(estimate -> Predictor.holdsWithin(model, estimate, box))
            .isEmpty()) {
      throw new Rejection("the piece does not allow for all of the noise and delay; learn again");
    }
    Guards guards = new Guards(piece);
    List<InputLimit> all =
        IntStream.range(0, curves.rows().size())
            .mapToObj(guards::inside)
            .flatMap(List::stream)
            .toList();
    Piece estimates =
        curves.estimate().filter(Step.Estimate::isUncertain).isEmpty()
            ? piece
            : piece.blurred(
                Predictor.widened(box, guards.error()),
                IntStream.range(0, curves.rows().size())
                    .mapToObj(r -> curves.heights().get(r).plus(guards.doubt(r)))
                    .toList());
    existence = new ConditionRule(estimates, Condition.of(model, all));
    boolean[] defended = piece.barrier().defended(model);
    for (int r = 0; r < defended.length; r++) {
      if (defended[r] && !isRow(piece.barrier().exactRow(r), curves)) {
        Halfspace side = Halfspace.of(piece.barrier().exactRow(r));
        Optional<Claim> heir = HandOver.heir(piece, side, row -> isRow(row, curves), earlier);
        if (heir.isPresent()) {
          heirs.add(heir.get());
          continue;
        }
        Expr height = piece.barrier().height(r);
        double size = Tape.of(height).enclose(box).get(0).magnitude();
        Expr clear =
            Expr.number(
                Rational.of(Double.isFinite(size) ? Math.max(CLEAR * size, Double.MIN_NORMAL) : 1));
        sides.add(
            new WallRule(
                piece,
                new Wall(
                    height.minus(clear),
                    false,
                    "that the rows keep the set clear of side "
                        + (r + 1)
                        + " of its hull"
                        + (earlier.isEmpty() ? "" : ", which lies inside no earlier piece"))));
      }
    }
  }

  /** Returns a curved piece's model with its own ranges for the inputs, if its guards can serve. */
  static Model narrowed(Claim claim) throws Rejection {
    Model model = claim.barrier().curves().orElseThrow().narrow(claim.model());
    if (ConditionRule.doubtfulLimits(model).isPresent()) {
      throw new Rejection("the piece's inputs hold no value that is surely within the limits");
    }
    if (model.period().isPresent()
        && !(claim.alpha() instanceof Alpha.Gain gain
            && gain.gain()
                .isSurelyAtMost(Constant.of(Expr.ONE.over(model.period().get().expression()))))) {
      throw new Rejection("with a period, alpha must be a gain of at most its inverse");
    }
    return model;
  }

  /** Tells whether a side is a positive multiple of one of the rows. */
  private static boolean isRow(Rational[] side, Curves curves) {
    return curves.heights().stream()
        .flatMap(height -> Calculus.coefficients(height, side.length - 1).stream())
        .anyMatch(row -> Arrays.equals(unit(row), unit(side)));
  }

  private static Rational[] unit(Rational[] row) {
    Rational size = Arrays.stream(row).map(Rational::abs).reduce(Rational.ZERO, Rational::plus);
    return Arrays.stream(row)
        .map(entry -> size.signum() == 0 ? entry : entry.over(size))
        .toArray(Rational[]::new);
  }

  /** Returns the rule that some input meets the guards, which is left to show. */
  public ConditionRule existence() {
    return existence;
  }

  /**
   * Returns the rules that the piece keeps clear of its hull's other sides, which are left to show.
   */
  public List<WallRule> sides() {
    return List.copyOf(sides);
  }

  @Override
  public Piece piece() {
    return piece;
  }

  @Override
  public List<Claim> heirs() {
    return List.copyOf(heirs);
  }

  @Override
  public boolean isShown() {
    return existence.isShown() && sides.stream().allMatch(WallRule::isShown);
  }
}
