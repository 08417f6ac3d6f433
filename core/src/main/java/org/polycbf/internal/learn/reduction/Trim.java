package org.polycbf.internal.learn.reduction;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.polycbf.internal.expr.Tape;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.number.Vectors;
import org.polycbf.internal.problem.AllowedSet;

/** A state and an input, in the user's units, at which a model stands still. */
record Trim(double[] state, double[] input) {
  private static final double AT_REST = 1e-7;
  private static final int STEPS = 60;
  private static final int TRIES = 20;

  /** The inputs count for so much less than the states, which then stay near where they began. */
  private static final double INPUT_EASE = 30;

  /** Looks near the first start, then near the middle of the box, and then anywhere. */
  static Optional<Trim> of(Model model, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    double[] middle = model.states().stream().mapToDouble(Range::centre).toArray();
    Stream<double[]> anywhere =
        Stream.generate(
            () ->
                model.states().stream()
                    .mapToDouble(
                        range -> range.centre() + range.half() * random.nextDouble(-0.7, 0.7))
                    .toArray());
    Tape rates = new Tape(model.nominalRates());
    AllowedSet allowed = new AllowedSet(model);
    return Stream.concat(
            model.starts().stream().limit(1), Stream.concat(Stream.of(middle), anywhere))
        .limit(TRIES)
        .map(from -> settle(model, rates, from))
        .flatMap(Optional::stream)
        .filter(trim -> allowed.contains(trim.state))
        .findFirst();
  }

  /** Returns the size of a change in an input that counts as one. */
  static double unit(Range input) {
    return Double.isFinite(input.half()) ? input.half() : 1;
  }

  /** Takes Gauss-Newton steps, each the shortest that would bring the rates to zero. */
  private static Optional<Trim> settle(Model model, Tape rates, double[] from) {
    int n = model.stateCount();
    List<Range> ranges = Stream.concat(model.states().stream(), model.inputs().stream()).toList();
    double[] point = Arrays.copyOf(from, ranges.size());
    double[] units = new double[point.length];
    for (int v = 0; v < point.length; v++) {
      Range range = ranges.get(v);
      point[v] = v < n ? point[v] : Double.isFinite(range.half()) ? range.centre() : range.clamp(1);
      units[v] = v < n ? range.half() : INPUT_EASE * unit(range);
    }
    Tape.Evaluator evaluator = rates.evaluator();
    for (int step = 0; step < STEPS; step++) {
      double[] rate = new double[n];
      evaluator.evaluate(point, rate);
      double[][] rows = slopes(evaluator, n, point, units);
      for (int i = 0; i < n; i++) {
        double size = Vectors.norm(rows[i]) + 1e-300;
        rows[i] = Vectors.times(1 / size, rows[i]);
        rate[i] /= -size;
      }
      if (Vectors.norm(rate) < (step < STEPS - 1 ? 1e-5 : 1) * AT_REST) {
        return Optional.of(
            new Trim(Arrays.copyOf(point, n), Arrays.copyOfRange(point, n, point.length)));
      }
      double[] move = Vectors.leastSquares(rows, rate, point.length, 1e-12);
      if (!Vectors.isFinite(move)) {
        break;
      }
      Arrays.setAll(point, v -> ranges.get(v).clamp(point[v] + units[v] * move[v]));
    }
    return Optional.empty();
  }

  /** Returns for each of some functions its slope in each variable, per unit of that. */
  static double[][] slopes(Tape.Evaluator functions, int count, double[] point, double[] units) {
    double[][] rows = new double[count][units.length];
    double[] above = new double[count];
    double[] below = new double[count];
    for (int v = 0; v < units.length; v++) {
      double[] moved = point.clone();
      moved[v] = point[v] + 1e-6 * units[v];
      functions.evaluate(moved, above);
      moved[v] = point[v] - 1e-6 * units[v];
      functions.evaluate(moved, below);
      for (int i = 0; i < count; i++) {
        double slope = (above[i] - below[i]) / 2e-6;
        rows[i][v] = Double.isFinite(slope) ? slope : 0;
      }
    }
    return rows;
  }
}
