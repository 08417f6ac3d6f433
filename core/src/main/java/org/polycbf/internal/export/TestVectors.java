package org.polycbf.internal.export;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Stream;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.number.Decimals;
import org.polycbf.internal.number.Vectors;
import org.polycbf.internal.result.Certificate;
import org.polycbf.internal.result.Filters;
import org.polycbf.runtime.SafetyFilter;
import org.polycbf.runtime.Status;

/** The library's answers for one model, with which a user can check an export on its target. */
final class TestVectors {
  private static final int RAYS = 40;
  private static final int CLIMBS = 2000;
  private static final int HALVINGS = 60;

  /** Where states lie along a ray, as multiples of the way to the boundary. */
  private static final double[] STOPS = {0.3, 0.9, 0.99, 1, 1.05, 2};

  /** A relative change of the state that stands for another platform's rounding. */
  private static final double NUDGE = 1e-14;

  /** How far that may move an answer: a tenth of what the checkers tolerate. */
  private static final double STEADY = 1e-7;

  private final Random random = new Random(0);
  private final Model model;
  private final SafetyFilter filter;
  private final List<String> lines = new ArrayList<>();

  private TestVectors(Certificate result) {
    model = result.problem().model();
    filter = Filters.of(result);
  }

  /** Returns lines of states, nominal inputs, expected inputs and the expected status. */
  static String text(Certificate result) {
    TestVectors vectors = new TestVectors(result);
    vectors.lines.add("# States, nominal inputs, expected inputs, expected status");
    double[] centre = vectors.climb(vectors.anywhere());
    vectors.addUnreadable(centre);
    for (int ray = 0; ray < RAYS; ray++) {
      // A union has several deepest states.
      vectors.addRay(result.pieces().size() > 1 ? vectors.climb(vectors.anywhere()) : centre);
    }
    return String.join("\n", vectors.lines) + "\n";
  }

  /** Finds a state deep in the set by random search, which needs no vertices and no proof. */
  private double[] climb(double[] start) {
    double[] best = start;
    double depth = filter.margin(best);
    for (int k = 0; k < CLIMBS; k++) {
      double[] trial = Vectors.plus(best, Math.scalb(1.0, -random.nextInt(12)), direction());
      double margin = filter.margin(trial);
      if (margin > depth) {
        best = trial;
        depth = margin;
      }
    }
    return best;
  }

  private void addRay(double[] centre) {
    double[] direction = direction();
    double inside = 0;
    double outside = 16;
    for (int k = 0; k < HALVINGS; k++) {
      double middle = (inside + outside) / 2;
      if (filter.margin(Vectors.plus(centre, middle, direction)) >= 0) {
        inside = middle;
      } else {
        outside = middle;
      }
    }
    for (double stop : STOPS) {
      add(Vectors.plus(centre, stop * inside, direction), nominal());
    }
    add(anywhere(), nominal());
  }

  private void addUnreadable(double[] centre) {
    for (double bad : new double[] {Double.NaN, Double.POSITIVE_INFINITY}) {
      for (int i = 0; i < centre.length; i++) {
        add(with(centre, i, bad), nominal());
      }
      for (int j = 0; j < filter.inputs(); j++) {
        add(centre, with(nominal(), j, bad));
      }
    }
  }

  /** Adds a case, unless its answer hangs on rounding, which may rightly differ on the target. */
  private void add(double[] state, double[] nominal) {
    double[] safe = new double[nominal.length];
    Status status = filter.apply(state, nominal, safe);
    double[] other = new double[nominal.length];
    for (int trial = 0; trial < 4; trial++) {
      double[] near = Arrays.stream(state).map(x -> x * (1 + NUDGE * signed())).toArray();
      if (filter.apply(near, nominal, other) != status || !agree(safe, other)) {
        return;
      }
    }
    List<String> cells = new ArrayList<>();
    Stream.of(state, nominal, safe)
        .flatMapToDouble(Arrays::stream)
        .forEach(value -> cells.add(Decimals.text(value)));
    cells.add(status.name().toLowerCase(Locale.ROOT));
    lines.add(String.join(",", cells));
  }

  private static boolean agree(double[] a, double[] b) {
    for (int j = 0; j < a.length; j++) {
      if (!(Math.abs(a[j] - b[j]) <= STEADY * (1 + Math.abs(a[j])))) {
        return false;
      }
    }
    return true;
  }

  private double[] anywhere() {
    return Vectors.plus(
        model.states().stream().mapToDouble(Range::centre).toArray(), 1, direction());
  }

  private double[] direction() {
    return model.states().stream().mapToDouble(range -> range.half() * signed()).toArray();
  }

  /** Returns an input that is at times beyond its limits. */
  private double[] nominal() {
    return model.inputs().stream()
        .mapToDouble(
            range ->
                Double.isFinite(range.half())
                    ? range.centre() + 1.25 * range.half() * signed()
                    : range.clamp(0) + Math.scalb(signed(), random.nextInt(10)))
        .toArray();
  }

  private double signed() {
    return 2 * random.nextDouble() - 1;
  }

  private static double[] with(double[] values, int index, double value) {
    double[] changed = values.clone();
    changed[index] = value;
    return changed;
  }
}
