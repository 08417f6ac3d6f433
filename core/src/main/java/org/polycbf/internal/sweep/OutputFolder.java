package org.polycbf.internal.sweep;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.polycbf.BadInputException;
import org.polycbf.internal.io.AtomicFile;
import org.polycbf.internal.io.Failures;
import org.polycbf.internal.io.Place;
import org.polycbf.internal.io.Sha256;
import org.polycbf.internal.result.Backup;
import org.polycbf.internal.result.Certificate;
import org.polycbf.internal.result.ResultFile;

/**
 * A sweep's output folder. It keeps a receipt, with a hash, for each file that it writes, and
 * replaces no file for which it has none. One sweep holds it at a time.
 */
final class OutputFolder implements AutoCloseable {
  private final Path root;
  private final Path receipts;
  private final Path answers;
  private final Consumer<String> warnings;
  private final FileChannel lock;

  /** Opens or makes the folder, unless a file with one of these names is in the way. */
  OutputFolder(Path root, List<String> names, Consumer<String> warnings) {
    this.root = root;
    this.warnings = warnings;
    Path records = root.resolve(".polycbf-sweep");
    receipts = records.resolve("receipts");
    answers = records.resolve("answers");
    if (Files.exists(root) && !Files.isDirectory(root)) {
      throw Place.of(root.toString()).error("this is a file, and a sweep needs a folder");
    }
    names.forEach(this::refuseStranger);
    try {
      Files.createDirectories(receipts);
      Files.createDirectories(answers);
      lock = FileChannel.open(records.resolve("lock"), CREATE, WRITE);
      if (!acquire(lock)) {
        lock.close();
        throw Place.of(root.toString()).error("another sweep is writing to this folder");
      }
    } catch (IOException e) {
      throw refusal(root, e);
    }
  }

  /** Returns the folder in which the answers to tasks are kept. */
  Path answers() {
    return answers;
  }

  void write(String name, Certificate result) {
    // A result names sensor files from its own folder, so the draft must be in that one.
    Path draft = root.resolve(".polycbf-sweep.tmp");
    try {
      ResultFile.write(result, draft);
      byte[] bytes = Files.readAllBytes(draft);
      Files.delete(draft);
      Backup.needed(result, root.resolve(name)).ifPresent(old -> backUp(name, old));
      write(name, bytes);
    } catch (IOException e) {
      throw refusal(draft, e);
    }
  }

  /** Writes a file, unless it has these bytes. If someone changed it, theirs is moved aside. */
  void write(String name, byte[] bytes) {
    refuseStranger(name);
    replace(name, bytes);
  }

  private void backUp(String name, byte[] old) {
    Path file = root.resolve(name);
    replace(name + Backup.SUFFIX, old);
    warnings.accept(
        "the proved result that was in " + file + " is kept as " + file + Backup.SUFFIX);
  }

  private void replace(String name, byte[] bytes) {
    Path file = root.resolve(name);
    Path receipt = receipts.resolve(name);
    String hash = Sha256.of(bytes);
    try {
      boolean exists = Files.exists(file, NOFOLLOW_LINKS);
      String old = Files.isRegularFile(file, NOFOLLOW_LINKS) ? Sha256.of(file) : "none";
      String known = Files.exists(receipt) ? new String(Files.readAllBytes(receipt), UTF_8) : "";
      if (!old.equals(hash)) {
        if (exists && !known.contains(old)) {
          moveAside(file);
        }
        // Whenever the process is killed, the receipt covers what is in the file.
        known = known + " " + hash;
        record(receipt, known);
        AtomicFile.write(file, out -> out.write(bytes));
      }
      if (!known.equals(hash)) {
        record(receipt, hash);
      }
    } catch (IOException e) {
      throw refusal(file, e);
    }
  }

  @Override
  public void close() {
    try {
      lock.close();
    } catch (IOException e) {
      throw refusal(root, e);
    }
  }

  private void refuseStranger(String name) {
    Path file = root.resolve(name);
    if (Files.exists(file, NOFOLLOW_LINKS) && !Files.exists(receipts.resolve(name))) {
      throw Place.of(file.toString())
          .error("no sweep wrote this, so it is not replaced. Move it, or choose another folder.");
    }
  }

  private void moveAside(Path file) throws IOException {
    Path kept;
    int number = 0;
    do {
      kept = file.resolveSibling("changed-" + ++number + "-" + file.getFileName());
    } while (Files.exists(kept, NOFOLLOW_LINKS));
    Files.move(file, kept);
    warnings.accept(file + " was changed after the sweep wrote it, so it is kept as " + kept);
  }

  private static void record(Path receipt, String hashes) {
    AtomicFile.write(receipt, out -> out.write(hashes.getBytes(UTF_8)));
  }

  private static boolean acquire(FileChannel channel) {
    try {
      return channel.tryLock() != null;
    } catch (OverlappingFileLockException heldInThisJvm) {
      return false;
    } catch (IOException noLocks) {
      // Some network file systems have none.
      return true;
    }
  }

  private static BadInputException refusal(Path path, IOException failure) {
    return Place.of(path.toString())
        .error("cannot write it: " + Failures.cause(failure, path), failure);
  }
}
