package org.polycbf.internal.learn.curved;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.polycbf.internal.check.Containment;
import org.polycbf.internal.expr.Calculus;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.expr.NormalForm;
import org.polycbf.internal.expr.Op;
import org.polycbf.internal.expr.Periodicity;
import org.polycbf.internal.expr.Polynomial;
import org.polycbf.internal.expr.Polynomial.Monomial;
import org.polycbf.internal.learn.scale.SideRows;
import org.polycbf.internal.learn.scale.TimeScale;
import org.polycbf.internal.model.Alpha;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.model.Formula;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.model.Sides;
import org.polycbf.internal.number.Decimals;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.number.Rational;
import org.polycbf.internal.problem.Definition;
import org.polycbf.internal.prove.Prover;
import org.polycbf.internal.search.Answer;
import org.polycbf.internal.search.SetPoints;

/**
 * A user's own rows as a curved piece: the part of the state box where none is negative. It is for
 * one thread.
 */
public final class GivenRows {
  /** A set reaches a side if it comes within this share of the box's width. */
  private static final double REACHED = 1e-9;

  private static final int MOST_LAWS = 4;
  private static final long BRIEF = Prover.FULL_EFFORT / 100;

  private final Model model;
  private final Motion motion;
  private final CurvedPieces pieces;
  private final List<Formula> rows = new ArrayList<>();
  private final List<List<BigDecimal>> hull = new ArrayList<>();

  /** The rows from this one on are sides of the box. */
  private final int firstSide;

  /** Each wall of the box that the set reaches becomes one more row. */
  public GivenRows(Definition problem, List<Formula> given) {
    model = problem.model();
    motion = new Motion(model);
    pieces = new CurvedPieces(problem);
    for (Formula row : given) {
      List<Expr> parts = Walls.split(row.value());
      rows.addAll(parts.size() == 1 ? List.of(row) : parts.stream().map(pieces::write).toList());
    }
    firstSide = rows.size();
    List<Expr> heights = rows.stream().map(Formula::value).toList();
    for (int side = 0; side < 2 * motion.n; side++) {
      int axis = side / 2;
      boolean high = side % 2 == 1;
      Range range = model.states().get(axis);
      List<BigDecimal> row = SideRows.of(model, axis, high);
      boolean cut =
          model.sides().get(axis) == Sides.WRAP
              && !Periodicity.repeats(heights, axis, range.width());
      if (cut) {
        row.set(
            motion.n,
            Decimals.round(
                row.get(motion.n).doubleValue() - 10 * Containment.SEAM_GAP * range.half(), 12));
      }
      hull.add(row);
      Expr height = new Barrier(List.of(row)).height(0);
      if ((cut || model.sides().get(axis).isWall(high))
          && reaches(heights, axis, -row.get(motion.n).multiply(row.get(axis)).doubleValue(), high)
          && heights.stream()
              .noneMatch(other -> motion.forms.of(other).equals(motion.forms.of(height)))) {
        rows.add(pieces.write(height));
      }
    }
    heights.forEach(
        height ->
            Calculus.coefficients(height, motion.n)
                .flatMap(GivenRows::decimals)
                .ifPresent(hull::add));
  }

  private static Optional<List<BigDecimal>> decimals(Rational[] row) {
    BigInteger scale =
        Arrays.stream(row)
            .map(Rational::denominator)
            .reduce(BigInteger.ONE, (a, b) -> a.divide(a.gcd(b)).multiply(b));
    boolean tenths = BigInteger.TEN.pow(60).mod(scale).signum() == 0;
    return Optional.of(
            Arrays.stream(row)
                .map(
                    entry ->
                        new BigDecimal(entry.numerator().multiply(tenths ? BigInteger.ONE : scale))
                            .divide(new BigDecimal(entry.denominator())))
                .toList())
        .filter(any -> scale.bitLength() < 200);
  }

  private boolean reaches(List<Expr> heights, int axis, double end, boolean high) {
    Interval[] face = motion.box.clone();
    face[axis] = Interval.of(end + (high ? -REACHED : REACHED) * face[axis].width());
    return !new SetPoints(face, heights).sample(100).isEmpty();
  }

  /** Returns the piece, with the inputs at rest for its law. */
  public Barrier piece() {
    return pieces.written(hull, rows, motion.rest());
  }

  /** Proves it with the problem's alpha, or else with the first of some rising gains to serve. */
  public Answer prove(Deadline deadline) {
    List<List<BigDecimal>> close = new ArrayList<>(hull);
    close.addAll(OuterPlanes.of(model, rows.stream().map(Formula::value).toList()));
    List<Barrier> candidates =
        Stream.concat(laws().stream(), Stream.of(motion.rest()))
            .map(law -> pieces.written(close, rows, law))
            .toList();
    Barrier resting = candidates.get(candidates.size() - 1);
    Optional<Alpha> open = Optional.empty();
    Optional<Answer.Refuted> refuted = Optional.empty();
    for (Alpha alpha : alphas()) {
      Answer answer = attempt(candidates, alpha, deadline);
      if (answer instanceof Answer.Undecided) {
        open = open.or(() -> Optional.of(alpha));
      } else if (answer instanceof Answer.Refuted fault && fault.allowed()) {
        // A larger gain helps only away from the edge, so a fault that stays put is final.
        if (refuted.filter(before -> before.state().equals(fault.state())).isPresent()) {
          break;
        }
        refuted = Optional.of(fault);
      } else {
        return answer;
      }
      if (refuted.isPresent() && open.isPresent()) {
        break;
      }
    }
    return namingSides(
        refuted.isPresent()
            ? refuted.get()
            : Prover.prove(model, resting, open.orElseThrow(), deadline));
  }

  /** Tries each law briefly. */
  private Answer attempt(List<Barrier> candidates, Alpha alpha, Deadline deadline) {
    for (int k = 0; ; k++) {
      Answer answer = Prover.prove(model, candidates.get(k), alpha, deadline, BRIEF);
      if (!(answer instanceof Answer.Undecided) || k == candidates.size() - 1) {
        return answer;
      }
    }
  }

  /** Leaves out the small gains that samples show to fail, unless all do. */
  private List<Alpha> alphas() {
    if (model.alpha().isPresent()) {
      return List.of(model.alpha().get());
    }
    List<Alpha> gains =
        DoubleStream.concat(
                DoubleStream.of(TimeScale.chosenGain(model)),
                DoubleStream.of(10, 100, 1e4)
                    .map(factor -> Decimals.round(factor * TimeScale.gain(model), 2).doubleValue())
                    .map(gain -> Math.min(gain, TimeScale.deadbeat(model))))
            .distinct()
            .<Alpha>mapToObj(Alpha::gain)
            .toList();
    List<Alpha> likely =
        gains.stream().dropWhile(gain -> !SampledCondition.holds(model, piece(), gain)).toList();
    return likely.isEmpty() ? gains : likely;
  }

  /** The user did not write the rows for the sides, so a reason that names one says what it is. */
  private Answer namingSides(Answer answer) {
    if (answer instanceof Answer.Refuted fault) {
      return new Answer.Refuted(
          fault.claim(), fault.state(), namingSides(fault.reason()), fault.allowed());
    }
    return answer instanceof Answer.Undecided doubt
        ? new Answer.Undecided(doubt.claim(), doubt.state(), namingSides(doubt.reason()))
        : answer;
  }

  private String namingSides(String reason) {
    return IntStream.range(firstSide, rows.size())
        .filter(r -> reason.contains("row %d, %s,".formatted(r + 1, rows.get(r).text())))
        .mapToObj(
            r ->
                "%s. Row %d is a side of the state box, which counts as a row since the set reaches it; keep the set clear of that side, or widen the box"
                    .formatted(reason, r + 1))
        .findFirst()
        .orElse(reason);
  }

  /**
   * Returns laws that hold some row still with one input, as the manoeuvre behind a barrier does.
   */
  private List<List<Expr>> laws() {
    Map<List<Polynomial>, List<Expr>> laws = new LinkedHashMap<>();
    List<double[]> states = SetPoints.of(piece(), motion.box).sample(300);
    List<Expr> joint = new ArrayList<>(motion.rest());
    for (Formula row : rows) {
      for (int j = 0; j < motion.m && Calculus.coefficients(row.value(), motion.n).isEmpty(); j++) {
        int input = j;
        Stream.of(true, false)
            .flatMap(own -> holding(row.value(), input, own).stream())
            .forEach(
                value -> {
                  List<Expr> law = new ArrayList<>(motion.rest());
                  law.set(input, value);
                  if (motion.allows(law, states) && !value.isZero()) {
                    laws.putIfAbsent(law.stream().map(motion.forms::of).toList(), law);
                    joint.set(input, value);
                  }
                });
      }
    }
    if (!laws.isEmpty()) {
      laws.putIfAbsent(joint.stream().map(motion.forms::of).toList(), joint);
    }
    return laws.values().stream().limit(MOST_LAWS).toList();
  }

  /**
   * Returns minus the row's drift over its slope in the input.
   *
   * @param own whether to take them only as far as they depend on the states that the input drives
   */
  private Optional<Expr> holding(Expr row, int input, boolean own) {
    NormalForm forms = motion.forms;
    List<Expr> idle = new ArrayList<>(motion.rest());
    idle.set(input, Expr.ZERO);
    IntPredicate elsewhere =
        atom ->
            own
                && (forms.atom(atom).op() != Op.VARIABLE
                    || !model.rates().get(forms.atom(atom).index()).uses(motion.n + input));
    Map<Monomial, Polynomial> drift = forms.of(motion.rate(row, idle)).by(elsewhere);
    return forms
        .of(Calculus.derivative(motion.rate(row), motion.n + input))
        .by(elsewhere)
        .entrySet()
        .stream()
        .filter(slope -> drift.containsKey(slope.getKey()))
        .findFirst()
        .map(
            slope -> {
              Monomial common = slope.getValue().commonFactor();
              return forms
                  .expression(drift.getOrDefault(slope.getKey(), Polynomial.ZERO).over(common))
                  .negate()
                  .over(forms.expression(slope.getValue().over(common)));
            });
  }
}
