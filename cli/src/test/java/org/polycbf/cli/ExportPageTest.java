package org.polycbf.cli;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/**
 * Builds and runs the samples of docs/export.md. Each is given an elevator that is rising near its
 * top and a driver who wants 12 V, which the filter must correct.
 */
@DisabledOnOs(value = OS.WINDOWS, disabledReason = "needs a POSIX shell")
@Tag("slow")
class ExportPageTest {
  @TempDir static Path shared;
  private static Path result;
  private static Page page;

  @TempDir Path folder;

  @BeforeAll
  static void learn() throws IOException {
    page = Page.read("docs/export.md");
    result = shared.resolve("elevator.result.json");
    assertThat(Cli.run("learn", Cli.ROOT.resolve("examples/elevator.yaml"), "-o", result).exit())
        .isZero();
  }

  private static List<String> samples(String language) {
    assertThat(page.samples(language)).isNotEmpty();
    return page.samples(language);
  }

  /** Returns a sample's lines that belong outside a function, or those that belong inside. */
  private static String part(String sample, String outer, boolean outside) {
    return sample.lines().filter(line -> line.startsWith(outer) == outside).collect(joining("\n"));
  }

  @Test
  void c() throws Exception {
    Exported.require("gcc");
    Exported export = Exported.write(result, "c", folder);
    for (String sample : samples("c")) {
      Files.writeString(
          folder.resolve("sample.c"),
          """
          %s
          int main(void) {
          double height = 1.2, speed = 1, wanted = 12;
          %s
          return status == POLYCBF_CORRECTED ? 0 : 1;
          }
          """
              .formatted(part(sample, "#include", true), part(sample, "#include", false)));

      export.succeed(
          "gcc -std=c99 " + Exported.STRICT + " sample.c elevator_filter.c -lm && ./a.out");
    }
  }

  @Test
  void python() throws Exception {
    Exported.require("python3");
    Exported export = Exported.write(result, "python", folder.resolve("elevator"));
    for (String sample : samples("python")) {
      // A script beside the folder imports it as a package, and one inside it as modules.
      Path script = (sample.contains("from elevator.") ? folder : export.folder()).resolve("s.py");
      Files.writeString(
          script,
          """
          height, speed, wanted = 1.2, 1.0, 12.0
          %s
          assert apply([height, speed], [wanted])[1] == Status.CORRECTED
          """
              .formatted(sample));

      new Exported(script.getParent(), "").succeed("python3 -B -S -W error s.py");
    }
  }

  @Test
  void java() throws Exception {
    Exported export = Exported.write(result, "java", folder);
    for (String sample : samples("java")) {
      Files.writeString(
          folder.resolve("Sample.java"),
          """
          class Sample {
          %s
          Status tick(double[] state, double[] wanted, double[] safe) {
          %s
          return status;
          }
          public static void main(String[] args) {
          System.out.print(new Sample().tick(new double[] {1.2, 1}, new double[] {12}, new double[1]).name());
          }
          }
          """
              .formatted(part(sample, "private ", true), part(sample, "private ", false)));

      assertThat(export.succeed(export.javac("Sample"))).isEqualTo("CORRECTED");
    }
  }
}
