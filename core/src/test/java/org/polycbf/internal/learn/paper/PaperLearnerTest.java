package org.polycbf.internal.learn.paper;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.polycbf.internal.learn.run.Outcome;
import org.polycbf.internal.learn.run.Progress;
import org.polycbf.internal.measure.Vertices;
import org.polycbf.internal.measure.Volume;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.model.Feedback;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.number.Rational;
import org.polycbf.internal.problem.Definition;
import org.polycbf.internal.problem.ProblemReader;
import org.polycbf.internal.search.Answer;

class PaperLearnerTest {
  @Test
  void provesTheJetEngineAndReportsProgress() {
    Model model = example("jet-engine", Map.of()).model();
    List<Double> shares = new ArrayList<>();
    List<Double> volumes = new ArrayList<>();
    Progress progress =
        (share, volume) -> {
          shares.add(share);
          volumes.add(volume);
        };
    double area = provedVolume(model, learn(model, 200, progress, Deadline.NEVER));
    assertThat(area).isBetween(7.0, 22.5);
    assertThat(shares).isSorted().endsWith(1.0);
    assertThat(volumes).isSorted();
    assertThat(volumes.get(volumes.size() - 1)).isCloseTo(area, within(1e-6));
  }

  @Test
  void aStrongerInputGivesALargerSet() {
    Model weak = example("jet-engine", Map.of("limit", "3")).model();
    Model endless = example("jet-engine", Map.of("limit", "inf")).model();
    assertThat(provedVolume(weak, learn(weak, 100)))
        .isLessThan(provedVolume(endless, learn(endless, 100)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"jet-engine-standard", "triple-integrator"})
  void provesOtherExamples(String name) {
    Model model = example(name, Map.of()).model();
    assertThat(provedVolume(model, learn(model, 100))).isPositive();
  }

  @Test
  void staysWithinTheDoubleIntegratorsStoppingDistance() {
    Model model =
        parse(
            "states: {p: [-1, 1], v: [-2, 2]}, inputs: {a: [-1, 1]}, dynamics: {p: v, v: a},"
                + " alpha: 10");
    Outcome outcome = learn(model, 100);
    assertThat(provedVolume(model, outcome)).isGreaterThan(1);
    for (double[] x : Vertices.of(((Outcome.Found) outcome).barrier().polytope(model))) {
      assertThat(Math.abs(x[0] + x[1] * Math.abs(x[1]) / 2)).isLessThanOrEqualTo(1);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "dynamics: {x: -x, y: -y}, alpha: 1",
        "dynamics: {x: -x, y: -y}, alpha: 1, start: {x: 1, y: 0}",
        "dynamics: {x: -x, y: u - y}, inputs: {u: [0.2, 0.2]}, alpha: 1",
        "dynamics: {x: -x, y: u - y - 0.5}, inputs: {u: [0, inf]}, alpha: 1",
        "dynamics: {x: -x, y: y + 1e-6*u}, inputs: {u: [-inf, inf]}, alpha: 1",
        "dynamics: {x: u, y: w}, inputs: {u: [-1, 1], w: [-1, 1]}, alpha: h + h^3",
        "dynamics: {x: -x, y: -y}, require: [x^2 + y^2 <= 0.81], alpha: 1"
      })
  void fillsMostOfASetThatIsInvariant(String rest) {
    Model model = parse("states: {x: [-1, 1], y: [-1, 1]}, " + rest);
    assertThat(provedVolume(model, learn(model, 60))).isGreaterThan(1.5);
  }

  @Test
  void searchesFromBesideAnObstacleAtTheCentre() {
    Model model =
        parse(
            "states: {x: [-3, 3]}, inputs: {u: [-1, 1]}, dynamics: {x: u}, alpha: 1,"
                + " avoid: [{x: [-1, 1]}]");
    assertThat(provedVolume(model, learn(model, 40))).isBetween(1.8, 2.0);
  }

  @Test
  void reportsARefutedIterateWhenNothingIsSound() {
    Model model = example("jet-engine", Map.of("limit", "0")).model();
    Outcome.Found found = (Outcome.Found) learn(model, 60);
    assertThat(found.answer()).isInstanceOf(Answer.Refuted.class);
  }

  @Test
  void neverProvesADriftThatNothingStops() {
    Model model = parse("states: {x: [-1, 1]}, dynamics: {x: 1}, alpha: 1");
    assertThat(learn(model, 20) instanceof Outcome.Found f && f.answer() instanceof Answer.Proved)
        .isFalse();
  }

  @Test
  void saysWhyThereIsNoSet() {
    Model jet = example("jet-engine", Map.of()).model();
    assertThat(reason(learn(jet, 1))).contains("more samples");
    assertThat(reason(learn(jet, 200, Progress.SILENT, () -> true))).contains("time ran out");
    Model outside =
        new Model(
            jet.states(),
            jet.inputs(),
            jet.disturbances(),
            jet.rates(),
            jet.walls(),
            jet.blocks(),
            List.of(new double[] {1, 3}),
            jet.alpha(),
            Optional.empty(),
            Feedback.IDEAL,
            List.of());
    assertThat(reason(learn(outside, 200))).contains("x1=1, x2=3", "not an allowed state");
  }

  @Test
  void keepsTheBestSoFarAtTheDeadline() {
    Model model = example("jet-engine", Map.of()).model();
    AtomicBoolean stop = new AtomicBoolean();
    Outcome outcome = learn(model, 200, (share, volume) -> stop.set(volume > 1), stop::get);
    assertThat(provedVolume(model, outcome)).isBetween(1.0, 4.0);
  }

  @Test
  void threadsDoNotChangeTheAnswer() {
    Model model = example("jet-engine", Map.of()).model();
    assertThat(learnOn(1, model).barrier()).isEqualTo(learnOn(5, model).barrier());
  }

  private static Outcome.Found learnOn(int threads, Model model) {
    ForkJoinPool pool = new ForkJoinPool(threads);
    try {
      return (Outcome.Found) pool.submit(() -> learn(model, 80)).join();
    } finally {
      pool.shutdown();
    }
  }

  /** Checks that the set is proved and holds the first start exactly. */
  private static double provedVolume(Model model, Outcome outcome) {
    assertThat(outcome).isInstanceOf(Outcome.Found.class);
    Outcome.Found found = (Outcome.Found) outcome;
    assertThat(found.answer()).isInstanceOf(Answer.Proved.class);
    if (!model.starts().isEmpty()) {
      Rational[] start =
          Arrays.stream(model.starts().get(0)).mapToObj(Rational::of).toArray(Rational[]::new);
      assertThat(found.barrier().halfspaces()).allMatch(row -> row.height(start).signum() >= 0);
    }
    return Volume.of(found.barrier().polytope(model));
  }

  private static String reason(Outcome outcome) {
    return ((Outcome.None) outcome).reason();
  }

  private static Outcome learn(Model model, int samples) {
    return learn(model, samples, Progress.SILENT, Deadline.NEVER);
  }

  private static Outcome learn(Model model, int samples, Progress progress, Deadline deadline) {
    return PaperLearner.learn(model, model.alpha().orElseThrow(), samples, progress, deadline);
  }

  private static Definition example(String name, Map<String, String> overrides) {
    return ProblemReader.read(Path.of("..", "examples", name + ".yaml"), overrides);
  }

  private static Model parse(String entries) {
    return ProblemReader.parse("{" + entries + "}", "test", Map.of()).model();
  }
}
