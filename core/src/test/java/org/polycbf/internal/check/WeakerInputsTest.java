package org.polycbf.internal.check;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.problem.ProblemReader;
import org.polycbf.internal.prove.Prover;
import org.polycbf.internal.result.Certificate;
import org.polycbf.internal.result.ResultFile;
import org.polycbf.internal.search.Answer;

/** Learned curved pieces hold for their own problems, and not for ones that are a little worse. */
class WeakerInputsTest {
  private static final Path SAVED = Path.of("src/test/resources/format-2");

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "unicycle | a: [-1, 1] | a: [-0.5, 0.5]",
        "unicycle | th: w, v: a | th: w, v: a + 3*exp(-((v - 0.3137)/1e-5)^2)",
        "unicycle | 3.25^2 | 3.2501^2",
        "corridor-car | a: [-5, 5] | a: [-4, 5]",
        "corridor-car | period: 0.02 | period: 0.02~noise: {y: 0.001}",
        "circling-car | u: [-0.5, 0.5] | u: [-0.499, 0.499]",
        "five-robots | u3: [-0.14, 0.14] | u3: [0.001, 0.14]",
        "five-robots | y5: v5 | y5: v5 + 0.15"
      })
  void isNotProved(String name, String own, String worse) throws IOException {
    Certificate saved = ResultFile.read(SAVED.resolve(name + ".result.json"));
    String text = Files.readString(SAVED.resolve(name + ".yaml"));
    assertThat(text).contains(own);
    Model model =
        ProblemReader.parse(text.replace(own, worse.replace('~', '\n')), name, Map.of()).model();

    for (Barrier piece : saved.pieces()) {
      assertThat(Prover.prove(model, piece, saved.alpha(), Deadline.NEVER, 100_000))
          .isInstanceOfAny(Answer.Refuted.class, Answer.Undecided.class);
    }
  }
}
