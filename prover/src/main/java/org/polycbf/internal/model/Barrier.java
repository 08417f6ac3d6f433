package org.polycbf.internal.model;

import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.polycbf.internal.geometry.Halfspace;
import org.polycbf.internal.geometry.Polytope;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.number.Rational;

/**
 * The rows of {@code h = A x + b} for one piece, in the user's units, as the exact decimals that
 * files hold. Each row has its entries of A and then its entry of b.
 *
 * @param step what the filter enforces, where the model has a period
 */
public record Barrier(List<List<BigDecimal>> rows, Optional<Step> step) {
  public Barrier {
    rows = rows.stream().map(List::copyOf).toList();
  }

  public Barrier(List<List<BigDecimal>> rows) {
    this(rows, Optional.empty());
  }

  public int size() {
    return rows.size();
  }

  public Rational[] exactRow(int row) {
    return rows.get(row).stream().map(Rational::of).toArray(Rational[]::new);
  }

  public List<Halfspace> halfspaces() {
    return IntStream.range(0, size()).mapToObj(row -> Halfspace.of(exactRow(row))).toList();
  }

  /**
   * Returns the piece, clipped to a box that reaches well beyond the state box on every side. So if
   * the answer is not empty and lies in the state box, it is the whole piece.
   */
  public Polytope polytope(Model model) {
    return polytope(model, Deadline.NEVER);
  }

  /** The same, but a large piece is given up at a deadline. */
  public Polytope polytope(Model model, Deadline deadline) {
    return Polytope.box(surround(model)).cut(halfspaces(), deadline::passed);
  }

  /** Returns the box that a piece is clipped to. */
  public static Interval[] surround(Model model) {
    return model.states().stream()
        .map(
            range ->
                new Interval(
                    Math.nextDown(range.low().enclosure().low() - range.half()),
                    Math.nextUp(range.high().enclosure().high() + range.half())))
        .toArray(Interval[]::new);
  }

  /** Returns A in the nearest doubles. */
  public double[][] a() {
    return rows.stream()
        .map(row -> row.stream().limit(row.size() - 1L).mapToDouble(BigDecimal::doubleValue))
        .map(row -> row.toArray())
        .toArray(double[][]::new);
  }

  /** Returns b in the nearest doubles. */
  public double[] b() {
    return rows.stream().mapToDouble(row -> row.get(row.size() - 1).doubleValue()).toArray();
  }
}
