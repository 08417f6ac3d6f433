package org.polycbf.runtime.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.polycbf.runtime.Status;

class RelayFilterTest {
  private static final int SETS = 20_000;

  /** Set k limits the input to k, so each answer shows which set gave it. */
  @Test
  void noSetGivesAGuaranteeOnceItIsSpoiltHoweverTheThreadsInterleave() {
    RelayFilter<Integer> relay = new RelayFilter<>(limitedTo(0), new double[1]);
    AtomicInteger oldestSound = new AtomicInteger();
    CompletableFuture<Void> offers =
        CompletableFuture.runAsync(
            () -> {
              for (int k = 1; k <= SETS; k++) {
                int oldest = k - k % 3;
                relay.check(set -> set >= oldest);
                oldestSound.set(oldest);
                relay.offer(limitedTo(k), k);
              }
            });
    double[] wanted = {2 * SETS};
    double[] safe = new double[1];
    while (!offers.isDone()) {
      int oldest = oldestSound.get();
      Status status = relay.apply(new double[1], wanted, safe);
      assertThat(status == Status.RECOVERING ? safe[0] == 0 : safe[0] > oldest - 0.5).isTrue();
    }
    offers.join();

    assertThat(relay.apply(new double[1], wanted, safe)).isEqualTo(Status.CORRECTED);
    assertThat(Math.round(safe[0])).isEqualTo(SETS);
  }

  private static BarrierFilter limitedTo(double limit) {
    double[] one = {1};
    FilterData.Piece piece =
        new FilterData.Piece(new double[][] {{1}, {-1}}, new double[] {1, 1}, Optional.empty());
    Dynamics still =
        new Dynamics() {
          @Override
          public int corners() {
            return 1;
          }

          @Override
          public void evaluate(double[] state, double[] terms) {
            terms[0] = 0;
            terms[1] = 1e-6;
          }
        };
    return new BarrierFilter(
        new FilterData(
            one, new double[1], new double[] {limit}, one, new double[1], List.of(piece)),
        still,
        h -> h);
  }
}
