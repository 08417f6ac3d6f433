package org.polycbf.internal.check.ceiling;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.polycbf.internal.expr.AffineForm;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.expr.Linearizer;
import org.polycbf.internal.model.InputLimit;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.model.Sides;
import org.polycbf.internal.model.Wall;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.number.Vectors;

/**
 * An affine model that can do all that a model can within its state box. Its variables are the
 * states, the inputs and the disturbances, and each rate may be off by an error.
 */
public final class Inclusion {
  private static final Interval ANY =
      new Interval(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);

  private final Interval[] box;
  private final double[][] slopes;
  private final Interval[] errors;
  private final List<double[]> rows = new ArrayList<>();

  Inclusion(Model model) {
    int n = model.stateCount();
    Interval[] states = model.states().stream().map(Range::enclosure).toArray(Interval[]::new);
    box =
        Stream.of(
                Stream.of(states),
                Stream.of(new InputBox(model).over(states)),
                model.disturbances().stream().map(Range::enclosure))
            .flatMap(part -> part)
            .toArray(Interval[]::new);
    slopes = new double[n][box.length];
    errors = new Interval[n];
    for (int i = 0; i < n; i++) {
      Optional<double[]> below = below(model.rates().get(i));
      Optional<double[]> above =
          below(model.rates().get(i).negate()).map(row -> Vectors.times(-1, row));
      // An angle jumps at its seam, so nothing is known of its rate.
      errors[i] = ANY;
      if (below.isPresent() && above.isPresent() && model.sides().get(i) != Sides.WRAP) {
        slopes[i] = Arrays.copyOf(below.get(), box.length);
        Interval most = Interval.of(above.get()[box.length]);
        for (int v = 0; v < box.length; v++) {
          most =
              most.plus(Interval.of(above.get()[v]).minus(Interval.of(slopes[i][v])).times(box[v]));
        }
        errors[i] = new Interval(below.get()[box.length], most.high());
      }
    }
    List<Expr> slacks = new ArrayList<>(model.walls().stream().map(Wall::slack).toList());
    model
        .limits()
        .forEach(
            limit ->
                limit.rows().forEach(row -> slacks.add(InputLimit.weigh(row, limit.quantities()))));
    slacks.forEach(
        slack -> below(slack.negate()).ifPresent(row -> rows.add(Vectors.times(-1, row))));
  }

  /** Returns the slopes and the constant of a lower bound, if there is one. */
  private Optional<double[]> below(Expr function) {
    if (IntStream.range(0, box.length).anyMatch(v -> !box[v].isFinite() && function.uses(v))) {
      return Optional.empty();
    }
    Interval[] finite =
        Stream.of(box).map(side -> side.isFinite() ? side : Interval.ZERO).toArray(Interval[]::new);
    return Optional.of(new Linearizer(List.of(function)).enclose(finite).get(0))
        .filter(AffineForm::isFinite)
        .map(AffineForm::lowerBound)
        .filter(Vectors::isFinite);
  }

  public int variableCount() {
    return box.length;
  }

  public Interval range(int variable) {
    return box[variable];
  }

  public double slope(int state, int variable) {
    return slopes[state][variable];
  }

  /** Returns the range of a rate less its slopes' share, which may be infinite. */
  public Interval error(int state) {
    return errors[state];
  }

  /** Returns how many rows are never negative, from the walls and the limits on the inputs. */
  public int rowCount() {
    return rows.size();
  }

  /** Returns a row's slope in a variable, or for the variable after the last its constant. */
  public double row(int row, int variable) {
    return rows.get(row)[variable];
  }
}
