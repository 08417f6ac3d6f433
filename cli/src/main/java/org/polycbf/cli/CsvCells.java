package org.polycbf.cli;

import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.polycbf.internal.number.Decimals;
import org.polycbf.runtime.Status;

/** Writes lines of the stream and of a run's table. Names and numbers never need quotes. */
final class CsvCells {
  private CsvCells() {}

  static String line(Stream<String> cells, String last) {
    return Stream.concat(cells, Stream.of(last)).collect(Collectors.joining(",", "", "\n"));
  }

  /** Writes numbers so that they read back bit for bit, a negative zero included. */
  static Stream<String> numbers(double... values) {
    return Arrays.stream(values).mapToObj(CsvCells::number);
  }

  static String number(double value) {
    return Double.compare(value, -0.0) == 0 ? "-0.0" : Decimals.text(value);
  }

  /** Returns a status as the stream spells it. */
  static String word(Status status) {
    return status.name().toLowerCase(Locale.ROOT);
  }
}
