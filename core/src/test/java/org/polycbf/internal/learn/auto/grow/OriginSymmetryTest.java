package org.polycbf.internal.learn.auto.grow;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.polycbf.internal.geometry.Polytope;
import org.polycbf.internal.learn.auto.plant.Equilibria.Equilibrium;
import org.polycbf.internal.learn.auto.setup.LearningTask;
import org.polycbf.internal.learn.auto.setup.Setup;
import org.polycbf.internal.learn.auto.space.Polytopes;
import org.polycbf.internal.model.Alpha;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.problem.ProblemReader;
import org.polycbf.internal.prove.Prover;
import org.polycbf.internal.search.Answer;

class OriginSymmetryTest {
  private static final String STATES =
      "states: {x: [3, 5], v: [-2, 2], th: [-0.4, 0.4], w: [-2, 2]}";

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          true  | 20*sin(th)     | inputs: {a: [-8, 8]}
          true  | 20*th + d      | inputs: {a: [-8, 8]}, disturbances: {d: [-1, 1]}
          true  | 20*th          | inputs: {a: [-8, 8]}, require: [x + v <= 5, x + v >= 3]
          false | 20*th          | inputs: {a: [-3, 8]}
          false | 20*th + w^2    | inputs: {a: [-8, 8]}
          false | 20*th + d      | inputs: {a: [-8, 8]}, disturbances: {d: [0, 1]}
          false | 20*th          | inputs: {a: [-8, 8]}, require: [x + v <= 5]
          false | 20*th          | inputs: {a: [-8, 8]}, require: [v^2 + th + w^2 <= 2]
          """)
  void symmetryAboutTheMiddleOfTheBoxIsSeen(boolean symmetric, String fall, String rest) {
    assertThat(OriginSymmetry.fits(setup(fall, rest).task())).isEqualTo(symmetric);
  }

  @Test
  void halfASetGrowsIntoAProvedOneAsLargeAsTheWholeDoes() {
    Setup setup = setup("20*th", "inputs: {a: [-8, 8]}");
    LearningTask task = setup.task();
    Polytope seed =
        SeedSets.about(task, new Equilibrium(new double[4], new double[1], 1), 1).orElseThrow();

    Grower half = grown(Grower.roughly(task, seed, 0));
    Grower whole = grown(new Grower(task, seed, 0));

    List<double[]> rows = Polytopes.rows(half.polytope());
    assertThat(rows)
        .allMatch(row -> rows.stream().anyMatch(other -> OriginSymmetry.areImages(row, other)));
    assertThat(rows).hasSizeBetween(12, 20);
    assertThat(half.volume()).isGreaterThan(0.9 * whole.volume());
    assertThat(
            Prover.prove(
                setup.model(), setup.barrier(half.polytope()), setup.alpha(), Deadline.NEVER))
        .isInstanceOf(Answer.Proved.class);
  }

  private static Grower grown(Grower grower) {
    grower.grow(80, 2e-3);
    grower.split(24);
    grower.grow(30, 2e-3);
    grower.merge(20);
    assertThat(grower.settle()).isTrue();
    return grower;
  }

  /** A pendulum on a cart whose acceleration is the input. */
  private static Setup setup(String fall, String rest) {
    String text =
        "{%s, dynamics: {x: v, v: a, th: w, w: %s - 2*a}, %s}".formatted(STATES, fall, rest);
    Model model = ProblemReader.parse(text, "test", Map.of()).model();
    return Setup.of(model, Alpha.gain(20), Setup.FACETS, 0, Deadline.NEVER).orElseThrow();
  }
}
