package org.polycbf.spark;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/**
 * The sensor files, on their way to an executor. The archive mirrors the driver's paths and is
 * opened as a file system, so every path still leads to its file, even one that is absolute or is
 * written inside a map, and none leads to the executor's own disk.
 *
 * @param folder where the problem's paths start from, in the archive
 */
record SensorArchive(byte[] zip, String folder) {
  static SensorArchive pack(Path folder, List<Path> files) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    Set<String> packed = new HashSet<>();
    try (ZipOutputStream archive = new ZipOutputStream(bytes)) {
      for (Path file : files) {
        if (packed.add(name(file))) {
          archive.putNextEntry(new ZipEntry(name(file)));
          Files.copy(file, archive);
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return new SensorArchive(bytes.toByteArray(), "/" + name(folder));
  }

  /** Does some work with the problem's folder, as the archive has it. */
  <T> T open(Function<Path, T> work) {
    try {
      Path copy = Files.createTempFile("polycbf-", ".zip");
      try (FileSystem mirror = FileSystems.newFileSystem(Files.write(copy, zip))) {
        return work.apply(mirror.getPath(folder));
      } finally {
        Files.delete(copy);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String name(Path path) {
    StringJoiner name = new StringJoiner("/");
    path.toAbsolutePath().normalize().forEach(part -> name.add(part.toString()));
    return name.toString();
  }
}
