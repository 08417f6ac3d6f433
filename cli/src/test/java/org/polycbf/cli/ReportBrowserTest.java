package org.polycbf.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.polycbf.cli.ReportTest.report;

import java.awt.geom.Path2D;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.openqa.selenium.Keys;
import org.polycbf.internal.expr.Op;
import org.polycbf.internal.service.NamedRange;
import org.polycbf.internal.service.Polygon;
import org.polycbf.internal.service.ProblemOrResult;
import org.polycbf.internal.service.ResultHandle;
import org.polycbf.internal.service.SetGeometry;
import org.polycbf.internal.service.StatePlane;
import org.polycbf.runtime.SafetyFilter;

/** Opens reports in Chromium, and compares the areas drawn with closed forms. */
class ReportBrowserTest {
  private static final String ROOM =
      """
      states: {x: [-2, 2], y: [-2, 2], z: [-2, 2]}
      dynamics: {x: -x*(1.5 - z), y: -y, z: -z}
      alpha: 1
      avoid:
        - %s
      """;
  private static final double ROOM_AREA = 16;

  /** The states where the sum of the magnitudes is at most 1. */
  private static final String OCTAHEDRON =
      "1,1,1,1\n1,1,-1,1\n1,-1,1,1\n1,-1,-1,1\n-1,1,1,1\n-1,1,-1,1\n-1,-1,1,1\n-1,-1,-1,1\n";

  private static @Nullable Browser shared;

  @TempDir Path folder;

  @BeforeAll
  static void start(@TempDir Path own) throws IOException {
    shared = new Browser(own);
  }

  @AfterAll
  static void stop() {
    if (shared != null) {
      shared.close();
    }
  }

  @AfterEach
  void thePageLoggedNothingAndFetchedNothing() {
    browser().assertQuiet();
  }

  @Test
  void theSliceTheObstaclesAndTheFieldFollowTheControls() throws IOException {
    String obstacles = "x^2 + y^2 + (z - 2)^2 <= 0.5\n  - {x: [1, 2], z: [-2, -1]}";
    Browser page = open(Cli.result(folder, ROOM.formatted(obstacles), OCTAHEDRON));
    assertThat(page.text(".headline")).startsWithIgnoringCase("proved");
    assertArea(".slice", 2);
    assertArea(".shadow", 2);
    assertArea(".obstacle", 0);
    assertThat(firstArrowLength()).isPositive();

    type("#number-2", "0.5");
    assertArea(".slice", 0.5);

    page.one("#range-2").sendKeys(Keys.END);
    assertArea(".obstacle", Math.PI / 2);
    assertThat(page.text("#caption")).contains("z=2", "does not meet this slice");
    assertThat(firstArrowLength()).isNegative();

    page.one("#range-2").sendKeys(Keys.HOME, Keys.ARROW_RIGHT);
    assertArea(".obstacle", 4);

    page.one("#up option[value='2']").click();
    assertArea(".obstacle", Math.PI / 4 + 1);
    assertThat(page.one("#range-1").isDisplayed()).isTrue();
    assertThat(page.one("#range-2").isDisplayed()).isFalse();
  }

  @Test
  void aCurvedPieceIsShownAsExpressionsAndSlicedWithItsHole() throws IOException {
    String room = ROOM.formatted("x >= 1.9");
    Browser page = open(Cli.result(folder, room, "h: [2 - x^2 - y^2 - z^2, x^2 + y^2 >= 0.5]"));
    assertThat(page.text("#barrier")).contains("2 rows", "2 - x^2 - y^2 - z^2", "x^2 + y^2 >= 0.5");
    assertThat(page.all("#picture .shadow")).isEmpty();

    type("#number-2", "1");
    assertArea(".slice", Math.PI / 2);
    type("#number-2", "1.5");
    assertThat(page.text("#caption")).contains("does not meet this slice");

    open(Cli.result(folder, room, "h: [1 - x^2 - 4*y^2 - z^2]"));
    type("#number-2", "0.6");
    assertArea(".slice", 0.64 * Math.PI / 2);
    assertArea(".shadow", Math.PI / 2);
  }

  /** The octahedron again, with an extra variable above each magnitude, and a slab beside it. */
  @Test
  void aLiftedPieceIsSlicedAndProjected() throws IOException {
    List<String> rows = new ArrayList<>(List.of("[0, 0, 0, -1, -1, -1, 1]"));
    for (int i = 0; i < 3; i++) {
      for (int sign : new int[] {1, -1}) {
        int[][] sides = new int[3][7];
        sides[0][i] = sides[1][3 + i] = sides[2][i] = sign;
        sides[0][6] = sides[1][6] = 2;
        sides[2][3 + i] = 1;
        Arrays.stream(sides).map(Arrays::toString).forEach(rows::add);
      }
    }
    String zero = Arrays.toString(new int[7]);
    String result =
        """
        {"format": 2, "status": "undecided", "alpha": 1, "states": ["x", "y", "z"], "inputs": [],
         "pieces": [
           {"kind": "lifted", "extra": 3, "rows": %s, "law": [], "drift": %s, "gain": 1, "multipliers": %s},
           {"kind": "polytope", "A": [[1, 0, 0], [-1, 0, 0], [0, 1, 0], [0, -1, 0], [0, 0, 1], [0, 0, -1]],
            "b": [-1.5, 2, 1, 1, 0.25, 0.25]}],
         "problem": {"states": {"x": [-2, 2], "y": [-2, 2], "z": [-2, 2]},
           "dynamics": {"x": "-x", "y": "-y", "z": "-z"}}}
        """
            .formatted(rows, Collections.nCopies(3, zero), Collections.nCopies(rows.size(), "[]"));
    Browser page = open(Files.writeString(folder.resolve("lifted.json"), result));
    assertThat(page.text("#barrier")).contains("19 rows", "z[2]", "for some value");

    type("#number-2", "0");
    assertArea(".slice", 2 + 1);
    type("#number-2", "0.5");
    assertArea(".slice", 0.5);
    assertArea(".shadow", 2 + 1);
    type("#number-2", "1.01");
    assertThat(page.text("#caption")).contains("does not meet this slice");

    page.one("#across option[value='2']").click();
    type("#number-0", "-0.25");
    assertArea(".slice", 2 * 0.75 * 0.75);
  }

  /** The filter shares no code with either drawing. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "circling-car",
        "curved-noise",
        "curved-steps",
        "delay",
        "five-robots",
        "lifted",
        "quadrotor"
      })
  @Tag("slow")
  void aMovedSliceIsWhereTheFiltersMarginIsPositive(String name) throws IOException {
    Path file = saved(name);
    Browser page = open(file);
    ResultHandle result = ResultHandle.read(file);
    List<NamedRange> states = result.problem().states();
    int across = (int) page.number("return view.across");
    int up = (int) page.number("return view.up");
    double[] at = new double[states.size()];
    Arrays.setAll(at, i -> page.number("return view.at[arguments[0]]", i));
    int moved = IntStream.range(0, at.length).filter(i -> i != across && i != up).max().orElse(-1);
    if (moved >= 0) {
      at[moved] = 0.25;
      type("#number-" + moved, "0.25");
    }
    StatePlane plane = new StatePlane(across, up, at, 1);
    List<List<Polygon>> plotted = new SetGeometry(ProblemOrResult.of(result)).slices(plane);
    SafetyFilter filter = result.filter();

    List<Boolean> expected = new ArrayList<>();
    List<List<Double>> shares = new ArrayList<>();
    Random random = new Random(0);
    for (int k = 0; k < 600; k++) {
      List<Double> share = List.of(random.nextDouble(), random.nextDouble());
      double x = along(states.get(across), share.get(0));
      double y = along(states.get(up), share.get(1));
      double[] state = at.clone();
      state[across] = x;
      state[up] = y;
      double margin = filter.margin(state);
      if (Math.abs(margin) > 0.02) {
        expected.add(margin > 0);
        shares.add(share);
        assertThat(plotted.stream().anyMatch(loops -> encloses(loops, x, y))).isEqualTo(margin > 0);
      }
    }
    assertThat(expected).contains(true, false);
    assertThat(page.filled(".slice", shares)).isEqualTo(expected);
  }

  @Test
  void manyStatesOpenOnAVelocityThatMovesWithAllInSight() throws IOException {
    Browser page = open(saved("quadrotor"));

    assertThat(page.one("#picture svg").getDomAttribute("aria-label")).isEqualTo("vz against z");
    assertThat(page.text("#caption")).startsWith("Slice at 0 for all other states.");
    assertThat(page.text("#verdict")).contains("range in each state").doesNotContain("range of");
    assertThat(page.one("#set").getSize().getHeight()).isLessThan(800);
    type("#number-11", "0.5");
    assertThat(page.text("#caption")).startsWith("Slice at r=0.5, and 0 for all other states.");
  }

  @Test
  void aLiftedIntervalIsDrawnOverTime() throws IOException {
    Browser page =
        open(
            Files.copy(
                VectorsTest.VECTORS.resolve("lifted-union.json"), folder.resolve("union.json")));

    assertThat(page.share(".slice")).isCloseTo((3.5 + 1) / 8, within(0.01));
  }

  @Test
  void aVehicleFacesAlongItsRunWhicheverAxisIsAcross() throws IOException {
    String problem =
        """
        states: {x: [-20, 20], y: [-20, 20], th: [-1, 1]}
        dynamics: {x: cos(th), y: sin(th), th: 0}
        start: {x: 0, y: 0, th: 0}
        """;
    Browser page = open(Cli.result(folder, problem, "h: [100 - x^2 - y^2]"));
    String nose =
        "const [tip, , tail] = document.querySelector('#picture .heading').getAttribute('d').slice(1).split('L').map((p) => p.split(','));"
            + "return Math.atan2(tail[1] - tip[1], tip[0] - tail[0]);";
    assertThat(page.number(nose)).isCloseTo(0, within(1e-6));

    page.one("#across option[value='1']").click();
    assertThat(page.number(nose)).isCloseTo(Math.PI / 2, within(1e-6));
  }

  @Test
  void aRunIsBrokenAtASeamAndNoSideButAWallIsDrawnAsOne() throws IOException {
    String problem =
        """
        states: {th: [0, 1], x: [-1, 1]}
        wrap: [th]
        open: {x: high}
        dynamics: {th: 0.25, x: 0.5 - 0.3*x}
        start: {th: 0.1, x: 0}
        """;
    Browser page = open(Cli.result(folder, problem, "1,0,0\n-1,0,1\n0,1,1\n0,-1,1\n"));

    assertThat(page.text("#verdict")).contains("until it crosses an open side", "x above 1");
    assertThat(page.all("#picture .seam")).hasSize(2);
    assertThat(page.all("#picture .open")).hasSize(1);
    assertThat(page.one("#picture .filtered").getDomAttribute("d")).matches("(M[^M]+){2}");
    assertThat(page.text("#outcomes")).contains("stays in", "crosses an open side at t=3.054 s");
    assertThat(page.all("#charts .limit")).hasSize(2);
  }

  @Test
  void aDiscreteRunIsDrawnAsItsSteps() throws IOException {
    String problem = "states: {x: [-1, 1]}\ndiscrete: true\nA: [[0.9]]\nstart: {x: 1}";
    Browser page = open(Cli.result(folder, problem, "1,1\n-1,1\n"));

    assertThat(page.text("#verdict")).contains("at every step", "steps alone");
    assertThat(page.one("#picture .filtered.steps").getDomAttribute("d")).matches("(M[^ML]+Z){5}");
  }

  @Test
  void aRefutedResultOpensOnItsCounterexample() throws IOException {
    Browser page = open(Cli.result(folder, ROOM.formatted("z >= 0.75"), OCTAHEDRON));

    assertThat(page.text(".headline")).startsWithIgnoringCase("refuted");
    assertThat(
            Double.parseDouble(page.text("#caption").replaceAll("(?s).*z=([\\d.]+)\\. .*", "$1")))
        .isBetween(0.75, 1.0);
    assertThat(page.all("#picture .counterexample:not(.off-slice)")).hasSize(1);
    assertArea(".obstacle", ROOM_AREA);
    assertThat(page.text("#legend")).doesNotContain("Safe set");

    type("#number-2", "0");
    assertThat(page.all("#picture .counterexample.off-slice")).hasSize(1);
    page.one("#reset").click();
    assertThat(page.all("#picture .counterexample.off-slice")).isEmpty();
  }

  @Test
  void aTurnedMapIsDrawnWithTheRobotsRadius() throws IOException {
    // Two free cells of side 1, less a radius of 0.1 all round.
    Files.writeString(folder.resolve("map.pgm"), "P2 3 2 255\n255 255 0\n0 0 0\n");
    Files.writeString(
        folder.resolve("map.yaml"),
        "{image: map.pgm, resolution: 1, origin: [0, -1.5, 0.7], negate: 0,"
            + " occupied_thresh: 0.65, free_thresh: 0.196}");
    Browser page =
        open(
            Cli.result(
                folder, ROOM.formatted("{map: map.yaml, axes: [x, y], radius: 0.1}"), OCTAHEDRON));

    assertThat(ROOM_AREA * (1 - page.share(".occupied"))).isCloseTo(2, withinPercentage(3));
    assertThat(ROOM_AREA * (1 - page.share(".obstacle"))).isCloseTo(1.8 * 0.8, withinPercentage(3));
  }

  @Test
  void aCloudIsSlicedAndNamesStayText() throws IOException {
    String name = "<img src=x onerror=alert(1)> &amp; {{style}} $1 <!--<script>";
    Files.createDirectory(folder.resolve("<"));
    Files.writeString(folder.resolve("</script>" + name + ".csv"), "x,y,z\n1,1,1.5\n");
    String cloud =
        "{points: '</script>" + name + ".csv', axes: [x, y, z], radius: 0.5} # </script><img>";
    Path result = Cli.result(folder, ROOM.formatted(cloud), OCTAHEDRON);
    Browser page = open(Files.move(result, folder.resolve(name + ".json")));

    assertThat(page.text("h1")).startsWith(name + ": proved");
    assertThat(page.text("#verdict")).contains(name + ".csv", "sensor files");
    assertThat(page.text("#model")).contains("</script>" + name);
    assertThat(page.all("img")).isEmpty();
    assertArea(".obstacle", 0);
    type("#number-2", "1.2");
    assertArea(".obstacle", Math.PI * (0.5 * 0.5 - 0.3 * 0.3));
    assertThat(page.all("#picture .points")).hasSize(1);
  }

  @Test
  void oneStateIsDrawnOverTimeWithBothRuns() throws IOException {
    Browser page = open(Cli.result(folder, ReportTest.LINE, ReportTest.INTERVAL));

    assertThat(page.share(".slice")).isCloseTo(0.5, within(0.01));
    assertThat(page.text("#outcomes"))
        .contains("Without the filter, the state leaves the allowed set at t=2 s")
        .contains("With the filter, the state stays in the allowed set");
    assertThat(page.all("#charts .filtered")).hasSize(3);
    assertThat(page.number("return data.unfiltered[0].margins.at(-1)"))
        .isCloseTo(-1.5, within(1e-6));
    for (Op op : Arrays.stream(Op.values()).filter(op -> op.arity() > 0).toList()) {
      String call = "return OPERATIONS[arguments[0]](...[0.7, 3].slice(0, arguments[1]))";
      assertThat(page.number(call, op.name(), op.arity()))
          .as("%s", op)
          .isCloseTo(op.apply(0.7, 3), within(1e-12));
    }
  }

  @Test
  void aResultWithNoSetStillShowsTheProblem() throws IOException {
    String drift =
        "states: {x: [-2, 2], y: [-2, 2]}\ndynamics: {x: 1, y: 0}\navoid: [{x: [0, 1]}]\n";
    Path result = folder.resolve("drift.json");
    Cli.run("learn", Files.writeString(folder.resolve("drift.yaml"), drift), "-o", result);
    Browser page = open(result);

    assertThat(page.text(".headline")).contains("no safe set was found");
    assertArea(".obstacle", 4);
    assertArea(".slice", 0);
  }

  @Test
  @Tag("slow")
  void hundredsOfRowsAndALargeCloudFitANarrowWindow() throws IOException {
    Files.writeString(folder.resolve("ring.csv"), "x,y\n" + circle(80_000, 1.5, ""));
    String problem =
        """
        states: {x: [-2, 2], y: [-2, 2]}
        dynamics: {x: 1 - x, y: -y}
        start: {x: 1, y: 0}
        avoid: [{points: ring.csv, axes: [x, y], radius: 0.2}]
        alpha: 1
        """;
    browser().resize(500);
    Browser page = open(Cli.result(folder, problem, circle(200, 1, ",1.25")));

    assertThat(page.number("return document.querySelectorAll('#barrier tbody tr').length"))
        .isEqualTo(200);
    assertThat(page.one("#barrier").getSize().getHeight()).isLessThan(600);
    assertThat(page.number("return document.documentElement.scrollWidth")).isLessThanOrEqualTo(500);
    assertThat(page.text("#caption")).contains("ring.csv is thinned");
    assertArea(".slice", Math.PI * 1.25 * 1.25);
    assertArea(".obstacle", Math.PI * (1.7 * 1.7 - 1.3 * 1.3));
    page.resize(1200);
  }

  @Test
  void readingsAreChartedForEachStateWithNoise() throws IOException {
    String loop = "period: 0.1\nnoise: {x: 0.01}\ndelay: 0.15\n";
    Browser page = open(Cli.result(folder, ReportTest.LINE + loop, ReportTest.INTERVAL));

    assertThat(page.all("#charts .reading")).hasSize(1);
    assertThat(page.text("#runs")).contains("act 0.15 s late", "readings", "input as it acts");

    page = open(Cli.result(folder, ReportTest.LINE, ReportTest.INTERVAL));
    assertThat(page.all(".reading")).isEmpty();
  }

  /** Returns lines of CSV that start with the points of a circle. */
  private static String circle(int count, double radius, String rest) {
    return IntStream.range(0, count)
        .mapToDouble(k -> 2 * Math.PI * k / count)
        .mapToObj(
            angle ->
                String.format(
                    Locale.ROOT,
                    "%.6f,%.6f%s\n",
                    radius * Math.cos(angle),
                    radius * Math.sin(angle),
                    rest))
        .collect(Collectors.joining());
  }

  private Path saved(String name) throws IOException {
    String file = name + ".result.json";
    return Files.copy(
        Cli.ROOT.resolve("core/src/test/resources/format-2").resolve(file), folder.resolve(file));
  }

  private static double along(NamedRange range, double share) {
    return range.low() + share * (range.high() - range.low());
  }

  private static boolean encloses(List<Polygon> loops, double x, double y) {
    Path2D path = new Path2D.Double();
    for (Polygon loop : loops) {
      loop.vertices().stream().limit(1).forEach(point -> path.moveTo(point[0], point[1]));
      loop.vertices().forEach(point -> path.lineTo(point[0], point[1]));
    }
    return path.contains(x, y);
  }

  private static Browser browser() {
    return Objects.requireNonNull(shared);
  }

  private static Browser open(Path result) {
    browser().open(report(result));
    return browser();
  }

  private static void type(String selector, String text) {
    browser().one(selector).sendKeys(Keys.chord(Keys.CONTROL, "a"), text);
  }

  private static void assertArea(String selector, double area) {
    assertThat(ROOM_AREA * browser().share(selector)).isCloseTo(area, within(0.02 * area));
  }

  /** Returns how far to the right the top left arrow points, in pixels. */
  private static double firstArrowLength() {
    String[] numbers =
        String.valueOf(browser().one("#picture .field").getDomAttribute("d")).split("[ML,]", 6);
    return Double.parseDouble(numbers[3]) - Double.parseDouble(numbers[1]);
  }
}
