package org.polycbf.internal.service;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.polycbf.BadInputException;
import org.polycbf.Verdict;
import org.polycbf.internal.advice.Warnings;
import org.polycbf.internal.export.PackedFilter;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.model.Formula;
import org.polycbf.internal.model.Lifting;
import org.polycbf.internal.number.Decimals;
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
  /**
   * A piece of the set.
   *
   * @param planes a polytope {@code A x + b >= 0}, which for a curved piece is its hull. Each row
   *     has its entries of A and then that of b, exactly.
   * @param curves the rows of a curved piece as expressions; none for a plain one
   * @param lifting that of a lifted piece, whose planes are only a box around it
   */
  public record Piece(
      List<List<BigDecimal>> planes,
      List<String> curves,
      Optional<Lifting> lifting,
      List<String> states) {
    public boolean isPlain() {
      return curves.isEmpty() && lifting.isEmpty();
    }

    public boolean isLifted() {
      return lifting.isPresent();
    }

    /** Returns how many extra variables the rows have. */
    public int extra() {
      return lifting.map(Lifting::extra).orElse(0);
    }

    /** Returns the names of the states, and then of the extra variables. */
    public List<String> variables() {
      return IntStream.range(0, states.size() + extra()).mapToObj(this::name).toList();
    }

    /** Returns the linear rows, each with an entry for every variable and then that of b. */
    public List<List<BigDecimal>> linear() {
      return lifting.map(Lifting::rows).orElse(planes);
    }

    /** Returns how many rows the filter keeps. */
    public int size() {
      return curves.isEmpty() ? linear().size() : curves.size();
    }

    /** Returns those rows as expressions. */
    public List<String> rows() {
      return curves.isEmpty() ? linear().stream().map(this::text).toList() : curves;
    }

    /** Returns the sides of a curved piece's hull as expressions. */
    public List<String> hull() {
      return curves.isEmpty() ? List.of() : planes.stream().map(this::text).toList();
    }

    private String text(List<BigDecimal> row) {
      StringBuilder text = new StringBuilder();
      for (int i = 0; i < row.size(); i++) {
        if (row.get(i).signum() != 0) {
          String size = Decimals.text(row.get(i).abs());
          text.append(row.get(i).signum() < 0 ? " - " : " + ");
          text.append(i == row.size() - 1 ? size : (size.equals("1") ? "" : size + "*") + name(i));
        }
      }
      return text.isEmpty() ? "0" : (text.charAt(1) == '-' ? "-" : "") + text.substring(3);
    }

    /** The brackets keep an extra variable apart from any name in the problem. */
    private String name(int variable) {
      return variable < states.size()
          ? states.get(variable)
          : "z[" + (variable - states.size()) + "]";
    }

    /** Returns A in the nearest doubles, and refuses a piece that is not plain. */
    public double[][] a() {
      return polytope().a();
    }

    /** Returns b in the nearest doubles, and refuses a piece that is not plain. */
    public double[] b() {
      return polytope().b();
    }

    private Barrier polytope() {
      if (!isPlain()) {
        throw new BadInputException(
            "this piece is %s, so no A and b describe it; use rows()"
                .formatted(lifting.isPresent() ? "lifted" : "curved"));
      }
      return new Barrier(planes);
    }
  }

  private final Certificate certificate;
  private final ProblemHandle problem;
  private final Warnings.Tried tried;

  ResultHandle(Certificate certificate) {
    this(certificate, new Warnings.Tried(false, false));
  }

  /** Takes what the learner had leave to try, which no file records. */
  ResultHandle(Certificate certificate, Warnings.Tried tried) {
    this.certificate = certificate;
    this.tried = tried;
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

  /**
   * Returns its standard error as a share of it, if it was measured now and not read from a file.
   */
  public OptionalDouble volumeError() {
    return certificate.volumeError();
  }

  /** Tells whether there is a set, proved or not. */
  public boolean hasSet() {
    return !certificate.pieces().isEmpty();
  }

  public List<Piece> pieces() {
    return certificate.pieces().stream()
        .map(
            piece ->
                new Piece(
                    piece.rows(),
                    piece.curves().stream()
                        .flatMap(curves -> curves.rows().stream())
                        .map(Formula::text)
                        .toList(),
                    piece.lifting(),
                    problem.stateNames()))
        .toList();
  }

  /** Tells whether some piece is curved. */
  public boolean isCurved() {
    return certificate.pieces().stream().anyMatch(piece -> piece.curves().isPresent());
  }

  /** Tells whether some piece is lifted. */
  public boolean isLifted() {
    return certificate.pieces().stream().anyMatch(piece -> piece.lifting().isPresent());
  }

  /** Returns, by state, the limits that the filter itself puts on some rates. */
  public List<NamedRange> rateLimits() {
    return certificate.rateLimits().stream()
        .map(
            limit ->
                new NamedRange(
                    problem.stateNames().get(limit.state()),
                    limit.rate().low().value(),
                    limit.rate().high().value()))
        .toList();
  }

  /** Returns the number of rows in all the pieces, without the sides of hulls. */
  public int facets() {
    return pieces().stream().mapToInt(Piece::size).sum();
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
    return Warnings.aboutSize(certificate, tried);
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

  /** Returns the filter as numbers for the Python package, whether or not the set is proved. */
  public double[] packedFilter() {
    return PackedFilter.of(certificate);
  }

  /** Returns a new filter, whether or not the set is proved. */
  public SafetyFilter filter() {
    return Filters.of(certificate);
  }
}
