package org.polycbf.internal.service;

import java.nio.file.Path;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.polycbf.internal.learn.Verification;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.model.Formula;
import org.polycbf.internal.result.BarrierReader;
import org.polycbf.internal.result.Certificate;
import org.polycbf.internal.result.CurvedReader;
import org.polycbf.internal.result.ResultFile;
import org.polycbf.internal.smt.SmtClaim;

/** Proves or refutes one set. The factories do all the reading and checking of the set's rows. */
public final class VerificationService {
  private final Function<Deadline, Certificate> proof;

  private VerificationService(Function<Deadline, Certificate> proof) {
    this.proof = proof;
  }

  /** Takes a result, to prove again from nothing. */
  public static VerificationService ofResult(ResultHandle result) {
    return new VerificationService(deadline -> Verification.verify(result.certificate(), deadline));
  }

  /** Takes the set {@code A x + b >= 0}. */
  public static VerificationService ofRows(ProblemHandle problem, double[][] a, double[] b) {
    return of(problem, BarrierReader.of(a, b, problem.model()));
  }

  /** Takes the set in a file: JSON with A and b, CSV rows, or JSON or YAML with h. */
  public static VerificationService ofFile(ProblemHandle problem, Path rows) {
    String text = ResultFile.readText(rows);
    return CurvedReader.rows(rows, text, problem.definition())
        .map(formulas -> of(problem, formulas))
        .orElseGet(() -> of(problem, BarrierReader.read(rows, text, problem.model())));
  }

  /** Takes the part of the state box where none of some expressions is negative. */
  public static VerificationService ofFormulas(ProblemHandle problem, List<String> rows) {
    return of(problem, CurvedReader.rows(rows, problem.definition()));
  }

  private static VerificationService of(ProblemHandle problem, List<Formula> rows) {
    return new VerificationService(
        deadline -> Verification.verify(problem.definition(), rows, deadline));
  }

  private static VerificationService of(ProblemHandle problem, Barrier rows) {
    return new VerificationService(
        deadline -> Verification.verify(problem.definition(), rows, deadline));
  }

  /**
   * Returns a result for the set: proved, refuted or undecided. An empty or flat set is bad input.
   *
   * @param stop any thread may ask it, and once true it must stay true
   */
  public ResultHandle verify(BooleanSupplier stop) {
    return new ResultHandle(proof.apply(stop::getAsBoolean));
  }

  /** Returns the negation of a result's claim as SMT-LIB, for a second opinion. */
  public static String smtNegation(ResultHandle result) {
    Certificate claim = result.certificate();
    return SmtClaim.negation(claim.problem().written(), claim.alpha(), claim.pieces());
  }
}
