package org.polycbf.internal.result;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.polycbf.BadInputException;
import org.polycbf.Verdict;
import org.polycbf.internal.model.Alpha;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.model.Feedback;
import org.polycbf.internal.model.Step;
import org.polycbf.internal.number.Decimals;
import org.polycbf.internal.number.Rational;
import org.polycbf.internal.problem.Definition;
import org.polycbf.internal.problem.Precision;
import org.polycbf.internal.prove.Proof;

/**
 * A problem, a safe set for it, and what is known about that set.
 *
 * @param method what found the set
 * @param volume that of the union of the pieces, within the state box; 0 if it is unknown
 * @param starts the states that the learner was asked to hold
 * @param startsLeftOut those of them that no piece holds
 * @param counterexample present if the status is refuted
 * @param reason why the status is undecided or none; otherwise empty
 */
public record Certificate(
    Definition problem,
    Verdict status,
    String method,
    Alpha alpha,
    double volume,
    List<double[]> starts,
    List<double[]> startsLeftOut,
    List<Barrier> pieces,
    Optional<Counterexample> counterexample,
    String reason) {

  public Certificate {
    volume = Double.isFinite(volume) ? volume : 0;
    starts = List.copyOf(starts);
    startsLeftOut = List.copyOf(startsLeftOut);
    pieces = List.copyOf(pieces);
  }

  /**
   * Records the prover's answers, one for each piece. The worst of them stands for all.
   *
   * @throws BadInputException if a piece is empty or has no interior, or no filter could keep the
   *     set: for want of {@link Precision}, or of knowing which piece holds the state
   */
  public static Certificate of(
      Definition problem,
      String method,
      Alpha alpha,
      List<Barrier> pieces,
      List<Proof> proofs,
      double volume,
      List<double[]> starts) {
    if (pieces.isEmpty() || pieces.size() != proofs.size()) {
      throw new IllegalArgumentException("each piece needs a proof");
    }
    if (pieces.size() > 1
        && pieces.stream().anyMatch(piece -> piece.step().filter(Step::isUncertain).isPresent())) {
      throw new BadInputException(Feedback.ONE_PIECE);
    }
    List<Class<?>> order =
        List.of(
            Proof.Degenerate.class, Proof.Refuted.class, Proof.Undecided.class, Proof.Proved.class);
    int worst =
        IntStream.range(0, proofs.size())
            .boxed()
            .min(Comparator.comparingInt(k -> order.indexOf(proofs.get(k).getClass())))
            .orElseThrow();
    Proof proof = proofs.get(worst);
    String where = pieces.size() > 1 ? "in piece " + (worst + 1) + ", " : "";
    if (proof instanceof Proof.Degenerate degenerate) {
      throw new BadInputException(where + degenerate.reason());
    }
    Verdict status = proof instanceof Proof.Proved ? Verdict.PROVED : Verdict.UNDECIDED;
    if (status == Verdict.PROVED) {
      Precision.require(problem, alpha);
    }
    Optional<Counterexample> counterexample = Optional.empty();
    if (proof instanceof Proof.Refuted refuted) {
      status = Verdict.REFUTED;
      counterexample = Optional.of(new Counterexample(refuted.state(), where + refuted.reason()));
    }
    String reason = proof instanceof Proof.Undecided undecided ? where + undecided.reason() : "";
    List<double[]> leftOut =
        starts.stream()
            .filter(start -> pieces.stream().noneMatch(piece -> holds(piece, start)))
            .toList();
    return new Certificate(
        problem, status, method, alpha, volume, starts, leftOut, pieces, counterexample, reason);
  }

  /** Records that learning found no safe set, and the likely cause. */
  public static Certificate none(Definition problem, String method, Alpha alpha, String reason) {
    List<double[]> starts = problem.model().starts();
    return new Certificate(
        problem,
        Verdict.NONE,
        method,
        alpha,
        0,
        starts,
        starts,
        List.of(),
        Optional.empty(),
        reason);
  }

  /** Returns why the status is not proved, whichever status it is; empty if it is proved. */
  public String why() {
    return counterexample.map(Counterexample::reason).orElse(reason);
  }

  /**
   * Returns the pieces with their columns in the order of another problem's states, and without
   * their step conditions, which belong to this problem.
   *
   * @throws BadInputException if there are none, or the states' names differ
   */
  public List<Barrier> piecesFor(Definition other) {
    List<String> names = problem.stateNames();
    List<String> wanted = other.stateNames();
    if (!Set.copyOf(names).equals(Set.copyOf(wanted))) {
      throw new BadInputException(
          "the earlier result has the states " + names + ", but the problem has " + wanted);
    }
    if (pieces.isEmpty()) {
      throw new BadInputException("the earlier result holds no set to start from");
    }
    List<Integer> columns =
        Stream.concat(wanted.stream().map(names::indexOf), Stream.of(names.size())).toList();
    return pieces.stream()
        .map(piece -> piece.rows().stream().map(row -> columns.stream().map(row::get).toList()))
        .map(rows -> new Barrier(rows.toList()))
        .toList();
  }

  /** Decides exactly, for the decimals that a result file gives as the state. */
  private static boolean holds(Barrier piece, double[] state) {
    Rational[] exact =
        Arrays.stream(state).mapToObj(x -> Rational.of(Decimals.of(x))).toArray(Rational[]::new);
    return piece.halfspaces().stream().allMatch(row -> row.height(exact).signum() >= 0);
  }
}
