package org.polycbf.internal.result;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.polycbf.BadInputException;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.problem.ProblemReader;

class BarrierReaderTest {
  @TempDir Path folder;

  private Barrier read(String text) throws IOException {
    return BarrierReader.read(
        Files.writeString(folder.resolve("set"), text),
        ProblemReader.read(Path.of("../examples/double-integrator.yaml"), Map.of()).model());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{\"A\": [[1, 0], [-1, -0.1]], \"b\": [2, 3]}",
        "{\"b\": [[2], [3]], \"A\": [[1, 0], [-1, -0.1]], \"name\": \"mine\"}",
        "1,0,2\n-1,-0.1,3",
        "\uFEFFMy set, 2nd try\r\n\r\na1, a2, b\r\n1, 0, 2,\r\n,,\r\n−1, –0.1, 3,\r\n",
        "a1;a2;b\n1;0;2\n-1;-0,1;3\n",
        "1,0,2\n-1,\"-0,1\",3\n",
        "# rows; of A\n  1   0   2\n -1  -0.1  3\n",
        "1\t0\t2\n-1\t-0.1\t3\n",
        "b,v,p\n2,0,1\n3,-0.1,-1\n"
      })
  void everyFormGivesTheSameExactRows(String text) throws IOException {
    assertThat(read(text).rows()).hasToString("[[1, 0, 2], [-1, -0.1, 3]]");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      {"A": [[1, 0]], "b": [1, 2]} | A has 1 rows, but b has 2
      {"A": [[1]], "b": [1]} | expected 2 numbers
      {"A": [], "b": []} | no rows
      {"A": [[1, 0]]} | 'b' is missing
      {"A": [[1, 0]], | not JSON
      1,0,2/1,0 | line 2: expected 3 values
      1,O,2/1,0,2 | line 1: 'O' is not a number
      1,,2 | not a number
      1,0,nan | not a number
      1,0,1e999999999 | too large
      1,0,0,5 | semicolons
      1;0,5;1.5 | one decimal mark
      1;0;1,500 | thousands
      1,0,"2 | quote is not closed
      just words | no rows
      """)
  void namesTheCause(String text, String cause) {
    assertThatThrownBy(() -> read(text.replace('/', '\n')))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("set", cause);
  }
}
