package org.polycbf.internal.problem;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.polycbf.BadInputException;
import org.polycbf.internal.expr.Calculus;
import org.polycbf.internal.expr.Constant;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.expr.Op;
import org.polycbf.internal.expr.Tape;
import org.polycbf.internal.io.Node;
import org.polycbf.internal.io.Place;
import org.polycbf.internal.model.Feedback;
import org.polycbf.internal.model.InputLimit;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.model.Terms;
import org.polycbf.internal.number.Decimals;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.number.Rational;

/**
 * Rewrites a user's model as one that can be proved: affine in its inputs, with no jump in its
 * rates, and with limits that are planes. Whatever keeps that one safe keeps the user's safe.
 */
final class AffineModel {
  private final Model written;
  private final Node.Table document;
  private final int n;
  private final List<String> names = new ArrayList<>();
  private final List<Range> inputs;
  private final List<Range> disturbances;
  private final List<Expr> rates;
  private final List<InputFunction> functions = new ArrayList<>();
  private final List<InputLimit> limits = new ArrayList<>();
  private final Set<String> cautions = new LinkedHashSet<>();

  AffineModel(Model written, List<InputLimitReader.Line> lines, Node.Table document) {
    this.written = written;
    this.document = document;
    n = written.stateCount();
    inputs = new ArrayList<>(written.inputs());
    disturbances = new ArrayList<>(written.disturbances());
    rates = new ArrayList<>(written.rates());
    Stream.of(written.states(), inputs, disturbances)
        .forEach(ranges -> names.addAll(ProblemReader.names(ranges)));
    IntStream.range(0, inputs.size()).forEach(this::replaceInput);
    IntStream.range(0, n).forEach(this::checkAffine);
    replaceSigns();
    if (written.discrete()) {
      // Only now, since this would take an input's function apart.
      rates.replaceAll(change -> LikeTerms.collect(change, new double[0]));
    }
    lines.forEach(this::addLimit);
    rates.replaceAll(new PrecisionCheck(written.states(), inputs, disturbances)::rearranged);
  }

  Model model() {
    Feedback feedback = written.feedback();
    double[] fallback = feedback.fallback();
    List<Expr> values = inputFunctions();
    Arrays.setAll(
        fallback,
        j ->
            inputs
                .get(j)
                .clamp(Tape.of(values.get(j)).evaluator().evaluate(new double[] {fallback[j]})));
    Model model =
        new Model(
            written.states(),
            inputs,
            disturbances,
            rates,
            written.walls(),
            written.blocks(),
            written.starts(),
            written.alpha(),
            written.period().filter(any -> !written.discrete()),
            new Feedback(feedback.noise(), feedback.delay(), feedback.wholePeriods(), fallback),
            written.sensors(),
            limits,
            written.sides(),
            written.discrete());
    List<Integer> cornered = new Terms(model).cornered();
    if (cornered.size() > Terms.MOST_CORNERED) {
      throw document
          .find("disturbances")
          .map(Node::place)
          .orElseGet(() -> place(0))
          .error(
              "at most %d disturbances may multiply an input or each other, but these do: %s"
                  .formatted(
                      Terms.MOST_CORNERED,
                      cornered.stream()
                          .map(k -> disturbances.get(k).name())
                          .collect(Collectors.joining(", "))));
    }
    return model;
  }

  /** See {@link AsWritten#inputFunctions}. */
  List<Expr> inputFunctions() {
    List<Expr> values = new ArrayList<>(Collections.nCopies(inputs.size(), Expr.variable(0)));
    functions.forEach(f -> values.set(f.variable() - n, f.at(Expr.variable(0))));
    return values;
  }

  /** See {@link AsWritten#caution}. */
  String caution() {
    return String.join(", and ", cautions);
  }

  private void replaceInput(int j) {
    int variable = n + j;
    OptionalInt curved =
        IntStream.range(0, n)
            .filter(i -> !Calculus.isAffine(rates.get(i), variable, variable + 1))
            .findFirst();
    if (curved.isEmpty()) {
      return;
    }
    List<Expr> found = InputFunction.in(rates, variable);
    if (found.size() > 1) {
      rates.replaceAll(rate -> OwnTerms.gather(rate, variable));
      found = InputFunction.in(rates, variable);
    }
    if (found.size() > 1) {
      throw notAffine(
          curved.getAsInt(),
          j,
          "It may be inside one monotone function, but it appears as both %s and %s. If they make one function, name that under define"
              .formatted(text(found.get(0)), text(found.get(1))));
    }
    if (found.isEmpty() || found.get(0).op() == Op.VARIABLE) {
      return;
    }
    Range range = inputs.get(j);
    String name = text(found.get(0));
    if (!range.enclosure().isFinite()) {
      throw notAffine(
          curved.getAsInt(),
          j,
          "Inside a function such as "
              + name
              + " it needs a range with finite ends that name no state. A limit that depends on the state can go under require");
    }
    Expr alone = Calculus.substitute(found, any -> Expr.variable(0)).get(0);
    int direction = range.half() == 0 ? 1 : Monotonicity.direction(alone, range.enclosure());
    if (direction == 0) {
      throw notAffine(
          curved.getAsInt(),
          j,
          "It may be inside a function that is continuous and strictly monotone over its range, but %s is not, from %s to %s. Narrow the range"
              .formatted(
                  name,
                  Decimals.text(range.low().value(), 6),
                  Decimals.text(range.high().value(), 6)));
    }
    InputFunction function = new InputFunction(variable, found.get(0), direction > 0);
    try {
      Constant low = Constant.of(function.at(range.low().expression()));
      Constant high = Constant.of(function.at(range.high().expression()));
      inputs.set(j, direction > 0 ? new Range(name, low, high) : new Range(name, high, low));
    } catch (ArithmeticException e) {
      throw place(curved.getAsInt())
          .error(name + " has no value at an end of the range of " + range.name(), e);
    }
    rates.replaceAll(function::replaceInRate);
    functions.add(function);
  }

  private void checkAffine(int state) {
    for (int j = 0; j < inputs.size(); j++) {
      if (!Calculus.isAffine(rates.get(state), n, n + j + 1)) {
        throw notAffine(
            state,
            j,
            "Inputs, or a monotone function of each, may only be added, or scaled by functions of the states; otherwise make it a state, with its rate as the input");
      }
    }
    for (int v = n + inputs.size(); v < names.size(); v++) {
      if (!Calculus.isAffine(rates.get(state), v, v + 1)) {
        throw place(state)
            .error(
                "the rate of %s is not affine in the disturbance %s. Make the whole uncertain term the disturbance: 1/mass, say, in place of mass"
                    .formatted(names.get(state), names.get(v)));
      }
    }
  }

  private void replaceSigns() {
    boolean sampled = written.period().isPresent() && !written.discrete();
    Signs signs = Signs.of(List.copyOf(rates), box(inputs, disturbances), sampled, this::place);
    Collections.copy(rates, signs.rates());
    for (Expr argument : signs.arguments()) {
      String name = text(argument.apply(Op.SIGN));
      disturbances.add(
          new Range(
              sampled ? name : name + " at zero",
              Constant.of(Rational.of(-1)),
              Constant.of(Rational.ONE)));
      if (sampled) {
        cautions.add("with a period it lets " + name + " be anything from -1 to 1 at every state");
      }
    }
  }

  private void addLimit(InputLimitReader.Line line) {
    Expr slack = line.slack();
    for (InputFunction function : functions) {
      Expr own = slack;
      slack =
          function
              .replaceInLimit(own)
              .or(() -> asBounds(function, own, line))
              .orElseThrow(
                  () ->
                      line.place()
                          .error(
                              "the dynamics take %s through %s, so the limit %s must too, or else be a bound on %1$s alone"
                                  .formatted(
                                      names.get(function.variable()),
                                      text(function.function()),
                                      Place.quote(line.text()))));
    }
    if (written.feedback().hasDelay() && slack.uses(0, n)) {
      throw line.place()
          .error(
              "the limit %s names a state, which has no proof with a delay: the state has moved on by the time that the input acts. Leave out the delay, or use a limit that holds at every state"
                  .formatted(Place.quote(line.text())));
    }
    limits.add(planes(slack, inputs, line));
  }

  /** Carries bounds on one input, such as {@code abs(steer) <= 1/v}, through its function. */
  private Optional<Expr> asBounds(InputFunction function, Expr slack, InputLimitReader.Line line) {
    int variable = function.variable();
    if (slack.uses(n, variable) || slack.uses(variable + 1, Integer.MAX_VALUE)) {
      return Optional.empty();
    }
    Range range = written.inputs().get(variable - n);
    return function.bounds(planes(slack, written.inputs(), line), range, space(written.inputs()));
  }

  private InputLimit planes(Expr slack, List<Range> ranges, InputLimitReader.Line line) {
    LimitPlanes planes = new LimitPlanes(space(ranges), line.text(), line.place());
    InputLimit limit = planes.of(slack);
    if (planes.isRounded()) {
      cautions.add("it keeps to planes just inside " + line.text());
    }
    return limit;
  }

  private InputSpace space(List<Range> ranges) {
    return new InputSpace(box(ranges, List.of()), n);
  }

  private Interval[] box(List<Range> ofInputs, List<Range> ofDisturbances) {
    return Stream.of(written.states(), ofInputs, ofDisturbances)
        .flatMap(List::stream)
        .map(Range::enclosure)
        .toArray(Interval[]::new);
  }

  private BadInputException notAffine(int state, int input, String advice) {
    return place(state)
        .error(
            "the rate of %s is not affine in the input %s. %s"
                .formatted(names.get(state), names.get(n + input), advice));
  }

  private Place place(int state) {
    return DynamicsReader.place(document, names, state);
  }

  private String text(Expr expression) {
    return ExpressionText.of(expression, names);
  }
}
