package org.polycbf.internal.problem;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.io.Node;
import org.polycbf.internal.io.Place;

/**
 * Reads {@code dynamics}, or the matrices {@code A}, {@code B} and {@code E}, and {@code discrete}.
 */
final class DynamicsReader {
  private static final List<String> MATRICES = List.of("A", "B", "E");

  private DynamicsReader() {}

  static boolean isDiscrete(Node.Table document) {
    return document
        .find("discrete")
        .map(
            node ->
                switch (node.text("true or false").toLowerCase(Locale.ROOT)) {
                  case "true", "yes", "on", "1" -> true;
                  case "false", "no", "off", "0" -> false;
                  default ->
                      throw node.place()
                          .error(
                              "discrete is true or false, not "
                                  + Scope.quoted(node)
                                  + ". The length of a step goes under period");
                })
        .orElse(false);
  }

  /** Returns each state's rate. In discrete time that is its change in one step. */
  static List<Expr> rates(
      Node.Table document, Scope scope, List<String> states, int inputs, int disturbances) {
    List<Expr> given =
        MATRICES.stream().anyMatch(key -> document.find(key).isPresent())
            ? fromMatrices(document, scope, new int[] {states.size(), inputs, disturbances})
            : fromExpressions(document, scope, states);
    return isDiscrete(document)
        ? IntStream.range(0, given.size())
            .mapToObj(i -> given.get(i).minus(Expr.variable(i)))
            .toList()
        : given;
  }

  /** Returns where a problem that has been read gives a state's rate. */
  static Place place(Node.Table document, List<String> states, int state) {
    return document
        .find("dynamics")
        .map(node -> node.table("rates").get(states.get(state)))
        .orElseGet(() -> document.get("A"))
        .place();
  }

  private static List<Expr> fromExpressions(Node.Table document, Scope scope, List<String> states) {
    Node.Table dynamics = document.get("dynamics").table("a rate for each state");
    if (dynamics.keys().contains("A") && !states.contains("A")) {
      throw dynamics.place().error("the matrices A, B and E go in place of dynamics, not under it");
    }
    dynamics.only("state", states);
    return states.stream()
        .map(
            name ->
                scope.rate(
                    dynamics
                        .find(name)
                        .orElseThrow(
                            () -> dynamics.place().error("dynamics has no rate for " + name))))
        .toList();
  }

  /** Takes how many states, inputs and disturbances there are. */
  private static List<Expr> fromMatrices(Node.Table document, Scope scope, int[] counts) {
    Place place =
        MATRICES.stream()
            .flatMap(key -> document.find(key).stream())
            .findFirst()
            .orElseThrow()
            .place();
    if (document.find("dynamics").isPresent()) {
      throw place.error("give either dynamics or the matrices A, B and E, not both");
    }
    Expr[] rates = new Expr[counts[0]];
    Arrays.fill(rates, Expr.ZERO);
    for (int k = 0, first = 0; k < counts.length; first += counts[k++]) {
      String key = MATRICES.get(k);
      String noun = List.of("state", "input", "disturbance").get(k);
      if (document.find(key).isEmpty()) {
        if (counts[k] > 0) {
          throw place.error(
              "%s is missing: it needs a row for each state, and a column for each %s"
                  .formatted(key, noun));
        }
        continue;
      }
      List<List<Node>> matrix =
          MatrixReader.read(document.get(key), key, rates.length, counts[k], noun);
      for (int i = 0; i < rates.length; i++) {
        for (int j = 0; j < counts[k]; j++) {
          rates[i] =
              rates[i].plus(
                  scope.number(matrix.get(i).get(j)).expression().times(Expr.variable(first + j)));
        }
      }
    }
    return List.of(rates);
  }
}
