package org.polycbf.internal.learn.lifted;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.polycbf.internal.learn.run.Outcome;
import org.polycbf.internal.measure.ShadowVolume;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.model.Lifting;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.problem.Problems;
import org.polycbf.internal.prove.Prover;
import org.polycbf.internal.search.Answer;

class LiftedLearnerTest {
  private static final String CART = "states: {p: [-1, 1], v: [-2, 2]}; alpha: 40; ";
  private static final String PUSHED = "inputs: {a: [-1, 1]}; dynamics: {p: v, v: a}";

  private static Optional<Barrier> learn(String keys) {
    Model model = Problems.of(keys).model();
    return LiftedLearner.learn(model, model.alpha().orElseThrow(), 0, Deadline.NEVER, first -> {})
        .map(Outcome.Found::barrier);
  }

  private static boolean proves(String keys, Barrier piece) {
    Model model = Problems.of(keys).model();
    return Prover.prove(model, piece, model.alpha().orElseThrow(), Deadline.NEVER)
        instanceof Answer.Proved;
  }

  /**
   * A cart that brakes at a in a length l has a kernel of 4/3 l sqrt(2 a l), if it never meets its
   * top speed.
   */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        CART + PUSHED + " | 5.3334 | 0.9",
        CART + PUSHED + "; period: 0.02 | 5.3334 | 0.85",
        CART + PUSHED + "; require: ['p <= 0', 'abs(a) <= 0.5'] | 1.3334 | 0.85",
        CART + PUSHED + "; avoid: [{p: [-0.7, -0.5]}] | 3.4642 | 0.85",
        CART
            + "inputs: {a: [8, 11]}; disturbances: {d: [-10, -9]}; dynamics: {p: v, v: a + d} | 5.3334 | 0.6",
        CART + "inputs: {a: [-inf, inf]}; dynamics: {p: v, v: a} | 8 | 0.85",
        "states: {p: [5000, 7000], v: [-0.002, 0.002]}; alpha: 40; inputs: {a: [-7, 7]}; dynamics: {p: 1e6*v, v: a/7000} | 5.3334 | 0.9",
        "states: {p: [-1, 1], v: [-2, 2]}; discrete: true; inputs: {a: [-1, 1]}; dynamics: {p: p + v/50, v: v + a/50} | 5.3334 | 0.9"
      })
  @Tag("slow")
  void aCartKeepsMostOfItsKernel(String keys, double kernel, double share) {
    Lifting lifting = learn(keys).flatMap(Barrier::lifting).orElseThrow();

    assertThat(ShadowVolume.of(lifting, Deadline.NEVER).volume() / kernel).isBetween(share, 1.01);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "inputs: {a: [1, 2]}; dynamics: {p: v, v: a}",
        "inputs: {a: [-1, 1]}; dynamics: {p: p, v: a}",
        "inputs: {a: [-1, 1]}; dynamics: {p: v, v: a + sin(p)}",
        "inputs: {a: [-1, 1]}; disturbances: {d: [-1.01, 1.01]}; dynamics: {p: v, v: a + d}"
      })
  void noneIsFoundWhereNoneCanBeProved(String keys) {
    assertThat(learn(CART + keys)).isEmpty();
  }

  @Test
  void aBudgetOfRowsIsKept() {
    Model model = Problems.of(CART + PUSHED).model();
    int budget = learn(CART + PUSHED).flatMap(Barrier::lifting).orElseThrow().rows().size() - 1;

    Outcome.Found found =
        LiftedLearner.learn(model, model.alpha().orElseThrow(), budget, Deadline.NEVER, first -> {})
            .orElseThrow();

    assertThat(found.barrier().lifting().orElseThrow().rows()).hasSizeLessThanOrEqualTo(budget);
  }

  @Test
  void aLearnedPieceIsNotProvedForLessThanItWasMadeFor() {
    Barrier piece = learn(CART + PUSHED).orElseThrow();
    Lifting own = piece.lifting().orElseThrow();
    List<List<Lifting.Multiplier>> changed = new ArrayList<>(own.multipliers());
    Lifting.Multiplier first = changed.get(0).get(0);
    changed.set(
        0,
        List.of(
            new Lifting.Multiplier(first.row(), first.weight().multiply(new BigDecimal("1.001")))));
    Lifting forged =
        new Lifting(own.extra(), own.rows(), own.law(), own.drift(), own.gain(), changed);

    assertThat(proves(CART + PUSHED, piece)).isTrue();
    assertThat(proves(CART + PUSHED, new Barrier(forged, Optional.empty()))).isFalse();
    assertThat(proves(CART + PUSHED.replace("[-1, 1]", "[-1, 0.9999]"), piece)).isFalse();
    assertThat(proves(CART + PUSHED.replace("v: a", "v: 0.999*a"), piece)).isFalse();
  }
}
