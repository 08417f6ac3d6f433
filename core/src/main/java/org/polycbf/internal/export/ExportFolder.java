package org.polycbf.internal.export;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.SYNC;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import org.polycbf.internal.io.Failures;
import org.polycbf.internal.io.Place;

/**
 * Writes an export's files, all or none. Each starts with a checksum of the rest, by which a later
 * export tells a file that it may replace from one that a user wrote or edited.
 */
final class ExportFolder {
  private static final long LARGEST_FILE = 1 << 28;

  private ExportFolder() {}

  /** Writes ASCII files, by name, and leaves all others in the folder alone. */
  static void write(Path folder, Map<String, String> files) {
    try {
      boolean exists = Files.exists(folder, NOFOLLOW_LINKS);
      if (exists && !Files.isDirectory(folder)) {
        throw new IOException("it is not a folder");
      }
      for (String name : files.keySet()) {
        requireReplaceable(folder.resolve(name));
      }
      publish(folder.toAbsolutePath(), files, exists);
    } catch (IOException e) {
      throw Place.of(folder.toString()).error("cannot write it: " + Failures.cause(e, folder), e);
    }
  }

  /**
   * Lists the other filters in a folder whose runtime these files would replace with a different
   * one, as a later release's does. They then no longer build.
   *
   * @param suffix how the name of a filter's file ends
   */
  static List<String> stranded(Path folder, Map<String, String> files, String suffix) {
    if (!Files.isDirectory(folder)) {
      return List.of();
    }
    try (Stream<Path> present = Files.list(folder)) {
      List<String> others = new ArrayList<>();
      boolean changes = false;
      for (Path file : present.sorted().toList()) {
        String name = file.getFileName().toString();
        String text = files.get(name);
        if (text == null && name.endsWith(suffix) && isUntouched(file)) {
          others.add(name);
        } else if (text != null && ClaimComment.isShared(text) && isUntouched(file)) {
          changes |= !read(file).equals(stamp(name, text) + text);
        }
      }
      return changes ? others : List.of();
    } catch (IOException | UncheckedIOException e) {
      // Writing reports the fault.
      return List.of();
    }
  }

  /** All is written in a draft first, so a full disk changes nothing; only renames follow. */
  private static void publish(Path folder, Map<String, String> files, boolean exists)
      throws IOException {
    Path home = folder;
    while (!Files.exists(home)) {
      home = Objects.requireNonNull(home.getParent());
    }
    // Not createTempDirectory, whose folders only their owner can read.
    String tag = Long.toHexString(ThreadLocalRandom.current().nextLong());
    Path draft = Files.createDirectory(home.resolve(".polycbf-" + tag + ".tmp"));
    try {
      for (Map.Entry<String, String> file : files.entrySet()) {
        String text = stamp(file.getKey(), file.getValue()) + file.getValue();
        Files.writeString(draft.resolve(file.getKey()), text, ISO_8859_1, CREATE_NEW, SYNC);
      }
      if (exists) {
        for (String name : files.keySet()) {
          Files.move(draft.resolve(name), folder.resolve(name), ATOMIC_MOVE);
        }
      } else {
        Path place = folder.endsWith(".") ? folder.normalize() : folder;
        Files.createDirectories(place.getParent());
        Files.move(draft, place);
      }
    } finally {
      discard(draft, files.keySet());
    }
  }

  private static void discard(Path draft, Set<String> names) throws IOException {
    for (String name : names) {
      Files.deleteIfExists(draft.resolve(name));
    }
    Files.deleteIfExists(draft);
  }

  private static void requireReplaceable(Path file) throws IOException {
    if (Files.exists(file, NOFOLLOW_LINKS) && !isUntouched(file)) {
      throw Place.of(file.toString())
          .error(
              "export did not write this file, or it has been edited since, so nothing was"
                  + " written. Move it, or choose another folder.");
    }
  }

  private static boolean isUntouched(Path file) throws IOException {
    if (!Files.isRegularFile(file, NOFOLLOW_LINKS) || Files.size(file) > LARGEST_FILE) {
      return false;
    }
    String text = read(file);
    return text.startsWith(stamp(file.toString(), text.substring(text.indexOf('\n') + 1)));
  }

  private static String read(Path file) throws IOException {
    // Git may have changed the line ends.
    return Files.readString(file, ISO_8859_1).replace("\r\n", "\n");
  }

  private static String stamp(String name, String body) {
    CRC32 sum = new CRC32();
    sum.update(body.getBytes(ISO_8859_1));
    String marker = name.endsWith(".py") || name.endsWith(".csv") ? "#" : "//";
    String digits = SourceText.HEX.toHexDigits((int) sum.getValue());
    return marker + " Written by polycbf export. Checksum of the rest: " + digits + "\n";
  }
}
