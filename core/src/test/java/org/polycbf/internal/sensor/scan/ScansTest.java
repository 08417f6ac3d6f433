package org.polycbf.internal.sensor.scan;

import static java.lang.Double.NEGATIVE_INFINITY;
import static java.lang.Double.NaN;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.polycbf.BadInputException;
import org.polycbf.internal.measure.Clearance;
import org.polycbf.internal.sensor.LengthScale;
import org.polycbf.internal.sensor.Reading;

class ScansTest {
  private static final String HEAD =
      """
      header:
        stamp:
          sec: 12
        frame_id: "laser"
      angle_min: 1.5
      angle_max: -1.5
      angle_increment: -0.5
      scan_time: 0.1
      range_min: 0.1
      range_max: 10.0
      """;
  private static final String ROS1 =
      HEAD + "ranges: [1.0, inf, nan,\n  -inf, 0.0, 11.0, 1.0e+1]\nintensities: []\n---\n";
  private static final String ROS2 =
      HEAD
          + "ranges:\n- 1.0\n- .inf\n- .nan\n- -.inf\n- 0.0\n- 11.0\n- 10.0\n"
          + "intensities:\n- 3.0\n- '...'\n---\n";

  @TempDir Path folder;

  @Test
  void dumpsOfBothRosVersionsKeepOnlyValidReadings() {
    for (byte[] dump :
        List.of(
            ROS1.getBytes(UTF_8),
            ("WARNING: no clock\n" + ROS2).getBytes(UTF_8),
            ROS2.replace("\n", "\r\n").getBytes(UTF_16))) {
      ScanReader reader =
          new ScanReader(new ByteArrayInputStream(dump), "dump", LengthScale.NONE, 0, null);
      Scan scan = reader.next().orElseThrow();

      assertThat(scan.angles()).containsExactly(1.5, 1, 0.5, 0, -0.5, -1, -1.5);
      assertThat(scan.ranges())
          .isEqualTo(new double[] {1, NaN, NaN, NEGATIVE_INFINITY, NaN, NaN, 10});
      assertThat(reader.next()).isEmpty();
    }
  }

  @ParameterizedTest
  @CsvSource({"180, 89", "181, 90", "360, 89.5", "361, 90"})
  void aCarmenLineImpliesItsAngles(int beams, double lastDegrees) {
    Scan scan = reader("# log\nODOM 0 0 0 0 0 0 1 host 1\n" + flaser(beams)).next().orElseThrow();

    assertThat(scan.pose()).containsExactly(1, 2, 0.5);
    assertThat(scan.angles()[0]).isEqualTo(-Math.PI / 2);
    assertThat(Math.toDegrees(scan.angles()[beams - 1])).isCloseTo(lastDegrees, within(1e-9));
    assertThat(scan.ranges()[0]).isNaN();
    assertThat(scan.ranges()[1]).isEqualTo(2);
  }

  @Test
  void aCarmenLogsSettingsAreHeeded() {
    String most = "PARAM robot_front_laser_max 2 nohost 0\n";
    String step = "PARAM laser_front_laser_resolution 0.5 nohost 0\n";

    assertThat(reader(most + flaser(180)).next().orElseThrow().ranges()[1]).isNaN();
    assertThat(reader(step + flaser(361)).next()).isPresent();
    refused(step + flaser(181), "resolution is 0.5");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "0.5,2\r\n0.25,inf\r\n1,3.5",
        "# note\nangle range\n0.5 2\n0.25 nan\n1 3.5\n",
        "angle,range_max,range\n0.5,9,2\n0.25,9,\n1,9,3.5\n",
        "range;angle\n2;0,5\n0;0,25\n3,5;1\n",
        "\uFEFF0.5,2\n0.25,\n1,3.5\n"
      })
  void aTableIsOneScan(String text) {
    Scan scan = reader(text).next().orElseThrow();

    assertThat(scan.angles()).containsExactly(0.5, 0.25, 1);
    assertThat(scan.ranges()).containsExactly(2, 0, 3.5);
  }

  @Test
  void aBadScanIsNamedAndTheNextIsRead() {
    refused(ROS2.replace("- 10.0", "- '...'"), "line 11: the scan is cut short");
    refused(HEAD + "ranges: [1, 2]\n---\n", "call for 7 ranges");
    refused(HEAD + "ranges: [1, 2\n---\n", "a whole list");
    refused(HEAD + ROS1, "given twice");
    refused(ROS1.replace("range_max", "other"), "has no range_max");
    refused(ROS1.replace("11.0", "1f"), "'1f' is not a number");
    refused(ROS1.replace("-0.5", "0"), "must not be 0");
    refused("pose: [1, nan, 0]\n" + ROS1, "three finite numbers");
    refused(flaser(180).replaceFirst(" 2 ", " "), "line 1: expected 180 readings");
    refused(flaser(200), "not for '200'");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "0,1;1,-1|line 2: a range cannot be negative",
        "x,y;1,1|use points:",
        "0,1;90,1;180,1|in radians",
        "0,1;1|line 2: expected 2 values",
        "0;1|line 1: expected an angle and a range",
        "range,angle;1,0;1,nan|line 3: 'nan' is not a number",
        "angle,range,distance;0,1,2|one angle and one range",
        "range,other;1,0|must name every column",
        "angle_deg,range;first,try;0,1|radians",
        "O.1,2,7;0.2,2,7|line 1: 'O.1' is not a number",
        "0,inf;1,inf|no beam has a usable return",
        "nothing here|there is no scan"
      })
  void aBadFileIsRefused(String text, String cause) throws IOException {
    Path file = Files.writeString(folder.resolve("scan.csv"), text.replace(';', '\n'));

    assertThatThrownBy(() -> Scans.read(file, new int[] {0, 1}, 0.1, null, 0, LengthScale.NONE))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("scan.csv", cause);
  }

  @Test
  void aScanIsHandedOverWithoutWaitingForTheNext() {
    InputStream silent =
        new InputStream() {
          @Override
          public int read() {
            throw new AssertionError("it waited for more");
          }

          @Override
          public int read(byte[] bytes, int from, int length) {
            return read();
          }
        };
    for (String text : List.of(ROS1, ROS2, flaser(180))) {
      InputStream first = new ByteArrayInputStream(text.getBytes(UTF_8));
      assertThat(
              new ScanReader(
                      new SequenceInputStream(first, silent), "pipe", LengthScale.NONE, 0, null)
                  .next())
          .isPresent();
    }
  }

  @Test
  void aPosePlacesTheLogAndLittleOfWhatWasSeenIsLost() throws IOException {
    Path file = Files.writeString(folder.resolve("run.log"), flaser(181));
    double[] frame = {500_000, 4_000_000, Math.PI / 2};
    Reading reading = Scans.read(file, new int[] {1, 0}, 0.1, frame, 0, LengthScale.NONE);
    double heading = Math.PI / 2 + 0.5;
    double[] ahead = {4_000_001 + 1.5 * Math.sin(heading), 499_998 + 1.5 * Math.cos(heading)};

    assertThat(Clearance.of(reading.sensed(), ahead)).isBetween(0.39, 0.4);
    assertThat(reading.summary()).startsWith("1 scan: 180 returns kept, 1 beams with none dropped");
    double area = Double.parseDouble(reading.summary().replaceAll(".*area ([^,]*),.*", "$1"));
    assertThat(area / (2 * Math.toRadians(179))).isBetween(0.99, 1.0);
  }

  private static void refused(String bad, String cause) {
    ScanReader reader = reader(bad + "pose: [4, 5, 6]\n" + ROS1);

    assertThatThrownBy(reader::next)
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(cause);
    assertThat(reader.next().orElseThrow().pose()).containsExactly(4, 5, 6);
  }

  private static String flaser(int beams) {
    return "FLASER " + beams + " 81.83" + " 2".repeat(beams - 1) + " 1 2 0.5 7 8 9 0.1 host 0.1\n";
  }

  private static ScanReader reader(String text) {
    return new ScanReader(
        new ByteArrayInputStream(text.getBytes(UTF_8)), "scans", LengthScale.NONE, 0, null);
  }
}
