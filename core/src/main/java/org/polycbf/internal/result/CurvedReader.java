package org.polycbf.internal.result;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.polycbf.internal.io.Json;
import org.polycbf.internal.io.Node;
import org.polycbf.internal.io.Place;
import org.polycbf.internal.io.Yaml;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.model.Curves;
import org.polycbf.internal.model.Formula;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.problem.Definition;
import org.polycbf.internal.problem.Notation;

/** Reads curved pieces, and a user's own rows h. Whether they hold is for the prover. */
public final class CurvedReader {
  private static final int MOST_ROWS = 2000;

  private CurvedReader() {}

  /**
   * Returns the rows of a barrier file that has {@code h}, or is a result with one curved piece.
   */
  public static Optional<List<Formula>> rows(Path path, String text, Definition problem) {
    Optional<Node.Table> table = table(text, path.toString());
    if (table.filter(file -> file.find("pieces").isPresent()).isPresent()) {
      List<Node> pieces = table.get().get("pieces").items("a list of pieces");
      table = pieces.size() == 1 ? Optional.of(pieces.get(0).table("a piece")) : Optional.empty();
    }
    return table
        .filter(file -> file.find("h").isPresent())
        .map(
            file -> {
              if (file.find("A").isPresent()) {
                throw file.get("h").place().error("give either h, or A and b, not both");
              }
              return rows(file.get("h"), new Notation(problem));
            });
  }

  /** Reads rows that are given as text. */
  public static List<Formula> rows(List<String> texts, Definition problem) {
    Place place = Place.of("the barrier");
    return rows(
        new Node.Items(
            texts.stream().<Node>map(text -> new Node.Text(text, place)).toList(), place),
        new Notation(problem));
  }

  /** A table of numbers has no key called h, so anything that has one is YAML. */
  private static Optional<Node.Table> table(String text, String source) {
    if (ResultFile.isResult(text)) {
      return Optional.of(Json.parse(text, source).table("a result"));
    }
    return Pattern.compile("(?m)(^|[{,])\\h*+[\"']?h[\"']?\\h*+:").matcher(text).find()
        ? Optional.of(Yaml.parse(text, source).table("an object with h"))
        : Optional.empty();
  }

  private static List<Formula> rows(Node node, Notation notation) {
    List<Node> rows = node.oneOrMany();
    if (rows.size() > MOST_ROWS) {
      throw node.place().error("a curved piece is limited to " + MOST_ROWS + " rows");
    }
    return rows.stream().map(notation::read).toList();
  }

  /** Reads a piece of a result. A key that is not known here could change the claim. */
  static Barrier piece(Node.Table piece, Definition problem) {
    Model model = problem.model();
    int n = model.stateCount();
    boolean sampled = model.period().isPresent() || model.discrete();
    piece.only(
        "key",
        sampled
            ? List.of("kind", "h", "hull", "law", "inputs", "estimate")
            : List.of("kind", "h", "hull", "law"));
    Notation notation = new Notation(problem);
    List<Node> hull = piece.get("hull").items("a list of rows");
    BarrierReader.checkFacets(hull.size(), piece.get("hull").place());
    return new Barrier(
        hull.stream()
            .map(
                row -> StepReader.numbers(row, n + 1, "numbers, one for each state and a constant"))
            .toList(),
        new Curves(
            rows(piece.get("h"), notation),
            StepReader.sized(
                    piece.get("law"), model.inputCount(), "expressions, one for each input")
                .stream()
                .map(notation::read)
                .toList(),
            sampled && model.inputCount() > 0
                ? StepReader.ranges(piece.get("inputs"), model)
                : List.of(),
            piece.find("estimate").map(estimate -> StepReader.estimate(estimate, n))));
  }
}
