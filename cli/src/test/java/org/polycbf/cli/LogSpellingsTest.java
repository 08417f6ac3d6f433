package org.polycbf.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** One run, as other programs log it. It is explained only if its rows are 1.5 s apart. */
class LogSpellingsTest {
  @TempDir Path folder;

  private Cli calibrate(String log) throws IOException {
    String problem = "states: {x: [-5, 5]}\ninputs: {u: [-1, 1]}\ndynamics: {x: u}";
    return Cli.run(
        "calibrate",
        Files.writeString(folder.resolve("slider.yaml"), problem),
        "--log",
        Files.writeString(folder.resolve("run.csv"), log));
  }

  private Cli timed(String header, String first, String second) throws IOException {
    return calibrate("%s;x;u\n%s;0;1\n%s;1,5;1\n".formatted(header, first, second));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      value = {
        "time_us @ 0 @ 1500000",
        "TimeUS @ 0 @ 1500000",
        "millis @ 500 @ 2000",
        "Time (min) @ 0 @ 0,025",
        "%time @ 1700000000000000000 @ 1700000001500000000",
        "elapsed @ 1 sec @ 2.5 sec",
        "datetime @ 2024-02-29T23:59:59Z @ 2024-03-01T00:00:00.5Z",
        "time @ 2024-03-31 01:59:59+01:00 @ 2024-03-31 03:00:00.500+02:00",
        "time @ 03/05/2024 12:00:59 @ 03/05/2024 12:01:00,5",
        "Time (h:mm:ss) @ 9:59:59 @ 10:00:00.5",
        "t @ 00:59.0 @ 01:00.5",
        "t @ 0 days 23:59:59 @ 1 days 00:00:00.500000"
      })
  void timeIsReadInItsOwnUnitOrFromAClock(String header, String first, String second)
      throws IOException {
    Cli cli = timed(header, first, second);

    assertThat(cli.out()).as("%s", cli).startsWith("explained").contains("2 over 1.5 s");
  }

  @ParameterizedTest
  @CsvSource({
    "12:30, 12:31, hours and minutes",
    "03/05/2024 23:59:59, 04/05/2024 00:00:01, the day or the month",
    "2023-02-28 23:59:59, 2023-02-29 00:00:01, no such date",
    "1:00:00 PM, 1:00:01 PM, is not a time"
  })
  void aTimeInDoubtIsRefused(String first, String second, String cause) throws IOException {
    assertThat(timed("t", first, second).err()).contains("line", cause);
  }

  @Test
  void aRareNameForTimeGivesWayToAUsualOne() throws IOException {
    assertThat(calibrate("elapsed,time,x,u\n7,0,0,1\n7,1.5,1.5,1\n").exit()).isZero();
  }

  @Test
  void switchesAndMissingCellsMayBeWords() throws IOException {
    Cli cli = calibrate("t,x,u\n0,0,True\n1,N/A,FALSE\n2,#N/A,n/a\n3,1,false\n");

    assertThat(cli.exit()).as("%s", cli).isZero();
  }

  @Test
  void aContradictionSaysWhereUnitsMayBeTheCause() throws IOException {
    assertThat(calibrate("t,x (mm),u\n0,0,1\n1,1000,1\n").out()).contains("gives x in mm");
    assertThat(calibrate("t,x (mm),u\n0,0,1\n1,1,1\n").out()).doesNotContain("warning");
    assertThat(timed("t", "0", "1500").out()).contains("not in seconds");
  }
}
