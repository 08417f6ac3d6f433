package org.polycbf.internal.io;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;

/** A unit of length that a file's header may name. Nothing is converted because of it. */
public enum LengthUnit {
  MICROMETRES(1e-6, "um|[µμ]m|microns?|micromet(?:er|re)s?"),
  MILLIMETRES(0.001, "mm|millimet(?:er|re)s?"),
  CENTIMETRES(0.01, "cm|centimet(?:er|re)s?"),
  INCHES(0.0254, "in|inch|inches"),
  FEET(0.3048, "ft|feet"),
  METRES(1, "m|met(?:er|re)s?"),
  KILOMETRES(1000, "km|kilomet(?:er|re)s?");

  private static final Pattern QUANTITY = Pattern.compile("[0-9] ?\\p{L}++");

  private final double metres;
  private final Pattern spelling;

  LengthUnit(double metres, String spelling) {
    this.metres = metres;
    this.spelling = Pattern.compile(spelling);
  }

  public double metres() {
    return metres;
  }

  /**
   * Returns the one unit that a remark such as "all lengths in mm" names. After a number, as in
   * "accurate to 5 mm", it says nothing of the file.
   */
  public static Optional<LengthUnit> inRemark(String text) {
    List<LengthUnit> units =
        ColumnNames.words(QUANTITY.matcher(text).replaceAll("")).stream()
            .filter(word -> !word.equals("in"))
            .flatMap(word -> named(word).stream())
            .distinct()
            .toList();
    return units.size() == 1 ? Optional.of(units.get(0)) : Optional.empty();
  }

  /** Returns the unit in a cell of a header, as in {@code x_mm}, {@code x [in]} or {@code mm}. */
  static Optional<LengthUnit> inCell(String cell) {
    return ColumnNames.words(cell).stream()
        .flatMap(word -> named(word).stream())
        .reduce((first, last) -> last);
  }

  static Optional<LengthUnit> named(String word) {
    return Arrays.stream(values()).filter(unit -> unit.spelling.matcher(word).matches()).findAny();
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
