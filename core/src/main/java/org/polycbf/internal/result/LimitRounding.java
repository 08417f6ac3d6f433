package org.polycbf.internal.result;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.polycbf.internal.model.InputLimit;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.number.Rational;
import org.polycbf.internal.problem.TapeDynamics;
import org.polycbf.runtime.internal.Corrector;
import org.polycbf.runtime.internal.FilterData;

/**
 * Turns the limits on the inputs together into the rows of a filter, each scaled by its limit's
 * size. That is how large its terms usually are at inputs that meet the limits. The inputs' ranges
 * would not do as a measure: they may be infinite, or far wider than the limits allow.
 */
final class LimitRounding {
  private static final int SAMPLES = 15;

  private final Model model;
  private final int stride;
  private final List<FilterData.Limit> unscaled = new ArrayList<>();

  private LimitRounding(Model model) {
    this.model = model;
    stride = 1 + model.inputCount();
    int first = 0;
    for (InputLimit limit : model.limits()) {
      for (List<Rational> row : limit.rows()) {
        unscaled.add(
            new FilterData.Limit(first, row.stream().mapToDouble(Rational::doubleValue).toArray()));
      }
      first += limit.quantities().size();
    }
  }

  static List<FilterData.Limit> rows(Model model) {
    return model.limits().isEmpty() ? List.of() : new LimitRounding(model).scaled();
  }

  private List<FilterData.Limit> scaled() {
    List<double[]> samples = sampleSizes();
    List<FilterData.Limit> rows = new ArrayList<>();
    for (InputLimit limit : model.limits()) {
      int from = rows.size();
      int to = from + limit.rows().size();
      double[] sizes =
          samples.stream()
              .mapToDouble(sample -> Arrays.stream(sample, from, to).max().orElse(0))
              .filter(size -> size >= Double.MIN_NORMAL && Double.isFinite(size))
              .sorted()
              .toArray();
      // A power of two changes no digit.
      int exponent = sizes.length == 0 ? 0 : Math.getExponent(sizes[sizes.length / 2]);
      for (FilterData.Limit row : unscaled.subList(from, to)) {
        rows.add(
            new FilterData.Limit(
                row.first(),
                Arrays.stream(row.weights()).map(w -> Math.scalb(w, -exponent)).toArray()));
      }
    }
    return rows;
  }

  /** Returns the size of each row's terms, at seeded states and inputs. */
  private List<double[]> sampleSizes() {
    SplittableRandom random = new SplittableRandom(0);
    TapeDynamics dynamics = new TapeDynamics(model);
    double[] terms = new double[dynamics.termCount(model.stateCount(), model.inputCount())];
    double[] u = new double[model.inputCount()];
    Corrector corrector =
        new Corrector(
            model.inputs().stream().mapToDouble(input -> input.low().value()).toArray(),
            model.inputs().stream().mapToDouble(input -> input.high().value()).toArray(),
            model.inputs().stream().mapToDouble(any -> 1).toArray(),
            0);
    List<double[]> samples = new ArrayList<>();
    for (int k = 0; k < SAMPLES; k++) {
      dynamics.evaluate(draw(model.states(), random), terms);
      double[] rows = rowsAt(terms, dynamics.corners() * model.stateCount());
      corrector.correct(rows, unscaled.size(), draw(model.inputs(), random), u);
      double[] sizes = new double[unscaled.size()];
      for (int at = 0; at < rows.length; at++) {
        sizes[at / stride] += Math.abs(rows[at] * (at % stride == 0 ? 1 : u[at % stride - 1]));
      }
      samples.add(sizes);
    }
    return samples;
  }

  private double[] rowsAt(double[] terms, int rates) {
    double[] rows = new double[unscaled.size() * stride];
    for (int at = 0; at < rows.length; at++) {
      FilterData.Limit row = unscaled.get(at / stride);
      for (int q = 0; q < row.weights().length; q++) {
        rows[at] += row.weights()[q] * terms[(rates + row.first() + q) * stride + at % stride];
      }
    }
    return rows;
  }

  private static double[] draw(List<Range> ranges, SplittableRandom random) {
    return ranges.stream()
        .mapToDouble(
            range ->
                Double.isFinite(range.half())
                    ? range.centre() + range.half() * random.nextDouble(-1, 1)
                    : range.clamp(0) + random.nextDouble(-1, 1))
        .toArray();
  }
}
