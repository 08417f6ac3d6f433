package org.polycbf.cli;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * The bundled examples, all of them text.
 *
 * @param problems by name, without {@code .yaml}
 * @param data the files of the {@code data} folder, by name
 */
record BundledExamples(Map<String, String> problems, Map<String, String> data) {
  private static final String FOLDER = "org/polycbf/cli/examples";
  private static final String DATA = "data";

  /** Reads the jar or the folder that this class came from. */
  static BundledExamples load() {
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

  static String stem(String file) {
    return file.replaceFirst("\\.yaml$", "");
  }

  /** Returns the data files that a text names, and those that they name, by relative path. */
  Map<String, String> namedIn(String text) {
    Map<String, String> files = new LinkedHashMap<>();
    addNamed(text, files);
    return files;
  }

  private void addNamed(String text, Map<String, String> files) {
    data.forEach(
        (name, content) -> {
          if (text.contains(name) && files.put(DATA + "/" + name, content) == null) {
            addNamed(content, files);
          }
        });
  }

  private static BundledExamples read(Path folder) throws IOException {
    Map<String, String> problems = new TreeMap<>();
    texts(folder).forEach((file, text) -> problems.put(stem(file), text));
    return new BundledExamples(problems, texts(folder.resolve(DATA)));
  }

  private static Map<String, String> texts(Path folder) throws IOException {
    Map<String, String> texts = new TreeMap<>();
    try (Stream<Path> files = Files.list(folder)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        texts.put(String.valueOf(file.getFileName()), Files.readString(file));
      }
    }
    return texts;
  }
}
