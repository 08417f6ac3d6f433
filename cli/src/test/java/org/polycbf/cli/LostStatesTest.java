package org.polycbf.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Predicate;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;
import org.polycbf.cli.options.RunOptions;
import org.polycbf.cli.plot.SceneBuilder;
import org.polycbf.cli.plot.SceneFigure;
import org.polycbf.cli.report.ReportPage;
import org.polycbf.internal.service.KnownCeiling;
import org.polycbf.internal.service.ProblemOrResult;
import org.polycbf.internal.service.StatePlane;

/** Draws lost states that are given in closed form, and measures their areas. */
class LostStatesTest {
  private static final String ROOM =
      """
      states: {x: [-2, 2], y: [-2, 2], z: [-2, 2]}
      dynamics: {x: 0, y: 0, z: 0}
      avoid: [{x: [-2, -1]}]
      alpha: 1
      """;
  private static final String BALL = "h: [0.01 - x^2 - y^2 - z^2]";
  private static final int LOST = 0xCBC5D8;
  private static final int OBSTACLE = 0xF4B9B2;

  @TempDir Path folder;

  /** A hollow cone along z, whose slices are rings round x = 0.5, y = 0. */
  private static boolean inCone(double[] state) {
    double distance = Math.hypot(state[0] - 0.5, state[1]) / (1 + state[2] / 5);
    return 0.6 < distance && distance < 1;
  }

  private static double ring(double z) {
    return 0.64 * Math.PI * Math.pow(1 + z / 5, 2);
  }

  @Test
  void aPlotSlicesThemWithTheirHolesAndLeavesObstaclesAsTheyAre() throws IOException {
    SceneBuilder builder = builder(ROOM, BALL, state -> inCone(state) || state[0] < -1.5);
    StatePlane plane = new StatePlane(0, 1, new double[] {0, 0, 2}, 1);

    byte[] png = SceneFigure.of(builder.scene(List.of()), plane, false).png();

    BufferedImage image = ImageIO.read(new ByteArrayInputStream(png));
    assertThat(4 * count(image, LOST) / count(image, OBSTACLE))
        .isCloseTo(ring(2), withinPercentage(3));
  }

  @Test
  void aReportFollowsItsControlsAndGuessesAtNoSlice() throws IOException {
    try (Browser page = new Browser(folder)) {
      page.open(report(builder(ROOM, BALL, state -> inCone(state) || state[1] > 1.75)));
      assertThat(page.text("#legend")).contains("Safe set", "Proved lost", "Undecided");
      assertThat(page.text("#verdict")).contains("share of ceiling", "noise or delay");
      assertArea(page, 1 + ring(0));

      page.one("#range-2").sendKeys(Keys.END);
      assertArea(page, 1 + ring(2));
      page.one("#range-2").sendKeys(Keys.HOME, Keys.ARROW_RIGHT);
      assertArea(page, 1 + ring(-1.9));

      page.one("#across option[value='1']").click();
      assertArea(page, 1 + ring(-1.9));
      String reach =
          "const [lost, box] = ['.lost', '.allowed'].map((kind) => document.querySelector('#picture ' + kind).getBBox());"
              + "return (lost.x - box.x) / box.width;";
      assertThat(page.number(reach)).isCloseTo((2 - 0.62) / 4, within(0.005));

      page.one("#number-2").sendKeys(Keys.chord(Keys.CONTROL, "a"), "0.123");
      assertThat(page.all("#picture .lost")).isEmpty();
      assertThat(page.text("#legend")).doesNotContain("Undecided");
      assertThat(page.text("#caption")).contains("Lost states are not shown");

      String line = "states: {x: [-2, 2]}\ndynamics: {x: -x}";
      page.open(report(builder(line, "1,1\n-1,1\n", state -> state[0] > 1.5)));
      assertArea(page, 2);
      page.assertQuiet();
    }
  }

  @Test
  void theCommandsDrawThemOnlyWhenAsked() throws IOException {
    String unstable = "states: {x: [-2, 2]}\ninputs: {u: [-1, 1]}\ndynamics: {x: x + u}";
    Path result = Cli.result(folder, unstable, "1,0.5\n-1,0.5\n");
    Path png = folder.resolve("a.png");
    Path html = folder.resolve("a.html");

    Cli.run("plot", result, "-o", png);
    assertThat(count(ImageIO.read(png.toFile()), LOST)).isLessThan(1000);
    assertThat(Cli.run("plot", result, "-o", png, "--ceiling", "2").exit()).isZero();
    assertThat(count(ImageIO.read(png.toFile()), LOST)).isGreaterThan(100_000);
    assertThat(Cli.run("report", result, "-o", html, "--ceiling=0.1").exit()).isZero();
    assertThat(html).content().contains("share of ceiling", "\"slices\":");
  }

  private SceneBuilder builder(String problem, String rows, Predicate<double[]> lost)
      throws IOException {
    Path file = Cli.result(folder, problem, rows);
    ProblemOrResult input = ProblemOrResult.read(file, Map.of(), "");
    return new SceneBuilder(
        file,
        input,
        new RunOptions(),
        () -> Optional.of(KnownCeiling.of(input, 40, OptionalDouble.empty(), lost)));
  }

  private Path report(SceneBuilder builder) throws IOException {
    String page = ReportPage.html(builder.input().result().orElseThrow(), builder);
    return Files.writeString(Files.createTempFile(folder, "page", ".html"), page);
  }

  private static void assertArea(Browser page, double area) {
    assertThat(16 * page.share(".lost")).isCloseTo(area, withinPercentage(2));
  }

  private static double count(BufferedImage image, int colour) {
    int[] pixels =
        image.getRGB(0, 0, image.getWidth(), image.getHeight(), null, 0, image.getWidth());
    return (double) Arrays.stream(pixels).filter(pixel -> (pixel & 0xFFFFFF) == colour).count();
  }
}
