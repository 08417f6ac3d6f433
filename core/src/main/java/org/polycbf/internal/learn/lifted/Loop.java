package org.polycbf.internal.learn.lifted;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.hipparchus.linear.LUDecomposition;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.polycbf.internal.measure.Slab;
import org.polycbf.internal.number.Vectors;

/** A plant under a law, in the states and then the extra variables. */
final class Loop {
  /** Rows are whole multiples of one over this, which keeps a result file short. */
  private static final double GRID = 1e7;

  /** What each step leaves for the rounding of the proof, beside a share of its terms. */
  private static final double SLACK = 1e-8;

  final Plant plant;
  final Design design;
  final int size;

  /** The slopes of each input, and of each variable's rate. */
  final double[][] law;

  final double[][] rates;

  /** The sides of the box, one for each variable, and then the other limits. */
  final List<Slab> limits = new ArrayList<>();

  private final double[] reach;
  private final double[] rowSizes;

  private Loop(Plant plant, Design design, double[][] law, double[][] rates, double extraReach) {
    this.plant = plant;
    this.design = design;
    this.law = law;
    this.rates = rates;
    size = rates.length;
    int n = plant.n;
    reach = new double[size];
    for (int v = 0; v < size; v++) {
      Slab side = v < n ? plant.limits.get(v) : Slab.axis(size, v, -extraReach, extraReach);
      reach[v] = Math.max(side.high(), -side.low());
      limits.add(Slab.axis(size, v, -inward(-side.low() - SLACK), inward(side.high() - SLACK)));
    }
    rowSizes = Arrays.stream(rates).mapToDouble(this::most).toArray();
    for (Slab limit : plant.limits.subList(n, plant.limits.size())) {
      double[] normal = Arrays.copyOf(Arrays.copyOf(limit.normal(), n), size);
      IntStream.range(0, plant.m).forEach(j -> Vectors.add(normal, limit.normal()[n + j], law[j]));
      // The proof finds its own multiple of this row, which may leave a little more over.
      double doubt = 2 * size / GRID * Arrays.stream(reach, 0, n).max().orElseThrow();
      limits.add(rounded(new Slab(normal, limit.low() + doubt, limit.high() - doubt)));
    }
  }

  /** Returns the loop of a design, with next to no bound on its extra variables. */
  static Optional<Loop> of(Plant plant, Design design) {
    return Regulator.of(plant, design).map(regulator -> of(plant, design, regulator));
  }

  private static Loop of(Plant plant, Design design, double[][] regulator) {
    int n = plant.n;
    int count = design.functions();
    int size = n + plant.m * count;
    double kept = Math.max(0, 1 - design.pole() / design.gain());
    double lost = 1 - kept * kept;
    double[][] law = new double[plant.m][];
    double[][] rates = new double[size][size];
    for (int j = 0; j < plant.m; j++) {
      law[j] = Arrays.copyOf(regulator[j], size);
      int first = n + j * count;
      for (int k = 0; k < count; k++) {
        law[j][first + k] = plant.limits.get(n + j).room() * Math.pow(-kept, k);
        rates[first + k][first + k] = design.gain() * (kept - 1);
        for (int later = k + 1; later < count; later++) {
          rates[first + k][first + later] = design.gain() * lost * Math.pow(-kept, later - k - 1);
        }
      }
    }
    for (int i = 0; i < n; i++) {
      rates[i] = Arrays.copyOf(plant.a[i], size);
      for (int j = 0; j < plant.m; j++) {
        Vectors.add(rates[i], plant.b[i][j], law[j]);
      }
    }
    return new Loop(plant, design, law, rates, 100);
  }

  /** Returns the same loop with these units for its extra variables, which stay within one. */
  Loop bounded(double[] extraUnits) {
    double[] units = new double[size];
    Arrays.setAll(units, v -> v < plant.n ? 1 : extraUnits[v - plant.n]);
    double[][] slopes = new double[size][];
    Arrays.setAll(slopes, v -> Vectors.times(1 / units[v], Site.scaled(rates[v], units)));
    return new Loop(
        plant,
        design,
        Arrays.stream(law).map(row -> Site.scaled(row, units)).toArray(double[][]::new),
        slopes,
        1);
  }

  /** Returns the geometric mean of the rates of the regulated plant's motions. */
  double speed() {
    int last = plant.n - 1;
    RealMatrix upper =
        new LUDecomposition(MatrixUtils.createRealMatrix(rates).getSubMatrix(0, last, 0, last), 0)
            .getU();
    return Math.exp(
        IntStream.rangeClosed(0, last)
            .mapToDouble(i -> Math.log(Math.abs(upper.getEntry(i, i))))
            .average()
            .orElseThrow());
  }

  /** Returns what must hold now for a slab to hold one step later, whatever the disturbances do. */
  Slab before(Slab slab) {
    double[] normal = slab.normal();
    double[] earlier = normal.clone();
    double terms = 0;
    for (int v = 0; v < size; v++) {
      if (normal[v] != 0) {
        Vectors.add(earlier, normal[v] / design.gain(), rates[v]);
        terms += Math.abs(normal[v]) * (reach[v] + rowSizes[v] / design.gain());
      }
    }
    double[] states = Arrays.copyOf(normal, plant.n);
    double pushed = plant.margin(states);
    for (double[] spread : plant.spreads) {
      pushed += Math.abs(Vectors.dot(states, spread));
    }
    double loss = pushed / design.gain() + SLACK + 2e-15 * terms;
    double shift = Vectors.dot(states, plant.constant) / design.gain();
    return new Slab(earlier, slab.low() - shift + loss, slab.high() - shift - loss);
  }

  /** Returns a slab on the grid whose part in the box lies within the one given. */
  Slab rounded(Slab slab) {
    double[] normal = slab.normal().clone();
    for (int v = 0; v < size; v++) {
      normal[v] = Math.rint(normal[v] * GRID) / GRID;
    }
    double loss = most(Vectors.plus(normal, -1, slab.normal()));
    return new Slab(normal, -inward(-slab.low() - loss), inward(slab.high() - loss));
  }

  private static double inward(double end) {
    return Math.floor(end * GRID) / GRID;
  }

  /** Bounds the size of a normal's product on the box. */
  double most(double[] normal) {
    double sum = 0;
    for (int v = 0; v < size; v++) {
      sum += Math.abs(normal[v]) * reach[v];
    }
    return sum;
  }
}
