package org.polycbf.internal.export;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.polycbf.internal.expr.Algebra;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.expr.Op;
import org.polycbf.internal.expr.Tape;

/**
 * Writes expressions as steps over one array of slots, for {@code python/native/tape.h}. The
 * variables come first, each step writes the next slot, and constant k is in slot {@code -1 - k}.
 */
final class PackedTapes {
  /** An operation's code is its place here, and in the enum of tape.h. */
  private static final List<Op> CODES =
      List.of(
          Op.ADD,
          Op.SUBTRACT,
          Op.MULTIPLY,
          Op.DIVIDE,
          Op.NEGATE,
          Op.POWER,
          Op.REAL_POWER,
          Op.SIN,
          Op.COS,
          Op.TAN,
          Op.ASIN,
          Op.ACOS,
          Op.ATAN,
          Op.ATAN2,
          Op.TANH,
          Op.EXP,
          Op.LOG,
          Op.SQRT,
          Op.ABS,
          Op.SIGN,
          Op.MIN,
          Op.MAX);

  private final int variables;
  private final Map<Double, Integer> constants = new LinkedHashMap<>();

  PackedTapes(int variables) {
    this.variables = variables;
  }

  /** Returns the number of steps, each one's code and operands, and then likewise the outputs. */
  double[] pack(List<Expr> expressions) {
    List<int[]> steps = new ArrayList<>();
    List<Integer> outputs =
        new Tape(expressions)
            .fold(
                new Algebra<Integer>() {
                  @Override
                  public Integer leaf(Expr node) {
                    return slot(node);
                  }

                  @Override
                  public Integer apply(Expr node, Integer a, Integer b) {
                    steps.add(new int[] {code(node.op()), a, b});
                    return variables + steps.size() - 1;
                  }
                });
    DoubleStream.Builder packed = DoubleStream.builder().add(steps.size());
    steps.stream().flatMapToInt(Arrays::stream).forEach(packed::add);
    packed.add(outputs.size());
    outputs.forEach(packed::add);
    return packed.build().toArray();
  }

  /** Returns the constants of all the tapes so far. */
  double[] constants() {
    return constants.keySet().stream().mapToDouble(value -> value).toArray();
  }

  private int slot(Expr leaf) {
    return switch (leaf.op()) {
      case VARIABLE -> leaf.index();
      case NUMBER -> slot(leaf.value().doubleValue());
      case PI -> slot(Math.PI);
      default -> slot(Double.POSITIVE_INFINITY);
    };
  }

  private int slot(double constant) {
    int next = -1 - constants.size();
    return constants.computeIfAbsent(constant, any -> next);
  }

  private static int code(Op op) {
    int code = CODES.indexOf(op == Op.KINK ? Op.SIGN : op);
    if (code < 0) {
      throw new IllegalStateException("no code for " + op);
    }
    return code;
  }
}
