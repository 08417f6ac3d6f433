package org.polycbf.internal.problem;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.polycbf.BadInputException;
import org.polycbf.internal.io.Place;
import org.polycbf.internal.io.Sha256;
import org.polycbf.internal.model.Sensor;
import org.polycbf.internal.sensor.Reading;

/** The file of one sensor entry. It is read when first needed, and checked against its hashes. */
public final class SensorFile {
  private final String noun;
  private final Path path;
  private final Place place;
  private final Function<Path, Reading> reader;

  /** By file name: those that the entry states, or else those that reading found. */
  private Map<String, String> hashes;

  private @Nullable Reading reading;

  SensorFile(
      String noun,
      Path path,
      Map<String, String> hashes,
      Place place,
      Function<Path, Reading> reader) {
    this.noun = noun;
    this.path = path;
    this.hashes = hashes;
    this.place = place;
    this.reader = reader;
  }

  public Path path() {
    return path;
  }

  /** Names the entry for the user. It has no folder, since results store such words. */
  public String text() {
    return "the " + noun + " " + name(path);
  }

  /**
   * Reads the file, once.
   *
   * @throws BadInputException if it is missing, has changed, or cannot be used
   */
  public synchronized Reading reading() {
    if (reading == null) {
      try {
        reading = read();
      } catch (BadInputException e) {
        throw place.error(String.valueOf(e.getMessage()), e);
      } catch (OutOfMemoryError e) {
        // All that the reader held is garbage by now.
        throw place.error(
            path
                + ": it does not fit in the "
                + (Runtime.getRuntime().maxMemory() >> 20)
                + " MB that Java may use; thin or crop it, or allow more, as with JAVA_OPTS=-Xmx8g",
            e);
      }
    }
    return reading;
  }

  /** Returns the files that are known to belong to the entry, without reading any. */
  public synchronized List<Path> files() {
    return reading == null ? List.of(path) : reading.files();
  }

  Sensor sensor() {
    return new Sensor(text(), () -> reading().sensed());
  }

  /** Returns each file's SHA-256 by its name. It reads them unless the entry states those. */
  public synchronized Map<String, String> hashes() {
    if (hashes.isEmpty()) {
      reading();
    }
    return hashes;
  }

  private Reading read() {
    if (Files.exists(path) && !Files.isRegularFile(path)) {
      throw Place.of(path.toString()).error("this is a folder or a stream, not a file");
    }
    // First, so that a changed file is called that, whatever else is wrong with it.
    String before = checkedHash(path);
    Reading fresh = parse();
    Map<String, String> found = new TreeMap<>();
    for (Path file : fresh.files()) {
      found.put(name(file), checkedHash(file));
    }
    if (!before.equals(found.get(name(path))) || found.size() != fresh.files().size()) {
      throw Place.of(path.toString())
          .error("it changed while it was read, or names a file of its own name");
    }
    hashes = found;
    return fresh;
  }

  private Reading parse() {
    try {
      return reader.apply(path);
    } catch (BadInputException e) {
      // Only the one file is known to be unchanged, and a map has two.
      if (hashes.size() != 1) {
        throw e;
      }
      throw new BadInputException(
          e.getMessage()
              + ". The file is unchanged, so a set that was proved against it may rest on a"
              + " misreading; learn it again",
          e);
    }
  }

  private String checkedHash(Path file) {
    String hash = Sha256.of(file);
    if (!hashes.isEmpty() && !hash.equalsIgnoreCase(hashes.get(name(file)))) {
      throw Place.of(file.toString())
          .error(
              "it has changed: its SHA-256 is not the one recorded. Put the old file back, or check the set"
                  + " against this one with: polycbf verify PROBLEM --barrier RESULT");
    }
    return hash;
  }

  private static String name(Path file) {
    return Optional.ofNullable(file.getFileName()).orElse(file).toString();
  }
}
