package org.polycbf;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.problem.Alphas;
import org.polycbf.internal.result.Certificate;
import org.polycbf.internal.result.Counterexample;
import org.polycbf.internal.result.Filters;
import org.polycbf.internal.result.ResultFile;
import org.polycbf.runtime.SafetyFilter;

/** A safe set, its problem, and what is known about it. It is immutable: arrays are copies. */
public final class Result {
  private final Certificate certificate;

  Result(Certificate certificate) {
    this.certificate = certificate;
  }

  /**
   * Reads a result file, without proving it again. One whose claim was edited is {@link
   * Verdict#UNDECIDED} until {@link Polycbf#verify(Result)} settles it.
   *
   * @throws BadInputException if it cannot be read, is not a result, or has a newer format
   */
  public static Result read(Path file) {
    return new Result(ResultFile.read(file));
  }

  /**
   * Writes this as JSON, whole or not at all. Sensor files are named relative to it, not copied.
   *
   * @throws BadInputException if the file cannot be written
   */
  public void write(Path file) {
    ResultFile.write(certificate, file);
  }

  /** Returns the problem that this answers. */
  public Problem problem() {
    return new Problem(certificate.problem());
  }

  /** Returns what is known about the set. */
  public Verdict status() {
    return certificate.status();
  }

  /**
   * Returns why the status is not {@link Verdict#PROVED}, in words that may change; empty if it is.
   */
  public String reason() {
    return certificate.why();
  }

  /**
   * Returns the state at which the claim fails, if the status is {@link Verdict#REFUTED}. It is in
   * the problem's order and units, as exact decimals, since a claim can fail by less than doubles
   * resolve.
   */
  public Optional<List<BigDecimal>> counterexample() {
    return certificate.counterexample().map(Counterexample::state);
  }

  /**
   * Returns the set's volume within the state box, in the product of the states' units. Overlaps
   * count once, and for a union it is right to 1%. It is 0 if unknown.
   */
  public double volume() {
    return certificate.volume();
  }

  /** Returns the claim's alpha: a gain in 1/s as a decimal, or else an expression of {@code h}. */
  public String alpha() {
    return Alphas.text(certificate.alpha());
  }

  /** Returns the polytopes whose union is the set; none if the status is {@link Verdict#NONE}. */
  public List<Piece> pieces() {
    return certificate.pieces().stream().map(Piece::new).toList();
  }

  /** Returns copies of the starts that the learner was asked to hold, and that the set does not. */
  public List<double[]> startsLeftOut() {
    return certificate.startsLeftOut().stream().map(double[]::clone).toList();
  }

  /**
   * Returns a new safety filter, for one thread.
   *
   * @throws BadInputException if the status is not {@link Verdict#PROVED}, or as {@link
   *     #unprovedFilter} does
   */
  public SafetyFilter filter() {
    return Filters.proved(certificate, "unprovedFilter()");
  }

  /**
   * Returns a new filter whatever the status. Unless the set is proved, it guarantees nothing.
   *
   * @throws BadInputException if there are no pieces, one lacks the step condition that a period
   *     needs, or doubles cannot stand for its rows
   */
  public SafetyFilter unprovedFilter() {
    return Filters.of(certificate);
  }

  Certificate certificate() {
    return certificate;
  }

  /** Returns a short description for logs. Its form may change. */
  @Override
  public String toString() {
    return "Result[" + status() + ", volume=" + volume() + ", pieces=" + pieces().size() + "]";
  }

  /** The polytope {@code A x + b >= 0}, in the doubles nearest to the decimals of the claim. */
  public static final class Piece {
    private final Barrier barrier;

    private Piece(Barrier barrier) {
      this.barrier = barrier;
    }

    /**
     * Returns a copy of A, with a row for each facet and a column for each state, in the problem's
     * order and units. Rows may have any length.
     */
    public double[][] a() {
      return barrier.a();
    }

    /** Returns a copy of b, with an entry for each facet. */
    public double[] b() {
      return barrier.b();
    }
  }
}
