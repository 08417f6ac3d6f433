package org.polycbf.internal.expr;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.polycbf.internal.number.Elementary;
import org.polycbf.internal.number.Interval;

/** Expressions compiled to straight-line steps, each distinct one once. Threads may share it. */
public final class Tape {
  private record Step(Op op, int left, int right, Object value) {}

  private final List<Expr> nodes = new ArrayList<>();
  private final Op[] ops;
  private final int[] left;
  private final int[] right;
  private final int[] outputs;

  public Tape(List<Expr> expressions) {
    List<Step> steps = new ArrayList<>();
    Map<Step, Integer> distinct = new HashMap<>();
    IdentityHashMap<Expr, Integer> slots = new IdentityHashMap<>();
    // No recursion: a long sum is a deep graph.
    Deque<Expr> pending = new ArrayDeque<>(expressions);
    while (!pending.isEmpty()) {
      Expr node = pending.pop();
      Step step;
      if (node.op().arity() == 0) {
        step = new Step(node.op(), node.index(), 0, node.op() == Op.NUMBER ? node.value() : "");
      } else {
        Integer first = slots.get(node.left());
        Integer second = slots.get(node.right());
        if (first == null || second == null) {
          pending.push(node);
          pending.push(first == null ? node.left() : node.right());
          continue;
        }
        step = new Step(node.op(), first, second, "");
      }
      if (distinct.putIfAbsent(step, steps.size()) == null) {
        steps.add(step);
        nodes.add(node);
      }
      slots.put(node, distinct.get(step));
    }
    ops = steps.stream().map(Step::op).toArray(Op[]::new);
    left = steps.stream().mapToInt(Step::left).toArray();
    right = steps.stream().mapToInt(Step::right).toArray();
    outputs = expressions.stream().mapToInt(e -> Objects.requireNonNull(slots.get(e))).toArray();
  }

  public static Tape of(Expr expression) {
    return new Tape(List.of(expression));
  }

  /** Tells whether two expressions have the same form. */
  public static boolean same(Expr a, Expr b) {
    Tape tape = new Tape(List.of(a, b));
    return tape.outputs[0] == tape.outputs[1];
  }

  /** Returns the distinct nodes, operands first. */
  public List<Expr> nodes() {
    return List.copyOf(nodes);
  }

  /** Returns the value of each expression in the algebra, which sees each step once, in order. */
  public <T> List<T> fold(Algebra<T> algebra) {
    List<T> values = new ArrayList<>(ops.length);
    for (int k = 0; k < ops.length; k++) {
      Expr node = nodes.get(k);
      values.add(
          ops[k].arity() == 0
              ? algebra.leaf(node)
              : algebra.apply(node, values.get(left[k]), values.get(right[k])));
    }
    return Arrays.stream(outputs).mapToObj(values::get).toList();
  }

  /** Encloses each expression over a box. An enclosure that is defined shows that it is too. */
  public List<Interval> enclose(Interval... box) {
    return fold(
        new Algebra<Interval>() {
          @Override
          public Interval leaf(Expr node) {
            return enclosure(node, box);
          }

          @Override
          public Interval apply(Expr node, Interval a, Interval b) {
            return node.op().apply(a, b);
          }
        });
  }

  /** Encloses a node with no operands. */
  public static Interval enclosure(Expr leaf, Interval[] box) {
    return switch (leaf.op()) {
      case NUMBER -> leaf.value().enclosure();
      case PI -> Elementary.PI;
      case VARIABLE -> box[leaf.index()];
      default -> Interval.UNDEFINED;
    };
  }

  /** Returns a new evaluator over doubles, for one thread. */
  public Evaluator evaluator() {
    return new Evaluator();
  }

  /** Evaluates a tape over doubles without allocating. Not for sharing between threads. */
  public final class Evaluator {
    private final double[] values = new double[ops.length];

    private Evaluator() {
      for (int k = 0; k < ops.length; k++) {
        values[k] =
            switch (ops[k]) {
              case NUMBER -> nodes.get(k).value().doubleValue();
              case PI -> Math.PI;
              case INFINITY -> Double.POSITIVE_INFINITY;
              default -> 0;
            };
      }
    }

    /** Writes the value of each expression to {@code results}. */
    public void evaluate(double[] variables, double[] results) {
      run(variables);
      for (int k = 0; k < outputs.length; k++) {
        results[k] = values[outputs[k]];
      }
    }

    /** Returns the value of the first expression. */
    public double evaluate(double[] variables) {
      run(variables);
      return values[outputs[0]];
    }

    private void run(double[] variables) {
      for (int k = 0; k < ops.length; k++) {
        Op op = ops[k];
        if (op == Op.VARIABLE) {
          values[k] = variables[left[k]];
        } else if (op.arity() > 0) {
          values[k] = op.apply(values[left[k]], values[right[k]]);
        }
      }
    }
  }
}
