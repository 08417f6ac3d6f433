package org.polycbf.internal.result;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.polycbf.internal.expr.Algebra;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.expr.Op;
import org.polycbf.internal.expr.Tape;

/**
 * Evaluates expressions as {@link Tape.Evaluator} does, bit for bit, but fast enough for the long
 * formulas of a filter. Steps of one depth and operation run together, so that the operation is
 * looked up once for all of them. Threads may share it, each with its own {@link #newValues}.
 */
final class StraightLine {
  /** The operands are places among the values. For a variable, {@code left} is its number. */
  private record Step(int depth, Op op, int place, int left, int right) {}

  private final double[] constants;
  private final int[] outputs;

  /** Each step's place and operands. */
  private final int[] code;

  /** Per run of steps: the operation, and where in the code it ends. */
  private final Op[] ops;

  private final int[] ends;

  StraightLine(List<Expr> expressions) {
    Listing listing = new Listing();
    outputs = new Tape(expressions).fold(listing).stream().mapToInt(Step::place).toArray();
    constants = listing.values.stream().mapToDouble(value -> value).toArray();
    List<Step> steps = listing.steps;
    steps.sort(Comparator.comparingInt(Step::depth).thenComparing(Step::op));
    code = steps.stream().flatMapToInt(s -> IntStream.of(s.place, s.left, s.right)).toArray();
    int[] lasts =
        IntStream.range(0, steps.size())
            .filter(k -> k + 1 == steps.size() || steps.get(k + 1).op != steps.get(k).op)
            .toArray();
    ops = IntStream.of(lasts).mapToObj(k -> steps.get(k).op).toArray(Op[]::new);
    ends = IntStream.of(lasts).map(k -> 3 * (k + 1)).toArray();
  }

  double[] newValues() {
    return constants.clone();
  }

  void evaluate(double[] variables, double[] values, double[] results) {
    int at = 0;
    for (int run = 0; run < ops.length; run++) {
      Op op = ops[run];
      int end = ends[run];
      if (op == Op.MULTIPLY) {
        for (; at < end; at += 3) {
          values[code[at]] = values[code[at + 1]] * values[code[at + 2]];
        }
      } else if (op == Op.ADD) {
        for (; at < end; at += 3) {
          values[code[at]] = values[code[at + 1]] + values[code[at + 2]];
        }
      } else if (op == Op.SUBTRACT) {
        for (; at < end; at += 3) {
          values[code[at]] = values[code[at + 1]] - values[code[at + 2]];
        }
      } else {
        for (; at < end; at += 3) {
          values[code[at]] =
              op == Op.VARIABLE
                  ? variables[code[at + 1]]
                  : op.apply(values[code[at + 1]], values[code[at + 2]]);
        }
      }
    }
    for (int k = 0; k < outputs.length; k++) {
      results[k] = values[outputs[k]];
    }
  }

  private static final class Listing implements Algebra<Step> {
    final List<Double> values = new ArrayList<>();
    final List<Step> steps = new ArrayList<>();

    @Override
    public Step leaf(Expr node) {
      if (node.op() == Op.VARIABLE) {
        return add(new Step(0, Op.VARIABLE, values.size(), node.index(), 0));
      }
      values.add(Tape.of(node).evaluator().evaluate(new double[0]));
      return new Step(0, Op.NUMBER, values.size() - 1, 0, 0);
    }

    @Override
    public Step apply(Expr node, Step a, Step b) {
      int depth = 1 + Math.max(a.depth, b.depth);
      boolean square = node.op() == Op.POWER && values.get(b.place) == 2;
      return add(
          new Step(
              depth,
              square ? Op.MULTIPLY : node.op(),
              values.size(),
              a.place,
              square ? a.place : b.place));
    }

    private Step add(Step step) {
      values.add(Double.NaN);
      steps.add(step);
      return step;
    }
  }
}
