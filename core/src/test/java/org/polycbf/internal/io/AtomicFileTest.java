package org.polycbf.internal.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.polycbf.BadInputException;

class AtomicFileTest {
  @TempDir Path folder;

  @Test
  void aFailureLeavesTheOldFileAndNothingElse() throws IOException {
    Path file = Files.writeString(folder.resolve("a"), "old");
    AtomicFile.Content fullDisk =
        out -> {
          out.write(new byte[100_000]);
          throw new IOException("No space left on device");
        };
    assertThatThrownBy(() -> AtomicFile.write(file, fullDisk))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll(file.toString(), "No space");
    assertThat(file).hasContent("old");
    assertThat(folder.toFile().list()).containsExactly("a");
  }

  @Test
  void theContentMayCloseTheStream() {
    AtomicFile.write(
        folder.resolve("a"),
        out -> {
          out.write('x');
          out.close();
        });
    assertThat(folder.resolve("a")).hasContent("x");
  }

  @Test
  @DisabledOnOs(value = OS.WINDOWS, disabledReason = "needs POSIX permissions and links")
  void keepsLinksAndPermissions() throws IOException {
    Path file = folder.resolve("file");
    Path link = Files.createSymbolicLink(folder.resolve("link"), Path.of("file"));
    AtomicFile.write(link, out -> out.write('1'));
    assertThat(Files.getPosixFilePermissions(file))
        .isEqualTo(Files.getPosixFilePermissions(Files.createFile(folder.resolve("plain"))));

    Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rw-r-----"));
    AtomicFile.write(link, out -> out.write('2'));
    assertThat(link).isSymbolicLink();
    assertThat(file).hasContent("2");
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
        .isEqualTo("rw-r-----");
  }

  @Test
  @DisabledOnOs(value = OS.WINDOWS, disabledReason = "needs /dev/stdout")
  void standardOutputStaysInOrderWhenItIsAFile() throws Exception {
    Path captured = folder.resolve("captured");
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    new ProcessBuilder(java, "-cp", System.getProperty("java.class.path"), Printer.class.getName())
        .redirectOutput(captured.toFile())
        .start()
        .waitFor();
    assertThat(captured).hasContent("abc");
  }

  static final class Printer {
    private Printer() {}

    public static void main(String[] args) {
      System.out.print("a");
      AtomicFile.write(Path.of("/dev/stdout"), out -> out.write('b'));
      System.out.println("c");
    }
  }

  @Test
  void refusesEarly() {
    assertThatThrownBy(() -> AtomicFile.checkWritable(folder)).hasMessageContaining("is a folder");
    assertThatThrownBy(() -> AtomicFile.checkWritable(folder.resolve("a/b")))
        .hasMessageContaining("no folder");
  }
}
