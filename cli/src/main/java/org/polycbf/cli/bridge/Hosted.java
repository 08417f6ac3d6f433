package org.polycbf.cli.bridge;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.reflect.InvocationTargetException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Timer;
import java.util.TimerTask;
import java.util.stream.Stream;
import org.polycbf.BadInputException;
import org.polycbf.cli.summary.Exit;
import org.polycbf.cli.summary.JsonText;

/** Runs a main class for a host process, and never outlives that process. */
public final class Hosted {
  private static final long WATCH_MILLIS = 200;

  private Hosted() {}

  /** Takes the host's process id, its scratch folder, a main class and that class's arguments. */
  public static void main(String[] args) throws ReflectiveOperationException {
    Locale.setDefault(Locale.ROOT);
    watch(Long.parseLong(args[0]), Path.of(args[1]));
    try {
      Class.forName(args[2])
          .getMethod("main", String[].class)
          .invoke(null, (Object) Arrays.copyOfRange(args, 3, args.length));
    } catch (InvocationTargetException e) {
      if (!(e.getCause() instanceof BadInputException mistake)) {
        throw e;
      }
      print(Map.of("status", "error", "message", String.valueOf(mistake.getMessage())));
      System.exit(Exit.BAD_INPUT.code);
    }
  }

  /** Gives the host its answer. */
  static void print(Map<String, Object> facts) {
    System.out.writeBytes(JsonText.json(facts).getBytes(UTF_8));
    System.out.flush();
  }

  /** A host that is killed can neither stop this JVM nor remove its scratch folder. */
  private static void watch(long host, Path scratch) {
    TimerTask check =
        new TimerTask() {
          @Override
          public void run() {
            if (!isAncestor(host)) {
              remove(scratch);
              Runtime.getRuntime().halt(Exit.FAULT.code);
            }
          }
        };
    new Timer("host", true).schedule(check, WATCH_MILLIS, WATCH_MILLIS);
  }

  /** A dead process may linger in the process table, but it loses its children at once. */
  private static boolean isAncestor(long host) {
    return Stream.iterate(
            ProcessHandle.current().parent(),
            Optional::isPresent,
            process -> process.flatMap(ProcessHandle::parent))
        .flatMap(Optional::stream)
        .anyMatch(process -> process.pid() == host);
  }

  private static void remove(Path folder) {
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
        Files.deleteIfExists(file);
      }
    } catch (IOException | UncheckedIOException e) {
      System.err.println("polycbf: cannot remove " + folder);
    }
  }
}
