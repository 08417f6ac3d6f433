package org.polycbf.internal.result;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.sun.management.ThreadMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.polycbf.BadInputException;
import org.polycbf.internal.number.Vectors;
import org.polycbf.runtime.SafetyFilter;
import org.polycbf.runtime.Status;

/** The piece is a sum of segments, whose facets in three states are known. */
class LiftedFiltersTest {
  private static final String DRIVEN = "\"x\": \"u - y/4\", \"y\": \"v + x/4\", \"h\": \"w + u/2\"";

  private final Random random = new Random(1);

  /** Those after the three along the axes are the extra variables'. */
  private final double[][] segments = new double[15][3];

  private double[] centre = new double[3];
  @TempDir Path folder;

  LiftedFiltersTest() {
    Arrays.setAll(segments, k -> k < 3 ? Vectors.times(0.02, unit(3, k)) : vector(0.12));
  }

  @ParameterizedTest
  @CsvSource({"4, 1, 0", "0.001, 1, 0", "300, 1, 0", "4, 10000, 0", "4, 1, 1000"})
  void answersAsThePlainFilterOfItsShadowDoes(double gain, double weight, double offset)
      throws IOException {
    centre = new double[] {0, 0, offset};
    String rest = ", \"weights\": {\"v\": " + weight + "}";
    SafetyFilter lifted = filter(lifted(), gain, DRIVEN, rest);
    SafetyFilter plain = filter(plain(), gain, DRIVEN, rest);
    Set<Status> seen = EnumSet.noneOf(Status.class);
    double[] actual = new double[3];
    double[] expected = new double[3];
    for (int k = 0; k < 600; k++) {
      double[] x = k % 2 == 0 ? Vectors.plus(centre, 1, vector(0.7)) : edge(plain);
      double[] nominal = vector(k % 3 == 0 ? 5 : 1);
      Status status = plain.apply(x, nominal, expected);
      seen.add(status);

      assertThat(lifted.apply(x, nominal, actual)).isEqualTo(status);
      if (status != Status.RECOVERING) {
        assertThat(actual).containsExactly(expected, within(status == Status.PASSED ? 0 : 1e-6));
      }
      double margin = plain.margin(x);
      // Deep inside it may be less than the true depth, but it is of that size.
      assertThat(lifted.margin(x)).isLessThan(Math.max(margin, 0) + 1e-9);
      assertThat(Math.abs(lifted.margin(x))).isGreaterThan(Math.abs(margin) / 20 - 1e-9);
      assertThat(lifted.margin(x) * Math.signum(margin)).isGreaterThan(-1e-9);
    }
    assertThat(seen).contains(Status.CORRECTED, Status.RECOVERING);
  }

  @Test
  void dependsOnNoEarlierCallAndAllocatesNothing() throws IOException {
    SafetyFilter used = filter(lifted(), 4, DRIVEN, "");
    Certificate result = ResultFile.read(folder.resolve("result.json"));
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    double[] first = new double[3];
    double[] later = new double[3];
    int allocating = 0;
    for (int k = 0; k < 200; k++) {
      double[] x = vector(0.7);
      double[] nominal = vector(3);
      Status status = Filters.of(result).apply(x, nominal, first);
      long before = threads.getCurrentThreadAllocatedBytes();
      used.margin(nominal);
      Status again = used.apply(x, nominal, later);
      allocating += threads.getCurrentThreadAllocatedBytes() > before ? 1 : 0;

      assertThat(again).isEqualTo(status);
      assertThat(later).containsExactly(first);
    }
    // The JVM itself allocates now and then, as it loads and compiles.
    assertThat(allocating).isLessThan(5);
  }

  @Test
  void leadsBackAndThenLetsNoPushAddUp() throws IOException {
    String free = "\"x\": \"u\", \"y\": \"v\", \"h\": \"w\"";
    SafetyFilter lifted = filter(lifted(), 4, free, "");
    SafetyFilter plain = filter(plain(), 4, free, "");
    double[] u = new double[3];
    for (int run = 0; run < 10; run++) {
      double[] x = vector(20);
      double[] push = vector(run % 2 == 0 ? 1 : 1e-9);
      for (int tick = 0; tick < 1000; tick++) {
        Status status = lifted.apply(x, push, u);
        if (tick > 100) {
          assertThat(status).isIn(Status.PASSED, Status.CORRECTED);
          assertThat(plain.margin(x)).isGreaterThan(-1e-9);
        }
        Vectors.add(x, 0.25, u);
      }
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          u*d | "disturbances": {"d": [1, 2]} | rates that are affine
          u   | "open": {"x": "high"}         | no 'wrap' or 'open'
          """)
  void refusesWhatItCannotKeep(String rate, String rest, String message) {
    String rates = "\"x\": \"" + rate + "\", \"y\": \"v\", \"h\": \"w\"";

    assertThatThrownBy(() -> filter(lifted(), 4, rates, ", " + rest))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  private double[] edge(SafetyFilter plain) {
    double[] direction = vector(1);
    double in = 0;
    for (double step = 16; step > 1e-13; step /= 2) {
      in += plain.margin(Vectors.plus(centre, in + step, direction)) > 0 ? step : 0;
    }
    return Vectors.plus(centre, in, direction);
  }

  private String lifted() {
    int extra = segments.length - 3;
    List<List<Double>> rows = new ArrayList<>();
    for (int k = 0; k < segments.length + 3; k++) {
      double[] row = unit(segments.length, k % segments.length);
      for (int j = 3; j < segments.length && k < 3; j++) {
        row[j] = -segments[j][k];
      }
      addPair(rows, row, k < 3 ? 0.02 : k < segments.length ? 1 : 2);
    }
    List<Integer> zeros = Collections.nCopies(segments.length + 1, 0);
    return """
        {"kind": "lifted", "extra": %s, "rows": %s, "law": %s, "drift": %s, "gain": 1, "multipliers": %s}"""
        .formatted(
            extra,
            rows,
            Collections.nCopies(3, zeros),
            Collections.nCopies(extra, zeros),
            Collections.nCopies(rows.size(), List.of()));
  }

  /** Each facet lies along two of the segments. */
  private String plain() {
    List<List<Double>> rows = new ArrayList<>();
    for (int k = 0; k < segments.length; k++) {
      for (double[] b : Arrays.copyOf(segments, k)) {
        double[] a = segments[k];
        double[] normal = new double[3];
        Arrays.setAll(
            normal, i -> a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3]);
        double reach =
            Arrays.stream(segments).mapToDouble(s -> Math.abs(Vectors.dot(s, normal))).sum();
        addPair(rows, normal, reach);
      }
    }
    return "{\"kind\": \"polytope\", \"A\": %s, \"b\": %s}"
        .formatted(
            rows.stream().map(row -> row.subList(0, 3)).toList(),
            rows.stream().map(row -> row.get(3)).toList());
  }

  private void addPair(List<List<Double>> rows, double[] normal, double reach) {
    for (int side : new int[] {1, -1}) {
      double[] row = Arrays.copyOf(Vectors.times(side, normal), normal.length + 1);
      row[normal.length] = reach - side * Vectors.dot(normal, centre);
      rows.add(Arrays.stream(row).boxed().toList());
    }
  }

  private SafetyFilter filter(String piece, double gain, String rates, String rest)
      throws IOException {
    String text =
        """
        {"format": 2, "status": "undecided", "alpha": %s, "pieces": [%s],
         "states": ["x", "y", "h"], "inputs": ["u", "v", "w"],
         "problem": {"states": {"x": [-2, 2], "y": [-3, 3], "h": [%s, %s]},
           "inputs": {"u": [-2, 2], "v": [-1, 3], "w": ["-inf", "inf"]}, "dynamics": {%s}%s}}
        """
            .formatted(gain, piece, centre[2] - 2, centre[2] + 2, rates, rest);
    return Filters.of(ResultFile.read(Files.writeString(folder.resolve("result.json"), text)));
  }

  private double[] vector(double size) {
    return random.doubles(3, -size, size).toArray();
  }

  private static double[] unit(int length, int index) {
    double[] unit = new double[length];
    unit[index] = 1;
    return unit;
  }
}
