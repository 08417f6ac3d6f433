package org.polycbf.internal.model;

import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.polycbf.internal.expr.Calculus;
import org.polycbf.internal.expr.Constant;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.number.Decimals;

/**
 * A model as functions of the states alone, which is how proofs and filters take it.
 *
 * <p>A rate is affine in each disturbance, so the worst case for a row w is at a corner of their
 * box. A disturbance that enters <em>separately</em>, through a slope that no input or disturbance
 * changes, needs no corners. It is put at its middle, and costs the row {@code |w.spread|}, where
 * its <em>spread</em> is that slope times half its range.
 */
public final class Terms {
  /** The most disturbances whose corners are listed. */
  public static final int MOST_CORNERED = 8;

  /** With so few, corners cost no more than spreads. */
  private static final int FEW = 3;

  private final Model model;
  private final int first;
  private final List<Integer> cornered = new ArrayList<>();
  private final List<List<Expr>> spreads = new ArrayList<>();

  public Terms(Model model) {
    this.model = model;
    int n = model.stateCount();
    int count = model.disturbances().size();
    first = n + model.inputCount();
    List<List<Expr>> slopes =
        IntStream.range(0, count)
            .mapToObj(k -> Calculus.derivatives(model.rates(), first + k))
            .toList();
    long varying = slopes.stream().filter(slope -> usesFrom(slope, 0)).count();
    for (int k = 0; k < count; k++) {
      // Where a slope varies with the state, corners give the tighter bounds.
      if (count <= FEW || usesFrom(slopes.get(k), varying <= MOST_CORNERED ? 0 : n)) {
        cornered.add(k);
      } else {
        Range range = model.disturbances().get(k);
        Expr half = range.width().over(Expr.number(2));
        spreads.add(slopes.get(k).stream().map(half::times).toList());
      }
    }
  }

  private static boolean usesFrom(List<Expr> expressions, int variable) {
    return expressions.stream().anyMatch(e -> e.uses(variable, Integer.MAX_VALUE));
  }

  /** Returns the places of the disturbances whose corners are listed. */
  public List<Integer> cornered() {
    return List.copyOf(cornered);
  }

  /** Refuses, with an {@link IllegalArgumentException}, to list too many. */
  public int corners() {
    if (cornered.size() > MOST_CORNERED) {
      throw new IllegalArgumentException("too many disturbances multiply an input or each other");
    }
    return 1 << cornered.size();
  }

  /** Returns the rates at each corner, in the states and inputs alone. */
  public List<List<Expr>> cornerRates() {
    return IntStream.range(0, corners())
        .mapToObj(
            corner ->
                Calculus.substitute(
                    model.rates(), v -> v < first ? Expr.variable(v) : value(v - first, corner)))
        .toList();
  }

  private Expr value(int disturbance, int corner) {
    Range range = model.disturbances().get(disturbance);
    int bit = cornered.indexOf(disturbance);
    return bit < 0
        ? range.middle()
        : ((corner >> bit & 1) == 0 ? range.low() : range.high()).expression();
  }

  /** Returns the spread of each separate disturbance, with an entry for each state. */
  public List<List<Expr>> spreads() {
    return List.copyOf(spreads);
  }

  /**
   * Returns all that is affine in the inputs: each corner's rates, then each limit's quantities.
   */
  public List<Expr> driven() {
    return Stream.concat(
            cornerRates().stream(), model.limits().stream().map(InputLimit::quantities))
        .flatMap(List::stream)
        .toList();
  }

  /**
   * Returns, for each of {@link #driven}, its value with no input and then its slope in each input.
   * The {@link #spreads} follow.
   */
  public List<Expr> all() {
    List<Expr> terms = new ArrayList<>(split(driven(), model));
    spreads.forEach(terms::addAll);
    return terms;
  }

  /** Returns, for each of some expressions, its value with no input and its slope in each input. */
  public static List<Expr> split(List<Expr> driven, Model model) {
    int n = model.stateCount();
    List<List<Expr>> columns = new ArrayList<>();
    columns.add(Calculus.substitute(driven, v -> v < n ? Expr.variable(v) : Expr.ZERO));
    IntStream.range(n, n + model.inputCount())
        .forEach(v -> columns.add(Calculus.derivatives(driven, v)));
    List<Expr> terms = new ArrayList<>();
    for (int k = 0; k < driven.size(); k++) {
      for (List<Expr> column : columns) {
        terms.add(column.get(k));
      }
    }
    return terms;
  }

  /** Writes a corner as {@code " with d=1"}, if there are disturbances. */
  public String describeCorner(int corner) {
    StringJoiner text = new StringJoiner(", ", " with ", "").setEmptyValue("");
    for (int k : cornered) {
      text.add(
          model.disturbances().get(k).name()
              + "="
              + Decimals.text(Constant.of(value(k, corner)).value()));
    }
    return spreads.isEmpty()
        ? text.toString()
        : text.add("the disturbances at their worst").toString();
  }
}
