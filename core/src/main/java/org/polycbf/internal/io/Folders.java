package org.polycbf.internal.io;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;

/** Where the paths that a file holds start from, and how to write one. */
public final class Folders {
  public static final Path CURRENT = Path.of("");

  private Folders() {}

  /** Returns the folder of a file, or the current one for a pipe or an open descriptor. */
  public static Path of(Path file) {
    boolean stream =
        file.toString().matches("/dev/std(in|out|err)|/(dev|proc/self)/fd/.*")
            || (Files.exists(file) && !Files.isRegularFile(file));
    return stream ? CURRENT : Objects.requireNonNullElse(file.getParent(), CURRENT);
  }

  /** Returns the way from a folder to a file, with forward slashes. The file need not exist. */
  public static String route(Path folder, Path file) {
    Path from = folder.toAbsolutePath();
    Path to = file.toAbsolutePath();
    Path route = between(from.normalize(), to.normalize());
    // After a link, .. leads somewhere other than the names suggest.
    if (!real(from.resolve(route)).equals(real(to))) {
      Path parent = Objects.requireNonNullElse(to.getParent(), to);
      route = between(real(from), real(parent).resolve(parent.relativize(to)));
    }
    return route.toString().replace(File.separatorChar, '/');
  }

  private static Path between(Path from, Path to) {
    return Objects.equals(from.getRoot(), to.getRoot()) ? from.relativize(to) : to;
  }

  /** Follows the links in as much of an absolute path as exists. */
  private static Path real(Path path) {
    try {
      return path.toRealPath();
    } catch (IOException missing) {
      Path parent = path.getParent();
      return parent == null
          ? path
          : real(parent).resolve(String.valueOf(path.getFileName())).normalize();
    }
  }
}
