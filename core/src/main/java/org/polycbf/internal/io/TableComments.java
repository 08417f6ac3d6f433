package org.polycbf.internal.io;

import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Tells the comments above a table that name its columns from those that are remarks. */
final class TableComments {
  private static final Set<String> PROSE =
      Set.of("and", "or", "the", "of", "are", "is", "then", "vs", "for", "from", "by", "with");
  private static final Pattern FORMULA = Pattern.compile("[=:<>+]");
  private static final Pattern LEADING_NAME =
      Pattern.compile("(?:t|time|timestamp|stamp|index|idx|id)(?:_\\w++)?");

  private TableComments() {}

  /** Tells a comment such as "x and y", whose words are not above their columns. */
  static boolean isSentence(TableLine line, List<Column> wanted) {
    return line.isComment()
        && line.separator() == ' '
        && line.names().stream()
            .dropWhile(name -> !isProse(name) || isWanted(name, wanted))
            .anyMatch(name -> isWanted(name, wanted));
  }

  /** Tells whether a comment is a list of names for a table with so many columns. */
  static boolean listsColumns(TableLine line, int columns, List<Column> wanted) {
    List<String> names = line.names();
    if (!line.isComment()
        || names.size() < 2
        || line.numbers() > 0
        || names.stream().anyMatch(name -> isProse(name) || FORMULA.matcher(name).find())
        || isAlphabet(names)) {
      return false;
    }
    long found = names.stream().filter(name -> isWanted(name, wanted)).count();
    if (names.size() != columns) {
      return found >= 2 && line.separator() != ' ';
    }
    long known = found + names.stream().filter(ColumnNames::isBookkeeping).count();
    if (line.separator() != ' ') {
      return known >= 1 || names.stream().noneMatch(name -> name.contains(" "));
    }
    // Any few words are a list between blanks, so they need more to show for it.
    return known >= 2
        || (columns > 2 && LEADING_NAME.matcher(names.get(0)).matches())
        || line.cells().stream().filter(cell -> LengthUnit.inCell(cell).isPresent()).count() >= 2;
  }

  /** Tells a remark such as "rows of time, x and y", which puts something before the columns. */
  static boolean shiftsColumns(TableLine line, List<Column> usual) {
    List<String> words = ColumnNames.words(line.text());
    return IntStream.range(1, words.size())
        .anyMatch(
            k ->
                LEADING_NAME.matcher(words.get(k - 1)).matches()
                    && usual.get(0).isMeantBy(words.get(k)));
  }

  /** The b of "a, b, c" says no more of its column than a number would. */
  private static boolean isAlphabet(List<String> names) {
    return "abcdefghijklmnop".startsWith(String.join("", names).toLowerCase(Locale.ROOT));
  }

  private static boolean isWanted(String name, List<Column> wanted) {
    return wanted.stream().anyMatch(column -> column.isMentionedBy(name));
  }

  private static boolean isProse(String name) {
    return Words.of(name.toLowerCase(Locale.ROOT)).stream().anyMatch(PROSE::contains);
  }
}
