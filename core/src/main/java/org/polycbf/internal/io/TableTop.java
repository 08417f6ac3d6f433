package org.polycbf.internal.io;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.polycbf.BadInputException;

/**
 * Tells a table's titles and header from its first row. A row that was taken for a title would be a
 * lost obstacle, so a line that could be either is refused.
 */
final class TableTop {
  private static final int TITLES_KEPT = 8;
  private static final int COMMENTS_KEPT = 100;

  /** Stands for the shape of any row. */
  private static final String ANY = "";

  private final Lines lines;
  private final List<Column> wanted;
  private final Predicate<List<String>> isHeader;
  private final List<TableLine> titles = new ArrayList<>();
  private final List<TableLine> comments = new ArrayList<>();

  /** By shape, the faults of lines like "Survey 2024", which mix words with a number. */
  private final Map<String, BadInputException> doubts = new LinkedHashMap<>();

  private @Nullable TableLine count;
  private @Nullable TableLine header;
  private @Nullable TableLine firstRow;
  private boolean indexed;

  /** Reads up to and including the first row. */
  TableTop(Lines lines, List<Column> wanted, Predicate<List<String>> isHeader) {
    this.lines = lines;
    this.wanted = wanted;
    this.isHeader = isHeader;
    while (firstRow == null) {
      String text = lines.next();
      if (text == null) {
        break;
      }
      TableLine line = TableLine.of(text, lines.place());
      take(header == null ? line : line.under(header));
    }
    for (Map.Entry<String, BadInputException> doubt : doubts.entrySet()) {
      if (firstRow == null || List.of(ANY, shape(firstRow)).contains(doubt.getKey())) {
        throw doubt.getValue();
      }
    }
    if (firstRow != null) {
      allowForRowNames(firstRow);
    }
  }

  private void take(TableLine line) {
    long numbers = line.isComment() ? 0 : line.numbers();
    if (numbers < 2 && passesForHeader(line)) {
      header = line;
      if (!line.isComment()) {
        doubts.clear();
      }
      keep(line, titles, TITLES_KEPT);
    } else if (line.isComment()) {
      keep(line, comments, COMMENTS_KEPT);
    } else if (line.filled() > 0) {
      takeUnnamed(line, numbers);
    }
  }

  /** A comment takes the place of a header only with the very names. */
  private boolean passesForHeader(TableLine line) {
    return !TableComments.isSentence(line, wanted)
        && (isHeader.test(line.names())
            || ((header == null || !line.isComment() || !isHeader.test(header.names()))
                && isHeader.test(ColumnNames.resolve(line.names(), wanted))));
  }

  private void takeUnnamed(TableLine line, long numbers) {
    boolean named = header != null && !header.isComment();
    if (line.isAllWords() || (!named && numbersColumns(line))) {
      keep(line, titles, TITLES_KEPT);
    } else if (count == null && isCount(line)) {
      count = line;
    } else if (numbers >= Math.min(2, line.filled()) || named) {
      firstRow = line;
    } else {
      String shape = TableLine.isWord(line.cells().get(0)) ? shape(line) : ANY;
      doubts.computeIfAbsent(shape, unused -> line.notNumbers());
      keep(line, comments, COMMENTS_KEPT);
    }
  }

  /** Tells a header such as pandas' {@code ,0,1,2} by its having no number above the index. */
  private boolean numbersColumns(TableLine line) {
    int from = ColumnNames.firstNumbered(line.names());
    TableLine next = from < 0 ? null : following().orElse(null);
    if (next == null) {
      return false;
    }
    String name = line.cells().get(0);
    String index = next.cells().get(0);
    if (from == 0) {
      return name.equals("0") && next.filled() == line.filled() + 1;
    }
    // Above a decimal, an empty cell could be a coordinate that is missing.
    return !index.isEmpty()
        && (name.isEmpty()
            ? Numbering.isWhole(index) || !Words.isNumber(index)
            : !TableLine.isWord(index));
  }

  private boolean isCount(TableLine line) {
    return wanted.size() > 1
        && line.isCount()
        && following().filter(next -> !next.isCount()).isPresent();
  }

  private Optional<TableLine> following() {
    return Optional.ofNullable(lines.peek())
        .map(text -> TableLine.of(text, lines.place()))
        .filter(line -> line.filled() > 0);
  }

  /** R and pandas may write no name above the rows' names, so that the header is one short. */
  private void allowForRowNames(TableLine row) {
    TableLine last = titles.isEmpty() ? null : titles.get(titles.size() - 1);
    if (last == null
        || last.isComment()
        || last.cells().size() != row.filled() - 1
        || !(last.equals(header) || ColumnNames.firstNumbered(last.names()) == 0)) {
      return;
    }
    String name = row.cells().get(0);
    boolean named = TableLine.isWord(name) || row.startsWithRowNumber();
    String second = following().map(next -> next.cells().get(0)).orElse("");
    indexed = !named && List.of("0 1", "1 2").contains(name + " " + second);
    if (named || indexed) {
      titles.set(titles.size() - 1, last.withIndex());
      header = last.equals(header) ? last.withIndex() : header;
    } else if (!last.equals(header)) {
      throw row.misfit(last, row.filled());
    }
  }

  private static void keep(TableLine line, List<TableLine> kept, int most) {
    kept.add(line);
    if (kept.size() > most) {
      kept.remove(0);
    }
  }

  private static String shape(TableLine line) {
    return line.filled() + (line.separator() == '\t' ? " " : String.valueOf(line.separator()));
  }

  /** Returns the line that gives the number of rows, if there is one. */
  @Nullable TableLine count() {
    return count;
  }

  @Nullable TableLine header() {
    return header;
  }

  @Nullable TableLine firstRow() {
    return firstRow;
  }

  /** Tells whether the first column was taken for an index only because it starts to count. */
  boolean isIndexed() {
    return indexed;
  }

  /** Returns the lines above the rows that are laid out in columns and are no prose, in order. */
  List<TableLine> headings() {
    TableLine row = firstRow;
    if (row == null) {
      return List.of();
    }
    return Stream.concat(
            titles.stream().filter(title -> isHeading(title, row)),
            comments.stream()
                .filter(line -> TableComments.listsColumns(line, row.filled(), wanted)))
        .sorted((a, b) -> Integer.compare(a.place().line(), b.place().line()))
        .toList();
  }

  /** Returns the other lines above the rows. */
  List<TableLine> remarks() {
    List<TableLine> headings = headings();
    return Stream.concat(titles.stream(), comments.stream())
        .filter(line -> !headings.contains(line))
        .toList();
  }

  private boolean isHeading(TableLine title, TableLine row) {
    return title.filled() >= Math.min(2, row.filled())
        && (title.separator() != ' '
            || title.equals(header)
            || (" \t".indexOf(row.separator()) >= 0 && title.filled() <= row.filled()));
  }
}
