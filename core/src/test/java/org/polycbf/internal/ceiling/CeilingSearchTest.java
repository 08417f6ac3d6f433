package org.polycbf.internal.ceiling;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.polycbf.Polycbf;
import org.polycbf.Problem;
import org.polycbf.Result;
import org.polycbf.Verdict;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.number.Vectors;
import org.polycbf.internal.problem.AllowedSet;
import org.polycbf.internal.problem.Definition;
import org.polycbf.internal.problem.ProblemReader;
import org.polycbf.internal.problem.Problems;

/**
 * Each search runs until it is near a kernel that is known, so that no test depends on the
 * machine's speed.
 */
class CeilingSearchTest {
  private static final String CART = "states: {p: [-1, 1], v: [-2, 2]}; ";

  /** Only a search that would never get there runs so long. */
  private static final double PATIENCE = 120;

  private static Bound until(String problem, double volume) {
    return until(Problems.of(problem.replace("CART; ", CART)), volume);
  }

  private static Bound until(Definition problem, double volume) {
    AtomicBoolean reached = new AtomicBoolean();
    Deadline patience = Deadline.after(PATIENCE);
    Bound bound =
        CeilingSearch.run(
            problem,
            0,
            2,
            lower -> reached.set(lower <= volume),
            () -> reached.get() || patience.passed());
    assertThat(bound.volume()).isLessThanOrEqualTo(volume);
    return bound;
  }

  /** A cart that brakes at a keeps {@code 16/3 sqrt(a)}, for a up to one. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      CART; inputs: {u: [-1, 1]}; dynamics: {p: v, v: u}                                             | 5.3333333 | 0.002
      CART; inputs: {u: [-1, 1]}; disturbances: {d: [-0.75, 0.75]}; dynamics: {p: v, v: u + d}       | 2.6666666 | 0.02
      CART; inputs: {u: [-1, 1]}; disturbances: {d: [0.25, 1]}; dynamics: {p: v, v: u*d}             | 2.6666666 | 0.05
      CART; inputs: {u: [-9, 9]}; dynamics: {p: v, v: u}; require: ["abs(u) <= 0.25"]                | 2.6666666 | 0.01
      CART; inputs: {u: [-pi/4, pi/4]}; dynamics: {p: v, v: tan(u)}                                  | 5.3333333 | 0.002
      CART; inputs: {u: [-2, 2]}; dynamics: {p: v, v: u^3}; require: ["abs(u) <= 1"]                 | 5.3333333 | 0.01
      CART; inputs: {u: [-0.25, 0.25]}; dynamics: {p: v, v: u - 0.75*sign(v)}                        | 5.3333333 | 0.05
      CART; inputs: {u: [-1, 1]}; dynamics: {p: v, v: u}; period: 0.1; noise: {p: 0.1}               | 5.3333333 | 0.002
      CART; inputs: {u: [-inf, inf]}; dynamics: {p: v, v: u}; require: ["v <= 1"]                    | 6         | 0.001
      CART; inputs: {u: [-1, 1]}; dynamics: {p: v, v: u}; open: {p: low}                             | 6.6666666 | 0.02
      CART; inputs: {u: [-1, 1]}; dynamics: {p: v, v: u}; avoid: [{p: [0, 1]}]                       | 1.8856180 | 0.02
      states: {x: [-2, 2]}; inputs: {u: [-1, 1]}; dynamics: {x: x^3 + u}                             | 2         | 0.0001
      states: {x: [-2, 2]}; inputs: {u: [-1, 1]}; dynamics: {x: 3*x + u}; discrete: true             | 1         | 0.001
      states: {x: [-2, 2]}; inputs: {u: [-1, 1]}; dynamics: {x: 2*x^3 + u}; discrete: true           | 2         | 0.001
      states: {x: [-9, 9], v: [-2, 2]}; inputs: {u: [-1, 1]}; dynamics: {x: v, v: u - v - abs(v)}; open: {x: both} | 72 | 0.0001
      states: {x: [-2, 2], y: [-2, 2]}; inputs: {u: [0, 0]}; dynamics: {x: y + u, y: -x}             | 12.566370 | 0.03
      states: {a: [-pi, pi], x: [-1, 1]}; wrap: [a]; inputs: {u: [0, 0]}; dynamics: {a: 1 + u, x: cos(a)/2} | 6.283185 | 0.05
      states: {a: [-pi, pi], x: [-1, 1]}; wrap: [a]; inputs: {u: [-1, 1]}; dynamics: {a: 1, x: u}; avoid: [{a: [-pi, -3], x: [-2, 0]}] | 11.924777 | 0.005
      states: {x: [-2, 2], y: [-2, 2]}; inputs: {u: [-1, 1], w: [-1, 1]}; disturbances: {d: [-0.5, 0.5]}; dynamics: {x: x + u + d, y: y + w - d} | 1 | 0.03
      states: {x: [-2, 2]}; inputs: {u: [-1, 1]}; dynamics: {x: 2*x + u}; discrete: true; open: {x: high} | 3 | 0.001
      """)
  @Tag("slow")
  void aCeilingComesNearAKernelThatIsKnownAndStaysAboveIt(
      String problem, double kernel, double within) {
    Bound bound = until(problem, kernel * (1 + within));

    assertThat(bound.volume()).isGreaterThanOrEqualTo(kernel);
    assertThat(bound.error()).isEmpty();
  }

  /** The area between the stable curves of its two saddles, by integrating them, is 8.48781. */
  @Test
  void aPendulumKeepsWhatItsSaddlesLeave() {
    String pendulum =
        "states: {th: [-1, 1], w: [-4, 4]}; inputs: {u: [-3, 3]}; dynamics: {th: w, w: 14.715*sin(th) - 0.03*w - 3*u}";

    assertThat(until(pendulum, 8.7).volume()).isGreaterThan(8.4878);
  }

  @Test
  void theLostStatesOfACartAreThoseThatCannotStop() {
    Bound bound = until("CART; inputs: {u: [-1, 1]}; dynamics: {p: v, v: u}", 5.34);

    for (double v = -1.9; v < 2; v += 0.1) {
      double last = Math.signum(v) * (1 - v * v / 2);
      assertThat(bound.lost().test(new double[] {last - 1e-9 * Math.signum(v), v})).isFalse();
      assertThat(bound.lost().test(new double[] {last + 0.03 * Math.signum(v), v})).isTrue();
    }
  }

  /** Runs until nothing is left to gain, or until it has asked the deadline so often. */
  private static Bound briefly(Definition problem) {
    AtomicInteger asked = new AtomicInteger();
    return CeilingSearch.run(problem, 0, 1, any -> {}, () -> asked.incrementAndGet() > 30_000);
  }

  /**
   * Each state is kept by what the proved model leaves out: an input that is held past its limit, a
   * reading that is wrong, a peak within a function, or a face of a box to avoid.
   */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      states: {x: [0, 1], v: [0, 1]}; inputs: {u: [-v, 1]}; dynamics: {x: v, v: u}; period: 0.5                          | 0.3 | 0.9 | 0.625
      states: {x: [0, 1], v: [0, 1]}; inputs: {u: [-1, 1]}; dynamics: {x: v, v: u}; period: 0.5; require: [u + v >= 0]   | 0.3 | 0.9 | 0.625
      CART; inputs: {u: [-1, 1]}; dynamics: {p: v, v: 'u/4 + PEAK'}                                                      | 0   | -1  | 4
      CART; inputs: {u: [-1, 1]}; dynamics: {p: v, v: 'u/4 + PEAK'}; require: [u <= 0.5]                                 | 0   | -1  | 4
      states: {x: [0, 2], y: [-1, 1]}; inputs: {u: [-1, 1]}; dynamics: {x: 2 - x, y: u}; avoid: [{x: [1, 1.5], y: [0, 2]}, {x: [1, 1.5], y: [-2, 0]}] | 0.1 | 0.1 | 1.5
      states: {x: [0, 2], y: [-1, 1]}; inputs: {u: [-1, 1]}; dynamics: {x: 2 - x, y: u}; avoid: [{x: [1, 1.5], y: [-2, 1]}] | 0.1 | 0.9 | 1.38
      states: {x: [0, 2], y: [-1, 1]}; inputs: {u: [-1, 1]}; dynamics: {x: 0, y: u}; discrete: true; avoid: [{x: [0, 1]}]   | 1.5 | 0   | 2
      """)
  void aStateThatOnlyTheWrittenProblemKeepsIsNotLost(
      String problem, double first, double second, double kept) {
    Bound bound =
        briefly(
            Problems.of(
                problem.replace("CART; ", CART).replace("PEAK", "max(0, 1 - 1e8*abs(u - 0.3))")));

    assertThat(bound.lost().test(new double[] {first, second})).isFalse();
    assertThat(bound.volume()).isGreaterThanOrEqualTo(kept);
  }

  /**
   * A robot that can stand still keeps every allowed state. The map is turned and has a cell that
   * is not free, and z is a part of its own.
   */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      avoid: [{points: points.csv, axes: [y, x], radius: 0.5}] | 14.821902 | 15.0
      avoid: [{map: map.yaml, axes: [y, x], radius: 0}]        | 2         | 5.5
      avoid: [{map: map.yaml, axes: [x, y], radius: 0.1}]      | 1.20858   | 1.4
      within: {samples: table.csv, spacing: [0.5, 1, 0.25]}    | 0.5       | 3.5
      """)
  void noStateThatASensorAllowsIsLost(
      String entry, double allowed, double near, @TempDir Path folder) throws IOException {
    Files.writeString(folder.resolve("points.csv"), "x,y\n0.5,-1\n2,0\n");
    Files.writeString(
        folder.resolve("table.csv"),
        "z,x,y\n0.25,0.1,0.3\n0.75,0.1,0.55\n0.25,1.1,0.3\n0.25,-0.9,0.55\n");
    Files.writeString(
        folder.resolve("map.pgm"), "P2 3 3 255\n254 254 254\n254 0 254\n254 254 254\n");
    Files.writeString(
        folder.resolve("map.yaml"),
        "{image: map.pgm, resolution: 0.5, origin: [0.2, -1.3, 0.6], negate: 0, occupied_thresh: 0.65, free_thresh: 0.196}");
    Path file = folder.resolve("robot.yaml");
    Files.writeString(
        file,
        "states: {z: [0, 1], x: [-2, 2], y: [-2, 2]}\ninputs: {a: [-1, 1], b: [-1, 1], c: [-1, 1]}\ndynamics: {z: c, x: a, y: b}\n"
            + entry);
    Definition problem = ProblemReader.read(file, Map.of());

    Bound bound = until(problem, near);

    assertThat(bound.volume()).isGreaterThanOrEqualTo(allowed);
    AllowedSet set = new AllowedSet(problem.model());
    Random random = new Random(1);
    for (int k = 0; k < 100_000; k++) {
      double[] state = {random.nextDouble(), random.nextDouble(-2, 2), random.nextDouble(-2, 2)};
      assertThat(set.contains(state) && bound.lost().test(state)).isFalse();
    }
  }

  @Test
  void aModelThatMustLeaveHasACeilingOfZero() {
    until("CART; inputs: {u: [-1, 1]}; dynamics: {p: v, v: u + 1.5}", 0);
  }

  @Test
  void theCeilingOfIndependentPartsIsProvedInAnyNumberOfStates() {
    double kernel = Math.pow(16.0 / 3, 3);
    Bound bound =
        until(
            "states: {p: [-1, 1], q: [-1, 1], r: [-1, 1], u: [-2, 2], v: [-2, 2], w: [-2, 2]}; inputs: {a: [-1, 1], b: [-1, 1], c: [-1, 1]};"
                + " dynamics: {p: u, q: v, r: w, u: a, v: b, w: c}",
            1.01 * kernel);

    assertThat(bound.volume()).isGreaterThan(kernel);
    assertThat(bound.error()).isEmpty();
    assertThat(bound.lost().test(new double[] {0, 0.9, 0, 1, 1, 1})).isTrue();
    assertThat(bound.lost().test(new double[] {0, -0.9, 0, 1, 1, 1})).isFalse();
  }

  /** Three carts, tied by a limit that never binds. */
  @Test
  @Tag("slow")
  void inManyCoupledStatesTheVolumeIsSampled() {
    double kernel = Math.pow(16.0 / 3, 3);
    Bound bound =
        until(
            "states: {p: [-1, 1], q: [-1, 1], r: [-1, 1], u: [-2, 2], v: [-2, 2], w: [-2, 2]}; inputs: {a: [-1, 1], b: [-1, 1], c: [-1, 1]};"
                + " dynamics: {p: u, q: v, r: w, u: a, v: b, w: c}; require: ['a + b + c <= 4']",
            1.05 * kernel);

    assertThat(bound.volume() + 4 * bound.error().orElseThrow()).isGreaterThan(kernel);
  }

  /** Five points on a line that keep a tenth apart have {@code (1 - 4/10)^5}. */
  @Test
  void statesThatAreAlikeAreSampledApart() {
    String pairs =
        IntStream.range(0, 25)
            .filter(k -> k / 5 < k % 5)
            .mapToObj(k -> "'abs(x%d - x%d) >= 0.1'".formatted(k / 5, k % 5))
            .collect(Collectors.joining(", "));
    Bound bound =
        until(
            "states: {x0: [0, 1], x1: [0, 1], x2: [0, 1], x3: [0, 1], x4: [0, 1]}; inputs: {u: [-1, 1]};"
                + " dynamics: {x0: u, x1: u, x2: u, x3: u, x4: u}; require: ["
                + pairs
                + "]",
            0.1);

    assertThat(bound.volume()).isCloseTo(Math.pow(0.6, 5), within(5 * bound.error().orElseThrow()));
  }

  @Test
  void aDeadlineThatHasPassedLeavesTheBox() {
    Bound bound =
        CeilingSearch.run(
            Problems.of(CART + "inputs: {u: [-1, 1]}; dynamics: {p: v, v: u}"),
            0,
            1,
            any -> {},
            () -> true);

    assertThat(bound.volume()).isEqualTo(8);
  }

  @ParameterizedTest
  @Tag("slow")
  @ValueSource(ints = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10})
  void noStateOfAProvedSetIsLost(int seed) {
    Random random = new Random(seed);
    String[] bends = {"0", "sin(2*x)", "x*y", "abs(y)", "y^3"};
    String problem =
        "states: {x: [-1, 1.3], y: [-1.7, 2]}; inputs: {u: [-%.2f, 1]}; disturbances: {d: [-0.1, %.2f]}; dynamics: {x: y + %.2f*x, y: %.2f*x + %.2f*%s + (1 + %.2f*x)*u + d}; avoid: ['hypot(x - 0.8, y + 0.9) <= 0.2']"
            .formatted(
                random.nextDouble(0.6, 2),
                random.nextDouble(0.2),
                random.nextDouble(-0.5, 0.5),
                random.nextDouble(-1, 1),
                random.nextDouble(-0.5, 0.5),
                bends[seed % bends.length],
                seed % 3 == 0 ? 0.3 : 0);
    Result result = Polycbf.learn(Problem.parse(problem.replace("; ", "\n")));
    Result.Piece piece = result.pieces().get(0);
    AtomicInteger lowerings = new AtomicInteger();
    Deadline patience = Deadline.after(PATIENCE);

    Bound bound =
        CeilingSearch.run(
            Problems.of(problem),
            seed,
            2,
            any -> lowerings.incrementAndGet(),
            () -> lowerings.get() >= 15 || patience.passed());

    assertThat(result.status()).isEqualTo(Verdict.PROVED);
    assertThat(bound.volume()).isBetween(result.volume(), 0.98 * 2.3 * 3.7);
    double[][] a = piece.a();
    double[] b = piece.b();
    for (int k = 0; k < 200_000; k++) {
      double[] state = {random.nextDouble(-1, 1.3), random.nextDouble(-1.7, 2)};
      boolean inside =
          IntStream.range(0, b.length).allMatch(r -> Vectors.dot(a[r], state) + b[r] >= 0);
      assertThat(inside && bound.lost().test(state)).isFalse();
    }
  }
}
