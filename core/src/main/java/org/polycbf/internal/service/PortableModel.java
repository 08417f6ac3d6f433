package org.polycbf.internal.service;

import java.util.ArrayList;
import java.util.List;
import org.polycbf.internal.expr.Algebra;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.expr.Op;
import org.polycbf.internal.expr.Tape;
import org.polycbf.internal.model.Curves;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Wall;

/**
 * A problem's dynamics and obstacles as plain data, for a viewer that draws its own slices.
 *
 * @param rates one output per state, from the states, the inputs and then the disturbances
 * @param walls one output per inequality, from the states; negative where it fails
 * @param avoidedBoxes each with a side for every state
 */
public record PortableModel(
    Program rates, Program walls, List<List<NamedRange>> avoidedBoxes, List<SensorCells> sensors) {
  /**
   * Expressions as steps to interpret in order. Operands and outputs are the numbers of steps.
   *
   * @param steps each {@code [VARIABLE, index]}, {@code [NUMBER, value]} or {@code [OP, left,
   *     right]}
   */
  public record Program(List<List<?>> steps, List<Integer> outputs) {}

  /**
   * What a sensor forbids, as whole multiples of a pitch from an anchor in the sensor's frame.
   *
   * @param entry names the sensor for the user
   * @param grid whether the cells are the rim of a grid's free space, or else the points of a cloud
   * @param axes the states that make up the position
   * @param origin where the frame's zero is, in those states
   * @param yaw how far the frame is turned anticlockwise, in radians
   * @param opens for each cell of a grid, whether the next along the last axis is free. If it is,
   *     so are all up to the next cell of the rim, and those runs make up the free space.
   * @param thinned whether a cloud had too many points, and so got a coarse pitch
   */
  public record SensorCells(
      String entry,
      boolean grid,
      List<Integer> axes,
      double[] origin,
      double yaw,
      double radius,
      double[] anchor,
      double[] pitch,
      List<int[]> cells,
      List<Boolean> opens,
      boolean thinned) {}

  public static PortableModel of(ProblemHandle problem) {
    Model model = problem.written();
    return new PortableModel(
        program(model.rates()),
        program(model.walls().stream().map(Wall::slack).toList()),
        model.blocks().stream().map(block -> NamedRange.of(block.sides())).toList(),
        model.sensors().stream().map(sensor -> SensorLattice.of(sensor, model.states())).toList());
  }

  /** Returns each piece's curved rows, from the states. A plain piece has no outputs. */
  public static List<Program> curves(ResultHandle result) {
    return result.certificate().pieces().stream()
        .map(piece -> program(piece.curves().map(Curves::heights).orElse(List.of())))
        .toList();
  }

  private static Program program(List<Expr> expressions) {
    List<List<?>> steps = new ArrayList<>();
    Algebra<Integer> listing =
        new Algebra<>() {
          @Override
          public Integer leaf(Expr node) {
            return node.op() == Op.VARIABLE
                ? add(List.of(Op.VARIABLE.name(), node.index()))
                : add(List.of(Op.NUMBER.name(), Tape.of(node).evaluator().evaluate(new double[0])));
          }

          @Override
          public Integer apply(Expr node, Integer left, Integer right) {
            return add(List.of(node.op().name(), left, right));
          }

          private int add(List<?> step) {
            steps.add(step);
            return steps.size() - 1;
          }
        };
    List<Integer> outputs = new Tape(expressions).fold(listing);
    return new Program(List.copyOf(steps), outputs);
  }
}
