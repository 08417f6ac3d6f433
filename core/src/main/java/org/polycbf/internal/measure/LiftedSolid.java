package org.polycbf.internal.measure;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.model.Lifting;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.number.Vectors;

/** A lifted piece in doubles, to be measured and drawn. It is for one thread. */
public final class LiftedSolid {
  /** An objective in two of many variables has many ties, and a picture needs few digits. */
  private static final double OUTLINE_TILT = 1e-5;

  private final int n;

  /** A point deep inside, and half the width of the box, for each state and extra variable. */
  private final double[] centre;

  private final double[] half;

  /** About that point and in those units. */
  private final List<Slab> slabs;

  private final Shadow shadow;

  private LiftedSolid(int n, double[] centre, double[] half, List<Slab> slabs) {
    this.n = n;
    this.centre = centre;
    this.half = half;
    this.slabs = slabs;
    shadow = new Shadow(n, slabs);
  }

  /** Returns nothing if the piece has no interior, or rows leave a variable with no range. */
  public static Optional<LiftedSolid> of(Lifting lifting) {
    List<Slab> given = slabs(lifting);
    int size = lifting.stateCount() + lifting.extra();
    double[] half =
        given.stream().limit(size).mapToDouble(s -> s.high() / 2 - s.low() / 2).toArray();
    if (!Arrays.stream(half).allMatch(width -> width > 0 && Double.isFinite(width))) {
      return Optional.empty();
    }
    double[] middle =
        IntStream.range(0, size).mapToDouble(v -> given.get(v).low() + half[v]).toArray();
    return deepest(about(given, middle, half))
        .map(
            point -> {
              double[] centre = new double[size];
              Arrays.setAll(centre, v -> middle[v] + half[v] * point[v]);
              return new LiftedSolid(
                  lifting.stateCount(), centre, half, about(given, centre, half));
            })
        .filter(solid -> solid.slabs.stream().allMatch(slab -> slab.room() > 0));
  }

  /** Returns the box, and then the other rows, with opposite neighbours joined. */
  private static List<Slab> slabs(Lifting lifting) {
    int size = lifting.stateCount() + lifting.extra();
    double far = Double.POSITIVE_INFINITY;
    List<Slab> slabs = new ArrayList<>();
    IntStream.range(0, size).forEach(v -> slabs.add(Slab.axis(size, v, -far, far)));
    for (List<BigDecimal> row : lifting.rows()) {
      double[] normal = row.stream().limit(size).mapToDouble(Number::doubleValue).toArray();
      double offset = row.get(size).doubleValue();
      int sole = Lifting.sole(row);
      Slab last = slabs.get(slabs.size() - 1);
      if (sole >= 0) {
        Slab side = slabs.get(sole);
        double end = -offset / normal[sole];
        slabs.set(
            sole,
            normal[sole] > 0
                ? new Slab(side.normal(), Math.max(side.low(), end), side.high())
                : new Slab(side.normal(), side.low(), Math.min(side.high(), end)));
      } else if (IntStream.range(0, size).allMatch(v -> normal[v] == -last.normal()[v])) {
        slabs.set(
            slabs.size() - 1, new Slab(last.normal(), last.low(), Math.min(last.high(), offset)));
      } else {
        slabs.add(new Slab(normal, -offset, far));
      }
    }
    return slabs;
  }

  private static List<Slab> about(List<Slab> slabs, double[] centre, double[] half) {
    List<Slab> moved = new ArrayList<>();
    for (Slab slab : slabs) {
      double unit = moved.size() < half.length ? half[moved.size()] : 1;
      double[] normal = new double[half.length];
      Arrays.setAll(normal, v -> slab.normal()[v] * half[v] / unit);
      double value = Vectors.dot(slab.normal(), centre);
      moved.add(new Slab(normal, (slab.low() - value) / unit, (slab.high() - value) / unit));
    }
    return moved;
  }

  /** Goes to about the analytic centre, from the point where the least row is greatest. */
  private static Optional<double[]> deepest(List<Slab> slabs) {
    int size = slabs.get(0).normal().length;
    if (slabs.stream().allMatch(slab -> slab.low() < 0 && slab.isEven())) {
      return Optional.of(new double[size]);
    }
    List<Slab> raised = new ArrayList<>();
    IntStream.rangeClosed(0, size).forEach(v -> raised.add(Slab.axis(size + 1, v, -1, 1)));
    for (Slab slab : slabs) {
      for (int sign = -1; sign <= 1; sign += 2) {
        if (Double.isFinite(slab.end(sign))) {
          double[] normal = Arrays.copyOf(Vectors.times(sign, slab.normal()), size + 1);
          normal[size] = 1;
          raised.add(new Slab(normal, Double.NEGATIVE_INFINITY, slab.end(sign)));
        }
      }
    }
    Simplex program = new Simplex(raised);
    if (!(program.maximise(raised.get(size).normal()) > 0)) {
      return Optional.empty();
    }
    double[] point = Arrays.copyOf(program.point(), size);
    for (int round = 0; round < 12; round++) {
      Vectors.add(point, 1, towardsCentre(slabs, point));
    }
    return Optional.of(point);
  }

  /** Returns Newton's step on the logarithms of the rows, cut short of the nearest one. */
  private static double[] towardsCentre(List<Slab> slabs, double[] point) {
    int size = point.length;
    double[][] triangle = new double[size + 1][size + 1];
    List<double[]> rows = new ArrayList<>();
    for (Slab slab : slabs) {
      double value = Vectors.dot(slab.normal(), point);
      double up = 1 / (slab.high() - value);
      double down = 1 / (value - slab.low());
      double weight = Math.hypot(up, down);
      double[] row = Arrays.copyOf(Vectors.times(weight, slab.normal()), size + 1);
      rows.add(Arrays.copyOf(row, size));
      row[size] = (down - up) / weight;
      Triangle.absorb(triangle, row);
    }
    double[] step = new double[size];
    for (int v = size - 1; v >= 0; v--) {
      step[v] =
          (triangle[v][size] - Vectors.dot(step, Arrays.copyOf(triangle[v], size)))
              / triangle[v][v];
    }
    double most =
        rows.stream().mapToDouble(row -> Math.abs(Vectors.dot(row, step))).max().orElse(0);
    return Vectors.times(Math.min(1, 0.8 / most), step);
  }

  public boolean holds(double[] state) {
    return Vectors.isFinite(state) && shadow.gauge(scaled(state)) <= 1;
  }

  private double[] scaled(double[] state) {
    return IntStream.range(0, n).mapToDouble(i -> (state[i] - centre[i]) / half[i]).toArray();
  }

  /** Returns a state deep inside. */
  public double[] centre() {
    return Arrays.copyOf(centre, n);
  }

  /** Returns the least and greatest value of a state, a little widened for rounding. */
  public Interval range(int state) {
    double[] up = Slab.axis(n, state, 0, 0).normal();
    Slab side = slabs.get(state);
    double low = Math.max(side.low(), shadow.furthest(Vectors.times(-1, up))[state] - 1e-6);
    double high = Math.min(side.high(), shadow.furthest(up)[state] + 1e-6);
    return unscaled(state, low, high);
  }

  /** Returns the range of each state. Past the deadline, it is that of the piece's box. */
  public List<Interval> ranges(Deadline deadline) {
    return IntStream.range(0, n)
        .mapToObj(
            i ->
                deadline.passed() ? unscaled(i, slabs.get(i).low(), slabs.get(i).high()) : range(i))
        .toList();
  }

  private Interval unscaled(int state, double low, double high) {
    return new Interval(centre[state] + half[state] * low, centre[state] + half[state] * high);
  }

  /** Returns the outline of the projection on two states. */
  public List<double[]> projection(int across, int up) {
    return outline(new Simplex(slabs, OUTLINE_TILT), across, up);
  }

  /** Returns the outline of the part where the other states are as given. It may be empty. */
  public List<double[]> slice(int across, int up, double[] at) {
    Simplex program = new Simplex(slabs, OUTLINE_TILT);
    double[] fixed = scaled(at);
    for (int i = 0; i < n; i++) {
      if (i != across && i != up) {
        if (fixed[i] < slabs.get(i).low() || fixed[i] > slabs.get(i).high()) {
          return List.of();
        }
        program.setEnds(i, fixed[i], fixed[i]);
      }
    }
    return outline(program, across, up);
  }

  private List<double[]> outline(Simplex program, int across, int up) {
    return Outline.of(
            direction -> {
              double[] objective = new double[half.length];
              objective[across] = direction[0];
              objective[up] = direction[1];
              program.maximise(objective);
              return program.isSolved()
                  ? Optional.of(new double[] {program.point()[across], program.point()[up]})
                  : Optional.empty();
            })
        .stream()
        .map(p -> new double[] {centre[across] + half[across] * p[0], centre[up] + half[up] * p[1]})
        .toList();
  }

  /** Returns half the width of the piece's box in each state. */
  public double[] halves() {
    return Arrays.copyOf(half, n);
  }

  /** Returns the box and then the other rows, about the centre and in half-widths of the box. */
  public List<Slab> slabs() {
    return List.copyOf(slabs);
  }

  Shadow shadow() {
    return shadow;
  }

  /** Returns the volume of the unit in which the {@link #shadow} is measured. */
  double unitVolume() {
    return Arrays.stream(half, 0, n).reduce(1, (a, b) -> a * b);
  }
}
