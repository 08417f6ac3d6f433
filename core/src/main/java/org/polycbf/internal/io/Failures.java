package org.polycbf.internal.io;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Objects;
import org.polycbf.BadInputException;

/** Puts the file system's failures in words. */
public final class Failures {
  private Failures() {}

  public static BadInputException unreadable(Path path, IOException failure) {
    return Place.of(path.toString()).error("cannot read it: " + cause(failure, path), failure);
  }

  public static String cause(IOException failure, Path path) {
    if (failure instanceof NoSuchFileException) {
      Path folder = path.getParent();
      return folder == null || Files.isDirectory(folder)
          ? "there is no such file"
          : "there is no folder " + folder;
    }
    if (failure instanceof AccessDeniedException) {
      return "permission denied";
    }
    String reason = failure instanceof FileSystemException e ? e.getReason() : failure.getMessage();
    return Objects.requireNonNullElse(reason, "the system gave no reason");
  }
}
