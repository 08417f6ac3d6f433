package org.polycbf.internal.service;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.simulate.Simulator;

/**
 * Chooses a position and its velocity to draw. Two positions at rest with nothing between them show
 * only a full box, where that plane shows how early the filter brakes.
 */
final class PhasePlane {
  private PhasePlane() {}

  /** Returns the two states, or none if the first two of the problem have something to show. */
  static List<Integer> of(ProblemHandle problem) {
    Model model = problem.written();
    if (problem.stateCount() <= 2
        || !model.walls().isEmpty()
        || !model.blocks().isEmpty()
        || problem.hasSensors()
        || model.rates().get(0).uses(1)
        || model.rates().get(1).uses(0)
        || Heading.of(problem, 0, 1).isPresent()) {
      return List.of();
    }
    List<List<Integer>> planes =
        IntStream.range(0, problem.stateCount())
            .mapToObj(i -> withDrivers(model, i))
            .filter(states -> states.size() == 2)
            .toList();
    double[] rates = pushedRates(problem);
    return planes.stream()
        .filter(
            plane -> Math.abs(rates[plane.get(1)]) > 1e-9 * model.states().get(plane.get(1)).half())
        .findFirst()
        .orElse(planes.isEmpty() ? List.of() : planes.get(0));
  }

  /** Returns a state, and then the others that its rate names. */
  private static List<Integer> withDrivers(Model model, int state) {
    IntStream others =
        IntStream.range(0, model.states().size())
            .filter(i -> i != state && model.rates().get(state).uses(i));
    return IntStream.concat(IntStream.of(state), others).boxed().toList();
  }

  /** Shows which states a picture's usual run moves. */
  private static double[] pushedRates(ProblemHandle problem) {
    Model model = problem.written();
    return new Simulator(
            model,
            (time, state, input) ->
                Arrays.setAll(input, k -> SimulationService.push(model.inputs().get(k))))
        .field()
        .apply(problem.centre());
  }
}
