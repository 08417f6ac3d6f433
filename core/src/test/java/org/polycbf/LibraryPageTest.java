package org.polycbf;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LibraryPageTest {
  @TempDir Path folder;

  @Test
  void theSamplesCompileAndTheirAssertionsHold() throws Exception {
    List<String> samples =
        Pattern.compile("```java\n(.*?)```", Pattern.DOTALL)
            .matcher(Files.readString(Path.of("../docs/library.md")))
            .results()
            .map(match -> match.group(1))
            .toList();
    String body =
        String.join("", samples.subList(1, samples.size()))
            .replace("Path.of(\"examples/", "Path.of(\"..\", \"examples/")
            .replaceAll("Path\\.of\\((\"[^\"]*\")\\)", "folder.resolve($1)");
    Path source = folder.resolve("Samples.java");
    Files.writeString(
        source,
        samples.get(0)
            + "public class Samples { public static void run(Path folder) {\n"
            + body
            + "}}");

    String classPath = System.getProperty("java.class.path");
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(null, null, null, "-proc:none", "-cp", classPath, source.toString()))
        .isZero();
    try (URLClassLoader loader =
        new URLClassLoader(new URL[] {folder.toUri().toURL()}, getClass().getClassLoader())) {
      loader.setDefaultAssertionStatus(true);
      loader.loadClass("Samples").getMethod("run", Path.class).invoke(null, folder);
    }
    assertThat(folder.resolve("double-integrator.result.json")).exists();
  }
}
