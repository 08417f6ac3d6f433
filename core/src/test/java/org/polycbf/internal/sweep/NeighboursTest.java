package org.polycbf.internal.sweep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.polycbf.Verdict;
import org.polycbf.internal.learn.Verification;
import org.polycbf.internal.learn.run.Settings;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.problem.Definition;
import org.polycbf.internal.result.BarrierReader;
import org.polycbf.internal.result.Certificate;
import org.polycbf.internal.result.ResultFile;

/** The learner is replaced by chosen intervals. One is safe just if it lies within the limit. */
class NeighboursTest {
  private static final String PROBLEM =
      """
      states: {x: [-9, 9]}
      inputs: {u: [-limit, limit]}
      parameters: {limit: 1}
      dynamics: {x: x + u}
      """;

  @TempDir Path out;

  @Test
  void aSetSpreadsToWiderLimitsInTheOrderOfTheirSizesAndNeverToNarrowerOnes() {
    Map<String, Double> ends = Map.of("1", 0.5, "4/2", 2.0, "3", 1.0, "5", 6.0, "inf", 0.25);

    List<GridPoint> points = sweep(PROBLEM, "limit=inf,1,5,oops,3,4/2", ends);

    assertThat(points).extracting(GridPoint::volume).containsExactly(4.0, 1.0, 4.0, 0.0, 4.0, 4.0);
    assertThat(points.get(0).origin()).contains(points.get(5));
    Certificate saved = ResultFile.read(out.resolve("limit=5.result.json"));
    assertThat(saved.problem().model().inputs().get(0).high().value()).isEqualTo(5);
    assertThat(Verification.verify(saved, Deadline.NEVER).status()).isEqualTo(Verdict.PROVED);
  }

  @Test
  void aLargerSetThatHoldsFewerStartsIsNotTaken() {
    List<GridPoint> points =
        sweep(PROBLEM + "start: {x: 2.5}\n", "limit=2,3", Map.of("2", 2.0, "3", -2.5));

    assertThat(points).extracting(GridPoint::volume).containsExactly(4.0, 2.5);
  }

  @Test
  void setsSpreadWithAPeriodToo() {
    List<GridPoint> points =
        sweep(PROBLEM + "period: 0.1/limit\n", "limit=2,3", Map.of("2", 1.5, "3", 1.0));

    assertThat(points).extracting(GridPoint::volume).containsExactly(3.0, 3.0);
    assertThat(points.get(1).isProved()).isTrue();
  }

  @Test
  void oneSweepHoldsAFolderAtATime() {
    try (Sweep first = open(PROBLEM, "limit=1")) {
      assertThat(first.points()).hasSize(1);
      assertThatThrownBy(() -> open(PROBLEM, "limit=2")).hasMessageContaining("another sweep");
    }
  }

  private Sweep open(String problem, String vary) {
    SweepSettings plan =
        new SweepSettings(
            problem, "p", Map.of(), List.of(), Settings.Learner.AUTO, 1, 0, 0, 1, null, null, 1e9);
    return new Sweep(plan, out, List.of(ParameterAxis.parse(vary)), out, line -> {});
  }

  /** An end e stands for [-e, e], or if it is negative for [0, -e]. */
  private List<GridPoint> sweep(String text, String vary, Map<String, Double> ends) {
    Workers workers =
        new Workers() {
          @Override
          public int capacity() {
            return 3;
          }

          @Override
          public Task.Answer run(Task task, int together) {
            if (task.offer() != null) {
              return task.run(out, 1);
            }
            Definition problem = task.plan().problem(task.values(), out);
            double end = ends.get(task.values().get("limit"));
            double[] b = {Math.max(end, 0), Math.abs(end)};
            Certificate set =
                Verification.verify(
                    problem,
                    BarrierReader.of(new double[][] {{1}, {-1}}, b, problem.model()),
                    Deadline.NEVER);
            return new Task.Answer(ResultFile.text(set), "");
          }
        };
    try (Sweep sweep = open(text, vary)) {
      sweep.run((folder, files) -> workers);
      return sweep.points();
    }
  }
}
