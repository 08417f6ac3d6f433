package org.polycbf.internal.learn.curved;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.expr.Linearizer;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.model.Sensor;
import org.polycbf.internal.model.Sides;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.number.Surely;
import org.polycbf.internal.number.Vectors;

/**
 * Planes close around the part of the state box where no row is negative. They come from enclosures
 * and not from samples, so they cut nothing off the set that the user gave.
 */
final class OuterPlanes {
  private static final int HALVINGS = 400;

  /** So many planes go round each pair of a sensor's axes. */
  private static final int AROUND = 32;

  /** The room between the set and a plane, as a share of the set's extent. */
  private static final double ROOM = 2e-3;

  private record Part(Interval[] box, double top) {}

  private final Interval[] box;
  private final Linearizer rows;
  private final int[] named;

  private OuterPlanes(Interval[] box, List<Expr> rows) {
    this.box = box;
    this.rows = new Linearizer(rows);
    named =
        IntStream.range(0, box.length)
            .filter(i -> rows.stream().anyMatch(row -> row.uses(i)))
            .toArray();
  }

  /** Returns planes along the axes, and more for a sensor, whose check sees the hull alone. */
  static List<List<BigDecimal>> of(Model model, List<Expr> rows) {
    int n = model.stateCount();
    Interval[] box = model.states().stream().map(Range::enclosure).toArray(Interval[]::new);
    OuterPlanes outer = new OuterPlanes(box, rows);
    List<List<BigDecimal>> planes = new ArrayList<>();
    for (int i : outer.named) {
      if (model.sides().get(i) != Sides.WRAP) {
        double[] direction = new double[n];
        direction[i] = 1;
        planes.addAll(outer.across(direction));
      }
    }
    Set<List<Integer>> pairs = new LinkedHashSet<>();
    for (Sensor sensor : model.sensors()) {
      int[] axes =
          Arrays.stream(sensor.sensed().axes())
              .filter(i -> model.sides().get(i) != Sides.WRAP)
              .toArray();
      Arrays.stream(axes)
          .forEach(
              i -> Arrays.stream(axes).filter(k -> k > i).forEach(k -> pairs.add(List.of(i, k))));
    }
    for (List<Integer> pair : pairs) {
      for (int k = 1; k < AROUND / 2; k++) {
        double[] direction = new double[n];
        direction[pair.get(0)] = Math.rint(64 * StrictMath.cos(2 * Math.PI * k / AROUND)) / 64;
        direction[pair.get(1)] = Math.rint(64 * StrictMath.sin(2 * Math.PI * k / AROUND)) / 64;
        planes.addAll(k == AROUND / 4 ? List.of() : outer.across(direction));
      }
    }
    return planes;
  }

  /** Returns those of the two planes across a direction that cut something off the box. */
  private List<List<BigDecimal>> across(double[] direction) {
    List<double[]> both = List.of(direction, Vectors.times(-1, direction));
    double[] tops = both.stream().mapToDouble(this::highest).toArray();
    List<List<BigDecimal>> planes = new ArrayList<>();
    for (int k = 0; k < 2 && Double.isFinite(tops[0] + tops[1]); k++) {
      BigDecimal offset =
          new BigDecimal(tops[k] + ROOM * Math.abs(tops[0] + tops[1]))
              .round(new MathContext(9, RoundingMode.CEILING));
      if (offset.doubleValue() < top(both.get(k), box)) {
        planes.add(
            Stream.concat(
                    Arrays.stream(both.get(k)).mapToObj(slope -> new BigDecimal(-slope)),
                    Stream.of(offset))
                .toList());
      }
    }
    return planes;
  }

  /** Bounds the set from above along a direction, by halving the part that reaches furthest. */
  private double highest(double[] direction) {
    PriorityQueue<Part> parts = new PriorityQueue<>(Comparator.comparingDouble(part -> -part.top));
    parts.add(new Part(box, top(direction, box)));
    for (int k = 0; k < HALVINGS && named.length > 0 && !parts.isEmpty(); k++) {
      Interval[] part = parts.remove().box;
      int axis =
          Arrays.stream(named)
              .boxed()
              .max(Comparator.comparingDouble(i -> part[i].width() / box[i].width()))
              .orElseThrow();
      Interval side = part[axis];
      for (Interval end :
          List.of(
              new Interval(side.low(), side.middle()), new Interval(side.middle(), side.high()))) {
        Interval[] half = part.clone();
        half[axis] = end;
        if (rows.enclose(half).stream().noneMatch(row -> Surely.less(row.range().high(), 0))) {
          parts.add(new Part(half, top(direction, half)));
        }
      }
    }
    return parts.isEmpty() ? Double.NaN : parts.element().top;
  }

  private static double top(double[] direction, Interval[] part) {
    return IntStream.range(0, part.length)
        .mapToObj(i -> part[i].times(direction[i]))
        .reduce(Interval.ZERO, Interval::plus)
        .high();
  }
}
