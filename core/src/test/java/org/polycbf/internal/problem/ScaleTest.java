package org.polycbf.internal.problem;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.polycbf.BadInputException;
import org.polycbf.internal.measure.Clearance;
import org.polycbf.internal.sensor.Reading;

/** Files in other units than their model. A bar ends a line. */
class ScaleTest {
  private static final String METRES = "[-5, 5]";
  private static final String MILLIMETRES = "[-5000, 5000]";

  @TempDir Path folder;

  private Reading read(String range, String entry, String text) throws IOException {
    Files.writeString(folder.resolve("a"), text.replace('|', '\n'));
    String problem =
        "states: {x: %s, y: %s}\ndynamics: {x: 0, y: 0}\n%s".formatted(range, range, entry);
    Path file = Files.writeString(folder.resolve("p.yaml"), problem);
    return ProblemReader.read(file, Map.of()).sensorFiles().get(0).reading();
  }

  private static String avoid(String kind, String keys) {
    return "avoid: [{" + kind + ": a, axes: [x, y], " + keys + "}]";
  }

  private static double clearance(Reading reading, double... state) {
    return Clearance.of(reading.sensed(), state);
  }

  @Test
  void aSliceIsInTheModelsUnitsAndKeepsItsEnds() throws IOException {
    // In doubles 9 times 0.001 is above 0.009.
    String entry = avoid("points", "radius: 0.5, scale: 1/1000, slice: [0.003, 0.009]");
    Reading cloud = read(METRES, entry, "3000,4000,9|-4000,3000,3|100,0,10|0,100,2");

    assertThat(cloud.summary()).startsWith("kept 2 of 4");
    assertThat(clearance(cloud, 0, 0)).isCloseTo(4.5, within(1e-12));
  }

  @Test
  void aMapsCellsAndOriginAreScaled() throws IOException {
    Files.writeString(folder.resolve("m.pgm"), "P2 2 1 255 254 0");
    String yaml =
        "image: m.pgm|resolution: 200|origin: [100, -300, 0]|negate: 0"
            + "|occupied_thresh: 0.65|free_thresh: 0.196";
    Reading map = read(METRES, avoid("map", "radius: 0.25, scale: 0.01"), yaml);

    assertThat(clearance(map, 2.5, -2)).isCloseTo(0.25, within(1e-12));
  }

  @Test
  void aScansLimitsAndLoggedPoseAreInTheFilesUnits() throws IOException {
    String dump =
        "pose: [%s, 0, 0]|angle_min: -0.2|angle_increment: 0.1|range_min: %s|range_max: %s"
            + "|ranges: [%4$s, %4$s, %4$s, -inf, %5$s]";
    String keys = "radius: 0.01, pose: [0, 1, 0], clear: 0.1";
    Reading metres = read(METRES, avoid("scan", keys), dump.formatted(1, 0.5, 3, 2, 4));
    Reading scaled =
        read(
            METRES,
            avoid("scan", keys + ", scale: 0.001"),
            dump.formatted(1000, 500, 3000, 2000, 4000));

    assertThat(scaled.summary()).isEqualTo(metres.summary()).contains("3 returns kept");
    assertThat(clearance(scaled, 2.9, 0.85)).isBetween(0.06, 0.09);
  }

  @Test
  void samplesKeepTheirExactCells() throws IOException {
    String entry = "within: {samples: a, spacing: [0.1, 1], scale: [0.001, 1]}";
    Reading table = read(METRES, entry, "200,3|350,3|749.99999999999999999,3");

    for (int cell = 0; cell < 10; cell++) {
      assertThat(clearance(table, cell / 10.0, 3) > 0)
          .as("cell %d", cell)
          .isEqualTo(cell == 2 || cell == 4 || cell == 7);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"0", "-1", "inf", "1e-12", "1e10", "mm", "[1, 2, 3]"})
  void aBadScaleIsRefusedAtItsLine(String scale) {
    for (String entry :
        new String[] {
          avoid("points", "radius: 1, scale: " + scale),
          "within: {samples: a, spacing: [1, 1], scale: " + scale + "}"
        }) {
      assertThatThrownBy(() -> read(METRES, entry, "1,2"))
          .isInstanceOf(BadInputException.class)
          .hasMessageContaining("p.yaml, line 3");
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      quoteCharacter = '`',
      textBlock =
          """
          points @ `x (mm),y (mm)|1000,0|0,0|0,0`                               @ 0.001
          points @ `# x_cm y_cm|100 0`                                          @ 0.01
          points @ `x,y|in,in|40,0`                                             @ 0.0254
          points @ `# all lengths in millimetres|1000,0`                        @ 0.001
          points @ `# units: mm|FIELDS x y|POINTS 1|DATA ascii|1000 0`          @ 0.001
          scan   @ `angle,distanceMm|0,1000|0.1,1000`                           @ 0.001
          scan   @ `angle,range [mm]|0,150|0.1,150`                             @ 0.001
          """)
  void aUnitThatPutsAllFarAwayNeedsAScale(String kind, String text, String scale)
      throws IOException {
    assertThatThrownBy(() -> read(METRES, avoid(kind, "radius: 0.2"), text))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("a, line ", "scale: " + scale + " ");
    assertThat(read(METRES, avoid(kind, "radius: 0.2, scale: " + scale), text).summary())
        .doesNotContain("check the units");
    assertThat(read(METRES, avoid(kind, "radius: 0.2, scale: 1"), text).summary()).isNotEmpty();
    assertThat(read(MILLIMETRES, avoid(kind, "radius: 200"), text).summary())
        .doesNotContain("check the units");
  }

  @Test
  void samplesAndFilesInMetresAreCheckedToo() {
    assertThatThrownBy(() -> read(METRES, "within: {samples: a, spacing: [1, 1]}", "x_mm,y|900,0"))
        .hasMessageContaining("scale: 0.001");
    assertThatThrownBy(() -> read("[2000, 3000]", avoid("points", "radius: 9"), "x_m,y_m|2.5,2.5"))
        .hasMessageContaining("scale: 1000");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      quoteCharacter = '`',
      textBlock =
          """
          [-5, 5]       @ 0.2 @ `x_m,y_m|100,100`
          [-5, 5]       @ 0.2 @ `1000,0`
          [-5, 5]       @ 0.2 @ `# accurate to 5 mm|1000,0`
          [-500, 500]   @ 200 @ `x_mm,y_mm|9000,0`
          """)
  void anObstacleThatIsOnlyFarAwayGetsAWarning(String range, double radius, String text)
      throws IOException {
    assertThat(read(range, avoid("points", "radius: " + radius), text).summary())
        .isEqualTo("kept 1 of 1 points; none is near the state box, so check the units and scale");
  }
}
