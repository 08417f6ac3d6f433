package org.polycbf.internal.learn.auto.allowed;

import java.util.Arrays;
import java.util.BitSet;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import org.polycbf.internal.learn.auto.space.FiniteDifferences;
import org.polycbf.internal.learn.auto.space.StateFunction;
import org.polycbf.internal.number.Vectors;

/** An inequality on the scaled state that is not affine. Its slack is in the user's own units. */
public record CurvedWall(ToDoubleFunction<double[]> slack) implements StateFunction {
  /** The distance at which to aim. Half of it passes. */
  static final double MARGIN = 2e-5;

  @Override
  public double value(double[] state) {
    double value = slack.applyAsDouble(state);
    return Double.isNaN(value) ? -1e100 : Math.max(-1e100, Math.min(1e100, value));
  }

  @Override
  public double[] gradient(double[] state) {
    double[][] slopes =
        FiniteDifferences.slopes(z -> new double[] {slack.applyAsDouble(z)}, state, 1e-7);
    return Arrays.stream(slopes).mapToDouble(s -> Double.isFinite(s[0]) ? s[0] : 0).toArray();
  }

  @Override
  public boolean isConcave() {
    return false;
  }

  /** Returns the unit row that is the wall's linearisation at a state, moved in by the margin. */
  public double[] tangent(double[] state) {
    double[] gradient = gradient(state);
    double size = Vectors.norm(gradient) + 1e-150;
    return Vectors.row(Vectors.times(1 / size, gradient), state, value(state) / size - MARGIN);
  }

  /** Returns the states that it is seen to depend on, at some seeded points. */
  BitSet states(int n) {
    BitSet states = new BitSet();
    SplittableRandom random = new SplittableRandom(0);
    for (int k = 0; k < 64 * n; k++) {
      double[] state = random.doubles(n, -1, 1).toArray();
      double before = value(state);
      state[k % n] = random.nextDouble(-1, 1);
      states.set(k % n, states.get(k % n) || value(state) != before);
    }
    return states;
  }

  public boolean passes(double[] state) {
    return Vectors.height(tangent(state), state) >= -MARGIN / 2;
  }

  /** Returns a row that parts a state that does not pass from one that does. */
  public double[] separate(double[] inside, double[] outside) {
    double[] in = inside;
    double[] out = outside;
    for (int k = 0; k < 40 && value(outside) < 0; k++) {
      double[] middle = Vectors.plus(Vectors.times(0.5, in), 0.5, out);
      in = value(middle) >= 0 ? middle : in;
      out = value(middle) >= 0 ? out : middle;
    }
    double[] edge = value(outside) < 0 ? in : outside;
    double[] row = tangent(edge);
    if (Vectors.height(row, outside) < 0 && Vectors.height(row, inside) > 0) {
      return row;
    }
    double[] back = Vectors.plus(inside, -1, outside);
    return Vectors.row(Vectors.times(1 / Vectors.norm(back), back), edge, -MARGIN);
  }
}
