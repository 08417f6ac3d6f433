package org.polycbf.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Measures pictures by counting the pixels of a colour. */
class PlotTest {
  private static final int OBSTACLE = 0xF4B9B2;
  private static final int FILTERED = 0x00794E;
  private static final int UNFILTERED = 0xA02C8C;
  private static final int FLAW = 0xD01010;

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
  void oneStateIsDrawnOverTimeWithBothRuns() throws IOException {
    String problem = "states: {x: [-2, 2]}\ninputs: {u: [-1, 1]}\ndynamics: {x: u}\nalpha: 2\n";

    int[] pixels = plot(Cli.result(folder, problem, "1,1\n-1,1\n"));

    assertThat(count(pixels, FILTERED)).isGreaterThan(MORE_THAN_A_KEY);
    assertThat(count(pixels, UNFILTERED)).isGreaterThan(MORE_THAN_A_KEY);
    assertThat(count(pixels, FLAW)).isZero();
  }

  @Test
  void anUnboundedSetIsDrawnWithItsCounterexample() throws IOException {
    Path result = Cli.result(folder, Files.readString(Cli.JET_ENGINE), "1,0,0\n");

    assertThat(count(plot(result), FLAW)).isPositive();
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
