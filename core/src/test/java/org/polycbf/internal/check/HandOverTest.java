package org.polycbf.internal.check;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.polycbf.Verdict;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.learn.Verification;
import org.polycbf.internal.learn.curved.CurvedPieces;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.number.Rational;
import org.polycbf.internal.problem.Definition;
import org.polycbf.internal.problem.Problems;
import org.polycbf.internal.prove.Prover;
import org.polycbf.internal.result.Certificate;
import org.polycbf.internal.result.ResultFile;
import org.polycbf.internal.search.Answer;

/** A vehicle that cannot stop passes through a funnel into a corridor, whose far end is open. */
class HandOverTest {
  private static final String DRIFT = "dynamics: {x: 1, y: w}; open: {x: high}; alpha: 10";
  private static final String CORRIDOR = "1 0 0, -1 0 2, 0 1 0.5, 0 -1 0.5";
  private static final String FUNNEL = "-1 0 0.1, 1 0 2, -0.5 1 0.4, -0.5 -1 0.4";

  private final Definition problem = Problems.of(DRIFT);
  private final Barrier corridor = Problems.rows(CORRIDOR);
  private final Barrier funnel = piece(problem, FUNNEL, 1);

  /** Returns a polytope whose first few sides have no guard. */
  private static Barrier piece(Definition problem, String rows, int unguarded, Expr... more) {
    Barrier hull = Problems.rows(rows);
    boolean[] defended = hull.defended(problem.model());
    List<Expr> kept = new ArrayList<>(List.of(more));
    IntStream.range(unguarded, hull.size())
        .filter(r -> defended[r])
        .forEach(r -> kept.add(hull.height(r)));
    return new CurvedPieces(problem).of(hull.rows(), kept, List.of(Expr.ZERO, Expr.ZERO));
  }

  private static List<Answer> prove(Definition problem, Barrier... pieces) {
    List<Answer> answers = new ArrayList<>();
    for (Barrier piece : pieces) {
      answers.add(after(answers, problem, piece));
    }
    return answers;
  }

  private static Answer after(List<Answer> before, Definition problem, Barrier piece) {
    Model model = problem.model();
    Claim claim = new Claim(model, piece, model.alpha().orElseThrow());
    return Prover.proveAfter(before, claim, Deadline.NEVER, 100_000);
  }

  private static List<Boolean> proved(Definition problem, Barrier... pieces) {
    return prove(problem, pieces).stream().map(Answer.Proved.class::isInstance).toList();
  }

  /** With the first value a state can leave both pieces, and with the second it cannot. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        // The side stops short of the corridor.
        "-1 0 %s, 1 0 2, -0.5 1 0.4, -0.5 -1 0.4 | 1 | -1e-30 | 1e-30",
        // One end of it sticks out.
        "-1 0 0.1, 1 0 2, -0.5 1 0.4, -0.5 -1 %s | 1 | 0.550000001 | 0.549999999",
        // It ends on a row that both keep.
        "-1 0 0.1, 1 0 2, 0 2 %s, -0.5 -1 0.4 | 1 | 1.000000001 | 1",
        // It is one of two that hand over.
        "-1 1 0.4, -1 -1 %s, 1 0 2, -0.5 1 0.3, -0.5 -1 0.4 | 2 | 0.399999999 | 0.400000001",
        // The funnel closes faster than the input can follow.
        "-1 0 0.1, 1 0 1, -0.5 1 0.4, %s -1 0.4 | 1 | -1.000000001 | -1",
      })
  void aClaimThatIsFalseByAHairIsNotProved(String rows, int unguarded, String bad, String good) {
    assertThat(proved(problem, corridor, piece(problem, rows.formatted(bad), unguarded)))
        .containsExactly(true, false);
    assertThat(proved(problem, corridor, piece(problem, rows.formatted(good), unguarded)))
        .containsExactly(true, true);
  }

  @Test
  void aRowThatBothHaveMustBeKept() {
    String rows = "-1 0 0.1, 0 1 0.5, 1 0 2, -0.5 -1 0.4";
    assertThat(proved(problem, corridor, piece(problem, rows, 2))).containsExactly(true, false);
  }

  @Test
  void piecesHandOverInAChainButNotInARing() {
    Barrier first = piece(problem, "-1 0 0.1, 1 0 1, -0.5 1 0.4, -0.5 -1 0.4", 1);
    Barrier second = piece(problem, "-1 0 -0.9, 1 0 2, -0.5 1 0.3, -0.5 -1 0.3", 1);
    assertThat(proved(problem, corridor, first, second)).containsExactly(true, true, true);
    assertThat(proved(problem, corridor, second, first)).containsExactly(true, false, true);

    Barrier left = piece(problem, "-1 0 0.5, 1 0 1, 0 1 1, 0 -1 1", 1);
    Barrier right = piece(problem, "-1 0 1, 1 0 0, 0 1 1, 0 -1 1", 2);
    assertThat(proved(problem, left, right, left, right)).containsOnly(false);
  }

  @Test
  void theHullOfACurvedPieceIsNoShelter() {
    Expr x = Expr.variable(0);
    Expr y = Expr.variable(1);
    Expr narrow = Expr.number(Rational.of(0.01)).times(Expr.ONE.plus(x)).minus(y.times(y));
    assertThat(proved(problem, piece(problem, CORRIDOR, 0, narrow), funnel))
        .containsExactly(true, false);
    Expr flat = Expr.number(Rational.of(0.25)).minus(y);
    assertThat(proved(problem, piece(problem, CORRIDOR, 0, flat), funnel))
        .containsExactly(true, false);
  }

  @Test
  void aProofForAnotherModelIsNoShelter() {
    List<Answer> other = prove(Problems.of("open: {x: high}"), corridor);
    assertThat(other.get(0)).isInstanceOf(Answer.Proved.class);
    assertThat(after(other, problem, funnel)).isInstanceOf(Answer.Undecided.class);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        DRIFT + "; period: 0.01",
        "dynamics: {x: x + 0.3, y: y + w}; open: {x: high}; discrete: true"
      })
  void aStepCouldPassOverTheSide(String keys) {
    Definition sampled = Problems.of(keys);
    List<Answer> answers = prove(sampled, piece(sampled, CORRIDOR, 0), piece(sampled, FUNNEL, 1));
    assertThat(answers.get(0)).isInstanceOf(Answer.Proved.class);
    assertThat(answers.get(1))
        .isInstanceOfSatisfying(
            Answer.Undecided.class, stuck -> assertThat(stuck.reason()).contains("side 1"));
  }

  @Test
  void aResultNeedsThePieceThatIsHandedTo() {
    List<Answer> answers = prove(problem, corridor, funnel);
    assertThatThrownBy(() -> Certificate.of(problem, "given", answers.subList(1, 2), 0, List.of()))
        .isInstanceOf(IllegalArgumentException.class);

    Certificate whole = Certificate.of(problem, "given", answers, 0, List.of());
    Certificate read = ResultFile.parse(ResultFile.text(whole), "test");
    assertThat(Verification.verify(read, Deadline.NEVER).status()).isEqualTo(Verdict.PROVED);

    Certificate alone =
        Certificate.undecided(
            read.problem(), "given", read.alpha(), read.pieces().subList(1, 2), List.of(), "");
    Certificate again = Verification.verify(alone, Deadline.NEVER);
    assertThat(again.status()).isEqualTo(Verdict.UNDECIDED);
    assertThat(again.reason()).contains("side 1 of its hull");
  }
}
