package org.polycbf.internal.export;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import org.polycbf.BadInputException;
import org.polycbf.internal.io.Place;

/**
 * What an exported filter is called. It always ends in "filter", so it is no keyword, and no module
 * or header of a standard library.
 */
public final class FilterName {
  private static final int LONGEST = 40;

  /** The runtime has a SafetyFilter and a BarrierFilter. */
  private static final Set<String> TAKEN = Set.of("safety", "barrier");

  private final String stem;

  private FilterName(String stem) {
    this.stem = stem;
  }

  /**
   * Reads a name such as {@code left_arm}, {@code left-arm} or {@code LeftArmFilter}.
   *
   * @throws BadInputException if it cannot name a filter in every language
   */
  public static FilterName of(String text) {
    String stem = stem(text);
    if (!isUsable(stem)) {
      throw new BadInputException(
          Place.quote(text)
              + " cannot name a filter. Use up to "
              + LONGEST
              + " ASCII letters, digits and underscores, from a letter on, other than 'safety'"
              + " and 'barrier'.");
    }
    return new FilterName(stem);
  }

  /** Names a filter after its result's file, or "model" if that will not do. */
  public static FilterName after(Path file) {
    String stem = stem(String.valueOf(file.getFileName()).replaceFirst("(?s)\\..*", ""));
    return new FilterName(isUsable(stem) ? stem : "model");
  }

  /** Returns it as in {@code left_arm_filter}. */
  String snake() {
    return stem + "_filter";
  }

  /** Returns it as in {@code LeftArmFilter}. */
  String camel() {
    return Arrays.stream(snake().split("_", -1))
        .map(word -> Character.toUpperCase(word.charAt(0)) + word.substring(1))
        .collect(Collectors.joining());
  }

  private static String stem(String text) {
    return text.replaceAll("(?<=[a-z0-9])(?=[A-Z])|[-_ ]+", "_")
        .toLowerCase(Locale.ROOT)
        .replaceFirst("_filter$", "");
  }

  private static boolean isUsable(String stem) {
    // Some file systems ignore case, so saf_ety would collide as well.
    return stem.length() <= LONGEST
        && stem.matches("[a-z][a-z0-9]*(_[a-z0-9]+)*")
        && !TAKEN.contains(stem.replace("_", ""));
  }
}
