package org.polycbf.internal.learn.reduction;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.polycbf.internal.learn.run.Outcome;
import org.polycbf.internal.learn.run.Progress;
import org.polycbf.internal.learn.run.Settings;
import org.polycbf.internal.learn.scale.TimeScale;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.problem.Definition;
import org.polycbf.internal.problem.ProblemReader;
import org.polycbf.internal.result.Certificate;
import org.polycbf.internal.result.ResultFile;
import org.polycbf.internal.search.Answer;

/** Saved sets, with their reductions, for problems that have changed a little. */
@Tag("slow")
class GivenReductionTest {
  private static final Path SAVED = Path.of("src/test/resources/format-2");

  @Test
  void theGainSuitsTheSimpleModel() throws IOException {
    Answer answer = prove("quadrotor", "alpha: 40", "");

    assertThat(answer).isInstanceOf(Answer.Proved.class);
    assertThat(RangeSearch.gain(answer.claim().alpha())).isLessThanOrEqualTo(400);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "quadrotor | most: 0.148 | most: 0.08",
        "torque-arm | [-30, 30] | [-20, 20]",
        "torque-arm | period: 0.02 | period: 0.03"
      })
  void aHarderProblemIsNotProved(String name, String given, String harder) throws IOException {
    assertThat(prove(name, given, harder)).isInstanceOf(Answer.Undecided.class);
  }

  @Test
  void learningBeginsWithAnEarlierSetThatStillHolds() throws IOException {
    Definition problem = edited("torque-arm", "[-30, 30]", "[-31, 31]");
    List<Barrier> earlier = saved("torque-arm").piecesFor(problem);
    AtomicBoolean found = new AtomicBoolean();

    Outcome.Found first =
        ReductionLearner.learn(
                problem.model(),
                TimeScale.alpha(problem.model()),
                true,
                new Settings(Settings.Learner.AUTO, 0, 0, 1, 0, 1, earlier),
                Progress.SILENT.keeping((set, volume) -> found.set(true)),
                found::get)
            .orElseThrow();

    assertThat(first.answer()).isInstanceOf(Answer.Proved.class);
    assertThat(first.barrier().rows()).isEqualTo(earlier.get(0).rows());
  }

  private static Answer prove(String name, String from, String to) throws IOException {
    Definition problem = edited(name, from, to);
    return GivenReduction.prove(
        problem.model(), saved(name).piecesFor(problem).get(0), Deadline.NEVER);
  }

  private static Certificate saved(String name) {
    return ResultFile.read(SAVED.resolve(name + ".result.json"));
  }

  private static Definition edited(String name, String from, String to) throws IOException {
    String text = Files.readString(SAVED.resolve(name + ".yaml"));
    assertThat(text).contains(from);
    return ProblemReader.parse(text.replace(from, to), name, Map.of());
  }
}
