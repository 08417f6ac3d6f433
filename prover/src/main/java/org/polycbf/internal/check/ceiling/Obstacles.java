package org.polycbf.internal.check.ceiling;

import java.util.Arrays;
import org.polycbf.internal.expr.Tape;
import org.polycbf.internal.model.Block;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.model.Sensed;
import org.polycbf.internal.model.Sensor;
import org.polycbf.internal.model.Wall;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.number.Surely;
import org.polycbf.internal.number.Vectors;

/** Tells how a box of states lies to the allowed set, leaving aside the state box. */
final class Obstacles {
  private final Model model;
  private final Tape slacks;

  Obstacles(Model model) {
    this.model = model;
    slacks = new Tape(model.walls().stream().map(Wall::slack).toList());
  }

  /** Only {@link Standing#FORBIDDEN} is proved. */
  Standing of(Interval[] box) {
    Standing worst = Standing.CLEAR;
    for (Interval slack : slacks.enclose(box)) {
      worst = worst.or(Surely.less(slack.high(), 0), !Surely.atMost(0, slack.low()));
    }
    for (Block block : model.blocks()) {
      boolean within = true;
      boolean meets = true;
      for (int i = 0; i < box.length; i++) {
        Range side = block.sides().get(i);
        within &= covers(side, box[i]);
        meets &= side.low().value() < box[i].high() && box[i].low() < side.high().value();
      }
      worst = worst.or(within, meets);
    }
    for (Sensor sensor : model.sensors()) {
      worst =
          worst == Standing.FORBIDDEN || !sensor.sensed().exact()
              ? worst
              : of(sensor.sensed(), box, worst);
    }
    return worst;
  }

  /** The faces of a box to avoid are allowed, and a path along one may lead to a safe place. */
  private static boolean covers(Range side, Interval part) {
    return (!side.low().isFinite() || Surely.less(side.low().enclosure().high(), part.low()))
        && (!side.high().isFinite() || Surely.less(part.high(), side.high().enclosure().low()));
  }

  /**
   * Takes a ball around the box. It is forbidden if all of it is too near one of the sensor's
   * boxes, or if its centre is not free and any free point in it would be too near the edge
   * between.
   */
  private Standing of(Sensed sensed, Interval[] box, Standing before) {
    double[] position = sensed.position(Arrays.stream(box).mapToDouble(Interval::middle).toArray());
    double blur = 2 * Vectors.norm(sensed.tolerances(model.states()));
    double ball =
        blur
            + Vectors.norm(
                Arrays.stream(sensed.axes()).mapToDouble(i -> box[i].width() / 2).toArray());
    double[] nearest = {2 * (sensed.radius() + ball)};
    sensed
        .boxes()
        .walk(
            position,
            (low, high, single) -> {
              double squared = 0;
              for (int i = 0; i < position.length; i++) {
                double gap = Math.max(0, Math.max(low[i] - position[i], position[i] - high[i]));
                squared += gap * gap;
              }
              double distance = Math.sqrt(squared);
              nearest[0] = single ? Math.min(nearest[0], distance) : nearest[0];
              return !Surely.atMost(nearest[0], distance);
            });
    boolean buried =
        !sensed.free().test(position)
            && (Surely.less(ball, nearest[0]) || Surely.less(ball, sensed.radius()));
    return before.or(
        buried || Surely.less(nearest[0] + ball, sensed.radius()),
        nearest[0] <= sensed.radius() + ball);
  }
}
