package org.polycbf.internal.learn;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.polycbf.BadInputException;
import org.polycbf.Verdict;
import org.polycbf.internal.geometry.Halfspace;
import org.polycbf.internal.geometry.Polytope;
import org.polycbf.internal.learn.auto.AutoLearner;
import org.polycbf.internal.learn.run.Outcome;
import org.polycbf.internal.learn.run.Progress;
import org.polycbf.internal.learn.run.Settings;
import org.polycbf.internal.learn.scale.TimeScale;
import org.polycbf.internal.measure.Measure;
import org.polycbf.internal.model.Alpha;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.problem.Definition;
import org.polycbf.internal.problem.ProblemReader;
import org.polycbf.internal.prove.Prover;
import org.polycbf.internal.result.Certificate;
import org.polycbf.internal.search.Answer;

/** Work that never ends is played by a thread that is held until the test is over. */
class HardDeadlineTest {
  private static final String TWO_CARTS =
      "{states: {p: [-1, 1], v: [-2, 2], q: [-1, 1], w: [-2, 2]}, inputs: {a: [-1, 1], b: [-1, 1]},"
          + " dynamics: {p: v, v: a, q: w, w: b}}";
  private static final String PILLAR =
      "{states: {x: [-2, 2], y: [-2, 2]}, inputs: {a: [-1, 1], b: [-1, 1]},"
          + " dynamics: {x: a, y: b}, require: [x^2 + y^2 >= 0.25]}";

  private final CompletableFuture<Boolean> released = new CompletableFuture<>();
  private final AtomicBoolean stuck = new AtomicBoolean();

  @AfterEach
  void release() {
    released.complete(true);
  }

  @Test
  void workThatEndsGivesItsAnswerOrItsFault() {
    assertThat(
            HardDeadline.await(3, () -> true, 1e9, () -> ForkJoinTask.getPool().getParallelism()))
        .hasValue(3);
    BadInputException fault = new BadInputException("no");
    assertThatThrownBy(
            () ->
                HardDeadline.await(
                    Deadline.NEVER,
                    0,
                    () -> {
                      throw fault;
                    }))
        .isSameAs(fault);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void abandonedWorkEndsAtItsNextCutOrMeasure(boolean cuts) {
    Polytope box = Polytope.box(new double[] {0, 0}, new double[] {1, 1});
    Halfspace side = Halfspace.of(new double[] {1, 1}, -1);
    CompletableFuture<Object> end = new CompletableFuture<>();
    assertThat(
            HardDeadline.await(
                stuck::get,
                0,
                () -> {
                  hang();
                  try {
                    return end.complete(cuts ? box.cut(side) : new Measure(box));
                  } catch (CancellationException e) {
                    return end.complete("called off");
                  }
                }))
        .isEmpty();
    release();
    assertThat(end.join()).isEqualTo("called off");
  }

  @Test
  void anInterruptWhileWaitingIsSeenByTheDeadlineAndKept() {
    Thread caller = Thread.currentThread();
    var answer =
        HardDeadline.await(
            caller::isInterrupted,
            0,
            () -> {
              caller.interrupt();
              return hang();
            });
    assertThat(Thread.interrupted()).isTrue();
    assertThat(answer).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"AUTO, jet-engine", "PAPER, jet-engine", "AUTO, two carts"})
  void aLearnerThatHangsLeavesItsBestProvedSet(Settings.Learner method, String name) {
    Definition problem = name.equals("two carts") ? parse(TWO_CARTS) : example(name);
    Progress hanging =
        (share, volume) -> {
          if (volume > 0) {
            hang();
          }
        };
    Certificate result = Learning.learn(problem, settings(method, 1), hanging, stuck::get);

    assertThat(result.status()).isEqualTo(Verdict.PROVED);
    Certificate again = Verification.verify(result, Deadline.NEVER);
    assertThat(again.status()).isEqualTo(Verdict.PROVED);
    assertThat(result.volume()).isCloseTo(again.volume(), withinPercentage(1e-4));
  }

  @Test
  void whatHangsBeforeAnyProofIsNeverProved() {
    Definition problem = example("jet-engine");
    Settings settings = settings(Settings.Learner.AUTO, 1);
    Certificate proved = Learning.learn(problem, settings, Progress.SILENT, Deadline.NEVER);
    Thread caller = Thread.currentThread();
    Deadline hanging = () -> Thread.currentThread().equals(caller) ? stuck.get() : hang();

    Certificate learned = Learning.learn(problem, settings, Progress.SILENT, hanging);
    assertThat(learned.status()).isEqualTo(Verdict.NONE);
    assertThat(learned.reason()).contains("time ran out");

    for (Certificate verified :
        List.of(
            Verification.verify(proved, hanging),
            Verification.verify(problem, proved.pieces().get(0), hanging))) {
      assertThat(verified.status()).isEqualTo(Verdict.UNDECIDED);
      assertThat(verified.reason()).contains("time ran out");
    }
  }

  @Test
  void aUnionIsKeptBeforeItIsReturned() {
    Model model = parse(PILLAR).model();
    Alpha alpha = TimeScale.alpha(model);
    List<Outcome.Found> kept = new ArrayList<>();
    List<Double> volumes = new ArrayList<>();
    Progress progress =
        Progress.SILENT.keeping(
            (best, volume) -> {
              kept.add(best);
              volumes.add(volume);
            });
    Outcome outcome =
        AutoLearner.learn(
            model, alpha, settings(Settings.Learner.AUTO, 4), progress, Deadline.NEVER);

    Outcome.Found last = kept.get(kept.size() - 1);
    assertThat(last).isEqualTo(outcome);
    assertThat(last.pieces())
        .hasSizeGreaterThan(1)
        .allMatch(
            piece -> Prover.prove(model, piece, alpha, Deadline.NEVER) instanceof Answer.Proved);
    assertThat(volumes.get(volumes.size() - 1))
        .isCloseTo(Verification.volume(model, last.pieces(), Deadline.NEVER), withinPercentage(2));
  }

  private boolean hang() {
    stuck.set(true);
    return released.join();
  }

  private static Definition example(String name) {
    return ProblemReader.read(Path.of("..", "examples", name + ".yaml"), Map.of());
  }

  private static Definition parse(String text) {
    return ProblemReader.parse(text, "test", Map.of());
  }

  private static Settings settings(Settings.Learner method, int pieces) {
    return new Settings(method, 200, 0, 1, 0, pieces, List.of());
  }
}
