package org.polycbf.internal.problem;

import java.util.List;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.io.Node;
import org.polycbf.internal.io.Place;
import org.polycbf.internal.model.Formula;

/** Reads and writes expressions of a problem's states in its own names. It is for one thread. */
public final class Notation {
  private final Scope scope;
  private final List<String> states;
  private final Place place;

  public Notation(Definition problem) {
    scope = new Scope(problem.document());
    states = problem.stateNames();
    place = Place.of(problem.source());
  }

  /** Reads an expression, or an inequality as its larger side less its smaller. */
  public Formula read(Node node) {
    String text = node.text("an expression of the states");
    return new Formula(scope.row(node, text.matches("(?s).*[<>≤≥].*")), text);
  }

  /**
   * Writes an expression, and reads it back: what is proved is then just what a result stores.
   *
   * @throws ArithmeticException if it is too long
   */
  public Formula write(Expr expression) {
    return read(
        new Node.Text(ExpressionText.exact(expression, states, scope.definitions()), place));
  }
}
