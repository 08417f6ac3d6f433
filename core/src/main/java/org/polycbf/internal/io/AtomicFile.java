package org.polycbf.internal.io;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.BufferedOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFileAttributeView;
import java.util.Objects;
import java.util.concurrent.ThreadLocalRandom;
import org.polycbf.BadInputException;

/** Writes a file whole or not at all. A link stays a link, and a file keeps its permissions. */
public final class AtomicFile {
  private static final int MAX_LINKS = 40;

  private AtomicFile() {}

  /** Produces a file's bytes. It may close the stream, and need not. */
  @FunctionalInterface
  public interface Content {
    void writeTo(OutputStream out) throws IOException;
  }

  /**
   * Writes a file, a pipe or a device. If the content throws, what was there is left as it was.
   *
   * @throws BadInputException if the file system refuses
   */
  public static void write(Path path, Content content) {
    write(path, path, content);
  }

  /** The same, with the permissions of another file, if that exists. */
  public static void write(Path path, Path like, Content content) {
    try {
      Path target = target(path);
      if (isStream(target)) {
        stream(target, content);
      } else {
        replace(target, like, content);
      }
    } catch (IOException e) {
      throw refusal(path, e);
    }
  }

  /** Tells whether {@link #write} would replace what a file holds. */
  public static boolean replaces(Path path) {
    return Files.exists(path) && !isStream(path.toAbsolutePath());
  }

  /** Fails now, before long work, if it is plain that {@link #write} would. */
  public static void checkWritable(Path path) {
    try {
      target(path);
    } catch (IOException e) {
      throw refusal(path, e);
    }
  }

  private static BadInputException refusal(Path path, IOException failure) {
    return Place.of(path.toString())
        .error("cannot write it: " + Failures.cause(failure, path), failure);
  }

  /** Follows links, also to a file that is not there yet, and checks that it can be written. */
  private static Path target(Path path) throws IOException {
    Path target = path.toAbsolutePath();
    if (Files.isDirectory(target)) {
      throw new IOException("it is a folder");
    }
    for (int links = 0; !isStream(target) && Files.isSymbolicLink(target); links++) {
      if (links == MAX_LINKS) {
        throw new IOException("its links form a loop");
      }
      target = target.resolveSibling(Files.readSymbolicLink(target));
    }
    if (!isStream(target)) {
      Path folder = Objects.requireNonNull(target.getParent());
      if (!Files.isDirectory(folder)) {
        throw new NoSuchFileException(folder.toString());
      }
      if (!Files.isWritable(folder) || (Files.exists(target) && !Files.isWritable(target))) {
        throw new AccessDeniedException(target.toString());
      }
    }
    return target;
  }

  /** An open descriptor is a stream even if a shell has pointed it at a file. */
  private static boolean isStream(Path target) {
    return isStandardOutput(target)
        || target.startsWith("/dev/fd")
        || target.startsWith("/proc/self/fd")
        || (Files.exists(target) && !Files.isRegularFile(target));
  }

  private static boolean isStandardOutput(Path target) {
    return target.toString().equals("/dev/stdout");
  }

  private static void stream(Path target, Content content) throws IOException {
    ByteArrayOutputStream whole = new ByteArrayOutputStream();
    content.writeTo(whole);
    if (isStandardOutput(target)) {
      // Opened by name it would have a position of its own, and later output would overwrite this.
      System.out.flush();
      whole.writeTo(new FileOutputStream(FileDescriptor.out));
    } else {
      Files.write(target, whole.toByteArray(), APPEND);
    }
  }

  private static void replace(Path target, Path like, Content content) throws IOException {
    // Not createTempFile, whose files only their owner can read.
    String tag = Long.toHexString(ThreadLocalRandom.current().nextLong());
    Path draft = target.resolveSibling(".polycbf-" + tag + ".tmp");
    try {
      try (FileChannel channel = FileChannel.open(draft, CREATE_NEW, WRITE)) {
        PosixFileAttributeView old = Files.getFileAttributeView(like, PosixFileAttributeView.class);
        if (old != null && Files.exists(like)) {
          Files.setPosixFilePermissions(draft, old.readAttributes().permissions());
        }
        OutputStream out =
            new BufferedOutputStream(Channels.newOutputStream(channel)) {
              @Override
              public void close() throws IOException {
                flush();
              }
            };
        content.writeTo(out);
        out.flush();
        channel.force(true);
      }
      Files.move(draft, target, ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(draft);
    }
  }
}
