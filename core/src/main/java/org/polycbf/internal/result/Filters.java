package org.polycbf.internal.result;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.WeakHashMap;
import java.util.stream.IntStream;
import org.polycbf.BadInputException;
import org.polycbf.Verdict;
import org.polycbf.internal.check.Predictor;
import org.polycbf.internal.expr.Calculus;
import org.polycbf.internal.expr.Constant;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.expr.Op;
import org.polycbf.internal.expr.Tape;
import org.polycbf.internal.io.Place;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.model.Feedback;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.model.Sides;
import org.polycbf.internal.model.Step;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.problem.Definition;
import org.polycbf.internal.problem.PrecisionCheck;
import org.polycbf.internal.problem.TapeDynamics;
import org.polycbf.runtime.SafetyFilter;
import org.polycbf.runtime.internal.BarrierFilter;
import org.polycbf.runtime.internal.DelayCompensator;
import org.polycbf.runtime.internal.FilterData;
import org.polycbf.runtime.internal.InputCurve;
import org.polycbf.runtime.internal.OpenSides;
import org.polycbf.runtime.internal.OwnInputs;

/** Makes the safety filter of a result. */
public final class Filters {
  /** What is slow to derive, and the same for every filter of a result. */
  private record Parts(FilterData data, List<CurvedFormulas> formulas) {}

  private static final Map<Certificate, Parts> PARTS =
      Collections.synchronizedMap(new WeakHashMap<>());

  private Filters() {}

  /**
   * Returns a new filter, for one thread, whether or not the set is proved.
   *
   * @throws BadInputException as {@link #data} does
   */
  public static SafetyFilter of(Certificate result) {
    return around(bare(result), result.problem(), result.pieces().get(0).estimate());
  }

  /** The same, but with nothing {@link #around} it. */
  public static BarrierFilter bare(Certificate result) {
    return new BarrierFilter(
        data(result),
        new TapeDynamics(model(result)),
        result.alpha().function(),
        CurvedFormulas.evaluator(formulas(result)));
  }

  /**
   * Returns the model that a result's filter solves with: the problem's, and any limits that its
   * pieces put on the rates.
   */
  public static Model model(Certificate result) {
    return model(result.problem(), result.pieces());
  }

  /** The same, or a {@link BadInputException} if the pieces limit the rates differently. */
  static Model model(Definition problem, List<Barrier> pieces) {
    Model model = problem.model();
    List<Optional<List<?>>> kinds =
        pieces.stream()
            .map(
                piece ->
                    piece
                        .rateLimits()
                        .<List<?>>map(
                            rates ->
                                rates.addTo(model).limits().stream()
                                    .map(limit -> List.of(limit.text(), limit.rows()))
                                    .toList()))
            .distinct()
            .toList();
    if (kinds.size() > 1) {
      throw Place.of(problem.source())
          .error("no filter can be made: the pieces limit the rates differently");
    }
    return pieces.stream()
        .limit(1)
        .flatMap(piece -> piece.rateLimits().stream())
        .findFirst()
        .map(rates -> rates.addTo(model))
        .orElse(model);
  }

  /** Returns a bare filter that guards no set, and only keeps an input within the limits. */
  public static BarrierFilter idle(Definition problem) {
    Model model = problem.model();
    FilterData.Piece everywhere =
        new FilterData.Piece(new double[1][model.stateCount()], new double[] {1}, Optional.empty());
    return new BarrierFilter(
        data(problem, model, List.of(everywhere)), new TapeDynamics(model), h -> h);
  }

  /**
   * Returns a bare filter behind what its problem needs: the prediction that an estimate counts on,
   * the open sides, and the functions of the inputs.
   */
  public static SafetyFilter around(
      SafetyFilter bare, Definition problem, Optional<Step.Estimate> estimate) {
    Model model = problem.model();
    SafetyFilter filter =
        prediction(model, estimate)
            .<SafetyFilter>map(
                prediction ->
                    new DelayCompensator(
                        bare, new TapeDynamics(model), prediction, model.feedback().fallback()))
            .orElse(bare);
    List<FilterData.Side> sides = sides(model);
    List<InputCurve> curves = curves(problem);
    filter = sides.isEmpty() ? filter : new OpenSides(filter, sides);
    return curves.isEmpty() ? filter : new OwnInputs(filter, curves);
  }

  /** Returns the functions that inputs go through, for one thread. */
  public static List<InputCurve> curves(Definition problem) {
    return IntStream.range(0, problem.model().inputCount())
        .filter(j -> problem.written().inputFunctions().get(j).op() != Op.VARIABLE)
        .mapToObj(j -> curve(problem, j))
        .toList();
  }

  private static InputCurve curve(Definition problem, int input) {
    Expr function = problem.written().inputFunctions().get(input);
    Range own = problem.written().model().inputs().get(input);
    Range after = problem.model().inputs().get(input);
    Expr atLow = Calculus.substitute(List.of(function), any -> own.low().expression()).get(0);
    boolean rises = Constant.of(atLow).value() < after.centre();
    Tape.Evaluator evaluator = Tape.of(function).evaluator();
    double[] argument = new double[1];
    return new InputCurve(
        input,
        u -> {
          argument[0] = u;
          return evaluator.evaluate(argument);
        },
        own.low().value(),
        own.high().value(),
        problem.fallback()[input],
        (rises ? after.low() : after.high()).value(),
        (rises ? after.high() : after.low()).value(),
        problem.model().feedback().fallback()[input]);
  }

  /** Returns how the filter of a result that has {@link #data} predicts, if there is a delay. */
  public static Optional<DelayCompensator.Prediction> prediction(Certificate result) {
    return prediction(result.problem().model(), result.pieces().get(0).estimate());
  }

  private static Optional<DelayCompensator.Prediction> prediction(
      Model model, Optional<Step.Estimate> estimate) {
    Feedback feedback = model.feedback();
    if (!feedback.hasDelay() || estimate.isEmpty()) {
      return Optional.empty();
    }
    int steps = estimate.get().steps();
    Constant period = model.period().orElseThrow();
    Expr whole = period.expression().times(Expr.number(feedback.wholePeriods()));
    Interval rest = Constant.of(feedback.delay().expression().minus(whole)).enclosure();
    Predictor predictor = new Predictor(model);
    double[][] map = predictor.map(period.enclosure(), steps);
    return Optional.of(
        rest.middle() > 0 || feedback.wholePeriods() == 0
            ? new DelayCompensator.Prediction(
                feedback.wholePeriods() + 1, steps, predictor.map(rest, steps), map)
            : new DelayCompensator.Prediction(feedback.wholePeriods(), steps, map, map));
  }

  /**
   * Returns the numbers of a result's filter, whether or not the set is proved.
   *
   * @throws BadInputException if there is no set, it lacks a step condition that it needs, or
   *     doubles cannot stand for it
   */
  public static FilterData data(Certificate result) {
    return parts(result).data();
  }

  /** Returns the formulas of each piece of a result that has {@link #data}. */
  public static List<CurvedFormulas> formulas(Certificate result) {
    return parts(result).formulas();
  }

  private static Parts parts(Certificate result) {
    // No lock is held while deriving, so that one result does not hold up another.
    Parts parts = PARTS.get(result);
    if (parts == null) {
      parts = derive(result);
      PARTS.put(result, parts);
    }
    return parts;
  }

  private static Parts derive(Certificate result) {
    if (result.pieces().isEmpty()) {
      throw Place.of(result.problem().source())
          .error("the result holds no safe set. " + result.reason());
    }
    Definition problem = result.problem();
    Model model = problem.model();
    PrecisionCheck.require(problem, result.alpha());
    PieceRounding rounding = new PieceRounding(model, result.alpha());
    // A box saves time in a union, and trims the corners of the readings that count as inside.
    boolean boxed = result.pieces().size() > 1 || !Predictor.isExact(model);
    try {
      List<FilterData.Piece> pieces = new ArrayList<>();
      List<CurvedFormulas> formulas = new ArrayList<>();
      for (Barrier barrier : result.pieces()) {
        Optional<CurvedRounding> curved =
            barrier.curves().map(any -> new CurvedRounding(model, result.alpha(), barrier));
        FilterData.Piece rows =
            barrier.lifting().isPresent()
                ? new LiftedRounding(model, result.alpha(), barrier).piece(rounding)
                : rounding.piece(barrier);
        FilterData.Piece piece = boxed ? PieceBoundingBox.boxed(rows, model.states()) : rows;
        pieces.add(curved.map(c -> c.piece(piece)).orElse(piece));
        formulas.add(curved.map(CurvedRounding::formulas).orElse(CurvedFormulas.PLAIN));
      }
      return new Parts(data(problem, model(result), pieces), List.copyOf(formulas));
    } catch (IllegalArgumentException e) {
      throw Place.of(problem.source()).error("no filter can be made: " + e.getMessage(), e);
    }
  }

  private static FilterData data(Definition problem, Model model, List<FilterData.Piece> pieces) {
    return new FilterData(
        model.states().stream().mapToDouble(Range::half).toArray(),
        model.inputs().stream().mapToDouble(input -> input.low().value()).toArray(),
        model.inputs().stream().mapToDouble(input -> input.high().value()).toArray(),
        problem.weights(),
        model.feedback().fallback(),
        pieces,
        LimitRounding.rows(model),
        angles(model),
        sides(model));
  }

  /** Returns the states that wrap, each about the middle of its range. */
  static List<FilterData.Angle> angles(Model model) {
    List<Range> states = model.states();
    return IntStream.range(0, states.size())
        .filter(i -> model.sides().get(i) == Sides.WRAP)
        .mapToObj(i -> new FilterData.Angle(i, 2 * states.get(i).half(), states.get(i).centre()))
        .toList();
  }

  private static List<FilterData.Side> sides(Model model) {
    List<FilterData.Side> sides = new ArrayList<>();
    for (int i = 0; i < model.stateCount(); i++) {
      Range range = model.states().get(i);
      double noise = model.feedback().noise(i).value() / range.half();
      if (model.sides().get(i).isOpen(false)) {
        sides.add(new FilterData.Side(i, range.low().value(), 1 / range.half(), noise));
      }
      if (model.sides().get(i).isOpen(true)) {
        sides.add(new FilterData.Side(i, range.high().value(), -1 / range.half(), noise));
      }
    }
    return sides;
  }

  /**
   * Returns a new filter for a proved set.
   *
   * @param override what the user can do to have a filter all the same, for the message
   * @throws BadInputException if there is no set, or it is not proved
   */
  public static SafetyFilter proved(Certificate result, String override) {
    if (result.status() != Verdict.PROVED && !result.pieces().isEmpty()) {
      throw Place.of(result.problem().source())
          .error(
              "the result is "
                  + ResultFile.word(result.status())
                  + ", not proved ("
                  + result.why()
                  + "). For a filter with no guarantee, use "
                  + override);
    }
    return of(result);
  }
}
