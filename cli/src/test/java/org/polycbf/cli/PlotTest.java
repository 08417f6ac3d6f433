package org.polycbf.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.polycbf.internal.service.Heading;
import org.polycbf.internal.service.ProblemHandle;
import org.polycbf.internal.service.StatePlane;
import org.polycbf.internal.service.ViewService;

/** Measures pictures by counting the pixels of a colour. */
class PlotTest {
  private static final int OBSTACLE = 0xF4B9B2;
  private static final int SAFE = 0xD1E8F7;
  private static final int NOT_FREE = 0xCF9A94;
  private static final int POINT = 0x6E1F17;
  private static final int FILTERED = 0x00794E;
  private static final int UNFILTERED = 0xA02C8C;
  private static final int READING = 0xE69F00;
  private static final int FLAW = 0xD01010;

  private static final int WIDTH = 2280;

  /** More pixels than a key in the legend has. */
  private static final int MORE_THAN_A_KEY = 1000;

  private static final String ROOM =
      """
      states: {x: [-2, 2], y: [-2, 2], z: [-2, 2]}
      dynamics: {x: 0, y: 0, z: 0}
      avoid:
        - %s
      """;

  @TempDir Path folder;

  @Test
  void slicesOfABallAndABoxHaveTheirAreas() throws IOException {
    Path ball = Files.writeString(folder.resolve("ball.yaml"), ROOM.formatted("x^2+y^2+z^2 <= 3"));
    Path box =
        Files.writeString(folder.resolve("box.yaml"), ROOM.formatted("{x: [-1, 1], z: [0, 1.5]}"));

    double unit = count(plot(box, "--at", "z=1"), OBSTACLE) / 8.0;

    assertThat(count(plot(box, "--at", "z=-1"), OBSTACLE)).isZero();
    assertThat(count(plot(box, "--axes", "z,x"), OBSTACLE) / unit)
        .isCloseTo(3, withinPercentage(3));
    assertThat(count(plot(ball, "--at", "z=1"), OBSTACLE) / unit)
        .isCloseTo(2 * Math.PI, withinPercentage(3));
  }

  @Test
  void aCurvedSliceHasItsAreaAndItsHole() throws IOException {
    Path box = Files.writeString(folder.resolve("box.yaml"), ROOM.formatted("{x: [-1, 1]}"));
    double unit = count(plot(box), OBSTACLE) / 8.0;
    String rows = "h: [3 - x^2 - y^2 - z^2, x^2 + y^2 - 0.5]";
    Path shell = Cli.result(folder, ROOM.formatted("x >= 1.99"), rows);

    int[] pixels = plot(shell, "--at", "z=1", "--whole");

    long outside = count(pixels, 0xEEEEEE);
    double scale = (double) outside / count(plot(box), 0xEEEEEE);
    assertThat(count(pixels, SAFE) / unit / scale).isCloseTo(1.5 * Math.PI, withinPercentage(8));
  }

  @Test
  void aHeadingIsFoundFromTheRatesWhateverItsNameAndUnit() {
    String car =
        "states: {a: [0, 9], b: [0, 9], s: [0, 2], c: [0, 6]}\ndynamics: {a: %s, b: %s, s: 0, c: 1}";
    BiFunction<String, String, Optional<Heading>> heading =
        (across, up) ->
            Heading.of(ProblemHandle.parse(car.formatted(across, up), "car", Map.of()), 0, 1);

    assertThat(heading.apply("s*cos(c + 0.1)", "s*sin(c + 0.1)")).contains(new Heading(3, 1, 0));
    assertThat(heading.apply("s*sin(c*pi/180)", "s*cos(c*pi/180)"))
        .contains(new Heading(3, -Math.PI / 180, Math.PI / 2));
    assertThat(heading.apply("s*cos(c)", "s")).isEmpty();
    assertThat(heading.apply("0", "0")).isEmpty();
  }

  @Test
  void theUsualAxesAreAPhasePlaneUnlessTheFirstTwoStatesMeet() {
    String carts =
        """
        states: {x1: [-1, 1], y1: [-1, 1], v: [-1, 1], w: [-1, 1]}
        inputs: {a: [-1, 1]}
        dynamics: {x1: %s, y1: w, v: %s, w: a}
        %s
        """;

    assertThat(axes(carts.formatted("v", "a", ""))).startsWith(0, 2);
    assertThat(axes(carts.formatted("v", "-v", ""))).startsWith(1, 3);
    assertThat(axes(carts.formatted("y1", "a", ""))).startsWith(0, 1);
    String post = carts.formatted("v", "a", "avoid: [x1^2 + y1^2 <= 0.1]");
    assertThat(axes(post)).startsWith(0, 1);
    StatePlane floor = new StatePlane(0, 1, new double[4], 1);
    assertThat(new ViewService(parse(post), floor).showsPositions()).isTrue();
    assertThat(new ViewService(parse(post.replace("y1", "x2")), floor).showsPositions()).isFalse();
  }

  private static List<Integer> axes(String problem) {
    return ViewService.usualAxes(parse(problem));
  }

  private static ProblemHandle parse(String problem) {
    return ProblemHandle.parse(problem, "problem", Map.of());
  }

  @Test
  void anArmIsDrawnBesideTheWallsThatNameItsTip() throws IOException {
    String arm =
        """
        states: {q: [0, 3], r: [0, 1]}
        inputs: {u: [-1, 1]}
        define: {across: cos(q), up: sin(q)}
        dynamics: {q: u, r: 0}
        avoid: ["%s"]
        start: {q: 0.1, r: 0.5}
        """;
    Path ball =
        Files.writeString(
            folder.resolve("ball.yaml"), arm.formatted("across^2 + (up - 0.5)^2 <= 0.04"));
    Path other =
        Files.writeString(folder.resolve("other.yaml"), arm.formatted("across^2 + r^2 <= 0.04"));

    assertThat(count(plot(ball, "--body", "0,0; across,up"), OBSTACLE))
        .isGreaterThan(50 * MORE_THAN_A_KEY);
    assertThat(count(plot(other, "--body", "0,0; across,up"), OBSTACLE)).isZero();
    for (String flags :
        List.of(
            "--body=q",
            "--body=q,u",
            "--body=q,r;",
            "--body=q,r --axes=q,r",
            "--radius=1",
            "--body=q,r --radius=0")) {
      Cli refused =
          Cli.run(
              Stream.concat(
                      Stream.of("plot", ball, "-o", folder.resolve("no.png")),
                      Stream.of(flags.split(" ", -1)))
                  .toArray());
      assertThat(refused.exit()).as(flags).isEqualTo(2);
      assertThat(refused.err()).containsAnyOf("--body", "--radius");
    }
  }

  @Test
  void oneStateIsDrawnOverTimeWithBothRuns() throws IOException {
    String problem = "states: {x: [-2, 2]}\ninputs: {u: [-1, 1]}\ndynamics: {x: u}\nalpha: 2\n";

    int[] pixels = plot(Cli.result(folder, problem, "1,1\n-1,1\n"));

    assertThat(count(pixels, FILTERED)).isGreaterThan(MORE_THAN_A_KEY);
    assertThat(count(pixels, UNFILTERED)).isGreaterThan(MORE_THAN_A_KEY);
    assertThat(count(pixels, FLAW)).isZero();
  }

  @Test
  void readingsAreDrawnWhereAnAxisHasNoise() throws IOException {
    String problem =
        "states: {x: [-2, 2], y: [-2, 2], z: [-2, 2]}\ndynamics: {x: -x, y: -y, z: -z}\nperiod: 0.1";
    Path result =
        Cli.result(folder, problem, "1,0,0,1\n-1,0,0,1\n0,1,0,1\n0,-1,0,1\n0,0,1,1\n0,0,-1,1\n");

    assertThat(count(plot(result, "--noise", "x=0.5"), READING)).isGreaterThan(MORE_THAN_A_KEY);
    assertThat(count(plot(result, "--noise", "z=0.5"), READING)).isZero();
  }

  @Test
  void anUnboundedSetIsDrawnWithItsCounterexample() throws IOException {
    Path result = Cli.result(folder, Files.readString(Cli.JET_ENGINE), "1,0,0\n");

    assertThat(count(plot(result), FLAW)).isPositive();
  }

  @Test
  @Tag("slow")
  void manyStatesAreDrawnIfTheyComeApartAndRefusedIfNot() throws IOException {
    int n = 20;
    StringJoiner states = new StringJoiner(", ", "states: {", "}\n");
    StringJoiner rates = new StringJoiner(", ", "dynamics: {", "}\nalpha: 2\n");
    StringBuilder box = new StringBuilder();
    for (int i = 0; i < n; i++) {
      states.add("x" + i + ": [-2, 2]");
      rates.add("x" + i + ": -x" + i);
      for (String sign : List.of("1,", "-1,")) {
        box.append("0,".repeat(i)).append(sign).append("0,".repeat(n - 1 - i)).append("1\n");
      }
    }
    String problem = states.toString() + rates;

    assertThat(count(plot(Cli.result(folder, problem, box.toString())), FILTERED)).isPositive();

    Path tied = Cli.result(folder, problem, box + "1,".repeat(n) + "10\n");
    Cli refused = Cli.run("plot", tied, "-o", folder.resolve("tied.png"));
    assertThat(refused.exit()).isEqualTo(2);
    assertThat(refused.err()).contains("vertices");
  }

  @Test
  void aPointIsDrawnWithItsRadiusAsACircle() throws IOException {
    Files.writeString(folder.resolve("point.csv"), "x,y\n3,1\n");
    String problem =
        """
        states: {w: [0, 1], east: [0, 8], north: [0, 2]}
        dynamics: {w: 0, east: 0, north: 0}
        avoid: [{points: point.csv, axes: [east, north], radius: 0.8}]
        """;

    int[] pixels = plot(Files.writeString(folder.resolve("cloud.yaml"), problem));

    double width =
        IntStream.range(0, pixels.length / WIDTH)
            .mapToLong(y -> count(Arrays.copyOfRange(pixels, y * WIDTH, (y + 1) * WIDTH), OBSTACLE))
            .max()
            .orElseThrow();
    assertThat((double) count(pixels, OBSTACLE))
        .isCloseTo(Math.PI / 4 * width * width, withinPercentage(3));
    assertThat(count(pixels, POINT)).isPositive();
  }

  @Test
  void aSmallSetOnALargeTurnedMapIsZoomedToAndGetsItsShare() throws IOException {
    Files.writeString(folder.resolve("room.pgm"), "P2 4 2 255\n" + "254 ".repeat(8));
    Files.writeString(
        folder.resolve("room.yaml"),
        "{image: room.pgm, resolution: 1, origin: [10, 20, 1.5707963267948966], negate: 0,"
            + " occupied_thresh: 0.65, free_thresh: 0.2}");
    String problem =
        """
        states: {x: [-5000, 5000], y: [-5000, 5000]}
        dynamics: {x: 9 - x, y: 22 - y}
        avoid: [{map: room.yaml, axes: [x, y], radius: 0.25}]
        """;
    Path result = Cli.result(folder, problem, "1,0,-8.5\n-1,0,9.5\n0,1,-21\n0,-1,23\n");

    assertThat(Double.parseDouble(Cli.run("verify", result, "--json").fact("share")))
        .isCloseTo(2 / (1.5 * 3.5), withinPercentage(1));
    assertThat(count(plot(result), OBSTACLE)).isGreaterThan(100 * MORE_THAN_A_KEY);
    assertThat(count(plot(result, "--whole"), NOT_FREE)).isGreaterThan(1000 * MORE_THAN_A_KEY);
  }

  private int[] plot(Object... args) throws IOException {
    Path png = folder.resolve("picture.png");
    Cli cli = Cli.run(Stream.concat(Stream.of("plot", "-o", png), Stream.of(args)).toArray());
    assertThat(cli.exit()).as("%s", cli).isZero();
    BufferedImage image = ImageIO.read(png.toFile());
    return image.getRGB(0, 0, image.getWidth(), image.getHeight(), null, 0, image.getWidth());
  }

  private static long count(int[] pixels, int colour) {
    return Arrays.stream(pixels).filter(pixel -> (pixel & 0xFFFFFF) == colour).count();
  }
}
