package org.polycbf.internal.result;

import java.math.BigDecimal;
import java.util.List;
import java.util.stream.IntStream;
import org.polycbf.internal.io.Node;
import org.polycbf.internal.model.AffineSystem;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.model.Lifting;
import org.polycbf.internal.model.Model;

/** Reads a lifted piece and checks its shape. Whether it holds is for the prover. */
final class LiftedReader {
  private static final int MOST_EXTRA = 200;

  private LiftedReader() {}

  /** Reads a piece of a result. A key that is not known here could change the claim. */
  static Barrier piece(Node.Table piece, Model model) {
    piece.only(
        "key", List.of("kind", "extra", "rows", "law", "drift", "gain", "multipliers", "step"));
    AffineSystem.lacks(model)
        .ifPresent(
            what -> {
              throw piece.place().error("a lifted piece needs " + what);
            });
    int extra = whole(piece.get("extra"), MOST_EXTRA, "the count of extra variables");
    int width = model.stateCount() + extra + 1;
    List<Node> rows = piece.get("rows").items("a list of rows");
    if (rows.isEmpty()) {
      throw piece.get("rows").place().error("a lifted piece has no rows");
    }
    int count = rows.size();
    BarrierReader.checkFacets(count, piece.get("rows").place());
    Lifting lifting =
        new Lifting(
            extra,
            matrix(rows, width),
            matrix(
                StepReader.sized(piece.get("law"), model.inputCount(), "rows, one for each input"),
                width),
            matrix(
                StepReader.sized(piece.get("drift"), extra, "rows, one for each extra variable"),
                width),
            piece.get("gain").decimal(),
            StepReader.sized(piece.get("multipliers"), count, "lists, one for each row").stream()
                .map(sum -> multipliers(sum, count))
                .toList());
    Barrier lifted =
        new Barrier(lifting, piece.find("step").map(step -> StepReader.read(step, model, count)));
    if (lifted.rateLimits().isPresent()) {
      throw piece.get("step").place().error("a lifted piece takes no limits on the rates");
    }
    return lifted;
  }

  private static List<List<BigDecimal>> matrix(List<Node> rows, int width) {
    String what = "numbers, one for each state and extra variable and a constant";
    return rows.stream().map(row -> StepReader.numbers(row, width, what)).toList();
  }

  private static List<Lifting.Multiplier> multipliers(Node sum, int rows) {
    List<Node> items = sum.items("a list of rows' indices, each with its weight after it");
    if (items.size() % 2 != 0) {
      throw sum.place().error("each row's index needs a weight after it");
    }
    return IntStream.range(0, items.size() / 2)
        .mapToObj(
            k ->
                new Lifting.Multiplier(
                    whole(items.get(2 * k), rows - 1, "a row's index"),
                    items.get(2 * k + 1).decimal()))
        .toList();
  }

  private static int whole(Node node, int most, String what) {
    BigDecimal value = node.decimal();
    if (value.signum() < 0
        || value.compareTo(BigDecimal.valueOf(most)) > 0
        || value.stripTrailingZeros().scale() > 0) {
      throw node.place().error(what + " must be a whole number from 0 to " + most);
    }
    return value.intValue();
  }
}
