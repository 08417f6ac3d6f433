package org.polycbf.internal.learn.lifted;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.polycbf.internal.learn.scale.TimeScale;
import org.polycbf.internal.measure.Slab;
import org.polycbf.internal.model.AffineSystem;
import org.polycbf.internal.model.Block;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.number.Vectors;
import org.polycbf.runtime.internal.MarginSolver;

/**
 * Where a lifted piece is put: convex limits on the states and inputs, and a point of rest deep
 * within them. All is in the user's units, with the states before the inputs.
 *
 * @param limits first the range of each state, then that of each input, then the rest
 */
record Site(List<Slab> limits, double[] rest) {
  /** An input with no limit is given one that moves some state so many times the model's speed. */
  private static final double REACH = 10;

  /** Returns nothing if the model cannot stand still within its limits. */
  static Optional<Site> of(Model model) {
    AffineSystem system = new AffineSystem(model);
    int n = model.stateCount();
    int size = n + model.inputCount();
    double[][] rates = calm(model, middles(system.rates()));
    List<Slab> limits = new ArrayList<>();
    for (int v = 0; v < size; v++) {
      Range range = v < n ? model.states().get(v) : model.inputs().get(v - n);
      double reach =
          Double.isFinite(range.half()) ? Double.POSITIVE_INFINITY : reach(model, rates, v);
      double middle = range.clamp(0);
      limits.add(Slab.axis(size, v, range.clamp(middle - reach), range.clamp(middle + reach)));
    }
    List<double[]> rows = new ArrayList<>(List.of(middles(system.walls())));
    model.limits().forEach(limit -> rows.addAll(List.of(middles(system.rows(limit)))));
    for (double[] row : rows) {
      double[] normal = Arrays.copyOf(Arrays.copyOf(row, row.length - 1), size);
      if (Vectors.norm(normal) > 0) {
        limits.add(new Slab(normal, -row[row.length - 1], Double.POSITIVE_INFINITY));
      }
    }
    Optional<Site> site = settle(limits, rates);
    for (Block block : model.blocks()) {
      site = site.flatMap(before -> before.beside(block, model, rates));
    }
    return site;
  }

  static double[][] middles(Interval[][] rows) {
    return Arrays.stream(rows)
        .map(row -> Arrays.stream(row).mapToDouble(Interval::middle).toArray())
        .toArray(double[][]::new);
  }

  /** Returns the rates in the states and inputs, with each disturbance at its middle. */
  private static double[][] calm(Model model, double[][] rates) {
    int size = model.stateCount() + model.inputCount();
    double[] middles = model.disturbances().stream().mapToDouble(Range::centre).toArray();
    double[][] calm = new double[rates.length][];
    for (int i = 0; i < rates.length; i++) {
      calm[i] = Arrays.copyOf(rates[i], size + 1);
      calm[i][size] = Vectors.height(Arrays.copyOfRange(rates[i], size, rates[i].length), middles);
    }
    return calm;
  }

  private static double reach(Model model, double[][] rates, int input) {
    double push =
        IntStream.range(0, rates.length)
            .mapToDouble(i -> Math.abs(rates[i][input]) / model.states().get(i).half())
            .max()
            .orElse(0);
    return push > 0 ? REACH * TimeScale.speed(model) / push : 1;
  }

  /** Keeps to one side of a block: the one that holds most starts, and then most of its range. */
  private Optional<Site> beside(Block block, Model model, double[][] rates) {
    List<List<Slab>> choices = new ArrayList<>();
    for (int i = 0; i < model.stateCount(); i++) {
      Slab range = limits.get(i);
      Range side = block.sides().get(i);
      for (Slab part :
          List.of(
              new Slab(range.normal(), range.low(), Math.min(range.high(), side.low().value())),
              new Slab(range.normal(), Math.max(range.low(), side.high().value()), range.high()))) {
        if (part.low() < part.high()) {
          List<Slab> narrowed = new ArrayList<>(limits);
          narrowed.set(i, part);
          choices.add(narrowed);
        }
      }
    }
    return choices.stream()
        .sorted(
            Comparator.<List<Slab>>comparingLong(choice -> -startsHeld(choice, model))
                .thenComparingDouble(choice -> -logVolume(choice, model)))
        .flatMap(choice -> settle(choice, rates).stream())
        .findFirst();
  }

  private static long startsHeld(List<Slab> box, Model model) {
    return model.starts().stream()
        .filter(
            x ->
                IntStream.range(0, x.length)
                    .allMatch(i -> box.get(i).low() <= x[i] && x[i] <= box.get(i).high()))
        .count();
  }

  private static double logVolume(List<Slab> box, Model model) {
    return box.stream().limit(model.stateCount()).mapToDouble(s -> Math.log(half(s))).sum();
  }

  static double half(Slab slab) {
    return slab.high() / 2 - slab.low() / 2;
  }

  /** Finds the point of rest with most room, in half-widths of the ranges. */
  private static Optional<Site> settle(List<Slab> limits, double[][] rates) {
    int size = rates[0].length - 1;
    double[] middle = limits.stream().limit(size).mapToDouble(s -> s.low() + half(s)).toArray();
    double[] half = limits.stream().limit(size).mapToDouble(Site::half).toArray();
    // Each equation is a plane in scaled variables. They are made orthogonal with their constants.
    List<double[]> planes = new ArrayList<>();
    double[] point = new double[size];
    for (double[] rate : rates) {
      double[] normal = scaled(rate, half);
      double length = Vectors.norm(normal);
      double miss = Vectors.height(rate, middle) + Vectors.dot(normal, point);
      double[] fresh = Vectors.reject(Vectors.reject(normal, planes), planes);
      if (Vectors.norm(fresh) > 1e-10 * length) {
        Vectors.add(point, -miss / Vectors.dot(normal, fresh), fresh);
        planes.add(Vectors.times(1 / Vectors.norm(fresh), fresh));
      }
    }
    int bound = planes.size();
    IntStream.range(0, size)
        .forEach(v -> Vectors.extend(planes, Slab.axis(size, v, 0, 0).normal(), 1e-3));
    double[][] free = planes.subList(bound, planes.size()).toArray(double[][]::new);

    double[] rows = new double[2 * limits.size() * (free.length + 1)];
    int count = 0;
    for (Slab limit : limits) {
      double[] normal = scaled(limit.normal(), half);
      double length = Vectors.norm(normal);
      double value = Vectors.dot(limit.normal(), middle) + Vectors.dot(normal, point);
      for (int sign = -1; sign <= 1; sign += 2) {
        if (Double.isFinite(limit.end(sign))) {
          int at = count++ * (free.length + 1);
          rows[at] = (limit.end(sign) - sign * value) / length;
          System.arraycopy(
              Vectors.times(-sign / length, Vectors.times(free, normal)),
              0,
              rows,
              at + 1,
              free.length);
        }
      }
    }
    double[] far = new double[free.length];
    Arrays.fill(far, Double.POSITIVE_INFINITY);
    double[] along = new double[free.length];
    double room =
        new MarginSolver(free.length).solve(rows, count, Vectors.times(-1, far), far, 1, along);
    IntStream.range(0, free.length).forEach(k -> Vectors.add(point, along[k], free[k]));
    return room > 1e-4
        ? Optional.of(new Site(limits, Vectors.plus(middle, 1, scaled(point, half))))
        : Optional.empty();
  }

  /** Multiplies entry by entry, over the length of the factors. */
  static double[] scaled(double[] row, double[] factors) {
    return IntStream.range(0, factors.length).mapToDouble(v -> row[v] * factors[v]).toArray();
  }
}
