package org.polycbf.internal.problem;

import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.polycbf.internal.expr.Constant;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.io.Node;
import org.polycbf.internal.io.Numerals;

/** Reads {@code period} and {@code delay}: seconds, or a number with a unit. */
final class Durations {
  private static final Pattern WITH_UNIT =
      Pattern.compile("(" + Numerals.UNSIGNED.pattern() + ")\\h*+(\\p{L}++)");

  private static final Pattern PERIODS =
      Pattern.compile("(" + Numerals.UNSIGNED.pattern() + ")\\h*+\\*?\\h*+(periods?)");

  private static final Pattern HERTZ = Pattern.compile("(?i)(k?)hz");

  /** Each unit's spellings, with its length in seconds. */
  private static final Map<String, String> UNITS =
      Map.of(
          "s|secs?|seconds?", "1",
          "ms|msecs?|milliseconds?", "1e-3",
          "[uµμ]s|usecs?|microseconds?", "1e-6",
          "mins?|minutes?", "60");

  private Durations() {}

  /** Also takes a rate, such as {@code 50 Hz}. */
  static Constant period(Node node, Scope scope) {
    Matcher parts = WITH_UNIT.matcher(node.text("a number of seconds"));
    if (parts.matches()) {
      Matcher hertz = HERTZ.matcher(parts.group(2));
      if (hertz.matches()) {
        String rate = parts.group(1) + (hertz.group(1).isEmpty() ? "" : "*1000");
        return scope.spelled(node, "1/(" + rate + ")");
      }
    }
    return seconds(node, scope);
  }

  /** Also takes a number of periods, unless a parameter has that name. */
  static Constant delay(Node node, Scope scope, Constant period) {
    Matcher parts = PERIODS.matcher(node.text("one fixed number of seconds"));
    if (parts.matches() && !scope.has(parts.group(2))) {
      Expr count = scope.spelled(node, parts.group(1)).expression();
      return Scope.evaluate(count.times(period.expression()), node);
    }
    return seconds(node, scope);
  }

  private static Constant seconds(Node node, Scope scope) {
    Matcher parts = WITH_UNIT.matcher(node.text("a number of seconds"));
    if (parts.matches()) {
      for (Map.Entry<String, String> unit : UNITS.entrySet()) {
        if (parts.group(2).matches(unit.getKey())) {
          return scope.spelled(node, parts.group(1) + "*" + unit.getValue());
        }
      }
    }
    return scope.number(node);
  }
}
