package org.polycbf.internal.simulate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.polycbf.internal.expr.Constant;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.expr.Op;
import org.polycbf.internal.model.Feedback;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.problem.TapeDynamics;
import org.polycbf.runtime.SafetyFilter;
import org.polycbf.runtime.Status;
import org.polycbf.runtime.internal.BarrierFilter;
import org.polycbf.runtime.internal.FilterData;

/** Runs of {@code x' = rate(x, u)}, with x in [-2, 2] and u in [-1, 1], against closed forms. */
class SimulatorTest {
  private static final Expr X = Expr.variable(0);
  private static final Expr U = Expr.variable(1);

  @Test
  void followsAForcedDecay() {
    Run run = unfiltered(U.minus(X), (t, x, u) -> u[0] = Math.sin(t), 0);

    assertFollows(run, t -> (Math.sin(t) - Math.cos(t) + Math.exp(-t)) / 2, 1e-8);
    assertThat(run.departure()).isEmpty();
  }

  @Test
  void saturatesTheInputAndTimesTheDeparture() {
    Run run = unfiltered(U, (t, x, u) -> u[0] = 5, 0.2345);

    assertFollows(run, t -> 0.2345 + t, 1e-9);
    assertThat(run.departure().orElseThrow().time()).isCloseTo(1.7655, within(1e-9));
  }

  @ParameterizedTest
  @ValueSource(longs = {1_000_000, 1_000_000_000_000L})
  void followsAStiffModel(long rate) {
    Run run = unfiltered(Expr.number(rate).times(U.minus(X)), (t, x, u) -> u[0] = Math.sin(t), 1);

    assertFollows(run, t -> t == 0 ? 1 : Math.sin(t), 2e-4);
  }

  @ParameterizedTest
  @ValueSource(doubles = {5, 1e4, 1e7})
  void aFilterOfAnyGainStopsTheStateAtTheWall(double gain) {
    Model model = model(U);
    Run run =
        new Simulator(model, (t, x, u) -> u[0] = 1)
            .filtered(filter(model, gain), new double[1], 10);

    double knee = 2 - 1 / gain;
    assertFollows(run, t -> t < knee ? t : 2 - Math.exp(-gain * (t - knee)) / gain, 1e-6);
    assertThat(run.departure()).isEmpty();
    assertThat(run.samples().get(0).call().status()).contains(Status.PASSED);
  }

  @Test
  void aGainSoHighThatTheFilterChattersIsReportedAsRough() {
    Model model = model(U);
    Run run =
        new Simulator(model, (t, x, u) -> u[0] = 1)
            .filtered(filter(model, 1e12), new double[1], 10);

    assertFollows(run, t -> Math.min(t, 2), 1e-3);
    assertThat(run.rough()).isTrue();
    assertThat(run.departure()).isEmpty();
  }

  @Test
  void aChatteringInputSlides() {
    Run run = unfiltered(U, (t, x, u) -> u[0] = x[0] > 0 ? -1 : 1, 1);

    assertFollows(run, t -> Math.max(0, 1 - t), 1e-3);
  }

  @Test
  void aBlowUpKeepsTheSamplesSoFar() {
    Run run = unfiltered(X.power(2), (t, x, u) -> u[0] = 0, 0.8);

    assertThat(run.failure().orElseThrow()).contains("blew up", "t=1.25");
    assertThat(run.samples()).hasSize(125);
    assertThat(run.departure().orElseThrow().time()).isCloseTo(0.75, within(1e-7));
  }

  @Test
  void aBlowUpTooSuddenToReachALargeValueEndsToo() {
    Run run = unfiltered(X.apply(Op.EXP), (t, x, u) -> u[0] = 0, 0.1);

    assertThat(run.failure().orElseThrow()).contains("t=0.9048");
  }

  @Test
  void aRunEndsWhereTheModelIsUndefined() {
    Expr rate = X.apply(Op.SQRT).negate().minus(Expr.ONE);
    Run run = unfiltered(rate, (t, x, u) -> u[0] = 0, 1);

    // The state reaches zero at 2 - 2 log 2.
    assertThat(run.failure().orElseThrow()).contains("no finite value", "t=0.613");
  }

  private static void assertFollows(Run run, DoubleUnaryOperator exact, double tolerance) {
    assertThat(run.failure()).isEmpty();
    assertThat(run.samples()).hasSize(1001);
    for (Run.Sample sample : run.samples()) {
      assertThat(sample.state()[0])
          .as("x at t=%s", sample.time())
          .isCloseTo(exact.applyAsDouble(sample.time()), within(tolerance));
    }
  }

  private static Run unfiltered(Expr rate, Controller nominal, double start) {
    return new Simulator(model(rate), nominal).unfiltered(new double[] {start}, 10);
  }

  static SafetyFilter filter(Model model, double gain) {
    double[] one = {1};
    FilterData.Piece box =
        new FilterData.Piece(new double[][] {{1}, {-1}}, new double[] {2, 2}, Optional.empty());
    FilterData data =
        new FilterData(new double[] {2}, new double[] {-1}, one, one, new double[1], List.of(box));
    return new BarrierFilter(data, new TapeDynamics(model), h -> gain * h);
  }

  static Model model(Expr rate) {
    return new Model(
        List.of(range("x", 2)),
        List.of(range("u", 1)),
        List.of(),
        List.of(rate),
        List.of(),
        List.of(),
        List.of(),
        Optional.empty(),
        Optional.empty(),
        Feedback.IDEAL,
        List.of());
  }

  private static Range range(String name, long half) {
    return new Range(name, Constant.of(Expr.number(-half)), Constant.of(Expr.number(half)));
  }
}
