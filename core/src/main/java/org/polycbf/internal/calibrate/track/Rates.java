package org.polycbf.internal.calibrate.track;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.polycbf.internal.expr.Algebra;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.expr.Op;
import org.polycbf.internal.expr.Tape;

/**
 * A model's rates at a point, and their ranges and slopes over a box, without allocating. Where a
 * function has no bounded slope in the box, as at the jump of {@code sign}, it is frozen at the
 * middle of its range, and the rest of that range becomes the rate's {@link #spread}.
 */
final class Rates {
  /** A root is too steep to follow where its argument may shrink by this factor. */
  private static final double STEEP = 4;

  private static final double NEARLY_ONE = 0.99;

  /** One step of the tape. Its slopes are a middle and a radius. */
  private static final class Node {
    final Op op;
    final Node a;
    final Node b;
    final int index;
    final int[] variables;
    final double[] slope;
    final double[] slopeRadius;
    double value;
    double low;
    double high;
    double spread;
    boolean frozen;
    double byA;
    double byARadius;
    double byB;
    double byBRadius;

    Node(Expr source, @Nullable Node a, @Nullable Node b, int count) {
      op = source.op();
      this.a = a == null ? this : a;
      this.b = b == null ? this : b;
      index = source.index();
      variables = IntStream.range(0, count).filter(source::uses).toArray();
      slope = new double[count];
      slopeRadius = new double[count];
    }

    void range(double p, double q) {
      low = Math.min(p, q);
      high = Math.max(p, q);
    }

    void range(double p, double q, double r, double s) {
      low = Math.min(Math.min(p, q), Math.min(r, s));
      high = Math.max(Math.max(p, q), Math.max(r, s));
    }

    void byA(double p, double q) {
      byA = (p + q) / 2;
      byARadius = Math.abs(p - q) / 2;
    }

    void byB(double p, double q) {
      byB = (p + q) / 2;
      byBRadius = Math.abs(p - q) / 2;
    }

    double most() {
      return Math.max(-low, high);
    }

    double least() {
      return Math.max(0, Math.max(low, -high));
    }
  }

  private final Node[] leaves;
  private final Node[] steps;
  private final Node[] outputs;

  /** Takes expressions of so many variables. */
  Rates(List<Expr> rates, int count) {
    List<Node> all = new ArrayList<>();
    Algebra<Node> compiler =
        new Algebra<>() {
          @Override
          public Node leaf(Expr source) {
            Node node = new Node(source, null, null, count);
            if (source.isConstant()) {
              return constant(node, source.op() == Op.PI ? Math.PI : source.value().doubleValue());
            }
            node.slope[node.index] = 1;
            all.add(node);
            return node;
          }

          @Override
          public Node apply(Expr source, Node a, Node b) {
            Node node = new Node(source, a, b, count);
            if (source.isConstant()) {
              return constant(node, node.op.apply(a.value, b.value));
            }
            all.add(node);
            return node;
          }
        };
    outputs = new Tape(rates).fold(compiler).toArray(Node[]::new);
    leaves = all.stream().filter(node -> node.op == Op.VARIABLE).toArray(Node[]::new);
    steps = all.stream().filter(node -> node.op != Op.VARIABLE).toArray(Node[]::new);
  }

  private static Node constant(Node node, double value) {
    node.value = value;
    node.range(value, value);
    return node;
  }

  /** Writes the rates at a point, with what the last {@link #enclose} froze still frozen. */
  void evaluate(double[] point, double[] rates) {
    for (Node leaf : leaves) {
      leaf.value = point[leaf.index];
    }
    for (Node node : steps) {
      if (!node.frozen) {
        node.value = node.op.apply(node.a.value, node.b.value);
      }
    }
    for (int i = 0; i < outputs.length; i++) {
      rates[i] = outputs[i].value;
    }
  }

  /** Finds the rates' ranges over a box, and tells whether they are all finite. */
  boolean enclose(double[] low, double[] high) {
    for (Node leaf : leaves) {
      leaf.low = low[leaf.index];
      leaf.high = high[leaf.index];
    }
    for (Node node : steps) {
      node.frozen = false;
      if (node.op.arity() == 1) {
        unary(node, node.a);
      } else {
        binary(node, node.a, node.b);
      }
      if (!Double.isFinite(node.high - node.low)) {
        return false;
      }
      if (node.frozen) {
        node.value = (node.low + node.high) / 2;
        node.byA(0, 0);
        node.byB(0, 0);
      }
    }
    return true;
  }

  /** Finds the slopes and the spreads over the box of the last {@link #enclose}. */
  void differentiate() {
    for (Node node : steps) {
      Node a = node.a;
      Node b = node.b;
      double mostByA = Math.abs(node.byA) + node.byARadius;
      double mostByB = Math.abs(node.byB) + node.byBRadius;
      for (int v : node.variables) {
        node.slope[v] = node.byA * a.slope[v] + node.byB * b.slope[v];
        node.slopeRadius[v] =
            mostByA * a.slopeRadius[v]
                + node.byARadius * Math.abs(a.slope[v])
                + mostByB * b.slopeRadius[v]
                + node.byBRadius * Math.abs(b.slope[v]);
      }
      node.spread =
          node.frozen ? (node.high - node.low) / 2 : mostByA * a.spread + mostByB * b.spread;
    }
  }

  double low(int rate) {
    return outputs[rate].low;
  }

  double high(int rate) {
    return outputs[rate].high;
  }

  /** Returns the middle of a rate's slope in each variable. The array is not a copy. */
  double[] slopes(int rate) {
    return outputs[rate].slope;
  }

  /** Returns how far each slope may be from its middle. The array is not a copy. */
  double[] slopeRadii(int rate) {
    return outputs[rate].slopeRadius;
  }

  /** Returns the most by which freezing changed a rate. */
  double spread(int rate) {
    return outputs[rate].spread;
  }

  private static void unary(Node node, Node a) {
    switch (node.op) {
      case NEGATE -> {
        node.range(-a.low, -a.high);
        node.byA(-1, -1);
      }
      case SIN, COS -> wave(node, (a.low + a.high) / 2, (a.high - a.low) / 2);
      case TAN -> {
        double low = Math.tan(a.low);
        double high = Math.tan(a.high);
        node.range(low, a.high - a.low < Math.PI && low <= high ? high : Double.NaN);
        node.byA(1 + square(node.least()), 1 + square(node.most()));
      }
      case ATAN -> {
        ends(node, a.low, a.high);
        node.byA(1 / (1 + square(a.least())), 1 / (1 + square(a.most())));
      }
      case TANH -> {
        ends(node, a.low, a.high);
        node.byA(1 - square(node.least()), 1 - square(node.most()));
      }
      case EXP -> {
        ends(node, a.low, a.high);
        node.byA(node.low, node.high);
      }
      case LOG -> {
        ends(node, a.low, a.high);
        node.byA(1 / a.low, 1 / a.high);
      }
      case SQRT -> {
        ends(node, Math.max(0, a.low), a.high);
        node.frozen = STEEP * a.low <= a.high;
        node.byA(0.5 / node.low, 0.5 / node.high);
      }
      case ABS -> {
        node.range(a.least(), a.most());
        node.byA(a.low >= 0 ? 1 : -1, a.high <= 0 ? -1 : 1);
      }
      case ASIN, ACOS -> {
        ends(node, Math.max(-1, a.low), Math.min(1, a.high));
        node.frozen = a.most() > NEARLY_ONE;
        double sign = node.op == Op.ASIN ? 1 : -1;
        node.byA(sign / Math.sqrt(1 - square(a.least())), sign / Math.sqrt(1 - square(a.most())));
      }
      case SIGN, KINK -> {
        node.range(a.low > 0 ? 1 : -1, a.high < 0 ? -1 : 1);
        node.frozen = true;
      }
      default -> throw new IllegalStateException(node.op.name());
    }
  }

  private static void binary(Node node, Node a, Node b) {
    switch (node.op) {
      case ADD -> {
        node.range(a.low + b.low, a.high + b.high);
        node.byA(1, 1);
        node.byB(1, 1);
      }
      case SUBTRACT -> {
        node.range(a.low - b.high, a.high - b.low);
        node.byA(1, 1);
        node.byB(-1, -1);
      }
      case MULTIPLY -> {
        node.range(a.low * b.low, a.low * b.high, a.high * b.low, a.high * b.high);
        node.byA(b.low, b.high);
        node.byB(a.low, a.high);
      }
      case DIVIDE -> {
        double p = b.least() > 0 ? 1 / b.low : Double.NaN;
        double q = 1 / b.high;
        node.range(-a.low * p * p, -a.low * q * q, -a.high * p * p, -a.high * q * q);
        node.byB(node.low, node.high);
        node.byA(p, q);
        node.range(a.low * p, a.low * q, a.high * p, a.high * q);
      }
      case POWER -> {
        power(node, a, b.value - 1);
        node.byA(b.value * node.low, b.value * node.high);
        power(node, a, b.value);
      }
      case REAL_POWER -> {
        double low = Math.max(0, a.low);
        node.range(Math.pow(low, b.value), Math.pow(a.high, b.value));
        node.frozen = a.low <= 0 || (b.value < 1 && STEEP * low <= a.high);
        node.byA(b.value * Math.pow(low, b.value - 1), b.value * Math.pow(a.high, b.value - 1));
      }
      case MIN, MAX -> {
        node.range(node.op.apply(a.low, b.low), node.op.apply(a.high, b.high));
        Node first = node.op == Op.MIN ? a : b;
        Node second = node.op == Op.MIN ? b : a;
        double least = first.high <= second.low ? 1 : 0;
        double most = Math.max(least, second.high <= first.low ? 0 : 1);
        node.byA(least, most);
        node.byB(1 - least, 1 - most);
      }
      case ATAN2 -> bearing(node, a, b);
      default -> throw new IllegalStateException(node.op.name());
    }
  }

  private static void ends(Node node, double low, double high) {
    node.range(node.op.apply(low, low), node.op.apply(high, high));
  }

  private static void wave(Node node, double middle, double radius) {
    double value = node.op.apply(middle, middle);
    double slope = node.op == Op.SIN ? Math.cos(middle) : -Math.sin(middle);
    double change = radius * (Math.abs(slope) + radius / 2);
    double bend = radius * (Math.abs(value) + radius / 2);
    node.range(Math.max(-1, value - change), Math.min(1, value + change));
    node.byA(Math.max(-1, slope - bend), Math.min(1, slope + bend));
  }

  private static void power(Node node, Node base, double exponent) {
    boolean even = (int) exponent % 2 == 0;
    double low = even ? base.least() : base.low;
    double high = even ? base.most() : base.high;
    node.range(Op.POWER.apply(low, exponent), Op.POWER.apply(high, exponent));
  }

  private static void bearing(Node node, Node y, Node x) {
    if (x.low <= 0 && y.least() == 0) {
      node.range(-Math.PI, Math.PI);
      node.frozen = true;
      return;
    }
    double p = 1 / (square(x.least()) + square(y.least()));
    double q = 1 / (square(x.most()) + square(y.most()));
    node.range(x.low * p, x.low * q, x.high * p, x.high * q);
    node.byA(node.low, node.high);
    node.range(y.low * p, y.low * q, y.high * p, y.high * q);
    node.byB(-node.low, -node.high);
    node.range(
        Math.atan2(y.low, x.low),
        Math.atan2(y.low, x.high),
        Math.atan2(y.high, x.low),
        Math.atan2(y.high, x.high));
  }

  private static double square(double value) {
    return value * value;
  }
}
