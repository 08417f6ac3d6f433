package org.polycbf.internal.smt;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.polycbf.internal.expr.Calculus;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.expr.Tape;

/** A row of a curved piece, with its gradient. */
record CurvedRow(Expr height, List<Expr> gradient) {
  CurvedRow(Expr height, int states) {
    this(height, IntStream.range(0, states).mapToObj(i -> Calculus.derivative(height, i)).toList());
  }

  Expr rate(List<Expr> rates) {
    return IntStream.range(0, gradient.size())
        .filter(height::uses)
        .mapToObj(i -> gradient.get(i).times(rates.get(i)))
        .reduce(Expr.ZERO, Expr::plus);
  }

  /** Returns the ways in which the gradient may be undefined, jump, or vanish with the row. */
  List<String> faults(Script script) {
    List<Expr> all = Stream.concat(Stream.of(height), gradient.stream()).toList();
    List<String> faults = new ArrayList<>();
    faults.add(all.stream().map(script::term).collect(Collectors.joining(" ", "(= 0.0 ", ")")));
    for (Expr node : new Tape(all).nodes()) {
      switch (node.op()) {
        case SQRT -> faults.add("(< " + script.term(node.left()) + " 0.0)");
        case DIVIDE -> faults.add("(= " + script.term(node.right()) + " 0.0)");
        case KINK ->
            gradient.forEach(
                slope ->
                    faults.add(
                        "(and (= %s 0.0) (distinct %s %s))"
                            .formatted(
                                script.term(node.left()),
                                script.term(Calculus.replace(slope, node, Expr.ONE)),
                                script.term(Calculus.replace(slope, node, Expr.ONE.negate())))));
        default -> {}
      }
    }
    return faults;
  }
}
