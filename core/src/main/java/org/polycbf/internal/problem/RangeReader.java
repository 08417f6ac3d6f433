package org.polycbf.internal.problem;

import java.util.Iterator;
import java.util.List;
import java.util.function.Function;
import org.polycbf.internal.expr.Constant;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.io.Node;
import org.polycbf.internal.model.Range;

/** Reads {@code name: [low, high]}, by the rules for each kind of range. */
final class RangeReader {
  private RangeReader() {}

  static Range state(Node.Entry entry, Scope scope) {
    Range range = read(entry, scope::number);
    if (!(range.half() > 0)) {
      throw entry.place().error("the range of " + entry.key() + " has no interior");
    }
    // Proofs look at a box twice as wide.
    if (!Double.isFinite(Math.abs(range.centre()) + 4 * range.half())) {
      throw entry.place().error("the range of " + entry.key() + " is too wide; use larger units");
    }
    return range;
  }

  static Range disturbance(Node.Entry entry, Scope scope) {
    return read(entry, scope::number);
  }

  /** An end that names a state is left infinite here; see {@link InputLimitReader}. */
  static Range input(Node.Entry entry, Scope scope) {
    Iterator<Expr> beyond = List.of(Expr.INFINITY.negate(), Expr.INFINITY).iterator();
    Range range =
        read(
            entry,
            node -> {
              Expr infinite = beyond.next();
              Expr end = scope.inputEnd(node);
              return Scope.evaluate(end.isConstant() ? end : infinite, node);
            });
    if (!Double.isFinite(range.clamp(0))) {
      throw entry.place().error("the range of " + entry.key() + " holds no finite value");
    }
    return range;
  }

  /** Reads one side of a box to avoid. */
  static Range side(Node.Entry entry, Scope scope) {
    Range range = read(entry, scope::limit);
    if (order(range.low(), range.high()) == 0) {
      throw entry
          .place()
          .error(
              "the box has no width in "
                  + entry.key()
                  + ", so it has no interior and forbids nothing");
    }
    return range;
  }

  static Range unbounded(String name) {
    return new Range(name, Constant.of(Expr.INFINITY.negate()), Constant.of(Expr.INFINITY));
  }

  private static Range read(Node.Entry entry, Function<Node, Constant> number) {
    String expected = "[low, high] for " + entry.key();
    List<Node> ends = entry.value().items(expected);
    if (ends.size() != 2) {
      String hint = ends.size() > 2 ? "; write decimals with a point" : "";
      throw entry
          .place()
          .error("expected " + expected + ", but the list has " + ends.size() + hint);
    }
    Constant low = number.apply(ends.get(0));
    Constant high = number.apply(ends.get(1));
    if (order(low, high) > 0) {
      throw entry
          .place()
          .error(
              "the range of "
                  + entry.key()
                  + " is empty: "
                  + Scope.quoted(ends.get(0))
                  + " is above "
                  + Scope.quoted(ends.get(1)));
    }
    return new Range(entry.key(), low, high);
  }

  private static int order(Constant a, Constant b) {
    if (a.isSurelyAtMost(b) != b.isSurelyAtMost(a)) {
      return a.isSurelyAtMost(b) ? -1 : 1;
    }
    return a.value() == b.value() ? 0 : Double.compare(a.value(), b.value());
  }
}
