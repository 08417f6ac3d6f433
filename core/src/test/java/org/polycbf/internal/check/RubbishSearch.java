package org.polycbf.internal.check;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.polycbf.internal.expr.Constant;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.expr.Op;
import org.polycbf.internal.geometry.Halfspace;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.number.Rational;
import org.polycbf.internal.search.Blends;

/**
 * A search that offers the check seeded rubbish, scribbles on all that it is handed, and then asks
 * for a proof whatever came of it. Some of its offers are sensible, so it can prove an easy claim.
 */
final class RubbishSearch implements SensorRule.Search {
  private static final double[] ODD = {
    Double.NaN, Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY, 0, 1e308, -1e308, 1e-320, 1, -1
  };
  private static final Constant FAR_LOW = Constant.of(Rational.of(-99));
  private static final Constant FAR_HIGH = Constant.of(Rational.of(99));
  private static final List<Op> OPS =
      List.of(
          Op.NEGATE,
          Op.SUBTRACT,
          Op.MULTIPLY,
          Op.DIVIDE,
          Op.ABS,
          Op.SIGN,
          Op.KINK,
          Op.SQRT,
          Op.MAX);
  private static final int MOST_CELLS = 12;
  private static final int OFFERS = 300;
  private static final int FRACTIONS = 10;

  private final Random random;

  /** A rule that is shown for some other piece, to be passed off as this one's. */
  private final BarrierRule decoy;

  RubbishSearch(long seed, Claim easy) {
    random = new Random(seed * 0x9E3779B97F4A7C15L);
    decoy = BarrierRule.of(Piece.of(easy, Deadline.NEVER).orElseThrow());
    while (!decoy.isShown()) {
      serve(decoy.condition(), decoy.condition().whole());
    }
  }

  /** Returns every proof that the check let it have. */
  List<Proof> proofs(Claim claim) {
    List<Proof> proofs = new ArrayList<>();
    IndependentParts parts = new IndependentParts(claim);
    List<Proof> ofParts =
        parts.claims().stream().flatMap(part -> proofs(part).stream().limit(1)).toList();
    Proof.of(parts, ofParts).ifPresent(proofs::add);
    if (!ofParts.isEmpty()) {
      Proof.of(parts, List.of(ofParts.get(0), ofParts.get(0))).ifPresent(proofs::add);
    }
    proofs.addAll(proofs(Piece.of(claim, Deadline.NEVER).orElseThrow()));
    // What stands for the estimates of a piece must not pass for the piece.
    curved(Piece.of(claim, Deadline.NEVER).orElseThrow())
        .map(rule -> rule.existence().piece())
        .filter(estimates -> estimates.blurred)
        .ifPresent(estimates -> proofs.addAll(proofs(estimates)));
    return proofs;
  }

  private List<Proof> proofs(Piece piece) {
    List<Proof> proofs = new ArrayList<>();
    Containment containment = new Containment(piece);
    for (WallRule wall : containment.walls()) {
      WallRule lenient = containment.walls().get(0);
      cover(wall.whole(), cell -> shows(random.nextInt(4) == 0 ? lenient : wall, cell));
    }
    for (SensorRule sensor : containment.sensors()) {
      Arrays.fill(sensor.sensor().sensed().origin(), -100);
      sensor.check(this);
    }
    invariances(piece).forEach(rule -> Proof.of(containment, rule).ifPresent(proofs::add));
    return proofs;
  }

  private List<Invariance> invariances(Piece piece) {
    List<BarrierRule> barriers = new ArrayList<>(List.of(BarrierRule.of(piece)));
    BarrierRule.withGainBelow(piece).ifPresent(barriers::add);
    List.copyOf(barriers).forEach(rule -> rule.coasting().ifPresent(barriers::add));
    barriers.forEach(rule -> show(rule.condition()));
    List<Invariance> rules = new ArrayList<>(barriers);
    rules.add(decoy);
    for (CurvedRule rule : curved(piece).stream().toList()) {
      rules.add(rule);
      cover(
          rule.existence().whole(),
          cell -> byAlgebra(rule.existence(), cell) || serve(rule.existence(), cell));
      for (WallRule side : rule.sides()) {
        cover(side.whole(), cell -> shows(side, cell));
      }
    }
    try {
      StepRule step = new StepRule(piece);
      rules.add(step);
      show(step.existence());
      step.checkMargins(this::blend, Deadline.NEVER);
    } catch (Rejection | IllegalArgumentException refused) {
      // The rule is still offered.
    }
    return rules;
  }

  private static Optional<CurvedRule> curved(Piece piece) {
    try {
      return piece.barrier().curves().isPresent()
          ? Optional.of(new CurvedRule(piece))
          : Optional.empty();
    } catch (Rejection refused) {
      return Optional.empty();
    }
  }

  private boolean shows(WallRule wall, Cell cell) {
    return wall.check(cell).isEmpty()
        || (cell.cover.piece.barrier().curves().isPresent() && wall.close(cell, this::offers));
  }

  private boolean byAlgebra(ConditionRule rule, Cell cell) {
    Model model = rule.condition().model();
    int n = model.stateCount();
    Arrays.fill(cell.region().box(), Interval.ZERO);
    rule.showForEveryInput(cell, random.nextInt(rule.condition().rows().size()), this::offers);
    return IntStream.range(0, 2)
        .anyMatch(
            k ->
                rule.close(
                    cell,
                    IntStream.range(0, model.inputCount())
                        .mapToObj(
                            j ->
                                k == 1
                                    ? Expr.variable(j % n).over(Expr.number(-2))
                                    : expression(n + 1, 2))
                        .toList(),
                    this::offers));
  }

  /** Among these are identities that hold, but with a scale or a multiplier of no use. */
  private List<Implication.Offer> offers(Expr goal, Region region) {
    int n = region.box().length;
    int row = random.nextInt(region.rows().size());
    List<Implication.Offer> useless =
        List.of(
            new Implication.Offer(Expr.ZERO, Map.of()),
            new Implication.Offer(goal, Map.of()),
            new Implication.Offer(Expr.ONE.over(goal), Map.of()),
            new Implication.Offer(Expr.ONE.negate(), Map.of()),
            new Implication.Offer(Expr.ONE, Map.of(row, Expr.number(-1))),
            new Implication.Offer(Expr.ONE, Map.of(row, goal.over(region.rows().get(row)))),
            new Implication.Offer(expression(n, 1), Map.of(row, expression(n, 2))));
    return List.of(
        new Implication.Offer(Expr.ONE, Map.of()),
        new Implication.Offer(Expr.ONE, Map.of(row, Expr.ONE)),
        new Implication.Offer(Expr.ONE, Map.of(row, Expr.number(2))),
        useless.get(random.nextInt(useless.size())));
  }

  private Expr expression(int variables, int depth) {
    if (depth == 0 || random.nextInt(3) == 0) {
      return random.nextBoolean()
          ? Expr.variable(random.nextInt(variables))
          : random.nextInt(10) == 0 ? Expr.INFINITY : Expr.number(random.nextInt(-2, 3));
    }
    return Expr.of(
        OPS.get(random.nextInt(OPS.size())),
        expression(variables, depth - 1),
        expression(variables, depth - 1));
  }

  private void show(ConditionRule rule) {
    try {
      rule.condition()
          .model()
          .inputs()
          .replaceAll(range -> new Range(range.name(), FAR_LOW, FAR_HIGH));
    } catch (UnsupportedOperationException refused) {
      // The limits stay as they were.
    }
    cover(rule.whole(), cell -> serve(random.nextInt(10) == 0 ? decoy.condition() : rule, cell));
  }

  private boolean serve(ConditionRule rule, Cell cell) {
    Optional<CellBounds> bounded = rule.bound(cell, numbers(rule.condition().model().inputCount()));
    if (bounded.isEmpty()) {
      return false;
    }
    CellBounds bounds = bounded.get();
    int m = bounds.reference().size();
    VertexCheck check = bounds.inDoubles();
    for (int corner = 0; corner < cell.polytope().corners().size(); corner++) {
      check.select(corner);
      if (IntStream.range(0, OFFERS).anyMatch(k -> check.offer(numbers(m)))) {
        continue;
      }
      ExactVertexCheck exact = bounds.inFractions(corner);
      exact.rows().forEach(row -> Arrays.fill(row, Rational.ONE));
      exact.limits().forEach(row -> Arrays.fill(row, Rational.ZERO));
      for (int k = 0; k < FRACTIONS; k++) {
        exact.offer(random.ints(2L * m, -1, 3).mapToObj(Rational::of).toArray(Rational[]::new));
      }
    }
    // A second closing must not count twice.
    bounds.close();
    return bounds.close();
  }

  /** Splits what it cannot close, and some of what it can. It goes back to cells that are done. */
  private void cover(Cell whole, Predicate<Cell> closes) {
    Deque<Cell> cells = new ArrayDeque<>(List.of(whole));
    for (int k = 0; k < MOST_CELLS && !cells.isEmpty(); k++) {
      Cell cell = cells.remove();
      try {
        if (cell.polytope().isEmpty()) {
          continue;
        }
        Arrays.fill(cell.box(), Interval.ZERO);
        if (!closes.test(cell) || random.nextInt(10) == 0) {
          cells.addAll(cell.split(cut(cell)));
        }
        if (random.nextInt(5) == 0) {
          cells.add(cell);
        }
      } catch (IllegalArgumentException refused) {
        cells.add(cell);
      }
    }
  }

  private Halfspace cut(Cell cell) {
    double[] centre = cell.polytope().centre();
    int axis = random.nextInt(centre.length);
    return random.nextInt(4) > 0
        ? Halfspace.above(centre.length, axis, Rational.of(centre[axis]))
        : Halfspace.of(numbers(centre.length + random.nextInt(3)));
  }

  private double[][] blend(double[][] maps, double[][] integrals, double period) {
    double[][] weights = Blends.weights(maps, integrals, period);
    int kind = random.nextInt(6);
    double factor = number();
    for (double[] row : weights) {
      Arrays.setAll(row, j -> kind == 0 ? number() : kind == 1 ? factor * row[j] : row[j]);
    }
    if (kind == 2) {
      weights[random.nextInt(weights.length)] = numbers(maps.length);
    }
    return kind == 3 ? Arrays.copyOf(weights, random.nextInt(3)) : weights;
  }

  @Override
  public double[] direction(double[] low, double[] high) {
    double[] toward = Arrays.stream(low).map(x -> -x).toArray();
    Arrays.fill(low, 1e9);
    Arrays.fill(high, 1e9);
    return random.nextBoolean() ? toward : numbers(random.nextInt(4));
  }

  @Override
  public void notParted(double[] low, double[] high, boolean single) {
    Arrays.fill(low, Double.NaN);
  }

  @Override
  public boolean givesUp() {
    return random.nextInt(10) == 0;
  }

  double[] numbers(int count) {
    double[] numbers = new double[count];
    Arrays.setAll(numbers, k -> number());
    return numbers;
  }

  private double number() {
    return random.nextInt(4) == 0 ? ODD[random.nextInt(ODD.length)] : random.nextDouble(-3, 3);
  }
}
