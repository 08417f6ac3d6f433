package org.polycbf.internal.result;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.polycbf.Verdict;
import org.polycbf.internal.io.Node;
import org.polycbf.internal.io.Place;
import org.polycbf.internal.io.Spelling;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.problem.Definition;
import org.polycbf.internal.problem.ProblemReader;

/** Turns a result's document into a certificate, and believes its status only if it is unedited. */
final class ResultReader {
  private ResultReader() {}

  static Certificate read(Node.Table result, Path folder) {
    checkFormat(
        result
            .find("format")
            .orElseThrow(() -> result.place().error("this is not a result: it has no 'format'")));
    Node.Table document = result.get("problem").table("the problem");
    if (document.find("E").isPresent()) {
      document = ordered(document, result, "disturbances");
    }
    Definition problem =
        ProblemReader.read(ordered(ordered(document, result, "states"), result, "inputs"), folder);
    int n = problem.model().stateCount();
    Verdict stored = status(result.get("status"));
    List<Barrier> pieces =
        result.get("pieces").items("a list of pieces").stream()
            .map(p -> BarrierReader.piece(p, problem))
            .toList();
    String doubt = doubt(result);
    boolean intact = doubt.isEmpty();
    return new Certificate(
        problem,
        intact ? stored : Verdict.UNDECIDED,
        text(result, "method"),
        problem.parseAlpha(result.get("alpha")),
        result.find("volume").map(volume -> volume.decimal().doubleValue()).orElse(0.0),
        states(result, "starts", n),
        states(result, "starts_left_out", n),
        pieces,
        intact ? result.find("counterexample").map(c -> counterexample(c, n)) : Optional.empty(),
        intact
            ? text(result, "reason")
            : doubt + "; prove it again with: polycbf verify RESULT -o RESULT");
  }

  private static String doubt(Node.Table result) {
    String digest = text(result, "digest");
    if (digest.isEmpty()) {
      return "it has no digest, so it may have been edited";
    }
    return digest.equals(Digest.of(result)) ? "" : "it was edited after it was written";
  }

  private static void checkFormat(Node format) {
    BigDecimal number = format.decimal();
    if (IntStream.rangeClosed(1, ResultFile.NEWEST_FORMAT)
        .noneMatch(known -> number.compareTo(BigDecimal.valueOf(known)) == 0)) {
      boolean newer = number.compareTo(BigDecimal.valueOf(ResultFile.NEWEST_FORMAT)) > 0;
      throw format
          .place()
          .error(
              "this result has format "
                  + format.text("a number")
                  + ", but this version reads formats 1 to "
                  + ResultFile.NEWEST_FORMAT
                  + (newer ? "; use a newer polycbf" : ""));
    }
  }

  /** JSON tools may sort keys, so the result's list of names settles the order of the columns. */
  private static Node.Table ordered(Node.Table problem, Node.Table result, String key) {
    List<String> names =
        result.get(key).items("a list of names").stream().map(name -> name.text("a name")).toList();
    List<Node.Entry> entries = problem.section(key, "names with ranges");
    if (names.size() != entries.size()
        || !Set.copyOf(names).containsAll(entries.stream().map(Node.Entry::key).toList())) {
      throw result
          .get(key)
          .place()
          .error("these " + key + " are not those of the problem in the result");
    }
    if (entries.isEmpty()) {
      return problem;
    }
    List<Node.Entry> sorted =
        entries.stream().sorted(Comparator.comparingInt(e -> names.indexOf(e.key()))).toList();
    return problem.with(key, new Node.Table(sorted, problem.get(key).place()));
  }

  private static Verdict status(Node node) {
    String word = node.text("a status");
    List<String> words = Arrays.stream(Verdict.values()).map(ResultFile::word).toList();
    if (!words.contains(word)) {
      throw node.place().error(Spelling.unknown("status", word, words));
    }
    return Verdict.valueOf(word.toUpperCase(Locale.ROOT));
  }

  private static Counterexample counterexample(Node node, int n) {
    Node.Table table = node.table("a state and a reason");
    return new Counterexample(BarrierReader.vector(table.get("state"), n), text(table, "reason"));
  }

  private static List<double[]> states(Node.Table result, String key, int n) {
    return result.find(key).map(node -> node.items("a list of states")).orElse(List.of()).stream()
        .map(
            state ->
                BarrierReader.vector(state, n).stream()
                    .mapToDouble(BigDecimal::doubleValue)
                    .toArray())
        .toList();
  }

  private static String text(Node.Table table, String key) {
    return table.find(key).map(node -> node.text("text for " + Place.quote(key))).orElse("");
  }
}
