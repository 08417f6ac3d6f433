package org.polycbf.internal.io;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LinesTest {
  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16", "UTF-16LE", "UTF-16BE"})
  void itAgreesWithTheWholeTextHoweverTheBytesArrive(String charset) {
    Random random = new Random(6);
    // In UTF-16, the bytes of the last two letters are those of line ends.
    String letters = "1, \r\n\né\u0A0D\u0D0A";
    StringBuilder text = new StringBuilder("x");
    random.ints(3000, 0, letters.length()).forEach(k -> text.append(letters.charAt(k)));
    InputStream trickle =
        new ByteArrayInputStream(text.toString().getBytes(Charset.forName(charset))) {
          @Override
          public synchronized int read(byte[] bytes, int from, int length) {
            return super.read(bytes, from, 1 + random.nextInt(5));
          }
        };
    Lines lines = new Lines(trickle, "pipe");

    assertThat(Stream.generate(lines::nextOfAnyKind).takeWhile(line -> line != null).toList())
        .isEqualTo(text.toString().lines().toList());
  }

  @Test
  void aLineThatIsTooLongIsMarkedAndTheNextIsRead() {
    Lines lines = Lines.of("1".repeat(5 << 20) + "\n2", "pipe");

    assertThat(lines.nextOfAnyKind()).endsWith("1?");
    assertThat(lines.next()).isEqualTo("2");
    assertThat(lines.place()).hasToString("pipe, line 2");
  }
}
