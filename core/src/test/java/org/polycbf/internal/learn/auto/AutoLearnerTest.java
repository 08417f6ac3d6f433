package org.polycbf.internal.learn.auto;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.CsvSource;
import org.polycbf.Verdict;
import org.polycbf.internal.learn.Learning;
import org.polycbf.internal.learn.run.Progress;
import org.polycbf.internal.learn.run.Settings;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.problem.Definition;
import org.polycbf.internal.problem.ProblemReader;
import org.polycbf.internal.result.Certificate;

class AutoLearnerTest {
  private static final String MASS =
      "states: {p: [-1, 1], v: [-2, 2]}, inputs: {a: [-1, 1]}, dynamics: {p: v, v: a}";

  @ParameterizedTest
  @CsvSource({
    "jet-engine, 20.4",
    "jet-engine-standard, 20.1",
    "double-integrator, 5.17",
    "pendulum, 8.15",
    "cruise-control, 1255",
    "reactor, 1.52",
    "van-der-pol, 6.05",
    "triple-integrator, 5.4",
    "planar-obstacle, 4700"
  })
  void theQuickExamplesReachTheirVolumes(String name, double volume) {
    assertReaches(learn(example(name, Map.of())), volume);
  }

  @ParameterizedTest
  @CsvFileSource(resources = "/problems/problems.tsv", delimiter = '\t', numLinesToSkip = 1)
  @Tag("slow")
  void otherKindsOfProblemComeCloseToTheirCeilings(String name, double ceiling, double share) {
    Certificate result =
        learn(ProblemReader.read(Path.of("src/test/resources/problems", name + ".yaml"), Map.of()));
    assertReaches(result, share * ceiling);
    assertThat(result.volume()).isLessThan(1.01 * ceiling);
  }

  @Test
  @Tag("slow")
  void aSetIsFoundUnderDisturbancesThatNoSmallOneWithstands() {
    Definition axis =
        parse(
            "states: {x: [-2, 2], v: [-2, 2], a: [-0.4, 0.4], q: [-3, 3]}, inputs: {u: [-55, 55]},"
                + " disturbances: {L: [7.2, 16], c: [0.855, 1], w: [-0.1152, 0.1152], e: [-1.02, 1.02]},"
                + " dynamics: {x: v, v: L*(c*a + w), a: q + e, q: u}, alpha: 40");
    assertReaches(learn(axis), 15);
  }

  @Test
  void aWiderLimitGivesNoSmallerSet() {
    double limited = learn(example("jet-engine", Map.of())).volume();
    assertReaches(learn(example("jet-engine", Map.of("limit", "inf"))), 0.99 * limited);
  }

  @Test
  void unitsAndTheOrderOfStatesHardlyMatter() {
    Definition other =
        parse(
            "states: {b: [-4e-6, 4e-6], a: [499000, 503000]}, inputs: {u: [-900, 900]}, alpha: 1200,"
                + " define: {x1: (a - 500000)/1000, x2: b*1e6},"
                + " dynamics: {a: 60000*(x2 - 1.5*x1^2 - 0.5*x1^3), b: 60e-6*(x1 - u/100)},"
                + " avoid: [{a: [499000, 500000], b: [-4e-6, -2.5e-6]}, {b: [2e-6, 4e-6]}]");
    assertThat(learn(other).volume() * 1000)
        .isCloseTo(learn(example("jet-engine", Map.of())).volume(), withinPercentage(1));
  }

  @Test
  void theThreadsChangeNothing() {
    Definition problem = example("van-der-pol", Map.of());
    assertThat(learn(problem, 1, 0, List.of()).pieces())
        .isEqualTo(learn(problem, 5, 0, List.of()).pieces());
  }

  @ParameterizedTest
  @CsvSource({
    "double-integrator, 3, 1",
    "double-integrator, 8, 4.2",
    "jet-engine, 6, 20",
    "cart-pole, 40, 8"
  })
  @Tag("slow")
  void aBudgetOfFacetsIsKept(String name, int facets, double volume) {
    Certificate result = learn(example(name, Map.of()), 2, facets, List.of());
    assertReaches(result, volume);
    assertThat(result.pieces().get(0).size()).isLessThanOrEqualTo(facets);
  }

  @Test
  void aStartDrawsTheSetIntoASmallerRoom() {
    String rooms =
        "states: {x: [0, 10], y: [0, 1]}, inputs: {u: [-1, 1], w: [-1, 1]}, dynamics: {x: u, y: w}, avoid: [{x: [2, 3]}]";
    assertThat(learn(parse(rooms)).volume()).isCloseTo(7, withinPercentage(0.1));
    assertThat(learn(parse(rooms + ", start: {x: 0, y: 1}")).volume())
        .isCloseTo(2, withinPercentage(0.1));
  }

  @Test
  void anObstacleThatOnlyTheProverSeesIsLeftOut() {
    assertReaches(
        learn(parse(MASS + ", avoid: ['exp(-((p - 0.8137)^2 + (v - 0.2)^2)/1e-10) >= 0.5']")), 4);
  }

  @Test
  void anEarlierSetIsProvedBeforeAnyLearning() {
    Certificate earlier = learn(example("jet-engine", Map.of()));
    Certificate result =
        firstProved(example("jet-engine", Map.of("limit", "12")), earlier.pieces());
    assertThat(result.pieces()).isEqualTo(earlier.pieces());
    assertReaches(learn(example("jet-engine", Map.of("limit", "7")), 2, 0, earlier.pieces()), 20);
  }

  @Test
  void aDeadlineLeavesTheBestSetSoFar() {
    Certificate result = firstProved(example("cart-pole", Map.of()), List.of());
    assertThat(result.status()).isEqualTo(Verdict.PROVED);
    assertThat(result.volume()).isBetween(1e-3, 12.0);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          33    | states: {th: [-1.2, 2], w: [-6, 6]}, inputs: {u: [-12, 12]}, disturbances: {k: [0.8, 1.2]}, dynamics: {th: w, w: k*(u - 1.9*w - 0.9*cos(th))/0.04}
          7.3   | states: {h: [0, 1.25], v: [-3, 3]}, inputs: {u: [-12, 12]}, disturbances: {d: [-0.3, 0.3]}, dynamics: {h: v, v: (u - 3.07*v - 0.5 - d)/0.01}
          7.3   | states: {p: [-1, 1], v: [-2, 2]}, inputs: {a: [-inf, inf]}, disturbances: {k: [0.5, 1.5]}, dynamics: {p: v, v: k*a}
          0.9   | states: {level: [0, 1]}, inputs: {u: [0, 2]}, dynamics: {level: u - sqrt(level)}
          """)
  void aPeriodCostsLittleWithUncertainStiffOrSingularModels(double volume, String problem) {
    assertReaches(learn(parse(problem + ", period: 0.02")), volume);
  }

  @Test
  void aUnicycleCanStopAnywhere() {
    String unicycle =
        "states: {x: [0, 4], y: [0, 1], th: [-3, 3]}, inputs: {v: [0, 1], w: [-2, 2]}, dynamics: {x: v*cos(th), y: v*sin(th), th: w}";
    assertReaches(learn(parse(unicycle + ", avoid: [{x: [3, 3.5]}]")), 17.99);
  }

  @Test
  void noSafeSetComesWithACause() {
    assertThat(learn(example("jet-engine", Map.of("limit", "0"))).reason()).contains("unstable");
    assertThat(learn(example("dubins-car", Map.of())).reason()).contains("equilibrium");
  }

  private static void assertReaches(Certificate result, double volume) {
    assertThat(result.status()).as(result.reason()).isEqualTo(Verdict.PROVED);
    assertThat(result.startsLeftOut()).isEmpty();
    assertThat(result.volume()).isGreaterThanOrEqualTo(volume);
  }

  private static Certificate firstProved(Definition problem, List<Barrier> from) {
    AtomicBoolean proved = new AtomicBoolean();
    return Learning.learn(
        problem, settings(1, 0, from), (share, volume) -> proved.set(volume > 0), proved::get);
  }

  private static Certificate learn(Definition problem) {
    return learn(problem, 2, 0, List.of());
  }

  private static Certificate learn(
      Definition problem, int threads, int facets, List<Barrier> from) {
    return Learning.learn(
        problem, settings(threads, facets, from), Progress.SILENT, Deadline.NEVER);
  }

  private static Settings settings(int threads, int facets, List<Barrier> from) {
    return new Settings(Settings.Learner.AUTO, 200, 0, threads, facets, 1, from);
  }

  private static Definition example(String name, Map<String, String> overrides) {
    return ProblemReader.read(Path.of("../examples", name + ".yaml"), overrides);
  }

  private static Definition parse(String text) {
    return ProblemReader.parse("{" + text + "}", "test", Map.of());
  }
}
