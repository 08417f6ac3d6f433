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
  private static final String TWO_ROBOTS =
      """
      states: {x1: [-1.6, 1.6], y1: [-1, 1], x2: [-1.6, 1.6], y2: [-1, 1]},
      inputs: {u1: [-1, 1], v1: [-1, 1], u2: [-1, 1], v2: [-1, 1]},
      dynamics: {x1: u1, y1: v1, x2: u2, y2: v2},
      avoid: ["(x1 - x2)^2 + (y1 - y2)^2 <= 0.17^2"],
      start: {x1: -1, y1: 0.05, x2: 1, y2: -0.05}
      """;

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

  /** The first robot keeps to one side: a triangle of their two positions along the arena. */
  @Test
  void onePieceKeepsTwoRobotsApart() {
    Certificate result = learn(parse(TWO_ROBOTS), 1, 2);
    assertThat(result.volume()).isGreaterThan(0.99 * 4 * 3.03 * 3.03 / 2);
    assertThat(result.startsLeftOut()).isEmpty();
  }

  /** They collide in 1.3% of the box, and 1.7% is within a square about the other. */
  @Test
  @Tag("slow")
  void piecesGoRightRoundAnObstacleThatMovesWithTheStates() {
    Certificate result = learn(parse(TWO_ROBOTS), 8, 2);
    assertThat(result.volume()).isBetween(40.0, 40.6);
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
