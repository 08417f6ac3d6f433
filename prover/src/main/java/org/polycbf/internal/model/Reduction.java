package org.polycbf.internal.model;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.polycbf.internal.expr.Expr;

/**
 * A simpler model, in the same states, that the real one can imitate. It is a help to the proof
 * alone: the filter never sees it, and any will do for soundness.
 *
 * <p>Its formulas number the states first, then its own inputs, then its own disturbances.
 *
 * @param states for each, a narrower range that holds the piece, if there is one
 * @param inputs of the simple model, with finite ranges
 * @param disturbances of the simple model, with finite ranges
 * @param values what each of those stands for, in the states and the simple inputs
 * @param rates of the simple model
 * @param errors for each state, the range of the real rate less the simple one
 * @param law each real input, in the states and the simple inputs
 */
public record Reduction(
    List<Optional<Range>> states,
    List<Range> inputs,
    List<Range> disturbances,
    List<Formula> values,
    List<Formula> rates,
    List<Range> errors,
    List<Formula> law) {
  public Reduction {
    states = List.copyOf(states);
    inputs = List.copyOf(inputs);
    disturbances = List.copyOf(disturbances);
    values = List.copyOf(values);
    rates = List.copyOf(rates);
    errors = List.copyOf(errors);
    law = List.copyOf(law);
  }

  public Reduction withErrors(List<Range> others) {
    return new Reduction(states, inputs, disturbances, values, rates, others, law);
  }

  /** Returns a model with the narrower ranges, each of which has walls at both ends. */
  public Model narrow(Model real) {
    List<Range> box = new ArrayList<>(real.states());
    List<Sides> sides = new ArrayList<>(real.sides());
    for (int i = 0; i < box.size(); i++) {
      if (states.get(i).isPresent()) {
        box.set(i, states.get(i).get());
        sides.set(i, Sides.WALLS);
      }
    }
    return real.withStates(box, sides);
  }

  /**
   * Returns the simple model, with the real one's allowed set less what the box is clear of. Each
   * error that is not zero is one more disturbance. It has no noise and no delay.
   */
  public Model model(Model real, Predicate<Wall> isClear) {
    Model boxed = narrow(real);
    List<Range> all = new ArrayList<>(disturbances);
    List<Expr> sums = new ArrayList<>();
    for (int i = 0; i < rates.size(); i++) {
      sums.add(rates.get(i).value());
      if (!errors.get(i).enclosure().isZero()) {
        sums.set(i, sums.get(i).plus(Expr.variable(rates.size() + inputs.size() + all.size())));
        all.add(errors.get(i));
      }
    }
    return new Model(
        boxed.states(),
        inputs,
        all,
        sums,
        real.walls().stream().filter(isClear.negate()).toList(),
        real.blocks().stream().filter(block -> !isClear.test(block.asWall())).toList(),
        real.starts(),
        real.alpha(),
        real.period(),
        Feedback.ideal(inputs),
        real.sensors(),
        List.of(),
        boxed.sides(),
        real.discrete());
  }
}
