package org.polycbf.internal.learn.handover;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.polycbf.Verdict;
import org.polycbf.internal.learn.Learning;
import org.polycbf.internal.learn.Verification;
import org.polycbf.internal.learn.run.Progress;
import org.polycbf.internal.learn.run.Settings;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.problem.Problems;
import org.polycbf.internal.result.Certificate;
import org.polycbf.internal.result.ResultFile;

class HandOverLearnerTest {
  /** The vehicle gains on the wind at 0.8, so a funnel of that slope leads to the gate. */
  private static final String GATE =
      "states: {x: [-4, 1], y: [-2, 2]}; open: {x: high}; inputs: {v: [-1, 1]}"
          + "; disturbances: {d: [-0.2, 0.2]}; dynamics: {x: 1, y: v + d}; alpha: 10"
          + "; avoid: [{x: [0, 1], y: [0.4, 2]}, {x: [0, 1], y: [-2, -0.4]}]";

  private static final double KERNEL = 0.8 + 2 * (0.8 + 4) / 2 + 2 * 4;

  private static Certificate learn(String keys, int pieces, int threads) {
    Settings settings = new Settings(Settings.Learner.AUTO, 200, 0, threads, 0, pieces, List.of());
    Certificate result =
        Learning.learn(Problems.of(keys), settings, Progress.SILENT, Deadline.NEVER);
    assertThat(result.status()).isEqualTo(Verdict.PROVED);
    return result;
  }

  @Test
  @Tag("slow")
  void funnelsFillTheKernelBeforeAGate() {
    Certificate result = learn(GATE + "; shape: any", 4, 2);
    assertThat(result.pieces()).hasSizeLessThanOrEqualTo(4);
    assertThat(result.volume()).isBetween(0.98 * KERNEL, 1.005 * KERNEL);
    Certificate read = ResultFile.parse(ResultFile.text(result), "test");
    assertThat(Verification.verify(read, Deadline.NEVER).status()).isEqualTo(Verdict.PROVED);
    assertThat(learn(GATE + "; shape: any", 4, 1).pieces().stream().map(Barrier::rows))
        .containsExactlyElementsOf(result.pieces().stream().map(Barrier::rows).toList());
  }

  @Test
  @Tag("slow")
  void aStartThatNoPlainPieceHoldsIsReached() {
    String keys = GATE + "; start: {x: -1, y: 1.1}";
    assertThat(learn(keys, 2, 2).startsLeftOut()).hasSize(1);
    assertThat(learn(keys + "; shape: any", 2, 2).startsLeftOut()).isEmpty();
  }

  @Test
  @Tag("slow")
  void planesGivePlainPiecesOnly() {
    assertThat(learn(GATE, 4, 2).pieces()).allMatch(piece -> piece.curves().isEmpty());
  }

  /** Plain pieces reach 7.7, and the kernel on a grid is 13.75. */
  @Test
  @Tag("slow")
  void lanesLeadRoundTheDiscsOfAnOscillator() {
    String keys =
        "inputs: {u: [-1, 1]}; dynamics: {x: y, y: (1 - x^2)*y - x + u}; alpha: 20; shape: any"
            + "; avoid: [(x - 1)^2 + (y - 1)^2 <= 0.04, (x + 1)^2 + (y + 1)^2 <= 0.04,"
            + " (x + 1)^2 + (y - 1)^2 <= 0.04]";
    assertThat(learn(keys, 8, 2).volume()).isBetween(10.5, 13.75);
  }
}
