package org.polycbf.internal.expr;

import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import org.polycbf.internal.number.Elementary;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.number.Surely;

/**
 * Encloses expressions over a box as affine functions plus a remainder. Where they are smooth, the
 * remainder shrinks with the square of the box. Threads may share it.
 */
public final class Linearizer {
  private static final Expr X = Expr.variable(0);
  private static final Smooth SQUARE = new Smooth(X.power(2));
  private static final Smooth ARC_TANGENT = new Smooth(X.apply(Op.ATAN));
  private static final Smooth RECIPROCAL = new Smooth(Expr.ONE.over(X));

  /** A function of one variable that is twice differentiable wherever its curvature is defined. */
  private record Smooth(Tape valueAndSlope, Tape valueAndCurvature) {
    Smooth(Expr function) {
      this(function, Calculus.derivative(function, 0));
    }

    Smooth(Expr function, Expr slope) {
      this(
          new Tape(List.of(function, slope)),
          new Tape(List.of(function, Calculus.derivative(slope, 0))));
    }

    /** Taylor's theorem about the middle of the argument's range, with Lagrange's remainder. */
    AffineForm of(AffineForm argument) {
      Interval middle = Interval.of(argument.range().middle());
      List<Interval> at = valueAndSlope.enclose(middle);
      List<Interval> over = valueAndCurvature.enclose(argument.range());
      Interval bend = over.get(1).times(argument.range().minus(middle).power(2)).times(0.5);
      AffineForm tangent =
          argument.scale(at.get(1), at.get(0).minus(at.get(1).times(middle)).plus(bend));
      return tangent.isFinite() && tangent.looseness() <= 1.5 * over.get(0).width()
          ? tangent.within(over.get(0))
          : AffineForm.constant(argument.box(), over.get(0));
    }
  }

  private final Tape tape;
  private final IdentityHashMap<Expr, Smooth> functions = new IdentityHashMap<>();

  public Linearizer(List<Expr> expressions) {
    tape = new Tape(expressions);
    for (Expr node : tape.nodes()) {
      switch (node.op()) {
        case SIN, COS, TAN, ASIN, ACOS, ATAN, TANH, EXP, LOG, SQRT, POWER, REAL_POWER ->
            functions.put(node, new Smooth(Expr.of(node.op(), X, node.right())));
        default -> {}
      }
    }
  }

  /**
   * Encloses each expression as the first variables range over a finite box.
   *
   * @param fixed the values of the variables after those
   */
  public List<AffineForm> enclose(Interval[] box, Interval... fixed) {
    AffineForm[] variables = new AffineForm[box.length + fixed.length];
    for (int i = 0; i < variables.length; i++) {
      variables[i] =
          i < box.length
              ? AffineForm.variable(box, i)
              : AffineForm.constant(box, fixed[i - box.length]);
    }
    return compose(variables);
  }

  /** Encloses each expression, given enclosures of its variables over one box. */
  public List<AffineForm> compose(AffineForm... variables) {
    Interval[] box = variables[0].box();
    return tape.fold(
        new Algebra<AffineForm>() {
          @Override
          public AffineForm leaf(Expr node) {
            return node.op() == Op.VARIABLE
                ? variables[node.index()]
                : AffineForm.constant(box, Tape.enclosure(node, box));
          }

          @Override
          public AffineForm apply(Expr node, AffineForm a, AffineForm b) {
            Interval range = node.op().apply(a.range(), b.range());
            AffineForm plain = AffineForm.constant(box, range);
            if (node.isConstant() || !a.isFinite() || !b.isFinite() || !range.isFinite()) {
              return plain;
            }
            AffineForm form = linearize(node, a, b).within(range);
            return form.isFinite() ? form : plain;
          }
        });
  }

  @SuppressWarnings("ReferenceEquality") // The tape passes equal operands as one object.
  private AffineForm linearize(Expr node, AffineForm a, AffineForm b) {
    return switch (node.op()) {
      case NEGATE -> a.scale(Interval.of(-1), Interval.ZERO);
      case ADD -> a.blend(1, b, 1, Interval.ZERO);
      case SUBTRACT -> a.blend(1, b, -1, Interval.ZERO);
      case MULTIPLY -> a == b ? SQUARE.of(a) : product(a, b);
      case DIVIDE -> product(a, RECIPROCAL.of(b));
      case ABS -> abs(a);
      case MAX -> extreme(a, b, 0.5);
      case MIN -> extreme(a, b, -0.5);
      case SIGN, KINK -> AffineForm.constant(a.box(), node.op().apply(a.range(), a.range()));
      case ATAN2 -> angle(a, b);
      default -> Objects.requireNonNull(functions.get(node)).of(a);
    };
  }

  /** For any p and q, {@code ab = qa + pb - pq + (a - p)(b - q)}. */
  private static AffineForm product(AffineForm a, AffineForm b) {
    Interval p = Interval.of(a.range().middle());
    Interval q = Interval.of(b.range().middle());
    Interval cross = a.range().minus(p).times(b.range().minus(q));
    return a.blend(q.low(), b, p.low(), cross.minus(p.times(q)));
  }

  /** Off its cut, atan2 is atan(y/x) for a positive x, and else a right angle less atan(x/y). */
  private static AffineForm angle(AffineForm y, AffineForm x) {
    double height = y.range().abs().low();
    if (Surely.less(height, x.range().low())) {
      return ARC_TANGENT.of(product(y, RECIPROCAL.of(x)));
    }
    if (Surely.less(0, height)) {
      Interval right = Elementary.PI.times(Math.copySign(0.5, y.range().low()));
      return ARC_TANGENT.of(product(x, RECIPROCAL.of(y))).scale(Interval.of(-1), right);
    }
    return AffineForm.constant(y.box(), Elementary.atan2(y.range(), x.range()));
  }

  /** For a slope s in [-1, 1], {@code |a| - sa} is convex and not negative. */
  public static AffineForm abs(AffineForm a) {
    Interval low = Interval.of(a.range().low());
    Interval high = Interval.of(a.range().high());
    double chord = (high.low() + low.low()) / a.range().width();
    double slope = low.low() >= 0 ? 1 : high.low() <= 0 ? -1 : Math.max(-1, Math.min(1, chord));
    Interval ends = low.abs().minus(low.times(slope)).hull(high.abs().minus(high.times(slope)));
    return a.scale(Interval.of(slope), ends.hull(Interval.ZERO));
  }

  /** The larger of two is their mean plus half their distance, and the smaller is minus that. */
  private static AffineForm extreme(AffineForm a, AffineForm b, double half) {
    return a.blend(0.5, b, 0.5, Interval.ZERO)
        .blend(1, abs(a.blend(1, b, -1, Interval.ZERO)), half, Interval.ZERO);
  }
}
