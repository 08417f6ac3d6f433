package org.polycbf.internal.sweep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.polycbf.Verdict;
import org.polycbf.internal.learn.Verification;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.problem.Definition;
import org.polycbf.internal.problem.ProblemReader;
import org.polycbf.internal.result.Certificate;
import org.polycbf.internal.result.CurvedReader;
import org.polycbf.internal.result.ResultFile;

class SetTransferTest {
  private static final String FENCE =
      """
      states: {x: [-3, 3], y: [-3, 3]}
      parameters: {size: 1}
      define: {room: size - x^2 - y^2}
      dynamics: {x: -x, y: -y}
      require: [x <= 1.5]
      alpha: 1
      """;

  @Test
  void aRowThatNamesAParameterIsSavedAsTheSetThatWasProved() {
    Definition small = ProblemReader.parse(FENCE, "fence", Map.of());
    Definition large = ProblemReader.parse(FENCE, "fence", Map.of("size", "4"));
    Certificate offer =
        Verification.verify(small, CurvedReader.rows(List.of("room"), small), Deadline.NEVER);

    Certificate carried = SetTransfer.prove(offer, large, Deadline.NEVER).orElseThrow();

    Certificate again =
        Verification.verify(ResultFile.parse(ResultFile.text(carried), "saved"), Deadline.NEVER);
    assertThat(again.status()).isEqualTo(Verdict.PROVED);
    assertThat(again.volume()).isCloseTo(Math.PI, within(1e-9));
  }
}
