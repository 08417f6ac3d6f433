package org.polycbf.internal.model;

import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What makes a piece lifted. The piece is {@code {x : A x + B z + b >= 0 for some z}}. The filter
 * needs only the rows. The rest is the evidence that a proof checks, and any will do for soundness.
 *
 * @param extra how many variables z has; it may have none
 * @param rows each with its entries of A, then those of B, then its entry of b
 * @param law for each input, a row like those that gives its value
 * @param drift for each extra variable, a row like those that gives its rate
 * @param gain how fast the law lets a row fall, at most the filter's own gain
 * @param multipliers for each row h, a sum of rows that is at most {@code rate(h) + gain h}
 */
public record Lifting(
    int extra,
    List<List<BigDecimal>> rows,
    List<List<BigDecimal>> law,
    List<List<BigDecimal>> drift,
    BigDecimal gain,
    List<List<Multiplier>> multipliers) {
  /** So much of one row. */
  public record Multiplier(int row, BigDecimal weight) {}

  public Lifting {
    rows = copy(rows);
    law = copy(law);
    drift = copy(drift);
    multipliers = copy(multipliers);
  }

  private static <T> List<List<T>> copy(List<List<T>> matrix) {
    return matrix.stream().map(List::copyOf).toList();
  }

  public int stateCount() {
    return rows.get(0).size() - extra - 1;
  }

  /** Tells whether every list has the length that the model and the rows give it. */
  public boolean fits(Model model, Optional<Step> step) {
    int width = model.stateCount() + extra + 1;
    return Stream.of(rows, law, drift).flatMap(List::stream).allMatch(row -> row.size() == width)
        && law.size() == model.inputCount()
        && drift.size() == extra
        && multipliers.size() == rows.size()
        && multipliers.stream()
            .flatMap(List::stream)
            .allMatch(multiplier -> multiplier.row >= 0 && multiplier.row < rows.size())
        && step.stream().allMatch(s -> s.margins().size() == rows.size());
  }

  /** Returns the rows that name one state and nothing else, without the entries of B. */
  List<List<BigDecimal>> box() {
    int n = stateCount();
    return rows.stream()
        .filter(row -> sole(row) >= 0 && sole(row) < n)
        .map(row -> IntStream.rangeClosed(0, n).mapToObj(i -> row.get(i < n ? i : n + extra)))
        .map(row -> row.toList())
        .toList();
  }

  /** Returns the only variable that a row names, or -1. */
  public static int sole(List<BigDecimal> row) {
    int[] named =
        IntStream.range(0, row.size() - 1).filter(i -> row.get(i).signum() != 0).limit(2).toArray();
    return named.length == 1 ? named[0] : -1;
  }

  /** Returns A in the nearest doubles. */
  public double[][] a() {
    return columns(0, stateCount());
  }

  /** Returns B in the nearest doubles. */
  public double[][] lift() {
    return columns(stateCount(), stateCount() + extra);
  }

  /** Returns b in the nearest doubles. */
  public double[] b() {
    return rows.stream().mapToDouble(row -> row.get(row.size() - 1).doubleValue()).toArray();
  }

  private double[][] columns(int from, int to) {
    return rows.stream()
        .map(row -> row.subList(from, to).stream().mapToDouble(BigDecimal::doubleValue).toArray())
        .toArray(double[][]::new);
  }
}
