package org.polycbf.internal.problem;

import org.polycbf.internal.expr.Tape;
import org.polycbf.internal.measure.Clearance;
import org.polycbf.internal.model.Block;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.model.Sensor;
import org.polycbf.internal.model.Wall;

/**
 * Tests states against the allowed set in doubles. An angle that wraps may have any value, and an
 * open side is no wall. It proves nothing, and is for one thread.
 */
public final class AllowedSet {
  private final Model model;
  private final Tape.Evaluator walls;
  private final double[] slacks;

  public AllowedSet(Model model) {
    this.model = model;
    walls = new Tape(model.walls().stream().map(Wall::slack).toList()).evaluator();
    slacks = new double[model.walls().size()];
  }

  /** Returns a copy of a state, with each angle that wraps brought into its range. */
  public static double[] withinTurn(Model model, double[] state) {
    return ProblemReader.withinTurn(state, model.states(), model.sides());
  }

  public boolean contains(double[] state) {
    return statedClearance(state) >= 0
        && model.sensors().stream().allMatch(sensor -> Clearance.allows(sensor.sensed(), state));
  }

  /**
   * Returns a continuous measure that is negative where the state is not allowed. Boxes count in
   * half-widths of the state box, and inequalities and sensors in their own units.
   */
  public double clearance(double[] state) {
    double least = statedClearance(state);
    for (Sensor sensor : model.sensors()) {
      least = Math.min(least, Clearance.of(sensor.sensed(), state));
    }
    return Double.isNaN(least) ? -1 : least;
  }

  /** Leaves out the sensors, and may be NaN. */
  private double statedClearance(double[] given) {
    double[] state = model.blocks().isEmpty() ? given : withinTurn(model, given);
    double least = Double.POSITIVE_INFINITY;
    for (int i = 0; i < model.stateCount(); i++) {
      Range range = model.states().get(i);
      if (model.sides().get(i).isWall(false)) {
        least = Math.min(least, (state[i] - range.low().value()) / range.half());
      }
      if (model.sides().get(i).isWall(true)) {
        least = Math.min(least, (range.high().value() - state[i]) / range.half());
      }
    }
    for (Block block : model.blocks()) {
      double inside = Double.POSITIVE_INFINITY;
      for (int i = 0; i < model.stateCount(); i++) {
        inside = Math.min(inside, depth(block.sides().get(i), i, state));
      }
      least = Math.min(least, -inside);
    }
    walls.evaluate(state, slacks);
    for (double slack : slacks) {
      least = Math.min(least, slack);
    }
    return least;
  }

  private double depth(Range range, int axis, double[] state) {
    return Math.min(state[axis] - range.low().value(), range.high().value() - state[axis])
        / model.states().get(axis).half();
  }
}
