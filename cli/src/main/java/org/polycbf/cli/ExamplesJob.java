package org.polycbf.cli;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.polycbf.BadInputException;
import org.polycbf.internal.io.Spelling;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    description = "List the bundled problems, or print one.",
    footer = {"", "Example: polycbf examples pendulum > pendulum.yaml"})
final class ExamplesJob extends Job {
  private static final String FOLDER = "org/polycbf/cli/examples";

  @Parameters(paramLabel = "NAME", arity = "0..1", description = "The problem to print.")
  @Nullable String name;

  @Override
  Report run(Console console) {
    Map<String, String> examples = bundled();
    Report report = new Report(Exit.DONE, "done");
    if (name == null) {
      examples.forEach((key, text) -> report.say(String.format("%-20s %s", key, title(text))));
      return report.put("examples", List.copyOf(examples.keySet()));
    }
    String text = examples.get(stem(name));
    if (text == null) {
      throw new BadInputException(Spelling.unknown("example", name, examples.keySet()));
    }
    return report.say(text.stripTrailing()).put("problem", text);
  }

  /** Each example opens with a comment that says what it is. */
  private static String title(String text) {
    return text.lines().findFirst().orElse("").replaceFirst("^# *", "");
  }

  private static String stem(String file) {
    return file.replaceFirst("\\.yaml$", "");
  }

  /** Returns each name and text, from the jar or the folder that this class came from. */
  private static Map<String, String> bundled() {
    Path home =
        Path.of(
            URI.create(Main.class.getProtectionDomain().getCodeSource().getLocation().toString()));
    try {
      if (Files.isDirectory(home)) {
        return read(home.resolve(FOLDER));
      }
      try (FileSystem jar = FileSystems.newFileSystem(home)) {
        return read(jar.getPath(FOLDER));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Map<String, String> read(Path folder) throws IOException {
    Map<String, String> examples = new TreeMap<>();
    try (Stream<Path> files = Files.list(folder)) {
      for (Path file : files.toList()) {
        examples.put(stem(String.valueOf(file.getFileName())), Files.readString(file));
      }
    }
    return examples;
  }
}
