package org.polycbf.internal.problem;

import java.util.List;
import java.util.Map;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.io.Node;
import org.polycbf.internal.io.Place;
import org.polycbf.internal.io.Spelling;
import org.polycbf.internal.model.Formula;

/**
 * Reads and writes expressions in a list of names, and in no parameter or definition of a problem.
 *
 * @param names one for each variable, all different
 */
public record OwnNotation(List<String> names) {
  /** Tells whether a text can stand for a variable. */
  public static boolean isName(String text) {
    return ExpressionParser.NAME.matcher(text).matches()
        && !ExpressionParser.CONSTANTS.containsKey(text)
        && !Functions.RESERVED.contains(text);
  }

  public Formula read(Node node) {
    String text = node.text("an expression");
    Expr value =
        new ExpressionParser(
                text,
                node.place(),
                name -> {
                  if (!names.contains(name)) {
                    throw node.place().error(Spelling.unknown("name", name, names));
                  }
                  return Expr.variable(names.indexOf(name));
                })
            .expression();
    return new Formula(value, text);
  }

  /**
   * Writes an expression, and reads it back: what is proved is then just what a result stores.
   *
   * @throws ArithmeticException if it is too long
   */
  public Formula write(Expr expression) {
    return read(
        new Node.Text(ExpressionText.exact(expression, names, Map.of()), Place.of("a formula")));
  }
}
