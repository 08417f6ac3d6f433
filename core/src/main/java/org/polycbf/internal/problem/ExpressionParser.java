package org.polycbf.internal.problem;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.polycbf.BadInputException;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.expr.Op;
import org.polycbf.internal.io.Numerals;
import org.polycbf.internal.io.Place;
import org.polycbf.internal.io.Spelling;
import org.polycbf.internal.number.Rational;

/**
 * Parses one expression by recursive descent.
 *
 * <pre>
 * sum     = product {("+" | "-") product}
 * product = signed {("*" | "/") signed}
 * signed  = ("+" | "-") signed | atom ["^" signed]
 * atom    = number ["deg" | "°"] | name | function "(" argument {"," argument} ")" | "(" sum ")"
 * argument = sum | "[" sum {"," sum} "]"
 * </pre>
 */
final class ExpressionParser {
  /** A letter of any script, then letters, accents, digits and subscript digits. */
  static final Pattern NAME = Pattern.compile("[\\p{L}_][\\p{L}\\p{M}0-9_\u2080-\u2089]*+");

  static final Map<String, Expr> CONSTANTS =
      Map.of("pi", Expr.PI, "π", Expr.PI, "inf", Expr.INFINITY);

  /** People also type an ordinal's or an accent's ring for the degree sign. */
  private static final Pattern DEGREES =
      Pattern.compile("\\h*+(?:[°º˚]|deg(?:rees?)?+(?![\\p{L}\\p{M}0-9_]))");

  /** What follows the module in {@code np.pi}. */
  private static final Pattern MEMBER = Pattern.compile("\\.\\p{L}");

  private static final Pattern UNIT =
      Pattern.compile("(?:[mcuµμk]?[ms]|sec|Hz|rad|rpm|kg|N|V)(?![\\p{L}0-9_])");

  private static final int MAX_NESTING = 100;
  private static final int MAX_LENGTH = 100_000;

  private final String written;
  private final String text;
  private final Place place;
  private final Function<String, Expr> names;
  private int at;
  private int nesting;
  private boolean extended;

  /** The function gives the meaning of a name, or throws. */
  ExpressionParser(String written, Place place, Function<String, Expr> names) {
    if (written.length() > MAX_LENGTH) {
      throw place.error("an expression is longer than " + MAX_LENGTH + " characters");
    }
    this.written = written;
    this.place = place;
    this.names = names;
    text =
        Numerals.plainSigns(written)
            .replaceAll("[×·⋅∗]", "*")
            .replace("**", "^")
            .replace("≤", "<=")
            .replace("≥", ">=");
  }

  /** Tells whether what was parsed needs more than the syntax of format 1. */
  boolean isExtended() {
    return extended;
  }

  Expr expression() {
    Expr value = sum();
    end();
    return value;
  }

  /** Parses an inequality, and returns its larger side minus its smaller. */
  Expr inequality() {
    Expr left = sum();
    boolean leftIsLarger = take(">=");
    if (!leftIsLarger && !take("<=")) {
      if (at == text.length() || "<>=".indexOf(text.charAt(at)) >= 0) {
        throw error("expected an inequality with >= or <=");
      }
      throw unexpected();
    }
    Expr right = sum();
    if (take("<") || take(">")) {
      throw error("write one comparison at a time, or use abs or a box");
    }
    end();
    return leftIsLarger ? left.minus(right) : right.minus(left);
  }

  private Expr sum() {
    Expr value = product();
    while (true) {
      if (take("+")) {
        value = value.plus(product());
      } else if (take("-")) {
        value = value.minus(product());
      } else {
        return value;
      }
    }
  }

  private Expr product() {
    Expr value = signed();
    while (true) {
      if (take("*")) {
        value = value.times(signed());
      } else if (take("/")) {
        Expr divisor = signed();
        if (divisor.isZero()) {
          throw error("division by zero");
        }
        value = value.over(divisor);
      } else {
        return value;
      }
    }
  }

  private Expr signed() {
    if (++nesting > MAX_NESTING) {
      throw error("it is nested more than " + MAX_NESTING + " deep; name its parts under define");
    }
    Expr value = take("-") ? signed().negate() : take("+") ? signed() : power();
    nesting--;
    return value;
  }

  private Expr power() {
    Expr base = atom();
    if (!take("^")) {
      return base;
    }
    Expr exponent = signed();
    try {
      return Expr.of(Op.POWER, base, exponent);
    } catch (ArithmeticException e) {
      throw error(String.valueOf(e.getMessage()));
    }
  }

  private Expr atom() {
    if (take("(")) {
      Expr inner = sum();
      close();
      return inner;
    }
    // Infinity as YAML spells it.
    if (take(".inf") || take(".Inf") || take(".INF")) {
      return Expr.INFINITY;
    }
    String number = match(Numerals.UNSIGNED);
    if (!number.isEmpty()) {
      Expr value = Expr.number(Rational.of(Numerals.parse(number, place)));
      if (match(DEGREES).isEmpty()) {
        return value;
      }
      extended = true;
      return value.over(Expr.number(180)).times(Expr.PI);
    }
    String name = match(NAME);
    if (name.isEmpty()) {
      throw at == text.length() ? error("a value is missing at the end") : unexpected();
    }
    if (take("(")) {
      return call(name);
    }
    if (!match(MEMBER).isEmpty()) {
      throw error("leave out " + Place.quote(name + ".") + " before a name");
    }
    if (Functions.RESERVED.contains(name)) {
      throw error(name + " needs parentheses, as in " + name + "(x)");
    }
    Expr constant = CONSTANTS.get(name);
    return constant != null ? constant : names.apply(name);
  }

  private Expr call(String name) {
    if (!Functions.NAMES.contains(name)) {
      throw error(
          name.equals("ln")
              ? "the natural logarithm is called log"
              : Spelling.unknown("function", name, Functions.NAMES) + " (a product needs *)");
    }
    extended |= !Functions.RESERVED.contains(name);
    Expr value;
    try {
      value =
          name.equals("interp")
              ? LookupTable.at(sum(), column(), column())
              : Functions.apply(name, list());
    } catch (ArithmeticException e) {
      throw error(String.valueOf(e.getMessage()));
    }
    close();
    return value;
  }

  private List<Expr> list() {
    List<Expr> values = new ArrayList<>();
    do {
      values.add(sum());
    } while (take(","));
    return values;
  }

  private List<Expr> column() {
    if (!take(",") || !take("[")) {
      throw error("interp takes a value and two lists, as in interp(x, [0, 1], [5, 7])");
    }
    List<Expr> values = new ArrayList<>();
    boolean parted = true;
    while (!take("]")) {
      if (!parted) {
        throw error(
            at == text.length()
                ? "a ] is missing"
                : "expected a comma or ] before " + Place.quote(text.substring(at)));
      }
      values.add(sum());
      parted = take(",");
    }
    return values;
  }

  private void close() {
    if (!take(")")) {
      throw at == text.length() ? error("a ) is missing") : unexpected();
    }
  }

  private void end() {
    skipBlanks();
    if (at < text.length()) {
      throw unexpected();
    }
  }

  private boolean take(String symbol) {
    skipBlanks();
    boolean found = text.startsWith(symbol, at);
    at += found ? symbol.length() : 0;
    return found;
  }

  private String match(Pattern pattern) {
    Matcher matcher = pattern.matcher(text).region(at, text.length());
    if (!matcher.lookingAt()) {
      return "";
    }
    at = matcher.end();
    return matcher.group();
  }

  private void skipBlanks() {
    while (at < text.length()
        && (Character.isWhitespace(text.charAt(at)) || Character.isSpaceChar(text.charAt(at)))) {
      at++;
    }
  }

  private BadInputException unexpected() {
    int next = text.codePointAt(at);
    String hint = "";
    if (next == ',') {
      hint = "; write decimals with a point";
    } else if (next == '²' || next == '³') {
      hint = "; write powers with ^";
    } else if (next == '|') {
      hint = "; write |x| as abs(x)";
    } else if (UNIT.matcher(text).region(at, text.length()).lookingAt()) {
      hint = "; a product needs *, and a number has no unit here";
    } else if (next == '(' || Character.isLetterOrDigit(next)) {
      hint = "; a product needs *";
    } else if (next > '~') {
      hint = String.format(Locale.ROOT, " (U+%04X)", next);
    }
    return error("unexpected " + Place.quote(text.substring(at)) + hint);
  }

  private BadInputException error(String cause) {
    return place.error("in " + Place.quote(written) + ": " + cause);
  }
}
