package org.polycbf.internal.check;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.polycbf.internal.measure.Vertices;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.number.Vectors;
import org.polycbf.internal.problem.ProblemReader;
import org.polycbf.internal.prove.Prover;
import org.polycbf.internal.search.Answer;

/** Nothing moves in these problems, so the sensor alone decides. */
class SensorCheckTest {
  private static final List<String> NAMES = List.of("x", "y", "z");
  private static final double HAIR = 1e-6;
  private static final int CELLS = 80;
  private static final double WIDTH = 0.125;

  private final Random random = new Random(5);

  @TempDir Path folder;

  /** The point faces a vertex, an edge or a facet, by turns. With 3 states and 2 axes, a shadow. */
  @ParameterizedTest
  @CsvSource({"2, 2", "3, 3", "3, 2"})
  void onePointAmongThousandsDecidesByAHair(int states, int axes) throws IOException {
    for (int trial = 0; trial < 12; trial++) {
      List<double[]> rows = randomRows(states);
      double[] normal = direction(axes);
      List<double[]> face = rows.subList(0, 1 + trial % axes);
      if (states == axes) {
        Arrays.fill(normal, 0);
        face.forEach(row -> Vectors.add(normal, -1, Arrays.copyOf(row, axes)));
      }
      double[] out = Vectors.times(1 / Vectors.norm(normal), normal);
      List<double[]> vertices = Vertices.of(barrier(rows).polytope(model(states, 9, "")));
      double top = reach(vertices, out);
      List<double[]> touching =
          vertices.stream().filter(vertex -> Vectors.dot(out, vertex) > top - 1e-12).toList();
      double[] foot = new double[axes];
      touching.forEach(v -> Vectors.add(foot, 1.0 / touching.size(), Arrays.copyOf(v, axes)));
      double radius = random.nextDouble(0.01, 1);
      List<double[]> points = new ArrayList<>();
      while (points.size() < 2000) {
        double[] away = direction(axes);
        double gap = radius + HAIR + 0.1 * random.nextDouble();
        points.add(Vectors.times(reach(vertices, away) + gap, away));
      }
      int planted = random.nextInt(points.size());
      for (double gap : new double[] {HAIR, -HAIR, -radius - 0.1}) {
        points.set(planted, Vectors.plus(foot, radius + gap, out));
        Answer proof = prove(model(states, 9, cloud(points, radius)), rows);
        assertThat(proof).isInstanceOf(gap > 0 ? Answer.Proved.class : Answer.Refuted.class);
        if (proof instanceof Answer.Refuted refuted) {
          double[] state = refuted.state().stream().mapToDouble(BigDecimal::doubleValue).toArray();
          assertThat(Vectors.norm(Vectors.plus(points.get(planted), -1, state))).isLessThan(radius);
        }
      }
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.7, -2.5, Math.PI / 2})
  void aTurnedMapIsAsFarAsItsNearestCell(double yaw) throws IOException {
    double[] origin = turned(new double[2], yaw, -CELLS / 2.0, -CELLS / 2.0);
    for (int trial = 0; trial < 8; trial++) {
      List<double[]> rows = randomRows(2);
      List<double[]> vertices = Vertices.of(barrier(rows).polytope(model(2, 9, "")));
      boolean[] blocked = new boolean[CELLS * CELLS];
      double least = Double.POSITIVE_INFINITY;
      for (int cell = 0; cell < blocked.length; cell++) {
        List<double[]> corners = new ArrayList<>();
        for (int k = 0; k < 4; k++) {
          corners.add(turned(origin, yaw, cell % CELLS + k % 2, cell / CELLS + (k >> 1)));
        }
        blocked[cell] = Vectors.norm(corners.get(0)) > 2.5 && random.nextInt(3) == 0;
        if (blocked[cell]) {
          least = Math.min(least, Math.min(gap(vertices, corners), gap(corners, vertices)));
        }
      }
      String map = map(cell -> blocked[cell], origin, yaw);
      assertThat(prove(model(2, 9, map + (least - HAIR) + "}"), rows))
          .isInstanceOf(Answer.Proved.class);
      assertThat(prove(model(2, 9, map + (least + HAIR) + "}"), rows))
          .isInstanceOf(Answer.Refuted.class);
    }
  }

  /** The map covers [0, 10]^2, but for the block [5, 10]^2 and the lone cell at (2, 2). */
  @ParameterizedTest
  @CsvSource({
    "Proved, 3, 4, 0, 20",
    "Proved, 3, 4, 1.237, 20",
    "Refuted, 3, 4, 1.238, 20",
    "Refuted, 1, 4, 0, 20",
    "Refuted, 7, 8, 0, 20",
    "Refuted, 7, 8, 0.1, 20",
    "Refuted, 12, 13, 0, 20",
    "Refuted, -1, 11, 0, 20",
    "Refuted, -0.001, 1, 0, 20",
    "Proved, 0.25, 1, 0.249, 20",
    "Refuted, 0.25, 1, 0.251, 20",
    "Undecided, 0, 1, 0, 20",
    "Undecided, 0.25, 1, 0.25, 20",
    "Undecided, 3, 4, 0, 1e10",
    "Refuted, 3, 4, 1.3, 1e10"
  })
  void knowsTheAnswerForSquaresOnAMap(
      String answer, double low, double high, double radius, double box) throws IOException {
    String map =
        map(
            cell -> cell == 16 * CELLS + 16 || Math.min(cell % CELLS, cell / CELLS) >= 40,
            new double[2],
            0);
    Answer proof =
        prove(model(2, box, map + radius + "}"), box(new double[] {low, low}, high - low));
    assertThat(proof.getClass().getSimpleName()).isEqualTo(answer);
  }

  /** The radius is 0.6, but 0.1 in doubles. */
  @Test
  void aRadiusThatCancellationRuinsIsRefused() {
    String problem =
        "states: {x: [-2, 2], y: [-2, 2]}, dynamics: {x: -x, y: -y}, "
            + "avoid: [{points: p.csv, axes: [x, y], radius: 0.1 + 1e16*(1 - cos(1e-8))}]";
    assertThatThrownBy(() -> StepCheckTest.problem(problem))
        .hasMessageContaining("loses too many digits");
  }

  @Test
  void oneMissingSampleInThreeStatesIsFound() throws IOException {
    int proved = 0;
    for (int trial = 0; trial < 30; trial++) {
      double[] hole = random.ints(3, -2, 3).asDoubleStream().toArray();
      List<double[]> samples = new ArrayList<>();
      for (int k = 0; k < 9 * 9 * 9; k++) {
        samples.add(
            Arrays.stream(new int[] {k % 9, k / 9 % 9, k / 81}).mapToDouble(i -> i - 4).toArray());
      }
      samples.removeIf(sample -> Arrays.equals(sample, hole));
      write("samples.csv", samples);
      double side = random.nextDouble(0.1, 2);
      double[] low = Vectors.plus(hole, -0.5 * side, new double[] {1, 1, 1});
      boolean clear = random.nextBoolean();
      int axis = trial % 3;
      low[axis] = hole[axis] + 0.5 + (clear ? HAIR : trial % 4 == 0 ? -0.5 - side / 2 : -HAIR);
      clear &= low[axis] + side < 4.5;
      Model model = model(3, 9, "within: {samples: samples.csv, spacing: [1, 1, 1]}");
      assertThat(prove(model, box(low, side)))
          .isInstanceOf(clear ? Answer.Proved.class : Answer.Refuted.class);
      proved += clear ? 1 : 0;
    }
    assertThat(proved).isBetween(5, 25);
  }

  @Test
  void aPassedDeadlineProvesNothingThatIsFalse() throws IOException {
    Model model = model(2, 9, cloud(List.of(new double[] {0.5, 0.5}), 1e-3));
    Barrier square = barrier(box(new double[2], 1));
    assertThat(Prover.prove(model, square, model.alpha().orElseThrow(), () -> true))
        .isInstanceOf(Answer.Undecided.class);
  }

  @Test
  void pointsFarAwayNeitherHideNorMakeAFault() throws IOException {
    List<double[]> points =
        new ArrayList<>(List.of(new double[] {1e30, -1e30}, new double[] {-3e38, 3e38}));
    List<double[]> square = box(new double[2], 1);
    points.add(new double[] {1.2, 0.5});
    assertThat(prove(model(2, 9, cloud(points, 0.1)), square)).isInstanceOf(Answer.Proved.class);
    assertThat(prove(model(2, 9, cloud(points, 0.3)), square)).isInstanceOf(Answer.Refuted.class);
  }

  /** Returns the least distance from some points to a segment between two others. */
  private static double gap(List<double[]> points, List<double[]> ends) {
    double least = Double.POSITIVE_INFINITY;
    for (double[] from : ends) {
      for (double[] to : ends) {
        double[] edge = Vectors.plus(to, -1, from);
        for (double[] point : points) {
          double[] offset = Vectors.plus(point, -1, from);
          double along = Vectors.dot(offset, edge) / (Vectors.dot(edge, edge) + 1e-300);
          least =
              Math.min(
                  least,
                  Vectors.norm(Vectors.plus(offset, -Math.max(0, Math.min(1, along)), edge)));
        }
      }
    }
    return least;
  }

  private static double reach(List<double[]> vertices, double[] direction) {
    return vertices.stream().mapToDouble(v -> Vectors.dot(direction, v)).max().orElseThrow();
  }

  private static double[] turned(double[] origin, double yaw, double column, double row) {
    return new double[] {
      origin[0] + WIDTH * (column * Math.cos(yaw) - row * Math.sin(yaw)),
      origin[1] + WIDTH * (column * Math.sin(yaw) + row * Math.cos(yaw))
    };
  }

  private double[] direction(int n) {
    double[] direction = IntStream.range(0, n).mapToDouble(i -> random.nextGaussian()).toArray();
    return Vectors.times(1 / Vectors.norm(direction), direction);
  }

  /** Tangents to the unit ball, in a cube. The first three are near each other, so they meet. */
  private List<double[]> randomRows(int n) {
    List<double[]> rows = new ArrayList<>();
    double[] first = direction(n);
    for (int r = 0; r < 7; r++) {
      double[] normal = Vectors.plus(direction(n), r < 3 ? 3 : 0, first);
      rows.add(Vectors.row(normal, new double[n], Vectors.norm(normal)));
    }
    rows.addAll(box(random.doubles(n, -1.4, -1.2).toArray(), 2.6));
    return rows;
  }

  private static List<double[]> box(double[] low, double side) {
    List<double[]> rows = new ArrayList<>();
    for (int k = 0; k < 2 * low.length; k++) {
      double[] row = new double[low.length + 1];
      row[k / 2] = k % 2 == 0 ? 1 : -1;
      row[low.length] = k % 2 == 0 ? -low[k / 2] : low[k / 2] + side;
      rows.add(row);
    }
    return rows;
  }

  private String cloud(List<double[]> points, double radius) throws IOException {
    write("cloud.csv", points);
    List<String> axes = NAMES.subList(0, points.get(0).length);
    return "avoid: {points: cloud.csv, axes: " + axes + ", radius: " + radius + "}";
  }

  /** Writes a map whose cells count from the lower left, and returns its entry up to the radius. */
  private String map(IntPredicate blocked, double[] origin, double yaw) throws IOException {
    StringBuilder image = new StringBuilder("P5 " + CELLS + " " + CELLS + " 100\n");
    for (int k = 0; k < CELLS * CELLS; k++) {
      image.append(blocked.test((CELLS - 1 - k / CELLS) * CELLS + k % CELLS) ? '2' : 'd');
    }
    Files.writeString(folder.resolve("map.pgm"), image);
    Files.writeString(
        folder.resolve("map.yaml"),
        "{image: map.pgm, negate: 0, occupied_thresh: 0.65, free_thresh: 0.2, resolution: %s, origin: %s}"
            .formatted(WIDTH, List.of(origin[0], origin[1], yaw)));
    return "avoid: {map: map.yaml, axes: [x, y], radius: ";
  }

  private void write(String name, List<double[]> points) throws IOException {
    Files.write(
        folder.resolve(name),
        points.stream().map(Arrays::toString).map(s -> s.substring(1, s.length() - 1)).toList());
  }

  private Model model(int states, double half, String entry) throws IOException {
    String text =
        "alpha: 1\nstates: "
            + each(states, List.of(-half, half))
            + "\ndynamics: "
            + each(states, 0)
            + "\n"
            + entry;
    return ProblemReader.read(Files.writeString(folder.resolve("p.yaml"), text), Map.of()).model();
  }

  private static String each(int states, Object value) {
    return NAMES.stream()
        .limit(states)
        .map(name -> name + ": " + value)
        .collect(Collectors.joining(", ", "{", "}"));
  }

  private static Barrier barrier(List<double[]> rows) {
    return new Barrier(
        rows.stream()
            .map(row -> Arrays.stream(row).mapToObj(BigDecimal::valueOf).toList())
            .toList());
  }

  private static Answer prove(Model model, List<double[]> rows) {
    return Prover.prove(model, barrier(rows), model.alpha().orElseThrow(), Deadline.NEVER);
  }
}
