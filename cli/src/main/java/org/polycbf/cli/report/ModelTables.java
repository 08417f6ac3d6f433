package org.polycbf.cli.report;

import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.polycbf.internal.number.Decimals;
import org.polycbf.internal.service.NamedRange;
import org.polycbf.internal.service.ProblemHandle;
import org.polycbf.internal.service.ResultHandle;

/** The model and the barrier, as tables. */
final class ModelTables {
  private static final int DIGITS = 5;

  /** A piece in many states may have half a million numbers, which would stall a browser. */
  private static final int MOST_NUMBERS = 5000;

  /** The keys of a problem that the table of states shows. */
  private static final Set<String> TABULATED = Set.of("states", "dynamics");

  private ModelTables() {}

  /** Shows the problem in the user's own words. */
  static Html model(ProblemHandle problem) {

    Html states =
        Html.table(
            List.of("State", "Range", problem.isDiscrete() ? "Next state" : "Rate of change"),
            problem.states().stream()
                .map(
                    state ->
                        state(
                            state,
                            problem.dynamicsText(state.name()).orElse("Its row of the matrices"))));
    List<Map.Entry<String, String>> others =
        problem.sections().stream()
            .filter(entry -> !TABULATED.contains(entry.getKey()))
            .map(entry -> Map.entry(entry.getKey(), lines(entry.getValue())))
            .filter(entry -> !entry.getValue().isEmpty())
            .toList();
    return Html.join(Stream.of(states, Html.facts(others)));
  }

  private static Html state(NamedRange state, String rate) {
    String range = Decimals.text(state.low(), 9) + " to " + Decimals.text(state.high(), 9);
    return Html.of("tr", Html.of("th", state.name()), Html.of("td", range), Html.of("td", rate));
  }

  private static String lines(List<String> lines) {
    // The start of a SHA-256 is enough to tell files apart by eye.
    return String.join("\n", lines)
        .replaceAll("\\b([a-f0-9]{12})(?=\\w*[a-f])[a-f0-9]{52}\\b", "$1…");
  }

  /** Shows each piece's rows. Only the first piece starts unfolded. */
  static Html barrier(ResultHandle result) {
    List<ResultHandle.Piece> pieces = result.pieces();
    if (pieces.isEmpty()) {
      return Html.of("p", "There is no set, so there are no rows.");
    }
    String meaning =
        (pieces.size() == 1
                ? "The set is"
                : "The set is the union of " + pieces.size() + " pieces. A piece is")
            + (result.isCurved()
                ? " where every row h, and every line of any hull (a polytope round it), is at least zero"
                : result.isLifted()
                    ? " where h = A x + B z + b is at least zero in every row, for some value of"
                        + " the extra variables z"
                    : " where h = A x + b is at least zero in every row")
            + (IntStream.range(0, result.problem().stateCount()).anyMatch(result.problem()::wraps)
                ? ", with each angle that wraps taken within its range"
                : "")
            + (pieces.stream().anyMatch(piece -> piece.curves().isEmpty())
                ? ". Numbers are rounded here: point at one for its exact value."
                : ".");
    Stream<Html> tables =
        IntStream.range(0, pieces.size()).mapToObj(k -> piece(pieces.get(k), k, pieces.size() > 1));
    return Html.join(Stream.of(Html.of("p", meaning), Html.of("div class=\"pieces\"", tables)));
  }

  private static Html piece(ResultHandle.Piece piece, int index, boolean ofMany) {
    List<String> heads =
        Stream.of(List.of("Row"), piece.variables(), List.of("b")).flatMap(List::stream).toList();
    int shown =
        Math.min(
            piece.size(),
            piece.curves().isEmpty() ? MOST_NUMBERS / heads.size() : Integer.MAX_VALUE);
    String label =
        (ofMany ? "Piece " + (index + 1) + ": " : "")
            + piece.size()
            + (piece.size() == 1 ? " row" : " rows")
            + (shown < piece.size()
                ? ". These are the first " + shown + "; the result file has all."
                : "");
    return Html.of(
        index == 0 ? "details open" : "details",
        Html.of("summary", label),
        piece.curves().isEmpty()
            ? Html.table(
                heads, IntStream.range(0, shown).mapToObj(k -> row(k, piece.linear().get(k))))
            : curved(piece));
  }

  private static Html curved(ResultHandle.Piece piece) {
    Stream<Html> rows =
        IntStream.range(0, piece.size())
            .mapToObj(k -> formula(Integer.toString(k + 1), piece.rows().get(k)));
    Html hull = formula("Hull", String.join("\n", piece.hull()));
    return Html.table(List.of("Row", "h"), Stream.concat(rows, Stream.of(hull)));
  }

  private static Html formula(String name, String text) {
    return Html.of("tr", Html.of("th", name), Html.of("td class=\"formula\"", text));
  }

  private static Html row(int index, List<BigDecimal> numbers) {
    Html name = Html.of("th", Integer.toString(index + 1));
    return Html.of("tr", Stream.concat(Stream.of(name), numbers.stream().map(ModelTables::number)));
  }

  private static Html number(BigDecimal exact) {
    return Html.of(
        "td title=\"" + Decimals.text(exact) + "\"", Decimals.text(exact.doubleValue(), DIGITS));
  }
}
