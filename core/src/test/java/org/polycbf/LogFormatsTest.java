package org.polycbf;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each way of writing a run must pass, and fail at the same time once the run has a shove. */
class LogFormatsTest {
  private static final String PROBLEM =
      """
      states: {p: [-2, 2], v: [-2, 2]}
      inputs: {volts: [-1, 1]}
      dynamics: {p: v, v: 3*volts - v}
      """;

  @TempDir Path folder;

  private static List<double[]> run(double shove) {
    return new Machine(
            (t, x, u, w) -> new double[] {x[1], 3 * u - x[1] + (t > 2.01 ? shove : 0)}, 0.1, 0)
        .run(3, 1);
  }

  private Calibration calibrate(byte[] log, Map<String, String> columns) throws IOException {
    return Polycbf.calibrate(
        Files.writeString(folder.resolve("problem.yaml"), PROBLEM),
        Files.write(folder.resolve("log"), log),
        columns,
        List.of(),
        1.2);
  }

  private void check(Function<List<double[]>, byte[]> writer, Map<String, String> columns)
      throws IOException {
    assertThat(calibrate(writer.apply(run(0)), columns).explained()).isTrue();
    Calibration shoved = calibrate(writer.apply(run(1)), columns);
    assertThat(shoved.firstContradiction().orElseThrow()).isCloseTo(2.02, within(1e-3));
    assertThat(shoved.disturbances()).containsOnlyKeys("v_error");
    assertThat(shoved.disturbances().get("v_error")[1]).isCloseTo(1.2, within(0.05));
  }

  private static byte[] table(String header, List<double[]> rows, Function<double[], String> line) {
    return rows.stream()
        .map(line)
        .collect(Collectors.joining("\n", header + "\n", "\n"))
        .getBytes(UTF_8);
  }

  private static String format(String pattern, double... values) {
    return String.format(Locale.ROOT, pattern, Arrays.stream(values).boxed().toArray());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "t,p,v,volts | %.2f,%.4f,%.4f,%.3f",
        "t,p,v,volts | %.2f,%.4e,%.5g,%.4g",
        "mode,Voltage,Time (s),V,P | auto,%4$s,%1$s,%3$s,%2$s",
        "Timestamp;p;v;volts | %s;%s;%s;%s"
      })
  void columnsMayBeRoundedNamedOtherwiseAndAmongOthers(String header, String pattern)
      throws IOException {
    check(rows -> table(header, rows, row -> format(pattern, row)), Map.of());
  }

  @ParameterizedTest
  @ValueSource(strings = {"time (ms)", "t_ms", "timeMs"})
  void aUnitOfTimeInTheHeaderIsHeeded(String time) throws IOException {
    check(
        rows ->
            table(
                time + ",p,v,volts",
                rows,
                r -> format("%.0f,%s,%s,%s", 1000 * r[0], r[1], r[2], r[3])),
        Map.of());
  }

  @Test
  void columnsCanBeMappedAndScaled() throws IOException {
    check(
        rows ->
            table(
                "clock,/arm/x (mm),v,p,cmd",
                rows,
                r -> format("%s,%s,%s,0,%s", 50 * r[0], 1000 * r[1], r[2], -r[3])),
        Map.of("t", "clock*0.02", "p", "/arm/x (mm)*0.001", "volts", "cmd * -1"));
  }

  @Test
  void eachRowOfAWideTableMayFillOneColumn() throws IOException {
    check(
        rows ->
            table(
                "t,p,v,volts",
                rows,
                r ->
                    format(
                        "%s,null,,%s\n%s,%s,,\n%s,,%s,",
                        r[0], r[3], r[0] + 1e-7, r[1], r[0] + 2e-7, r[2])),
        Map.of());
  }

  @Test
  void nothingIsCheckedAcrossAGap() throws IOException {
    check(
        rows -> {
          rows.subList(30, 70).clear();
          return Machine.csv("t,p,v,volts", rows).getBytes(UTF_8);
        },
        Map.of());
  }

  @Test
  void aDataLogIsReadInOrderOfTimeUpToWhereItWasCutOff() throws IOException {
    check(
        rows -> {
          DataLog log = new DataLog().start(2, "voltage-lift-sysid", "double");
          log.start(3, "NT:/Lift/v", "float")
              .start(300, "pose", "double[]")
              .start(4, "p", "string");
          rows.forEach(row -> log.add(2, row[0], DataLog.payload().putDouble(row[3])));
          for (double[] row : rows) {
            log.add(3, row[0], DataLog.payload().putFloat((float) row[2]));
            log.add(300, row[0], DataLog.payload().putDouble(7).putDouble(row[1]));
            log.add(4, row[0], DataLog.payload().put("up".getBytes(UTF_8)));
          }
          byte[] bytes = log.add(2, 9, DataLog.payload().putDouble(1)).bytes();
          return Arrays.copyOf(bytes, bytes.length - 3);
        },
        Map.of("p", "pose[1]"));
  }

  @Test
  void aDataLogSaysWhichEntriesItHas() {
    DataLog log = new DataLog().start(2, "p", "double").start(3, "v-left-drive", "double");

    assertThatThrownBy(() -> calibrate(log.bytes(), Map.of()))
        .hasMessageContainingAll("'volts'", "'test', 'p', 'v-left-drive'", "--column volts=");
    assertThatThrownBy(() -> calibrate(log.start(5, "v-right-drive", "double").bytes(), Map.of()))
        .hasMessageContainingAll("record 5", "'v-left-drive' and 'v-right-drive'");
  }

  @Test
  void aDamagedDataLogIsRefusedOrRead() throws IOException {
    DataLog log =
        new DataLog().start(2, "p", "double").start(3, "v", "int64").start(4, "volts", "float");
    for (int k = 0; k < 12; k++) {
      log.add(2 + k % 3, k * 0.01, DataLog.payload().putDouble(0));
    }
    assertThat(calibrate(log.bytes(), Map.of()).explained()).isTrue();
    Random random = new Random(1);
    for (int trial = 0; trial < 150; trial++) {
      byte[] bytes = log.bytes();
      bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
      try {
        calibrate(bytes, Map.of());
      } catch (BadInputException refused) {
        assertThat(refused).hasMessageStartingWith(folder.resolve("log").toString());
      }
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "t,p,v,volts/0,0,0,0/2,0,0,0/1,0,0,0 | line 4: time runs backwards, from 2 to 1",
        "t,p,speed,volts/0,0,0,0 | line 1: there is no column 'v'. It has 't', 'p', 'speed', 'volts'",
        "t,p,v,volts | line 1: there are no rows",
        "/ | there are no rows",
        "0,0,0,0/1,0,0,0 | line 1: there is no header",
        "t,p,v,v,volts/0,0,0,0,0 | line 1: the header must name v once",
        "t,p,v,volts/0,0,0,0/1,0,O,0 | line 3: 'O' is not a number",
        "t,p,v,volts/0,0,0,0/,0,0,0 | line 3: the time must be",
        "t,p,v,volts/0,0,0,0/1,inf,0,0 | line 3: p is infinite",
        "t,p,v,volts/0,0,0,0/1,0 | line 3: expected 4 values",
        "t,p,v,volts/0,0,0,0 | line 2: the log ends before any row could be checked",
        "t,p,v,volts/0,0,0,/1,0,0, | line 3: the log ends with no value of volts",
      })
  void aBadTableIsRefusedWithItsLineAndCause(String lines, String message) {
    assertThatThrownBy(() -> calibrate(lines.replace('/', '\n').getBytes(UTF_8), Map.of()))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  /** Starts with the header and two records that WPILib's specification gives as examples. */
  private static final class DataLog {
    private final ByteArrayOutputStream out = new ByteArrayOutputStream();

    DataLog() {
      out.writeBytes(
          HexFormat.of()
              .parseHex(
                  "5750494c4f47000100000000"
                      + "20001a40420f0001000000040000007465737405000000696e74363400000000"
                      + "20010840420f0300000000000000"));
    }

    static ByteBuffer payload() {
      return ByteBuffer.allocate(100).order(ByteOrder.LITTLE_ENDIAN);
    }

    DataLog start(int entry, String name, String type) {
      ByteBuffer payload = payload().put((byte) 0).putInt(entry);
      for (String text : List.of(name, type, "")) {
        payload.putInt(text.length()).put(text.getBytes(UTF_8));
      }
      return add(0, 0, payload);
    }

    DataLog add(int entry, double seconds, ByteBuffer payload) {
      ByteBuffer header = payload().put((byte) 0x31).putShort((short) entry);
      header.put((byte) payload.position()).putInt((int) Math.round(seconds * 1e6));
      for (ByteBuffer part : List.of(header, payload)) {
        for (part.flip(); part.hasRemaining(); ) {
          out.write(part.get());
        }
      }
      return this;
    }

    byte[] bytes() {
      return out.toByteArray();
    }
  }
}
