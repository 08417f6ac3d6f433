package org.polycbf.internal.model;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;
import org.polycbf.internal.expr.Calculus;
import org.polycbf.internal.expr.Constant;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.number.Decimals;

/**
 * A system, its limits and its allowed set, in the user's units. Expressions number the states
 * first, then the inputs, then the disturbances.
 *
 * @param states finite ranges with an interior
 * @param inputs ranges that may be infinite or a single value
 * @param disturbances finite ranges
 * @param rates one per state; by their form affine in the inputs, and in each disturbance
 * @param starts states that a learned set must hold
 * @param period the positive time between filter calls, in seconds. With one, alpha is a gain of at
 *     most its inverse.
 * @param feedback ideal unless there is a period
 */
public record Model(
    List<Range> states,
    List<Range> inputs,
    List<Range> disturbances,
    List<Expr> rates,
    List<Wall> walls,
    List<Block> blocks,
    List<double[]> starts,
    Optional<Alpha> alpha,
    Optional<Constant> period,
    Feedback feedback,
    List<Sensor> sensors) {

  public Model {
    states = List.copyOf(states);
    inputs = List.copyOf(inputs);
    disturbances = List.copyOf(disturbances);
    rates = List.copyOf(rates);
    walls = List.copyOf(walls);
    blocks = List.copyOf(blocks);
    sensors = List.copyOf(sensors);
  }

  public Model withSensors(List<Sensor> others) {
    return with(inputs, rates, others);
  }

  public Model withInputs(List<Range> limits) {
    return with(limits, rates, sensors);
  }

  private Model with(List<Range> limits, List<Expr> dynamics, List<Sensor> others) {
    return new Model(
        states,
        limits,
        disturbances,
        dynamics,
        walls,
        blocks,
        starts,
        alpha,
        period,
        feedback,
        others);
  }

  public int stateCount() {
    return states.size();
  }

  public int inputCount() {
    return inputs.size();
  }

  /** Returns the model with every input held at zero, if the limits surely allow that. */
  public Optional<Model> coasting() {
    if (!inputs.stream()
        .allMatch(r -> r.low().enclosure().high() <= 0 && r.high().enclosure().low() >= 0)) {
      return Optional.empty();
    }
    int n = stateCount();
    List<Expr> drift =
        Calculus.substitute(
            rates, v -> v >= n && v < n + inputCount() ? Expr.ZERO : Expr.variable(v));
    return Optional.of(with(inputs, drift, sensors));
  }

  /** Returns the rates at each corner of the disturbance box, in the states and inputs alone. */
  public List<List<Expr>> cornerRates() {
    List<List<Expr>> corners = List.of(rates);
    for (int k = 0; k < disturbances.size(); k++) {
      int variable = stateCount() + inputCount() + k;
      List<List<Expr>> doubled = new ArrayList<>();
      for (Constant end : List.of(disturbances.get(k).low(), disturbances.get(k).high())) {
        for (List<Expr> corner : corners) {
          doubled.add(
              Calculus.substitute(
                  corner, v -> v == variable ? end.expression() : Expr.variable(v)));
        }
      }
      corners = doubled;
    }
    return corners;
  }

  /**
   * Returns f and g as functions of the states: by corner, then by state, f and then its row of g.
   */
  public List<Expr> terms() {
    int n = stateCount();
    List<Expr> terms = new ArrayList<>();
    for (List<Expr> corner : cornerRates()) {
      List<List<Expr>> columns = new ArrayList<>();
      columns.add(Calculus.substitute(corner, v -> v < n ? Expr.variable(v) : Expr.ZERO));
      for (int j = 0; j < inputCount(); j++) {
        columns.add(Calculus.derivatives(corner, n + j));
      }
      for (int i = 0; i < n; i++) {
        for (List<Expr> column : columns) {
          terms.add(column.get(i));
        }
      }
    }
    return terms;
  }

  /** Writes a corner of {@link #cornerRates} as {@code " with d=1"}, if there are disturbances. */
  public String describeCorner(int corner) {
    StringJoiner text = new StringJoiner(", ", " with ", "").setEmptyValue("");
    for (int k = 0; k < disturbances.size(); k++) {
      Range range = disturbances.get(k);
      Constant end = (corner >> k & 1) == 0 ? range.low() : range.high();
      text.add(range.name() + "=" + Decimals.text(end.value()));
    }
    return text.toString();
  }

  /** Writes a state as {@code x=1, v=-0.5}, to so many digits. */
  public String describe(double[] state, int digits) {
    StringJoiner text = new StringJoiner(", ");
    for (int i = 0; i < state.length; i++) {
      text.add(states.get(i).name() + "=" + Decimals.text(state[i], digits));
    }
    return text.toString();
  }
}
