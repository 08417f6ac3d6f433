package org.polycbf.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The filter of {@code x' = u} on [-1, 1] with gain 1, which allows {@code u <= 1 - x}. */
class FilterStreamTest {
  private static final String PROBLEM =
      """
      states: {x: [-1, 1]}
      inputs: {u: [-4, 4]}
      dynamics: {x: u}
      fallback: {u: 0.75}
      alpha: 1
      """;

  @TempDir Path folder;
  private Path result;

  @BeforeEach
  void prove() throws IOException {
    result = Cli.result(folder, PROBLEM, "1,1\n-1,1\n");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          0,0.30000000000000004 | 0.30000000000000004,passed
          0,-0.0                | -0.0,passed
          '  .5 \t +25e-2 '     | 0.25,passed
          0.5 , 3               | 0.5,corrected
          2,0                   | -1,recovering
          0.5                   | 0.5,invalid
          0.5,                  | 0.5,invalid
          0.5,nan               | 0.5,invalid
          0.5,1e999             | 0.5,invalid
          0.5,0f                | 0.5,invalid
          0.5,0x0p0             | 0.5,invalid
          ,0                    | 0.75,invalid
          0.5,,0                | 0.75,invalid
          0,5 0,1               | 0.75,invalid
          ''                    | 0.75,invalid
          """)
  void answersALineAndGoesOn(String line, String answer) {
    assertThat(Cli.piping(line + "\n0,0\n", "filter", result))
        .isEqualTo(new Cli(0, answer + "\n0,passed\n", ""));
  }

  @Test
  void aFirstLineOfNamesOrdersTheColumns() {
    assertThat(Cli.piping("\uFEFFu,x\r\n3,0.5\r\nu,x\r\n0,0", "filter", result).out())
        .isEqualTo("u,status\n0.5,corrected\n0.75,invalid\n0,passed\n");
  }

  @Test
  void aMistypedHeaderIsInvalidAndWarnedOf() {
    Cli cli = Cli.piping("uu,x\n", "filter", result);

    assertThat(cli.out()).isEqualTo("0.75,invalid\n");
    assertThat(cli.err()).contains("x, u");
  }

  @Test
  void aHugeLineIsInvalid() {
    assertThat(Cli.piping("0,0" + " ".repeat(1 << 20) + "7\n0,0\n", "filter", result).out())
        .isEqualTo("0.75,invalid\n0,passed\n");
  }

  @Test
  void eachAnswerIsOutBeforeTheNextLineIsAwaited() {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    List<String> seen = new ArrayList<>();
    InputStream slow =
        new ByteArrayInputStream("0,0\n0,1\n".getBytes(UTF_8)) {
          @Override
          public synchronized int read(byte[] bytes, int offset, int length) {
            seen.add(out.toString(UTF_8));
            return super.read(bytes, offset, 4);
          }

          @Override
          public synchronized int available() {
            return 0;
          }
        };

    Cli.on(slow, out, false, "filter", result);

    assertThat(seen).containsExactly("", "0,passed\n", "0,passed\n1,passed\n");
  }

  @ParameterizedTest
  @CsvSource({"Broken pipe, 0", "No space left on device, 2"})
  void onlyAClosedPipeEndsTheStreamQuietly(String failure, int exit) {
    OutputStream broken =
        new OutputStream() {
          @Override
          public void write(int value) throws IOException {
            throw new IOException(failure);
          }

          @Override
          public void write(byte[] bytes, int offset, int length) throws IOException {
            if (length > 0) {
              write(bytes[offset]);
            }
          }
        };
    InputStream in = new ByteArrayInputStream("0,0\n".getBytes(UTF_8));

    assertThat(Cli.on(in, broken, false, "filter", result).exit()).isEqualTo(exit);
  }

  @Test
  void anEditedResultNeedsLeaveOrANewProof() throws IOException {
    Files.writeString(result, Files.readString(result).replace("\"alpha\": 1", "\"alpha\": 2"));
    Path again = folder.resolve("again.json");

    Cli refused = Cli.piping("0,0\n", "filter", result);

    assertThat(refused.exit()).isEqualTo(2);
    assertThat(refused.out()).isEmpty();
    assertThat(refused.err()).contains("--allow-unproved");
    assertThat(Cli.piping("0,0\n", "filter", result, "--allow-unproved").out())
        .isEqualTo("0,passed\n");
    assertThat(Cli.run("verify", result, "-o", again).exit()).isZero();
    assertThat(Cli.piping("0,3\n", "filter", again).out()).isEqualTo("2,corrected\n");
  }
}
