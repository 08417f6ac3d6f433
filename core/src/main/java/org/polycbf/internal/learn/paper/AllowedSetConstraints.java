package org.polycbf.internal.learn.paper;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.polycbf.internal.expr.Calculus;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.expr.Tape;
import org.polycbf.internal.learn.scale.ScaledModel;
import org.polycbf.internal.model.Block;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Wall;
import org.polycbf.internal.number.Vectors;

/** Keeps the set among the allowed states, which the paper's program does not. For one thread. */
final class AllowedSetConstraints {
  private final Model model;
  private final ScaledModel scaled;
  private final int n;

  /** The unit of length. */
  private final double radius;

  /** For each wall, its gradient in the user's units and then its slack. */
  private final Tape.Evaluator walls;

  AllowedSetConstraints(Model model, ScaledModel scaled, VisitedStates samples) {
    this.model = model;
    this.scaled = scaled;
    n = model.stateCount();
    radius = samples.radius();
    List<Expr> outputs = new ArrayList<>();
    for (Wall wall : model.walls()) {
      for (int k = 0; k < n; k++) {
        outputs.add(Calculus.derivative(wall.slack(), k));
      }
      outputs.add(wall.slack());
    }
    walls = new Tape(outputs).evaluator();
  }

  /** Keeps a witness in the state box, and on the good side of every wall. */
  void impose(Witness witness, Linearization program) {
    double[] state = witness.state();
    for (int k = 0; k < n; k++) {
      keep(witness, UnitVectors.axis(n, k), 1 + state[k], program);
      keep(witness, Vectors.times(-1, UnitVectors.axis(n, k)), 1 - state[k], program);
    }
    double[] values = new double[model.walls().size() * (n + 1)];
    walls.evaluate(scaled.toUser(state), values);
    for (int at = 0; at < values.length; at += n + 1) {
      double[] gradient = new double[n];
      for (int k = 0; k < n; k++) {
        gradient[k] = values[at + k] * model.states().get(k).half();
      }
      double length = Vectors.norm(gradient);
      if (length > 0 && Double.isFinite(length + values[at + n])) {
        keep(witness, Vectors.times(1 / length, gradient), values[at + n] / length, program);
      }
    }
  }

  /** Keeps each block out, by whichever of the set's facets and its own faces parts them best. */
  void separate(List<Witness> corners, Linearization program) {
    for (Block block : model.blocks()) {
      double[] low = new double[n];
      double[] high = new double[n];
      Arrays.setAll(low, k -> model.states().get(k).clamp(block.sides().get(k).low().value()));
      Arrays.setAll(high, k -> model.states().get(k).clamp(block.sides().get(k).high().value()));
      separate(scaled.toScaled(low), scaled.toScaled(high), corners, program);
    }
  }

  private void separate(double[] low, double[] high, List<Witness> corners, Linearization program) {
    double widest = Double.NEGATIVE_INFINITY;
    double[] face = new double[n + 1];
    for (int k = 0; k < n; k++) {
      for (int sign : new int[] {-1, 1}) {
        double[] row = Vectors.times(sign, UnitVectors.axis(n + 1, k));
        row[n] = sign < 0 ? low[k] : -high[k];
        double gap = Double.POSITIVE_INFINITY;
        for (Witness corner : corners) {
          gap = Math.min(gap, Vectors.height(row, corner.state()));
        }
        if (gap > widest) {
          widest = gap;
          face = row;
        }
      }
    }
    int facet = -1;
    for (int i = 0; i < program.rows().size(); i++) {
      double[] row = program.rows().get(i);
      double gap = -Vectors.height(row, highest(row, low, high));
      if (gap > widest) {
        widest = gap;
        facet = i;
      }
    }
    if (facet >= 0) {
      exclude(facet, low, high, program);
    } else {
      for (Witness corner : corners) {
        keep(corner, face, Vectors.height(face, corner.state()), program);
      }
    }
  }

  /** Keeps out the block's highest corner, and the next ones, to which the facet may turn. */
  private void exclude(int facet, double[] low, double[] high, Linearization program) {
    double[] row = program.rows().get(facet);
    for (int flipped = -1; flipped < n; flipped++) {
      double[] corner = highest(row, low, high);
      if (flipped >= 0) {
        corner[flipped] = row[flipped] > 0 ? low[flipped] : high[flipped];
      }
      program.require(-Vectors.height(row, corner) / radius).height(facet, corner, -1 / radius);
    }
  }

  private double[] highest(double[] row, double[] low, double[] high) {
    double[] corner = new double[n];
    Arrays.setAll(corner, k -> row[k] > 0 ? high[k] : low[k]);
    return corner;
  }

  private void keep(Witness witness, double[] normal, double distance, Linearization program) {
    // A sharp corner moves much farther than its facets do.
    if (distance / radius < 3 * program.band()) {
      program.require(distance / radius).movement(witness, normal, 1 / radius);
    }
  }
}
