package org.polycbf.internal.problem;

import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.polycbf.internal.expr.Constant;
import org.polycbf.internal.io.Node;
import org.polycbf.internal.io.Numerals;
import org.polycbf.internal.model.Feedback;
import org.polycbf.internal.number.Decimals;
import org.polycbf.internal.number.Rational;

/** Reads and checks {@code noise} and {@code delay}. */
final class FeedbackReader {
  /** A number that is marked as an error either way. */
  private static final Pattern EITHER_WAY =
      Pattern.compile("(?:±|\\+/?-)\\h*+(" + Numerals.UNSIGNED.pattern() + "\\h*+[\\p{L}°]*+)");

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
    Constant delay = Durations.delay(given.get(), scope, period.orElseThrow());
    return new Feedback(
        noise, delay, wholePeriods(delay, period.orElseThrow(), given.get()), fallback);
  }

  /**
   * Returns a size for each state, from one for all, a list in their order, or a table. Those that
   * a table leaves out are zero.
   */
  static List<Constant> noise(Node node, Scope scope, List<String> states) {
    if (node instanceof Node.Text text && !text.value().matches(".*[=:].*")) {
      return Collections.nCopies(states.size(), size(node, "a state", scope));
    }
    String expected = "states with their largest errors, such as {" + states.get(0) + ": 0.01}";
    if (node instanceof Node.Text
        || node.oneOrMany().stream().allMatch(Node.Table.class::isInstance)) {
      Node.Table sizes = node.merged(expected).only("state", states);
      return states.stream()
          .map(
              name ->
                  sizes.keys().contains(name) ? size(sizes.get(name), name, scope) : Feedback.ZERO)
          .toList();
    }
    List<Node> sizes = node.oneOrMany();
    if (sizes.size() != states.size()) {
      throw node.place()
          .error(
              "a list under noise needs a size for each state, which makes %d, but has %d. Or give %s"
                  .formatted(states.size(), sizes.size(), expected));
    }
    return IntStream.range(0, sizes.size())
        .mapToObj(i -> size(sizes.get(i), states.get(i), scope))
        .toList();
  }

  private static Constant size(Node node, String name, Scope scope) {
    if (node instanceof Node.Items range && range.values().size() == 2) {
      Constant low = scope.number(range.values().get(0));
      Constant high = size(range.values().get(1), name, scope);
      Constant mirrored = Constant.of(low.expression().negate());
      if (!mirrored.below().equals(high.below()) || !mirrored.above().equals(high.above())) {
        throw node.place()
            .error(
                "the noise of " + name + " is the same either way, so give the larger size alone");
      }
      return high;
    }
    Matcher marked = EITHER_WAY.matcher(node.text("the most by which a reading can be wrong"));
    Constant size = marked.matches() ? scope.spelled(node, marked.group(1)) : scope.number(node);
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
