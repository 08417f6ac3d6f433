package org.polycbf.internal.service;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.polycbf.Verdict;
import org.polycbf.internal.advice.Warnings;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.problem.Alphas;
import org.polycbf.internal.result.Certificate;
import org.polycbf.internal.result.Counterexample;
import org.polycbf.internal.result.Filters;
import org.polycbf.internal.result.ResultFile;
import org.polycbf.internal.result.SetSize;
import org.polycbf.runtime.SafetyFilter;

/**
 * A safe set, its problem and what is known about it, as a front end holds them. It is immutable.
 */
public final class ResultHandle {
  /** A polytope {@code A x + b >= 0}. Each row has its entries of A and then that of b, exactly. */
  public record Piece(List<List<BigDecimal>> rows) {
    /** Returns A in the nearest doubles. */
    public double[][] a() {
      return new Barrier(rows).a();
    }

    /** Returns b in the nearest doubles. */
    public double[] b() {
      return new Barrier(rows).b();
    }
  }

  private final Certificate certificate;
  private final ProblemHandle problem;
  private final boolean morePiecesAllowed;

  ResultHandle(Certificate certificate) {
    this(certificate, false);
  }

  /** Takes whether the learner had leave to use more than one piece, which no file records. */
  ResultHandle(Certificate certificate, boolean morePiecesAllowed) {
    this.certificate = certificate;
    this.morePiecesAllowed = morePiecesAllowed;
    problem = new ProblemHandle(certificate.problem());
  }

  /** Reads a result file, without proving it again. */
  public static ResultHandle read(Path file) {
    return new ResultHandle(ResultFile.read(file));
  }

  /** The same, but a file that does not even look like a result gives nothing. */
  public static Optional<ResultHandle> readIfResult(Path file) {
    String text = ResultFile.readText(file);
    return ResultFile.isResult(text)
        ? Optional.of(new ResultHandle(ResultFile.parse(text, file)))
        : Optional.empty();
  }

  /** Writes this as JSON, whole or not at all. See also {@link OutputFiles#saveWithBackup}. */
  public void write(Path file) {
    ResultFile.write(certificate, file);
  }

  Certificate certificate() {
    return certificate;
  }

  public ProblemHandle problem() {
    return problem;
  }

  public Verdict status() {
    return certificate.status();
  }

  public boolean isProved() {
    return status() == Verdict.PROVED;
  }

  /** Returns what found the set. */
  public String method() {
    return certificate.method();
  }

  /** Returns why the status is not proved, whichever status it is; empty if it is proved. */
  public String reason() {
    return certificate.why();
  }

  /** Returns the state at which a refuted claim fails, in exact decimals. */
  public Optional<List<BigDecimal>> counterexample() {
    return certificate.counterexample().map(Counterexample::state);
  }

  /** Returns a gain as a decimal, or else an expression of {@code h}. */
  public String alpha() {
    return Alphas.text(certificate.alpha());
  }

  /** Returns the volume within the state box, or 0 if it is unknown. */
  public double volume() {
    return certificate.volume();
  }

  /** Tells whether there is a set, proved or not. */
  public boolean hasSet() {
    return !certificate.pieces().isEmpty();
  }

  public List<Piece> pieces() {
    return certificate.pieces().stream().map(piece -> new Piece(piece.rows())).toList();
  }

  /** Returns the number of facets in all the pieces. */
  public int facets() {
    return certificate.pieces().stream().mapToInt(Barrier::size).sum();
  }

  /**
   * Returns the least and the greatest value of each state in the set; none unless it is proved.
   *
   * @param hurry once it is true, a piece with many vertices gets fewer digits
   */
  public List<NamedRange> ranges(BooleanSupplier hurry) {
    List<Interval> ranges =
        isProved() ? SetSize.ranges(certificate, hurry::getAsBoolean) : List.of();
    List<String> names = problem.stateNames();
    return IntStream.range(0, ranges.size())
        .mapToObj(i -> new NamedRange(names.get(i), ranges.get(i).low(), ranges.get(i).high()))
        .toList();
  }

  /** Returns a proved set's share of the allowed set's volume. It may take a million samples. */
  public OptionalDouble share() {
    return isProved() ? SetSize.share(certificate) : OptionalDouble.empty();
  }

  /** Returns what keeps a learned set small, if the user can change it. It samples the set. */
  public List<String> sizeWarnings() {
    return Warnings.aboutSize(certificate, morePiecesAllowed);
  }

  /** Returns the starts that the learner was asked to hold, and that the set does not. */
  public List<double[]> startsLeftOut() {
    return certificate.startsLeftOut();
  }

  /**
   * Returns a new filter for a proved set, and refuses any other.
   *
   * @param override what the user can do to have a filter all the same, for the message
   */
  public SafetyFilter provedFilter(String override) {
    return Filters.proved(certificate, override);
  }

  /** Returns a new filter, whether or not the set is proved. */
  public SafetyFilter filter() {
    return Filters.of(certificate);
  }
}
