package org.polycbf.internal.problem;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.polycbf.internal.expr.Algebra;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.expr.Op;
import org.polycbf.internal.expr.Tape;
import org.polycbf.internal.number.Decimals;
import org.polycbf.internal.number.Rational;

/** Writes an expression for a person to read, with few parentheses. */
public final class ExpressionText implements Algebra<ExpressionText.Text> {
  private static final int LONGEST_ROUNDED = 200;
  private static final int LONGEST_EXACT = 50_000;

  /** How tightly a piece of text holds together. */
  private enum Binding {
    SUM,
    PRODUCT,
    POWER,
    ATOM
  }

  /** A value's text, with its sign kept apart. */
  record Text(boolean negative, String size, Binding binding) {
    private String size(Binding least) {
      return binding.compareTo(least) < 0 ? "(" + size + ")" : size;
    }

    private String whole(Binding least) {
      String signed = "-" + size(Binding.PRODUCT);
      return !negative ? size(least) : least == Binding.SUM ? signed : "(" + signed + ")";
    }
  }

  private final List<String> names;
  private final Map<Expr, String> defined;
  private final boolean exact;

  private ExpressionText(List<String> names, Map<Expr, String> defined, boolean exact) {
    this.names = names;
    this.defined = defined;
    this.exact = exact;
  }

  /** Takes a name for each variable. Numbers are rounded, and parts that are too long left out. */
  public static String of(Expr expression, List<String> names) {
    return Tape.of(expression)
        .fold(new ExpressionText(names, Map.of(), false))
        .get(0)
        .whole(Binding.SUM);
  }

  /**
   * Writes text that reads back as the same function.
   *
   * @param definitions names to use for the parts that have these forms
   * @throws ArithmeticException if it is too long
   */
  static String exact(Expr expression, List<String> names, Map<Expr, String> definitions) {
    List<Expr> all = Stream.concat(definitions.keySet().stream(), Stream.of(expression)).toList();
    List<Text> texts = new Tape(all).fold(new ExpressionText(names, definitions, true));
    return texts.get(all.size() - 1).whole(Binding.SUM);
  }

  @Override
  public Text leaf(Expr node) {
    return switch (node.op()) {
      case VARIABLE -> new Text(false, names.get(node.index()), Binding.ATOM);
      case NUMBER -> number(node.value());
      default -> new Text(false, node.op() == Op.PI ? "pi" : "inf", Binding.ATOM);
    };
  }

  private Text number(Rational value) {
    Rational size = value.abs();
    BigDecimal near =
        new BigDecimal(size.numerator())
            .divide(new BigDecimal(size.denominator()), new MathContext(exact ? 60 : 6));
    return !exact || Rational.of(near).equals(size)
        ? new Text(value.signum() < 0, Decimals.text(near.stripTrailingZeros()), Binding.ATOM)
        : new Text(
            value.signum() < 0, size.numerator() + "/" + size.denominator(), Binding.PRODUCT);
  }

  @Override
  public Text apply(Expr node, Text a, Text b) {
    String name = defined.get(node);
    Text text = name != null ? new Text(false, name, Binding.ATOM) : operation(node.op(), a, b);
    if (exact && text.size.length() > LONGEST_EXACT) {
      throw new ArithmeticException("the expression is too long to write");
    }
    return !exact && text.size.length() > LONGEST_ROUNDED
        ? new Text(false, "...", Binding.ATOM)
        : text;
  }

  private static Text operation(Op op, Text a, Text b) {
    boolean negative = a.negative != b.negative;
    return switch (op) {
      case NEGATE -> new Text(!a.negative, a.size, a.binding);
      case ADD, SUBTRACT -> sum(a, new Text(b.negative == (op == Op.ADD), b.size, b.binding));
      case MULTIPLY ->
          new Text(
              negative,
              a.size.equals("1")
                  ? b.size(Binding.PRODUCT)
                  : a.size(Binding.PRODUCT) + "*" + b.size(Binding.PRODUCT),
              Binding.PRODUCT);
      case DIVIDE ->
          new Text(
              negative, a.size(Binding.PRODUCT) + "/" + b.size(Binding.POWER), Binding.PRODUCT);
      case POWER, REAL_POWER ->
          new Text(false, a.whole(Binding.ATOM) + "^" + b.whole(Binding.ATOM), Binding.POWER);
      default ->
          new Text(
              false,
              (op == Op.KINK ? Op.SIGN : op).name().toLowerCase(Locale.ROOT)
                  + "("
                  + a.whole(Binding.SUM)
                  + (op.arity() == 1 ? "" : ", " + b.whole(Binding.SUM))
                  + ")",
              Binding.ATOM);
    };
  }

  private static Text sum(Text a, Text b) {
    return a.negative && !b.negative
        ? sum(b, a)
        : new Text(
            false,
            a.whole(Binding.SUM) + (b.negative ? " - " + b.size(Binding.PRODUCT) : " + " + b.size),
            Binding.SUM);
  }
}
