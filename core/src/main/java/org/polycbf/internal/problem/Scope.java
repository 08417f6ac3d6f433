package org.polycbf.internal.problem;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.polycbf.internal.expr.Constant;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.expr.Tape;
import org.polycbf.internal.io.Node;
import org.polycbf.internal.io.Place;
import org.polycbf.internal.io.Spelling;

/** A problem's names, and which of them each kind of expression may use. */
final class Scope {
  private enum NameKind {
    PARAMETER("parameters", "a parameter", 1000),
    STATE("states", "a state", 64),
    INPUT("inputs", "an input", 64),
    DISTURBANCE("disturbances", "a disturbance", 64),
    DEFINITION("define", "a definition", 1000);

    final String key;
    final String noun;
    final int most;

    NameKind(String key, String noun, int most) {
      this.key = key;
      this.noun = noun;
      this.most = most;
    }
  }

  /** What an expression stands for, which settles the names that it may use. */
  private enum Use {
    CONSTANT,
    ALPHA,
    REGION,
    ROW,
    REQUIREMENT,
    INPUT_RANGE,
    NOMINAL,
    RATE
  }

  private static final int LONGEST_NAME = 100;

  private final Map<String, NameKind> kinds = new LinkedHashMap<>();
  private final Map<String, Expr> values = new HashMap<>();
  private final int states;
  private final int inputs;
  private boolean extended;

  Scope(Node.Table document) {
    List<Node.Entry> stateEntries = declare(document, NameKind.STATE);
    List<Node.Entry> inputEntries = declare(document, NameKind.INPUT);
    List<Node.Entry> disturbances = declare(document, NameKind.DISTURBANCE);
    List<Node.Entry> parameters = declare(document, NameKind.PARAMETER);
    List<Node.Entry> definitions = declare(document, NameKind.DEFINITION);
    states = stateEntries.size();
    inputs = inputEntries.size();
    stateEntries.forEach(state -> values.put(state.key(), Expr.variable(values.size())));
    inputEntries.forEach(input -> values.put(input.key(), Expr.variable(values.size())));
    disturbances.forEach(entry -> values.put(entry.key(), Expr.variable(values.size())));
    parameters.forEach(entry -> values.put(entry.key(), limit(entry.value()).expression()));
    definitions.forEach(entry -> values.put(entry.key(), parse(entry.value(), Use.RATE)));
  }

  private List<Node.Entry> declare(Node.Table document, NameKind kind) {
    List<Node.Entry> entries = document.section(kind.key, "names with values under " + kind.key);
    if (entries.size() > kind.most) {
      throw document
          .get(kind.key)
          .place()
          .error(kind.key + " is limited to " + kind.most + " names");
    }
    for (Node.Entry entry : entries) {
      String name = entry.key();
      String quoted = Place.quote(name);
      if (name.length() > LONGEST_NAME || !ExpressionParser.NAME.matcher(name).matches()) {
        throw entry
            .place()
            .error(
                quoted
                    + " cannot be a name: use up to "
                    + LONGEST_NAME
                    + " letters, digits and _, and start with a letter");
      }
      if (name.equals("t")
          || ExpressionParser.CONSTANTS.containsKey(name)
          || Functions.RESERVED.contains(name)) {
        throw entry
            .place()
            .error(
                quoted
                    + " is reserved"
                    + (name.equals("t") ? " for time" : "")
                    + "; choose another name");
      }
      NameKind earlier = kinds.put(name, kind);
      if (earlier != null) {
        throw entry.place().error(quoted + " is both " + earlier.noun + " and " + kind.noun);
      }
    }
    return entries;
  }

  /** Reads an expression of parameters that may be infinite. */
  Constant limit(Node node) {
    return evaluate(parse(node, Use.CONSTANT), node);
  }

  /** Reads a finite expression of parameters. */
  Constant number(Node node) {
    return evaluate(finite(parse(node, Use.CONSTANT), node), node);
  }

  /** Reads a number that a node gives in a way that format 1 lacks, and that is this expression. */
  Constant spelled(Node node, String expression) {
    extended = true;
    return number(new Node.Text(expression, node.place()));
  }

  boolean has(String name) {
    return kinds.containsKey(name);
  }

  /** Reads an expression of the states, then the inputs, then the disturbances. */
  Expr rate(Node node) {
    return finite(parse(node, Use.RATE), node);
  }

  /** Reads an inequality in the states, as a function that is not negative where it holds. */
  Expr inequality(Node node) {
    return finite(parse(node, Use.REGION), node);
  }

  /** The same in the states and then the inputs. */
  Expr requirement(Node node) {
    return finite(parse(node, Use.REQUIREMENT), node);
  }

  /**
   * Reads an end of an input's range: an expression of the states, or a constant that may be
   * infinite.
   */
  Expr inputEnd(Node node) {
    Expr end = parse(node, Use.INPUT_RANGE);
    return end.isConstant() ? end : finite(end, node);
  }

  /** Tells whether anything read so far needs more than the syntax of format 1. */
  boolean isExtended() {
    return extended;
  }

  /** Reads a row of a barrier, which is an expression of the states or an inequality in them. */
  Expr row(Node node, boolean inequality) {
    return finite(parse(node, Use.ROW, inequality), node);
  }

  /** Returns the names of the definitions that depend on the states alone. */
  Map<Expr, String> definitions() {
    Map<Expr, String> names = new LinkedHashMap<>();
    kinds.forEach(
        (name, kind) -> {
          Expr value = Objects.requireNonNull(values.get(name));
          if (kind == NameKind.DEFINITION && !value.uses(states, Integer.MAX_VALUE)) {
            names.putIfAbsent(value, name);
          }
        });
    return names;
  }

  /** Reads an expression of the states and then time. */
  Expr nominal(Node node) {
    return finite(parse(node, Use.NOMINAL), node);
  }

  /** Reads an expression of h, which is variable 0. */
  Expr alpha(Node node) {
    return finite(parse(node, Use.ALPHA), node);
  }

  static Constant evaluate(Expr expression, Node node) {
    try {
      return Constant.of(expression);
    } catch (ArithmeticException e) {
      throw node.place().error(quoted(node) + " has no value: " + e.getMessage(), e);
    }
  }

  static String quoted(Node node) {
    return Place.quote(node.text("a number or an expression"));
  }

  private static Expr finite(Expr expression, Node node) {
    if (Tape.of(expression).nodes().contains(Expr.INFINITY)) {
      throw node.place()
          .error(
              quoted(node)
                  + " uses inf, which only input limits, boxes to avoid and parameters may");
    }
    return expression;
  }

  private Expr parse(Node node, Use use) {
    return parse(node, use, use == Use.REGION || use == Use.REQUIREMENT);
  }

  private Expr parse(Node node, Use use, boolean inequality) {
    String text = node.text(inequality ? "an inequality" : "a number or an expression");
    ExpressionParser parser =
        new ExpressionParser(text, node.place(), name -> resolve(name, use, node.place()));
    Expr value = inequality ? parser.inequality() : parser.expression();
    extended |= parser.isExtended();
    return value;
  }

  private Expr resolve(String name, Use use, Place place) {
    if (use == Use.ALPHA && name.equals("h")) {
      return Expr.variable(0);
    }
    if (name.equals("t")) {
      if (use != Use.NOMINAL) {
        throw place.error("only a nominal input may depend on the time t");
      }
      return Expr.variable(states);
    }
    boolean constant = use == Use.CONSTANT || use == Use.ALPHA;
    NameKind kind = kinds.get(name);
    if (kind == null) {
      List<String> known =
          kinds.keySet().stream()
              .filter(k -> !constant || kinds.get(k) == NameKind.PARAMETER)
              .toList();
      throw place.error(Spelling.unknown(constant ? "parameter" : "name", name, known));
    }
    String quoted = Place.quote(name);
    if (constant && kind != NameKind.PARAMETER) {
      String usable = use == Use.ALPHA ? "h and parameters" : "parameters";
      throw place.error(quoted + " is " + kind.noun + ", but only " + usable + " can be used here");
    }
    if (!values.containsKey(name)) {
      throw place.error(quoted + " is used before it is defined");
    }
    Expr value = Objects.requireNonNull(values.get(name));
    // Format 1 refused these even where a factor of zero takes them out again.
    extended |=
        use == Use.REQUIREMENT
            ? value.uses(states, Integer.MAX_VALUE)
            : use == Use.INPUT_RANGE && kind != NameKind.PARAMETER;
    if (use != Use.RATE
        && value.uses(use == Use.REQUIREMENT ? states + inputs : states, Integer.MAX_VALUE)) {
      NameKind used =
          value.uses(states + inputs, Integer.MAX_VALUE) ? NameKind.DISTURBANCE : NameKind.INPUT;
      throw place.error(
          quoted
              + (kind == used ? " is " : " depends on ")
              + used.noun
              + switch (use) {
                case REGION ->
                    ", but avoid speaks of states alone; limits on the inputs go under require";
                case ROW -> ", but a row of a barrier depends on the states alone";
                case REQUIREMENT -> ", but require speaks of states and inputs alone";
                case INPUT_RANGE ->
                    ", but a range may name only states; limits on the inputs together go under require";
                default -> ", but a nominal input depends on the states and t alone";
              });
    }
    return value;
  }
}
