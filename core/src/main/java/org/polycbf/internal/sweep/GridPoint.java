package org.polycbf.internal.sweep;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.polycbf.Verdict;
import org.polycbf.internal.io.Sha256;
import org.polycbf.internal.result.Certificate;
import org.polycbf.internal.result.ResultFile;

/** One combination of values, and the best that is known there so far. */
public final class GridPoint {
  private static final int LONGEST_NAME = 120;

  private final Map<String, String> values;
  private @Nullable Certificate result;
  private @Nullable GridPoint origin;
  private String error = "";

  GridPoint(Map<String, String> values) {
    this.values = values;
  }

  /** Returns each parameter's value, in the order of the axes. */
  public Map<String, String> values() {
    return values;
  }

  /** Returns the values as {@code limit=3, mass=2}. */
  public String label() {
    return join(", ");
  }

  public Optional<Certificate> result() {
    return Optional.ofNullable(result);
  }

  /** Returns the point where the set was learned, if that was another. */
  public Optional<GridPoint> origin() {
    return Optional.ofNullable(origin);
  }

  /** Returns why the values are bad input, or empty text. */
  public String error() {
    return error;
  }

  /** Returns the result's status, or {@code error} if there is none. */
  public String status() {
    return result == null ? "error" : ResultFile.word(result.status());
  }

  public boolean isProved() {
    return result != null && result.status() == Verdict.PROVED;
  }

  /** Returns the proved volume, so 0 for a set that is refuted or undecided. */
  public double volume() {
    return result != null && isProved() ? result.volume() : 0;
  }

  /** Returns the name of the result's file. No two points share one, even if case is ignored. */
  public String file() {
    String name = join("_");
    String plain = name.replaceAll("[^A-Za-z0-9._=+-]", "_");
    if (!plain.equals(name)
        || name.length() > LONGEST_NAME
        || !values.values().stream().allMatch(value -> value.matches("[a-z0-9.+-]+"))) {
      String tag = Sha256.of(label().getBytes(UTF_8)).substring(0, 12);
      plain = plain.substring(0, Math.min(plain.length(), LONGEST_NAME)) + "_" + tag;
    }
    return plain + ".result.json";
  }

  boolean isPending() {
    return result == null && error.isEmpty();
  }

  void fail(String cause) {
    error = cause;
  }

  void learned(Certificate own) {
    result = own;
  }

  /** Takes a set that is proved for this point, if it is larger and holds as many starts. */
  boolean consider(Certificate proved, GridPoint learnedAt) {
    boolean losesStarts =
        result != null
            && isProved()
            && proved.startsLeftOut().size() > result.startsLeftOut().size();
    if (losesStarts || proved.volume() <= volume()) {
      return false;
    }
    result = proved;
    origin = learnedAt;
    return true;
  }

  private String join(String separator) {
    return values.entrySet().stream()
        .map(entry -> entry.getKey() + "=" + entry.getValue())
        .collect(Collectors.joining(separator));
  }
}
