package org.polycbf.internal.problem;

import java.util.List;
import java.util.Locale;
import org.polycbf.internal.expr.Algebra;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.expr.Op;
import org.polycbf.internal.expr.Tape;
import org.polycbf.internal.number.Decimals;

/** Writes an expression for a person to read, with numbers rounded and few parentheses. */
public final class ExpressionText {
  private static final int LONGEST = 200;

  /** How tightly a piece of text holds together. */
  private enum Binding {
    SUM,
    PRODUCT,
    POWER,
    ATOM
  }

  private record Text(String text, Binding binding) {
    String at(Binding least) {
      return binding.compareTo(least) < 0 ? "(" + text + ")" : text;
    }
  }

  private ExpressionText() {}

  /** Takes a name for each variable. Parts that are too long are left out. */
  public static String of(Expr expression, List<String> names) {
    return Tape.of(expression)
        .fold(
            new Algebra<Text>() {
              @Override
              public Text leaf(Expr node) {
                String text =
                    switch (node.op()) {
                      case VARIABLE -> names.get(node.index());
                      case NUMBER -> Decimals.text(node.value(), 6);
                      case PI -> "pi";
                      default -> "inf";
                    };
                return new Text(text, text.startsWith("-") ? Binding.SUM : Binding.ATOM);
              }

              @Override
              public Text apply(Expr node, Text a, Text b) {
                Text text = operation(node.op(), a, b);
                return text.text.length() > LONGEST ? new Text("...", Binding.ATOM) : text;
              }
            })
        .get(0)
        .text;
  }

  private static Text operation(Op op, Text a, Text b) {
    return switch (op) {
      case NEGATE -> new Text("-" + a.at(Binding.PRODUCT), Binding.SUM);
      case ADD -> new Text(a.text + " + " + b.text, Binding.SUM);
      case SUBTRACT -> new Text(a.text + " - " + b.at(Binding.PRODUCT), Binding.SUM);
      case MULTIPLY ->
          new Text(a.at(Binding.PRODUCT) + "*" + b.at(Binding.PRODUCT), Binding.PRODUCT);
      case DIVIDE -> new Text(a.at(Binding.PRODUCT) + "/" + b.at(Binding.POWER), Binding.PRODUCT);
      case POWER, REAL_POWER ->
          new Text(a.at(Binding.ATOM) + "^" + b.at(Binding.ATOM), Binding.POWER);
      default ->
          new Text(
              (op == Op.KINK ? Op.SIGN : op).name().toLowerCase(Locale.ROOT)
                  + "("
                  + a.text
                  + (op.arity() == 1 ? "" : ", " + b.text)
                  + ")",
              Binding.ATOM);
    };
  }
}
