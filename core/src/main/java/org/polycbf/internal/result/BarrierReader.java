package org.polycbf.internal.result;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import org.polycbf.BadInputException;
import org.polycbf.internal.io.Folders;
import org.polycbf.internal.io.Json;
import org.polycbf.internal.io.Lines;
import org.polycbf.internal.io.Node;
import org.polycbf.internal.io.Place;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.number.Decimals;
import org.polycbf.internal.problem.Definition;

/** Reads the rows of {@code A x + b >= 0}. Each failure is a {@code BadInputException}. */
public final class BarrierReader {
  private static final int MOST_FACETS = 20_000;

  private static final Pattern STARTS_NUMBERS =
      Pattern.compile("[0-9]\\h*+[,;\\t]|[0-9]\\h++-?[0-9]");
  private static final String EXPRESSIONS =
      "Rows that are expressions go under h, as in h: [1 - x^2, x + 1]";

  private BarrierReader() {}

  /** Reads JSON with {@code A} and {@code b}, a result with one piece, or CSV rows. */
  public static Barrier read(Path path, Model model) {
    return read(path, ResultFile.readText(path), model);
  }

  /** The same from the text that the file held. */
  public static Barrier read(Path path, String text, Model model) {
    String source = path.toString();
    List<String> states = model.states().stream().map(Range::name).toList();
    if (!text.stripLeading().startsWith("{") && !text.stripLeading().startsWith("[")) {
      try {
        return BarrierTable.read(Lines.of(text, source), states);
      } catch (BadInputException e) {
        throw text.lines().anyMatch(STARTS_NUMBERS.asPredicate())
            ? e
            : new BadInputException(e.getMessage() + ". " + EXPRESSIONS, e);
      }
    }
    Node.Table json = Json.parse(text, source).table("an object with A and b, or with h");
    if (json.find("pieces").isPresent()) {
      Certificate result = ResultReader.read(json, Folders.of(path));
      if (result.pieces().size() != 1) {
        throw Place.of(source)
            .error("expected one piece, but the result has " + result.pieces().size());
      }
      if (!result.problem().stateNames().equals(states)) {
        throw json.get("states")
            .place()
            .error("the problem's states are " + states + ", in that order");
      }
      Barrier piece = result.pieces().get(0);
      boolean sameInputs = result.problem().model().inputCount() == model.inputCount();
      if (piece.lifting().isPresent() || (piece.reduction().isPresent() && sameInputs)) {
        return piece;
      }
      // A step condition belongs to the problem that it was made for.
      return new Barrier(piece.rows());
    }
    return rows(json, states.size());
  }

  /** Takes each double as the short decimal that reads back as it. */
  public static Barrier of(double[][] a, double[] b, Model model) {
    Place place = Place.of("the barrier");
    Node.Table table =
        new Node.Table(List.of(), place)
            .with(
                "A",
                new Node.Items(Arrays.stream(a).map(row -> numbers(row, place)).toList(), place))
            .with("b", numbers(b, place));
    return rows(table, model.stateCount());
  }

  private static Node numbers(double[] values, Place place) {
    return new Node.Items(
        Arrays.stream(values).<Node>mapToObj(v -> new Node.Text(Decimals.text(v), place)).toList(),
        place);
  }

  /** Reads a piece of a result. A key that is not known here could change the claim. */
  static Barrier piece(Node node, Definition problem) {
    Model model = problem.model();
    Node.Table piece = node.table("a piece");
    String kind = piece.get("kind").text("the kind of piece");
    if (kind.equals("curved")) {
      return CurvedReader.piece(piece, problem);
    }
    if (kind.equals("lifted")) {
      return LiftedReader.piece(piece, model);
    }
    if (!kind.equals("polytope")) {
      throw node.place().error("this version cannot read a piece of kind " + Place.quote(kind));
    }
    Barrier set =
        rows(piece.only("key", List.of("kind", "A", "b", "step", "reduction")), model.stateCount());
    Barrier plain =
        new Barrier(
            set.rows(), piece.find("step").map(step -> StepReader.read(step, model, set.size())));
    return piece
        .find("reduction")
        .map(r -> plain.with(ReductionReader.read(r, model)))
        .orElse(plain);
  }

  private static Barrier rows(Node.Table table, int states) {
    List<Node> a = table.get("A").items("a list of rows");
    List<Node> b = table.get("b").items("a list of numbers");
    if (a.isEmpty()) {
      throw table.get("A").place().error("A has no rows");
    }
    checkFacets(a.size(), table.get("A").place());
    if (a.size() != b.size()) {
      throw table.get("b").place().error("A has " + a.size() + " rows, but b has " + b.size());
    }
    List<List<BigDecimal>> rows = new ArrayList<>();
    for (int k = 0; k < a.size(); k++) {
      List<BigDecimal> row = new ArrayList<>(vector(a.get(k), states));
      List<Node> offset = b.get(k).oneOrMany();
      row.add((offset.size() == 1 ? offset.get(0) : b.get(k)).decimal());
      rows.add(row);
    }
    return new Barrier(rows);
  }

  static List<BigDecimal> vector(Node node, int states) {
    List<Node> values = node.oneOrMany();
    if (values.size() != states) {
      throw node.place()
          .error("expected " + states + " numbers, one for each state, but found " + values.size());
    }
    return values.stream().map(Node::decimal).toList();
  }

  static void checkFacets(int count, Place place) {
    if (count > MOST_FACETS) {
      throw place.error("a piece is limited to " + MOST_FACETS + " rows");
    }
  }
}
