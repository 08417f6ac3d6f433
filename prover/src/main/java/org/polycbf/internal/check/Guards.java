package org.polycbf.internal.check;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.polycbf.internal.expr.Calculus;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.expr.Op;
import org.polycbf.internal.expr.Tape;
import org.polycbf.internal.model.Alpha;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.model.Curves;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.model.Formula;
import org.polycbf.internal.model.InputLimit;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.model.Step;
import org.polycbf.internal.model.Terms;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.number.Rational;
import org.polycbf.internal.number.Surely;

/**
 * What the filter of a curved piece enforces: for each row h, some {@link InputLimit}s. With no
 * period they say {@code h' + alpha(h) >= 0} for every disturbance. With one they say so at its
 * start, and again with the {@link PeriodTerms}. An input that meets them keeps the row from
 * falling faster than alpha allows. The proof and the filter both take them from here.
 */
public final class Guards {
  /** With more inputs to pay for, a sum of sizes is bounded by a multiple of the largest. */
  private static final int MOST_SIGNS = 3;

  private final Model model;
  private final Alpha alpha;
  private final Curves curves;
  private final Region region;
  private final double[] error;
  private final List<Expr> doubts = new ArrayList<>();

  /**
   * Per row and guard: its rate with no alpha, and then the products whose sizes are taken off it.
   */
  private final List<List<List<Expr>>> parts = new ArrayList<>();

  /** Takes a curved piece in the state box. */
  public Guards(Piece piece) throws Rejection {
    this(piece.claim(), piece.region(piece.polytope()));
  }

  /**
   * Returns the same guards from a claim. A hull that is a box gives them with no vertices listed.
   *
   * @throws TooLargeException if any other hull has too many
   */
  public static Guards of(Claim claim, Deadline deadline) throws Rejection {
    Barrier barrier = claim.barrier();
    int n = claim.model().stateCount();
    Interval[] states =
        claim.model().states().stream().map(Range::enclosure).toArray(Interval[]::new);
    Interval[] box = Region.box(barrier.halfspaces(), states);
    if (Arrays.stream(box).allMatch(side -> Surely.less(side.low(), side.high()))
        && barrier.rows().stream()
            .allMatch(
                row -> row.stream().limit(n).filter(entry -> entry.signum() != 0).count() == 1)) {
      return new Guards(claim, new Region(box, barrier.curves().orElseThrow().heights()));
    }
    return new Guards(
        Piece.of(claim, deadline).orElseThrow(() -> new Rejection("a curved piece is empty")));
  }

  private Guards(Claim claim, Region region) throws Rejection {
    curves = claim.barrier().curves().orElseThrow();
    model = curves.narrow(claim.model());
    alpha = claim.alpha();
    this.region = region;
    error = curves.estimate().map(Step.Estimate::sizes).orElse(new double[model.stateCount()]);
    if (!Arrays.stream(Predictor.widened(region.box(), error)).allMatch(Interval::isFinite)) {
      throw new Rejection("the error of the piece's estimate is too large; learn again");
    }
    if (curves.lawValues().stream()
            .anyMatch(
                input ->
                    Calculus.mayJump(input)
                        || Tape.of(input).nodes().stream().anyMatch(node -> node.op() == Op.KINK))
        || !region.defines(curves.lawValues())) {
      throw new Rejection("the law must be continuous throughout the set");
    }
    Terms terms = new Terms(model);
    List<List<Expr>> corners = terms.cornerRates();
    Optional<PeriodTerms> period =
        model.period().isPresent() || model.discrete()
            ? Optional.of(new PeriodTerms(model, curves.lawValues(), region, error))
            : Optional.empty();
    for (Formula row : curves.rows()) {
      Smoothness.require(row, region);
      List<List<Expr>> stages =
          period.isPresent() ? stages(row.value(), period.get()) : List.of(List.of(Expr.ZERO));
      doubts.add(period.isPresent() ? period.get().doubt(row.value()) : Expr.ZERO);
      List<List<Expr>> guards = new ArrayList<>();
      for (Expr rate : worstRates(row.value(), corners, terms.spreads())) {
        for (List<Expr> stage : stages) {
          guards.add(
              Stream.concat(Stream.of(rate.plus(stage.get(0))), stage.stream().skip(1)).toList());
        }
      }
      parts.add(guards);
    }
  }

  /**
   * Returns the row's distinct rates at the corners of the disturbances, less what the spreads
   * cost.
   */
  private List<Expr> worstRates(Expr height, List<List<Expr>> corners, List<List<Expr>> spreads) {
    int[] named = IntStream.range(0, model.stateCount()).filter(height::uses).toArray();
    List<Expr> gradient =
        Arrays.stream(named).mapToObj(i -> Calculus.derivative(height, i)).toList();
    Function<List<Expr>, Expr> along =
        motion ->
            IntStream.range(0, named.length)
                .mapToObj(k -> gradient.get(k).times(motion.get(named[k])))
                .reduce(Expr.ZERO, Expr::plus);
    Expr load =
        spreads.stream()
            .map(spread -> along.apply(spread).apply(Op.ABS))
            .reduce(Expr.ZERO, Expr::plus);
    List<Expr> rates = new ArrayList<>();
    for (List<Expr> corner : corners) {
      Expr rate = along.apply(corner).minus(load);
      if (rates.stream().noneMatch(other -> Tape.same(other, rate))) {
        rates.add(rate);
      }
    }
    return rates;
  }

  private List<List<Expr>> stages(Expr height, PeriodTerms period) throws Rejection {
    InputBound bound = period.zero();
    period.addStart(height, bound);
    List<Expr> start = stage(bound);
    period.addPeriod(height, bound);
    List<Expr> end = stage(bound);
    boolean same =
        start.size() == end.size()
            && IntStream.range(0, end.size()).allMatch(k -> Tape.same(start.get(k), end.get(k)));
    return same ? List.of(start) : List.of(start, end);
  }

  private List<Expr> stage(InputBound bound) {
    int n = model.stateCount();
    List<Expr> changes =
        IntStream.range(0, model.inputCount())
            .mapToObj(j -> Expr.variable(n + j).minus(curves.law().get(j).value()))
            .toList();
    List<Expr> stage = new ArrayList<>(List.of(bound.affine(changes)));
    IntStream.range(0, changes.size())
        .filter(j -> !bound.cost(j).isZero())
        .forEach(j -> stage.add(bound.cost(j).times(changes.get(j))));
    return stage;
  }

  /** Returns the model with the piece's own ranges for the inputs. */
  public Model model() {
    return model;
  }

  /** Returns a box around the piece, and its rows. */
  public Region region() {
    return region;
  }

  /** Returns, per state, how far the filter's estimate may be from the truth. */
  public double[] error() {
    return error.clone();
  }

  /** Returns at least how far a row's value at an estimate is from its true value. */
  public Expr doubt(int row) {
    return doubts.get(row);
  }

  /**
   * Returns a row's guards as the filter takes them, which also lead back from outside the piece.
   */
  public List<InputLimit> of(int row) {
    Expr height = curves.rows().get(row).value();
    if (alpha instanceof Alpha.Gain && doubt(row).isZero()) {
      return inside(row);
    }
    Expr beyond = Expr.of(Op.MAX, height.plus(doubt(row)).negate(), Expr.ZERO);
    return with(row, relief(row).minus(alpha(beyond)));
  }

  /** Returns them in a form that is the same at every estimate of a state in the piece. */
  List<InputLimit> inside(int row) {
    return with(row, relief(row));
  }

  /** The true row is not negative, whatever its estimate is. */
  private Expr relief(int row) {
    Expr height = curves.rows().get(row).value();
    return alpha(
        alpha instanceof Alpha.Gain && doubt(row).isZero()
            ? height
            : Expr.of(Op.MAX, height.minus(doubt(row)), Expr.ZERO));
  }

  private Expr alpha(Expr height) {
    return Calculus.substitute(List.of(alpha.expression()), any -> height).get(0);
  }

  private List<InputLimit> with(int row, Expr relief) {
    return parts.get(row).stream()
        .map(
            guard -> {
              List<Expr> quantities = new ArrayList<>(guard);
              quantities.set(0, guard.get(0).plus(relief));
              return new InputLimit(
                  quantities,
                  weights(guard.size() - 1),
                  "row %d, %s,".formatted(row + 1, curves.rows().get(row).text()));
            })
        .toList();
  }

  /**
   * Returns rows that are not negative only if the first quantity is at least the sum of the
   * others' sizes.
   */
  private static List<List<Rational>> weights(int count) {
    boolean exact = count <= MOST_SIGNS;
    return IntStream.range(0, exact ? 1 << count : 2 * count)
        .mapToObj(
            code ->
                IntStream.rangeClosed(0, count)
                    .mapToObj(
                        q ->
                            Rational.of(
                                q == 0
                                    ? 1
                                    : exact
                                        ? 1 - 2 * (code >> (q - 1) & 1)
                                        : q - 1 == code / 2 ? count * (1 - 2 * (code % 2)) : 0))
                    .toList())
        .toList();
  }
}
