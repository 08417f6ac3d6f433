package org.polycbf.internal.problem;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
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
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.result.BarrierReader;
import org.polycbf.internal.sensor.Reading;

/** Tables as spreadsheets save them, through every reader of tables. A bar ends a line. */
class UntidyFilesTest {
  private static final String ROBOT = "states: {é: [-9, 9], y: [-9, 9]}\ndynamics: {é: 0, y: 0}\n";
  private static final Map<String, String> ENTRIES =
      Map.of(
          "points", "avoid: [{points: a.csv, axes: [é, y], radius: 0.1}]",
          "scan", "avoid: [{scan: a.csv, axes: [é, y], radius: 0.1}]",
          "within", "within: {samples: a.csv, spacing: [1, 1]}");

  @TempDir Path folder;

  private Path save(String text, Charset charset) throws IOException {
    return Files.writeString(folder.resolve("a.csv"), text.replace("|", "\r\n"), charset);
  }

  private Reading read(String kind, String text, Charset charset) throws IOException {
    save(text, charset);
    Path problem = Files.writeString(folder.resolve("a.yaml"), ROBOT + ENTRIES.get(kind));
    return ProblemReader.read(problem, Map.of()).sensorFiles().get(0).reading();
  }

  private Barrier barrier(String text) throws IOException {
    return BarrierReader.read(
        save(text, UTF_8), ProblemReader.parse(ROBOT, "robot", Map.of()).model());
  }

  @Test
  void aBarrierOfBareExpressionsIsToldOfItsKey() {
    assertThatThrownBy(() -> barrier("h = 1 - y^2"))
        .hasMessageContainingAll("line 1", "go under h");
    assertThatThrownBy(() -> barrier("1,0,1|1,0,one")).hasMessageNotContaining("go under h");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      value = {
        "UTF-8 @ é,y|−1.5,−2|3,4",
        "UTF-8 @ ‐1.5\u00A0‑2|3\u00A04",
        "UTF-16LE @ y;é|-2;-1,5|4;3",
        "UTF-16BE @ -1.5,-2|3,4",
        "windows-1252 @ Relevé||y (°);é (µm)|–2;–1,5|;|4;3"
      })
  void samplesAreTheSameInEveryForm(String charset, String text) throws IOException {
    Reading reading = read("within", text, Charset.forName(charset));

    assertThat(reading.summary()).isEqualTo("2 samples in 2 cells");
    assertThat(reading.sensed().origin()).containsExactly(-1.5, -2);
  }

  @ParameterizedTest
  @ValueSource(strings = {"#DIV/0!", "#N/A", "#NAME?", "#WERT!", "#NV", "#¡REF!", "#####"})
  void aFailedFormulaIsNoComment(String cell) {
    for (String kind : ENTRIES.keySet()) {
      assertThatThrownBy(() -> read(kind, "0,1|" + cell + ",1|0.2,1", UTF_8))
          .hasMessageContainingAll("line 2", cell, "not a number");
      assertThatThrownBy(() -> read(kind, cell + ",1|0.1,1|0.2,1", UTF_8))
          .hasMessageContainingAll("line 1", cell, "not a number");
    }
    assertThatThrownBy(() -> barrier("1,0,1|" + cell + ",1,1"))
        .hasMessageContainingAll("line 2", cell);
  }

  /** The columns are {@code $} and {@code &}, and a barrier has a third where {@code ~} stands. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      quoteCharacter = '`',
      textBlock =
          """
          UTF-16LE     @ -0.5,2~,|0.25,3~,
          UTF-16BE     @ \uFEFF-0.5\t2~\t|0.25\t3~\t|
          windows-1252 @ Relevé|–0,5;2~;|;;|0,25;3~;
          UTF-8        @ Taken in room 3|-0.5,2~,|0.25,3~,
          UTF-8        @ 2024 survey|Operator,A|Count,2||$,&~,|-0.5,2~,|0.25,3~,
          UTF-8        @ note,&,$~,|"a; b",2,-0.5~,|,3,0.25~,
          UTF-8        @ $,&~,,note|-0.5,2~,,a;\tb|0.25,3~,,
          UTF-8        @ left wall,-0.5,2~,|door,0.25,3~,
          UTF-8        @ -0.5,2~,,left wall|0.25,3~,,door
          UTF-8        @ % & [m] $ [rad]~ |2 -0.5~ |// aside|3 0.25~ |
          """)
  void everyReaderTakesTheSameFiles(String charset, String form) throws IOException {
    String clean = "-0.5,2~,|0.25,3~,";
    Map<String, String> names = Map.of("points", "X Y", "scan", "Angle Range", "within", "É Y");
    for (String kind : names.keySet()) {
      String[] name = names.get(kind).split(" ", 2);
      Reading expected = read(kind, clean.replaceAll("~.", ""), UTF_8);
      String text = form.replace("$", name[0]).replace("&", name[1]).replaceAll("~.?", "");
      Reading reading = read(kind, text, Charset.forName(charset));

      assertThat(reading.summary()).isEqualTo(expected.summary());
      assertThat(Clearance.of(reading.sensed(), new double[] {0.4, 2.1}))
          .isEqualTo(Clearance.of(expected.sensed(), new double[] {0.4, 2.1}));
    }
    String rows = form.replaceAll("([$&\\]])~(.)", "$1$2b").replaceAll("~(.)", "$17");
    assertThat(barrier(rows.replace("$", "É").replace("&", "y")).rows())
        .hasToString("[[-0.5, 2, 7], [0.25, 3, 7]]");
  }

  @ParameterizedTest
  @ValueSource(strings = {"O.5,2", "0.5 2,", "0.5x,2y", "0.5,two", "0.5;2x"})
  void aSlipInTheFirstRowMakesNoTitleOfIt(String row) {
    for (String kind : ENTRIES.keySet()) {
      assertThatThrownBy(() -> read(kind, row + "|0.6,2|0.7,2", UTF_8))
          .hasMessageContainingAll("line 1", "not a number");
    }
  }

  @Test
  void aHardSpaceBetweenThousandsSplitsNoNumber() {
    assertThatThrownBy(() -> read("points", "1\u00A0200.5\t3|1\u00A0300.5\t4", UTF_8))
        .hasMessageContaining("not a number");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "B,Y,É|3,2,1",
        "b,y (m),é [m]|3,2,1",
        "b,y,é|m,m,m|3,2,1",
        "b,a1,a2|3,1,2",
        "a1,a2,c|1,2,3",
        "# b y é|3 2 1",
        "# é y: A x + b >= 0|1,2,3",
        ",b,y,é|0,3,2,1",
        "#####|#NOTE|1,2,3"
      })
  void aBarriersHeaderIsObeyed(String text) throws IOException {
    assertThat(barrier(text).rows()).hasToString("[[1, 2, 3]]");
  }

  @ParameterizedTest
  @ValueSource(strings = {"b,first,second|3,1,2", "y,e,b|2,1,3", "y,é|2,1,3"})
  void aHeaderThatHalfReordersIsRefused(String text) {
    assertThatThrownBy(() -> barrier(text)).hasMessageContaining("must name every column");
  }

  @Test
  void aRowOfUnitsHidesNoScansHeader() throws IOException {
    assertThat(read("scan", "range,angle|m,rad|2,0|2,0.1|2,0.2", UTF_8).summary())
        .isEqualTo(read("scan", "0,2|0.1,2|0.2,2", UTF_8).summary());
    assertThatThrownBy(() -> read("scan", "angle (°),range|0,2|1,2", UTF_8))
        .hasMessageContaining("radians");
  }

  @Test
  void aPastedDashIsAMinusInAnExpression() {
    Definition problem =
        ProblemReader.parse(ROBOT + "start: {é: –1.5, y: 1 ‑ 3}", "robot", Map.of());

    assertThat(problem.model().starts()).containsExactly(new double[] {-1.5, -2});
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      value = {
        "'' @ 1,0,1| @ 20001 @ limited to 20000 rows",
        "'' @ 1, @ 10001 @ limited to 10000 columns",
        "'' @ 1, @ 2100000 @ line is too long",
        "[ @ 1, @ 2000001 @ limited to 2000000 values"
      })
  void whatIsTooLargeIsRefused(String start, String part, int times, String cause) {
    assertThatThrownBy(() -> barrier(start + part.repeat(times)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(cause);
  }
}
