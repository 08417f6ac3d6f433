package org.polycbf.internal.prove;

import java.util.List;
import java.util.Optional;
import org.polycbf.internal.check.Claim;
import org.polycbf.internal.check.Proof;
import org.polycbf.internal.model.Alpha;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Sensor;
import org.polycbf.internal.search.Answer;
import org.polycbf.internal.search.MarginProgram;
import org.polycbf.internal.search.ProofSearch;
import org.polycbf.runtime.internal.MarginSolver;

/** The prover, with the filter's solver to suggest its inputs. */
public final class Prover {
  /** The work after which a search gives up, in corners checked: about a minute's worth. */
  public static final long FULL_EFFORT = 30_000_000;

  private Prover() {}

  /** Proves or refutes the claim for one piece. The answer does not depend on the threads used. */
  public static Answer prove(Model model, Barrier barrier, Alpha alpha, Deadline deadline) {
    return prove(model, barrier, alpha, deadline, FULL_EFFORT);
  }

  /** Proves with each search limited to so much work; see {@link #FULL_EFFORT}. */
  public static Answer prove(
      Model model, Barrier barrier, Alpha alpha, Deadline deadline, long effort) {
    return search(deadline, effort).prove(new Claim(model, barrier, alpha));
  }

  /** Proves a curved piece that has no margin, for which cuts would only waste time. */
  public static Answer proveByLaw(
      Model model, Barrier barrier, Alpha alpha, Deadline deadline, long effort) {
    return new ProofSearch(Prover::solver, deadline, effort, true)
        .prove(new Claim(model, barrier, alpha));
  }

  /** See {@link ProofSearch#proveEllipsoid}. */
  public static Optional<Answer> proveEllipsoid(Claim claim, Deadline deadline, long effort) {
    return search(deadline, effort).proveEllipsoid(claim).map(Answer.Proved::new);
  }

  /** Proves the next piece of a set. It may hand over to those before it that are proved. */
  public static Answer proveAfter(
      List<Answer> before, Claim claim, Deadline deadline, long effort) {
    List<Proof> earlier =
        before.stream()
            .filter(Answer.Proved.class::isInstance)
            .map(answer -> ((Answer.Proved) answer).proof())
            .toList();
    return search(deadline, effort).prove(claim, earlier);
  }

  /** See {@link ProofSearch#refuteForAnyStep}. It never proves. */
  public static Answer refuteForAnyStep(
      Model model, Barrier barrier, Alpha alpha, Deadline deadline) {
    return search(deadline, FULL_EFFORT).refuteForAnyStep(new Claim(model, barrier, alpha));
  }

  /** Tells whether a piece is shown to lie in the state box and clear of one sensor. No more. */
  public static boolean isClear(Model model, Barrier barrier, Sensor sensor) {
    return search(Deadline.NEVER, FULL_EFFORT)
        .isClear(new Claim(model, barrier, Alpha.gain(1)), sensor);
  }

  private static ProofSearch search(Deadline deadline, long effort) {
    return new ProofSearch(Prover::solver, deadline, effort);
  }

  private static MarginProgram solver(int variables) {
    return new MarginSolver(variables)::solve;
  }
}
