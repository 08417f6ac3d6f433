package org.polycbf.cli.report;

import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.polycbf.internal.io.Flow;
import org.polycbf.internal.io.Node;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.number.Decimals;
import org.polycbf.internal.problem.Definition;
import org.polycbf.internal.result.Certificate;

/** The model and the barrier, as tables. */
final class Tables {
  private static final int DIGITS = 5;

  /** The keys of a problem that the table of states shows. */
  private static final Set<String> TABULATED = Set.of("states", "dynamics");

  private Tables() {}

  /** Shows the problem in the user's own words. */
  static Html model(Definition problem) {
    Node.Table rates = problem.document().get("dynamics").table("a rate for each state");
    Html states =
        Html.table(
            List.of("State", "Range", "Rate of change"),
            problem.model().states().stream().map(state -> state(state, rates.get(state.name()))));
    List<Map.Entry<String, String>> others =
        problem.document().entries().stream()
            .filter(entry -> !TABULATED.contains(entry.key()))
            .map(entry -> Map.entry(entry.key(), lines(entry.value())))
            .filter(entry -> !entry.getValue().isEmpty())
            .toList();
    return Html.join(Stream.of(states, Html.facts(others)));
  }

  private static Html state(Range state, Node rate) {
    String range =
        Decimals.text(state.low().value(), 9) + " to " + Decimals.text(state.high().value(), 9);
    return Html.of(
        "tr", Html.of("th", state.name()), Html.of("td", range), Html.of("td", Flow.text(rate)));
  }

  private static String lines(Node node) {
    // The start of a SHA-256 is enough to tell files apart by eye.
    return String.join("\n", Flow.lines(node))
        .replaceAll("\\b([a-f0-9]{12})(?=\\w*[a-f])[a-f0-9]{52}\\b", "$1…");
  }

  /** Shows each piece's rows. Only the first piece starts unfolded. */
  static Html barrier(Certificate result) {
    List<Barrier> pieces = result.pieces();
    if (pieces.isEmpty()) {
      return Html.of("p", "There is no set, so there are no rows.");
    }
    String meaning =
        (pieces.size() == 1
                ? "The set is"
                : "The set is the union of " + pieces.size() + " pieces. A piece is")
            + " where h = A x + b is at least zero in every row. Numbers are rounded here: point at"
            + " one for its exact value.";
    Stream<Html> tables =
        IntStream.range(0, pieces.size())
            .mapToObj(k -> piece(result.problem(), pieces.get(k), k, pieces.size() > 1));
    return Html.join(Stream.of(Html.of("p", meaning), Html.of("div class=\"pieces\"", tables)));
  }

  private static Html piece(Definition problem, Barrier piece, int index, boolean ofMany) {
    List<String> heads =
        Stream.of(List.of("Row"), problem.stateNames(), List.of("b"))
            .flatMap(List::stream)
            .toList();
    String label =
        (ofMany ? "Piece " + (index + 1) + ": " : "")
            + piece.size()
            + (piece.size() == 1 ? " row" : " rows");
    return Html.of(
        index == 0 ? "details open" : "details",
        Html.of("summary", label),
        Html.table(
            heads, IntStream.range(0, piece.size()).mapToObj(k -> row(k, piece.rows().get(k)))));
  }

  private static Html row(int index, List<BigDecimal> numbers) {
    Html name = Html.of("th", Integer.toString(index + 1));
    return Html.of("tr", Stream.concat(Stream.of(name), numbers.stream().map(Tables::number)));
  }

  private static Html number(BigDecimal exact) {
    return Html.of(
        "td title=\"" + Decimals.text(exact) + "\"", Decimals.text(exact.doubleValue(), DIGITS));
  }
}
