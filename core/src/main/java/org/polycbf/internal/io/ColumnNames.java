package org.polycbf.internal.io;

import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** What the names in a table's header say about their columns. */
public final class ColumnNames {
  private static final Pattern BREAK = Pattern.compile("[^\\p{L}\\p{N}]++|(?<=\\p{Ll})(?=\\p{Lu})");
  private static final Pattern NUMBERED =
      Pattern.compile("(?i)(|v|x|var|_?c|col|column|field|points)[ _:.]?([0-9]{1,4})");
  private static final Pattern INDEX =
      Pattern.compile("(?i)|#|index|idx|unnamed: [0-9]++(?:\\.[0-9]++)?|\\.\\.\\.1");

  /** Words that leave a name's meaning as it is. Any other, as in normal_x, may change it. */
  private static final Set<String> NEUTRAL =
      setOf(
          "field fields data msg value state pos position pose translation transform location loc"
              + " p pt point points coord coords coordinate coordinates cloud scan beam obstacle"
              + " world map global");

  private static final Set<String> OTHER_UNITS =
      setOf("rad radian radians deg degree degrees s s2 sec per mps mps2 rps radps");

  private static final Set<String> BOOKKEEPING =
      setOf(
          "t ts time times timestamp stamp date datetime sec secs nsec nanosec index idx id seq no"
              + " nr num number row frame label class ring channel intensity intensities quality"
              + " reflectivity reflectance remission rssi signal strength amplitude confidence"
              + " rgb red green blue");

  private ColumnNames() {}

  /** Tells whether a name is that of a time, an index, an intensity or the like. */
  public static boolean isBookkeeping(String name) {
    return words(name).stream().anyMatch(BOOKKEEPING::contains);
  }

  /** Tells whether a name is what tools call the column that numbers the rows. */
  static boolean isIndex(String name) {
    return INDEX.matcher(name).matches();
  }

  /** Returns the names, with each that stands for a wanted column replaced by that column's. */
  public static List<String> resolve(List<String> names, List<Column> wanted) {
    List<String> resolved = replace(names, wanted);
    return wanted.stream().allMatch(column -> column.lastResorts().isEmpty())
        ? resolved
        : replace(resolved, wanted.stream().map(Column::atLastResort).toList());
  }

  private static List<String> replace(List<String> names, List<Column> wanted) {
    List<Column> missing =
        wanted.stream().filter(column -> names.stream().noneMatch(column.isNamed())).toList();
    return names.stream()
        .map(
            name -> {
              List<Column> meant = missing.stream().filter(c -> c.isMeantBy(name)).toList();
              boolean taken = wanted.stream().anyMatch(column -> column.isNamed().test(name));
              return meant.size() == 1 && !taken ? meant.get(0).name() : name;
            })
        .toList();
  }

  /** Tells whether a name is a plain one with neutral words round it, and perhaps a unit. */
  static boolean means(String name, String plain) {
    List<String> words = words(name);
    List<String> own = words(plain);
    int at = own.isEmpty() ? -1 : Collections.lastIndexOfSubList(words, own);
    return at >= 0
        && NEUTRAL.containsAll(words.subList(0, at))
        && words.stream()
            .skip(at + own.size())
            .allMatch(word -> NEUTRAL.contains(word) || isUnit(word));
  }

  static boolean mentions(String name, String plain) {
    List<String> words = words(name);
    List<String> own = words(plain);
    // The m of x_m is no state called m, and the p of p_x none called p.
    boolean filler = words.size() > 1 && own.size() == 1 && isFiller(own.get(0));
    return filler
        ? means(name, plain)
        : !own.isEmpty() && Collections.indexOfSubList(words, own) >= 0;
  }

  /**
   * Returns where the names that only number their columns begin, as 0, 1, 2 or V1, V2 do, if there
   * are such and only an index or a time comes before them. Otherwise it returns -1.
   */
  static int firstNumbered(List<String> names) {
    int from = 0;
    while (from < names.size() && (isIndex(names.get(from)) || isBookkeeping(names.get(from)))) {
      from++;
    }
    int to = names.size();
    while (to > from && isBookkeeping(names.get(to - 1))) {
      to--;
    }
    List<Matcher> parts = names.subList(from, to).stream().map(NUMBERED::matcher).toList();
    if (parts.size() < 2 || !parts.stream().allMatch(Matcher::matches)) {
      return -1;
    }
    int start = Integer.parseInt(parts.get(0).group(2));
    boolean counts =
        IntStream.range(0, parts.size())
            .allMatch(
                k ->
                    parts.get(k).group(1).equals(parts.get(0).group(1))
                        && Integer.parseInt(parts.get(k).group(2)) == start + k);
    return start <= 1 && counts ? from : -1;
  }

  /** Splits at marks and at humps, into lower case: {@code field.posX} is field, pos and x. */
  static List<String> words(String name) {
    return BREAK
        .splitAsStream(name)
        .filter(word -> !word.isEmpty())
        .map(word -> word.toLowerCase(Locale.ROOT))
        .toList();
  }

  /** Tells whether a cell in a row of units is that of a length or an angle. */
  static boolean isLengthOrAngle(String cell) {
    return LengthUnit.named(cell).isPresent() || cell.matches("rad|deg|°");
  }

  private static boolean isFiller(String word) {
    return NEUTRAL.contains(word) || isUnit(word);
  }

  private static boolean isUnit(String word) {
    return OTHER_UNITS.contains(word) || LengthUnit.named(word).isPresent();
  }

  private static Set<String> setOf(String words) {
    return Set.copyOf(Words.of(words));
  }
}
