package org.polycbf.internal.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TextFileTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "UTF-8,false",
    "UTF-8,true",
    "UTF-16LE,false",
    "UTF-16LE,true",
    "UTF-16BE,false",
    "UTF-16BE,true",
    "windows-1252,false"
  })
  void everyEncodingGivesTheSameText(String charset, boolean mark) throws IOException {
    String saved = (mark ? "\uFEFF" : "") + "# 20 °C\r\nµ:\u00A01\rb: 2\n";
    Path file = Files.write(folder.resolve("a"), saved.getBytes(Charset.forName(charset)));
    assertThat(TextFile.read(file, 1)).isEqualTo("# 20 °C\nµ: 1\nb: 2\n");
  }

  @Test
  void saysWhyItCannotRead() throws IOException {
    Path large = Files.writeString(folder.resolve("large"), "x".repeat((1 << 20) + 1));
    Path binary = Files.write(folder.resolve("binary"), new byte[] {'P', 'K', 3, 4, 0, 0});
    assertThatThrownBy(() -> TextFile.read(large, 1)).hasMessageContainingAll("large", "1 MB");
    assertThatThrownBy(() -> TextFile.read(binary, 1)).hasMessageContaining("not a text file");
    assertThatThrownBy(() -> TextFile.read(folder, 1)).hasMessageContaining("is a folder");
    assertThatThrownBy(() -> TextFile.read(folder.resolve("a"), 1))
        .hasMessageContaining("no such file");
    assertThatThrownBy(() -> TextFile.read(folder.resolve("a/b"), 1))
        .hasMessageContaining("no folder");
  }
}
