package org.polycbf.internal.problem;

import java.util.List;
import java.util.Optional;
import org.polycbf.internal.expr.Constant;
import org.polycbf.internal.io.Node;
import org.polycbf.internal.model.Feedback;
import org.polycbf.internal.number.Decimals;
import org.polycbf.internal.number.Rational;

/** Reads and checks {@code noise} and {@code delay}. */
final class FeedbackReader {
  private FeedbackReader() {}

  static Feedback read(
      Node.Table document,
      Scope scope,
      List<String> states,
      Optional<Constant> period,
      double[] fallback) {
    for (Node.Entry entry : document.entries()) {
      boolean given = List.of("noise", "delay").contains(entry.key()) && !entry.value().isNull();
      if (given && DynamicsReader.isDiscrete(document)) {
        throw entry
            .place()
            .error(
                entry.key()
                    + " has no proof with discrete. "
                    + (entry.key().equals("delay")
                        ? "Add a state that holds the last input"
                        : "Give the rates and a period instead"));
      }
      if (given && period.isEmpty()) {
        throw entry
            .place()
            .error(entry.key() + " needs a period: the seconds between filter calls");
      }
    }
    List<Constant> noise =
        document.find("noise").map(node -> noise(node, scope, states)).orElse(List.of());
    Optional<Node> given = document.find("delay");
    if (given.isEmpty()) {
      return new Feedback(noise, Feedback.ZERO, 0, fallback);
    }
    Constant delay = scope.number(given.get());
    return new Feedback(
        noise, delay, wholePeriods(delay, period.orElseThrow(), given.get()), fallback);
  }

  /** Returns a size for each state, which is zero for those that are left out. */
  static List<Constant> noise(Node node, Scope scope, List<String> states) {
    Node.Table sizes =
        node.table("states with their largest errors, such as {" + states.get(0) + ": 0.01}")
            .only("state", states);
    return states.stream()
        .map(name -> sizes.keys().contains(name) ? size(sizes, name, scope) : Feedback.ZERO)
        .toList();
  }

  private static Constant size(Node.Table sizes, String name, Scope scope) {
    Node node = sizes.get(name);
    Constant size = scope.number(node);
    if (size.below().signum() < 0) {
      throw node.place()
          .error(
              "the noise of %s must not be negative: it is the most by which a reading can be wrong, either way"
                  .formatted(name));
    }
    return size;
  }

  private static int wholePeriods(Constant delay, Constant period, Node node) {
    if (delay.below().signum() < 0) {
      throw node.place().error("the delay must not be negative: it is a number of seconds");
    }
    Rational most = delay.above().over(period.below());
    if (most.compareTo(Rational.of(Feedback.MOST_PERIODS)) > 0) {
      throw node.place()
          .error(
              "the delay may be at most %d periods, which is %s s. It is in seconds"
                  .formatted(
                      Feedback.MOST_PERIODS,
                      Decimals.text(Feedback.MOST_PERIODS * period.value(), 6)));
    }
    if (floor(most) != floor(delay.below().over(period.above()))) {
      throw node.place()
          .error(
              "the delay is too near a whole number of periods to tell which input acts when; write both as decimals or fractions");
    }
    return floor(most);
  }

  private static int floor(Rational value) {
    return value.numerator().divide(value.denominator()).intValueExact();
  }
}
