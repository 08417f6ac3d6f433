package org.polycbf.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Damages lines at random on their way to the filter of {@code x' = u}, which allows {@code -1 - x
 * <= u <= 1 - x}. Each character of a line is one byte.
 */
class StreamFuzzTest {
  private static final String PROBLEM =
      "states: {x: [-1, 1]}\ninputs: {u: [-4, 4]}\ndynamics: {x: u}\nalpha: 1\n";
  private static final String NUMBER = "([-+]?(?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][-+]?\\d+)?)";
  private static final String BLANKS = "[\\s\\x1C-\\x1F]*";
  private static final Pattern GOOD =
      Pattern.compile(BLANKS + NUMBER + "(?:[ \t]+|[ \t]*,[ \t]*)" + NUMBER + BLANKS);
  private static final List<String> SLIPS =
      List.of(
          ",| |\t|\r|\0|;|-|+|.|e|e9|e308|e-320|f|0x|nan|inf|x|u|\"|#|\357\273\277".split("\\|"));

  private final Random random = new Random(7);

  @Test
  void everyLineIsAnsweredSafelyAndOnItsOwn(@TempDir Path folder) throws IOException {
    List<String> lines = new ArrayList<>(List.of("0,0"));
    while (lines.size() < 3000) {
      lines.add(damaged(random.nextInt(-99, 100) / 100.0 + "," + random.nextInt(-30, 30) / 10.0));
    }
    InputStream trickle =
        new ByteArrayInputStream((String.join("\n", lines) + "\n").getBytes(ISO_8859_1)) {
          @Override
          public synchronized int read(byte[] bytes, int from, int length) {
            return super.read(bytes, from, Math.min(length, 1 + random.nextInt(40)));
          }
        };
    ByteArrayOutputStream out = new ByteArrayOutputStream();

    Cli cli = Cli.on(trickle, out, false, "filter", Cli.result(folder, PROBLEM, "1,1\n-1,1\n"));

    List<String> answers = out.toString(UTF_8).lines().toList();
    assertThat(cli.exit()).isZero();
    assertThat(answers).hasSameSizeAs(lines);
    for (int k = 0; k < lines.size(); k++) {
      check(lines.get(k), answers.get(k));
    }
    assertThat(String.join("", answers)).contains("passed", "corrected", "recovering", "invalid");
  }

  private static void check(String line, String answer) {
    double input = Double.parseDouble(answer.substring(0, answer.indexOf(',')));
    assertThat(input).as(line).isBetween(-4.0, 4.0);
    Matcher good = GOOD.matcher(line);
    if (!good.matches()) {
      assertThat(answer).as(line).endsWith(",invalid");
      return;
    }
    double x = Double.parseDouble(good.group(1));
    double nominal = Double.parseDouble(good.group(2));
    // A number that is not zero, yet rounds to it, may be too small to be read.
    if (Math.abs(x) < 1 && Double.isFinite(nominal) && x * nominal != 0) {
      assertThat(answer).as(line).matches(".*,(passed|corrected)");
      assertThat(input)
          .as(line)
          .isCloseTo(Math.max(-1 - x, Math.min(1 - x, nominal)), within(1e-8));
    }
  }

  private String damaged(String line) {
    StringBuilder text = new StringBuilder(line);
    for (int changes = random.nextInt(4); changes > 0; changes--) {
      int at = random.nextInt(text.length() + 1);
      String slip =
          random.nextInt(3) == 0
              ? String.valueOf((char) random.nextInt(256))
              : SLIPS.get(random.nextInt(SLIPS.size()));
      text.replace(at, at + random.nextInt(3), slip.replace("\n", ""));
    }
    return text.toString();
  }
}
