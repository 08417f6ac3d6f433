package org.polycbf.internal.problem;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.polycbf.BadInputException;
import org.polycbf.internal.measure.Clearance;
import org.polycbf.internal.model.Sensed;
import org.polycbf.internal.result.BarrierReader;
import org.polycbf.internal.sensor.Reading;

/** Headers and index columns as other tools write them, in every table. A bar ends a line. */
class HeadersTest {
  private static final String ROBOT = "states: {x: [-9, 9], y: [-9, 9]}\ndynamics: {x: 0, y: 0}\n";
  private static final Map<String, String> ENTRIES =
      Map.of(
          "points", "avoid: [{points: a.csv, axes: [x, y], radius: 0.1}]",
          "scan", "avoid: [{scan: a.csv, axes: [x, y], radius: 0.1}]",
          "within", "within: {samples: a.csv, spacing: [1, 1]}");

  @TempDir Path folder;

  /** Returns all that a reader made of a table. */
  private String read(String kind, String text) throws IOException {
    Path table = Files.writeString(folder.resolve("a.csv"), text.replace('|', '\n'));
    Path file = Files.writeString(folder.resolve("a.yaml"), ROBOT + ENTRIES.getOrDefault(kind, ""));
    Definition problem = ProblemReader.read(file, Map.of());
    if (kind.equals("barrier")) {
      return BarrierReader.read(table, problem.model()).rows().toString();
    }
    Reading reading = problem.sensorFiles().get(0).reading();
    Sensed sensed = reading.sensed();
    List<Double> clearances = new ArrayList<>();
    for (int k = 0; k < 25; k++) {
      clearances.add(Clearance.of(sensed, new double[] {0.6 * Math.floorDiv(k, 5), 0.9 * (k % 5)}));
    }
    return reading.summary() + clearances;
  }

  /** The names are {@code $} and {@code &}, and a barrier has a third column at {@code ~}. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "# time_s, $_m, &_m~,|100, 0.5, 2.0~,|101, 0.25, 3.0~,",
        "# time &_m $_m~ |100,2.0,0.5~,|101,3.0,0.25~,",
        "# columns: t & $~ |100 2.0 0.5~ |101 3.0 0.25~ ",
        "%time,field.&,field.$~,|17,2.0,0.5~,|18,3.0,0.25~,",
        "id;pos_& [m];pos_$ [m]~;|7;2,0;0,5~;|3;3,0;0,25~;",
        "//&,$~,|2.0,0.5~,|3.0,0.25~,",
        "normal_$,&/m,$/m~,|1,2.0,0.5~,|1,3.0,0.25~,",
        ",0,1~,|0,0.5,2.0~,|1,0.25,3.0~,",
        "\t0\t1~\t|8\t0.5\t2.0~\t|3\t0.25\t3.0~\t",
        "   0 1~ |0 0.5 2.0~ |1 0.25 3.0~ ",
        ",Unnamed: 0,0,1~,|0,5,0.5,2.0~,|1,9,0.25,3.0~,",
        "time,0,1~,|0.1,0.5,2.0~,|0.2,0.25,3.0~,",
        ",&,$~,|0,2.0,0.5~,|1,3.0,0.25~,",
        "\"&\" \"$\"~ |\"4\" 2 0.5~ |\"9\" 3 0.25~ ",
        "& $~ |1 2 0.5~ |2 3 0.25~ ",
        "\"1\",0.5,2~,|\"2\",0.25,3~,",
        "2|0.5 2~ |0.25 3~ ",
        "1|0.5,2~,|1|0.25,3~,",
        "# made by hand|0.5 2~ |0.25 3~ ",
        "# $ and &|0.5 2~ |0.25 3~ ",
        "# Survey of the lab, second floor|0.5,2~,|0.25,3~,",
        "# first, second~,|0.5,2~,|0.25,3~,",
        "# robot_$, robot_&~,|0.5,2~,|0.25,3~,"
      })
  void everyReaderFindsItsColumns(String form) throws IOException {
    for (String kind : List.of("points", "scan", "within", "barrier")) {
      assertThat(read(kind, filled(kind, form)))
          .as(kind)
          .isEqualTo(read(kind, filled(kind, "0.5,2~,|0.25,3~,")));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      quoteCharacter = '`',
      textBlock =
          """
          `# time, first~,|0.5,2~,|0.25,3~,`          @ line 1 @ 'time' where
          `# robot_&, robot_$~,|0.5,2~,|0.25,3~,`     @ line 1 @ must name every column
          `0,1~,|0.5,2.0~,|0.25,3.0~,`                @ line 1 @ numbers the columns
          `3|0.5 2~ |0.25 3~ `                        @ line 1 @ promises 3 rows, but 2
          `1|0.5 2~ |0.25 3~ `                        @ line 1 @ promises 1 rows, but 2
          `$ &~ |0 0.5 2~ |1 0.25 3~ |1 0.25 4~ `     @ line 4 @ no index
          `# $, &~,|time,level~,|0.5,2~,|0.25,3~,`    @ line 2 @ 'time' where
          """)
  void everyReaderRefusesWhatItWouldHaveToGuess(String form, String line, String cause) {
    for (String kind : List.of("points", "scan", "within", "barrier")) {
      assertThatThrownBy(() -> read(kind, filled(kind, form)), kind)
          .isInstanceOf(BadInputException.class)
          .hasMessageContainingAll("a.csv, " + line, cause);
    }
  }

  private static String filled(String kind, String form) {
    boolean scan = kind.equals("scan");
    String text = form.replace("$", scan ? "angle" : "x").replace("&", scan ? "range" : "y");
    return kind.equals("barrier")
        ? text.replaceAll("(0[,\t ]1)~(.)\\|", "$1$22|")
            .replaceAll("([0-9])~(.)", "$1$27")
            .replaceAll("~(.)", "$1b")
        : text.replaceAll("~.", "");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      quoteCharacter = '`',
      textBlock =
          """
          points  @ `"","V1","V2","V3"|"1",0.5,2,0|"2",0.25,3,0`   @ 0.5,2|0.25,3
          points  @ `"V1" "V2"|"1" 0.5 2|"2" 0.25 3`               @ 0.5,2|0.25,3
          points  @ `# stamp tx ty tz|9 0.5 2 0|8 0.25 3 0`        @ 0.5,2|0.25,3
          points  @ `velX,posY,posX|1,2,0.5|1,3,0.25`              @ 0.5,2|0.25,3
          points  @ `x_m,x,y|9,0.5,2|9,0.25,3`                     @ 0.5,2|0.25,3
          points  @ `# east, north, up|0.5,2,1|0.25,3,1`           @ 0.5,2|0.25,3
          points  @ `# no header here|0.5 2 1|0.25 3 1`            @ 0.5,2|0.25,3
          points  @ `# x and y|0.5 2 1|0.25 3 1`                   @ 0.5,2|0.25,3
          points  @ `# columns: x y z|0.5 2 1|0.25 3 1`            @ 0.5,2|0.25,3
          points  @ `0,1,2|1,3,2|2,2,0`                            @ 0,1|1,3|2,2
          points  @ `0,1.5,0.2|1,1.5,0.2|2,1.5,0.2`                @ 0,1.5|1,1.5|2,1.5
          points  @ `door,0,1|door,1,3`                            @ 0,1|1,3
          scan    @ `azimuth,intensity,r|0.5,47,2|0.25,47,3`       @ 0.5,2|0.25,3
          scan    @ `angle,value,quality|0.5,2,47|0.25,3,47`       @ 0.5,2|0.25,3
          scan    @ `angle_index,phi,range|1,0.5,2|2,0.25,3`       @ 0.5,2|0.25,3
          scan    @ `My laser data|0.5 2 47|0.25 3 47`             @ 0.5,2|0.25,3
          scan    @ `0,1|0.1,1.5|0.2,1.5`                          @ 0.0,1|0.1,1.5|0.2,1.5
          within  @ `# position, velocity|0.5,2|0.25,3`            @ 0.5,2|0.25,3
          barrier @ `# a, b, c|1,2,3`                              @ 1,2,3
          barrier @ `# A, b|1,2,3`                                 @ 1,2,3
          barrier @ `,c1,c2,offset|0,1,2,3`                        @ 1,2,3
          """)
  void aTableIsItsPlainRows(String kind, String text, String plain) throws IOException {
    assertThat(read(kind, text)).isEqualTo(read(kind, plain));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      quoteCharacter = '`',
      textBlock =
          """
          points  @ `0,3.0,1.0|1,1.0,0.0`                          @ could be an index
          points  @ `100,3.0,1.0|104,1.0,0.0|109,2.0,0.5`          @ could be an index
          points  @ `,0,2|4,3.0,1.0|6,1.0,0.0|7,2.0,0.5`           @ could be an index
          points  @ `,0.0,1.0|0.0,3.0,1.0`                         @ numbers the columns
          points  @ `,0,1|0.5,3.0,1.0`                             @ numbers the columns
          points  @ `"1",3.0|"2",1.0`                              @ no y
          within  @ `id,x,y|1,2,3|2,4,5|Total,6,8`                 @ sums up
          barrier @ `,0,1|0,1,2|1,3,4`                             @ expected 3 numbers
          barrier @ `,0,1,2|0,1,2,|1,3,4,`                         @ not a number
          points  @ `# rows of time, x and y|9.5,1,2`              @ puts a time or an index first
          points  @ `# time east north|9.5 1 2`                    @ 'time' where x
          points  @ `# north, east, down|1,2,3`                    @ 'north' where x
          points  @ `# foo, bar, baz|1,2,3`                        @ 'foo' where x
          points  @ `# angle, range|1,2`                           @ use scan:
          points  @ `normal_x,normal_y|1,2`                        @ no x
          points  @ `pos_x,world_x,y|1,2,3`                        @ x is given twice
          scan    @ `0,0.1,2.0|1,0.2,2.0|2,0.3,2.0`                @ could be an index
          scan    @ `angle,intensity|0,47`                         @ 'intensity' where range
          scan    @ `angle,foo,bar|0,47,1`                         @ 'foo' where range
          scan    @ `# azimuth_deg, r|0,1|1,1`                     @ radians
          scan    @ `# x_m, y_m|0,1|1,1`                           @ use points:
          scan    @ `azimuth,elevation,r|0,0,1|0.1,0.2,1`          @ tilted
          barrier @ `,x,y|0,1,2`                                   @ none is named b
          """)
  void aDoubtfulTableIsRefused(String kind, String text, String cause) {
    assertThatThrownBy(() -> read(kind, text))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("a.csv, line ", cause);
  }

  @Test
  void aLongCountIsAnIndexAmongWholeNumbersToo() {
    String rows =
        IntStream.range(0, 30).mapToObj(k -> k + ",3," + k % 7).collect(Collectors.joining("|"));

    assertThatThrownBy(() -> read("points", rows)).hasMessageContaining("could be an index");
  }
}
