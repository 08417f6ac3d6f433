package org.polycbf.internal.service;

import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.polycbf.internal.expr.Tape;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Range;

/**
 * Which way a vehicle faces in the plane of two states: at the angle {@code gain * state + offset},
 * anticlockwise from the first axis. A state is a heading if changing it turns the velocity in that
 * plane by as much, in radians or in degrees, and leaves the speed alone.
 */
public record Heading(int state, double gain, double offset) {
  private static final double[] GAINS = {1, -1, Math.PI / 180, -Math.PI / 180};

  public static Optional<Heading> of(ProblemHandle problem, int across, int up) {
    Model model = problem.written();
    if (across == StatePlane.TIME) {
      return Optional.empty();
    }
    Probe probe = new Probe(model, across, up);
    return IntStream.range(0, model.stateCount())
        .filter(i -> i != across && i != up)
        .boxed()
        .flatMap(i -> DoubleStream.of(GAINS).mapToObj(gain -> probe.heading(i, gain)))
        .flatMap(Optional::stream)
        .findFirst();
  }

  public double angle(double[] at) {
    return gain * at[state] + offset;
  }

  /** The velocity at a point where speeds are forward, and disturbances are nearest zero. */
  private static final class Probe {
    private final Model model;
    private final Tape.Evaluator rates;
    private final double[] point;

    Probe(Model model, int across, int up) {
      this.model = model;
      rates = new Tape(List.of(model.rates().get(across), model.rates().get(up))).evaluator();
      point =
          DoubleStream.concat(
                  Stream.concat(model.states().stream(), model.inputs().stream())
                      .mapToDouble(Probe::forward),
                  model.disturbances().stream().mapToDouble(range -> range.clamp(0)))
              .toArray();
    }

    private static double forward(Range range) {
      return range.enclosure().isFinite() ? range.centre() + 0.4 * range.half() : range.clamp(1);
    }

    Optional<Heading> heading(int state, double gain) {
      double[] first = unturned(state, gain, 0);
      double speed = Math.hypot(first[0], first[1]);
      boolean turns =
          DoubleStream.of(-0.9, 0.3, 0.7)
              .mapToObj(place -> unturned(state, gain, place))
              .allMatch(
                  other -> Math.hypot(other[0] - first[0], other[1] - first[1]) < 1e-6 * speed);
      // What is left of a quarter turn is slip, as of a car that steers.
      double quarters = Math.rint(Math.atan2(first[1], first[0]) / (Math.PI / 2));
      return turns
          ? Optional.of(new Heading(state, gain, quarters * Math.PI / 2))
          : Optional.empty();
    }

    /** Returns the velocity with a state at some place in its range, turned back by that state. */
    private double[] unturned(int state, double gain, double place) {
      Range range = model.states().get(state);
      double[] at = point.clone();
      at[state] = range.centre() + place * range.half();
      double[] velocity = new double[2];
      rates.evaluate(at, velocity);
      double x = velocity[0];
      double y = velocity[1];
      double angle = gain * at[state];
      return new double[] {
        x * Math.cos(angle) + y * Math.sin(angle), y * Math.cos(angle) - x * Math.sin(angle)
      };
    }
  }
}
