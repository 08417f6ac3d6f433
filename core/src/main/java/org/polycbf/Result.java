package org.polycbf;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.polycbf.internal.service.LearningService;
import org.polycbf.internal.service.ResultHandle;
import org.polycbf.runtime.SafetyFilter;

/** A safe set, its problem, and what is known about it. It is immutable: arrays are copies. */
public final class Result {
  private final ResultHandle handle;

  Result(ResultHandle handle) {
    this.handle = handle;
  }

  /**
   * Reads a result file, without proving it again. One whose claim was edited is {@link
   * Verdict#UNDECIDED} until {@link Polycbf#verify(Result)} settles it.
   *
   * @throws BadInputException if it cannot be read, is not a result, or has a newer format
   */
  public static Result read(Path file) {
    return new Result(ResultHandle.read(file));
  }

  /**
   * Writes this as JSON, whole or not at all. Sensor files are named relative to it, not copied.
   *
   * @throws BadInputException if the file cannot be written
   */
  public void write(Path file) {
    handle.write(file);
  }

  /** Returns the problem that this answers. */
  public Problem problem() {
    return new Problem(handle.problem());
  }

  /** Returns what is known about the set. */
  public Verdict status() {
    return handle.status();
  }

  /**
   * Returns why the status is not {@link Verdict#PROVED}, in words that may change; empty if it is.
   */
  public String reason() {
    return handle.reason();
  }

  /**
   * Returns the state at which the claim fails, if the status is {@link Verdict#REFUTED}. It is in
   * the problem's order and units, as exact decimals, since a claim can fail by less than doubles
   * resolve.
   */
  public Optional<List<BigDecimal>> counterexample() {
    return handle.counterexample();
  }

  /**
   * Returns the set's volume within the state box, in the product of the states' units. Overlaps
   * count once. For a union it is right to 1%, and with a curved piece it is sampled, as a rule to
   * 0.3%. It is 0 if unknown.
   */
  public double volume() {
    return handle.volume();
  }

  /**
   * Returns the least and the greatest value of each state in a proved set, as a new array {@code
   * {low, high}} per state. The list is empty for any other status. These are figures to read: the
   * box that they span is not safe, and for a curved piece they may lie a little beyond it. Each
   * call works them out again.
   */
  public List<double[]> ranges() {
    return handle.ranges(() -> false).stream()
        .map(range -> new double[] {range.low(), range.high()})
        .toList();
  }

  /**
   * Returns a proved set's share of the allowed set's volume, above 0 and at most 1. With obstacles
   * it is sampled, to about 1%, which may take seconds. It is empty for any other status, and if
   * the volume is unknown or the allowed set is too small a part of the state box to sample.
   *
   * @throws BadInputException if a sensor file is missing or has changed
   */
  public OptionalDouble share() {
    return handle.share();
  }

  /**
   * Returns the {@linkplain Problem#warnings problem's warnings}, and then any about what keeps a
   * learned set small: the given alpha, having one piece, or having only planes. Each call works
   * them out again.
   *
   * @throws BadInputException if a sensor file is missing or has changed
   */
  public List<String> warnings() {
    return Stream.concat(handle.problem().warnings().stream(), handle.sizeWarnings().stream())
        .toList();
  }

  /**
   * Returns the claim's alpha: a gain in 1/s (or per step) as a decimal, or else an expression of
   * {@code h}.
   */
  public String alpha() {
    return handle.alpha();
  }

  /** Returns the pieces whose union is the set; none if the status is {@link Verdict#NONE}. */
  public List<Piece> pieces() {
    return handle.pieces().stream().map(Piece::new).toList();
  }

  /** Returns copies of the starts that the learner was asked to hold, and that the set does not. */
  public List<double[]> startsLeftOut() {
    return handle.startsLeftOut().stream().map(double[]::clone).toList();
  }

  /**
   * Returns copies of those {@linkplain #startsLeftOut starts left out} that no safe set can hold:
   * they are not allowed, or every input leads from them out of the allowed set. A set that holds
   * one of the others may or may not exist. Each call works this out again.
   *
   * @throws BadInputException if a sensor file is missing or has changed
   */
  public List<double[]> startsDoomed() {
    List<double[]> starts = startsLeftOut();
    List<LearningService.StartOutlook> outlooks =
        LearningService.outlooks(handle.problem(), starts);
    return IntStream.range(0, starts.size())
        .filter(k -> outlooks.get(k) != LearningService.StartOutlook.UNKNOWN)
        .mapToObj(starts::get)
        .toList();
  }

  /**
   * Returns a new safety filter, for one thread.
   *
   * @throws BadInputException if the status is not {@link Verdict#PROVED}, or as {@link
   *     #unprovedFilter} does
   */
  public SafetyFilter filter() {
    return handle.provedFilter("unprovedFilter()");
  }

  /**
   * Returns a new filter whatever the status. Unless the set is proved, it guarantees nothing.
   *
   * @throws BadInputException if there are no pieces, one lacks the step condition that a period
   *     needs, or doubles cannot stand for its rows
   */
  public SafetyFilter unprovedFilter() {
    return handle.filter();
  }

  ResultHandle handle() {
    return handle;
  }

  /** Returns a short description for logs. Its form may change. */
  @Override
  public String toString() {
    return "Result[" + status() + ", volume=" + volume() + ", pieces=" + pieces().size() + "]";
  }

  /**
   * A part of the set. A plain one is the polytope {@code A x + b >= 0}. A curved one is where none
   * of its {@link #rows} and no side of its {@link #hull} is negative. A lifted one is where some
   * values of the extra variables {@code z[0]}, {@code z[1]} and so on leave none of its rows
   * negative. An angle that wraps is taken within its range.
   */
  public static final class Piece {
    private final ResultHandle.Piece rows;

    private Piece(ResultHandle.Piece rows) {
      this.rows = rows;
    }

    /** Tells whether this is a polytope in the states, and so has {@link #a} and {@link #b}. */
    public boolean isPlain() {
      return rows.isPlain();
    }

    /**
     * Returns the rows that the filter keeps from going negative, as expressions in the problem's
     * names.
     */
    public List<String> rows() {
      return rows.rows();
    }

    /**
     * Returns the sides of the polytope that a curved piece is cut to, as expressions; none for any
     * other piece.
     */
    public List<String> hull() {
      return rows.hull();
    }

    /**
     * Returns a copy of A in the nearest doubles, with a row for each facet and a column for each
     * state, in the problem's order and units. Rows may have any length.
     *
     * @throws BadInputException if the piece is not plain
     */
    public double[][] a() {
      return rows.a();
    }

    /**
     * Returns a copy of b, with an entry for each facet.
     *
     * @throws BadInputException if the piece is not plain
     */
    public double[] b() {
      return rows.b();
    }
  }
}
