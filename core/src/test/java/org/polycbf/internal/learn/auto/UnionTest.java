package org.polycbf.internal.learn.auto;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.polycbf.Verdict;
import org.polycbf.internal.learn.Learning;
import org.polycbf.internal.learn.Verification;
import org.polycbf.internal.learn.run.Progress;
import org.polycbf.internal.learn.run.Settings;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.problem.Definition;
import org.polycbf.internal.problem.ProblemReader;
import org.polycbf.internal.result.Certificate;

class UnionTest {
  private static final String ROBOT =
      "states: {x: [0, 10], y: [0, 4]}, inputs: {u: [-1, 1], w: [-1, 1]}, dynamics: {x: u, y: w}, ";

  @Test
  void fourPiecesFillARoomRoundAPillar() {
    Certificate result =
        learn(parse(ROBOT + "avoid: [{x: [4, 6], y: [1, 3]}], start: {x: 1, y: 1}"), 6, 2);
    assertThat(result.pieces()).hasSize(4);
    assertThat(result.volume()).isBetween(35.7, 36.2);
    assertThat(Verification.verify(result, Deadline.NEVER).status()).isEqualTo(Verdict.PROVED);
  }

  @Test
  void aRoomThatTheStartCannotReachIsLeftOut() {
    String rooms = ROBOT + "avoid: [{x: [2, 3]}]";
    assertThat(learn(parse(rooms), 3, 2).volume()).isBetween(35.7, 36.2);
    assertThat(learn(parse(rooms + ", start: {x: 1, y: 1}"), 3, 2).volume()).isBetween(7.9, 8.0);
  }

  @Test
  void piecesHoldStartsThatNoConvexSetHoldsTogether() {
    Certificate result =
        learn(parse(ROBOT + "avoid: [{x: [2, 3]}], start: [{x: 1, y: 1}, {x: 9, y: 1}]"), 2, 2);
    assertThat(result.startsLeftOut()).isEmpty();
  }

  @Test
  @Tag("slow")
  void curvedDynamicsGainFromPiecesOnAnyNumberOfThreads() {
    Definition problem = ProblemReader.read(Path.of("../examples/van-der-pol.yaml"), Map.of());
    Certificate result = learn(problem, 3, 3);
    assertThat(result.volume()).isGreaterThan(6.6);
    assertThat(result.pieces()).isEqualTo(learn(problem, 3, 1).pieces());
  }

  private static Certificate learn(Definition problem, int pieces, int threads) {
    Certificate result =
        Learning.learn(
            problem,
            new Settings(Settings.Learner.AUTO, 200, 0, threads, 0, pieces, List.of()),
            Progress.SILENT,
            Deadline.NEVER);
    assertThat(result.status()).isEqualTo(Verdict.PROVED);
    return result;
  }

  private static Definition parse(String text) {
    return ProblemReader.parse("{" + text + "}", "test", Map.of());
  }
}
