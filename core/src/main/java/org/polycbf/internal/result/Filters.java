package org.polycbf.internal.result;

import org.polycbf.BadInputException;
import org.polycbf.Verdict;
import org.polycbf.internal.io.Place;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.problem.Definition;
import org.polycbf.runtime.SafetyFilter;
import org.polycbf.runtime.internal.BarrierFilter;
import org.polycbf.runtime.internal.FilterData;

/** Makes the safety filter of a result. */
public final class Filters {
  private Filters() {}

  /**
   * Returns a new filter, for one thread, whether or not the set is proved.
   *
   * @throws BadInputException as {@link #data} does
   */
  public static SafetyFilter of(Certificate result) {
    return new BarrierFilter(
        data(result), result.problem().model().dynamics(), result.alpha().function());
  }

  /**
   * Returns the numbers of a result's filter, whether or not the set is proved.
   *
   * @throws BadInputException if there is no set, it lacks a step condition that it needs, or
   *     doubles cannot stand for it
   */
  public static FilterData data(Certificate result) {
    if (result.pieces().isEmpty()) {
      throw Place.of(result.problem().source())
          .error("the result holds no safe set. " + result.reason());
    }
    Definition problem = result.problem();
    Model model = problem.model();
    Rounding rounding = new Rounding(model, result.alpha());
    boolean several = result.pieces().size() > 1;
    try {
      return new FilterData(
          model.states().stream().mapToDouble(Range::half).toArray(),
          model.inputs().stream().mapToDouble(input -> input.low().value()).toArray(),
          model.inputs().stream().mapToDouble(input -> input.high().value()).toArray(),
          problem.weights(),
          problem.fallback(),
          result.pieces().stream()
              .map(rounding::piece)
              .map(piece -> several ? Surroundings.boxed(piece, model.states()) : piece)
              .toList());
    } catch (IllegalArgumentException e) {
      throw Place.of(problem.source()).error("no filter can be made: " + e.getMessage(), e);
    }
  }

  /**
   * Returns a new filter for a proved set.
   *
   * @param override what the user can do to have a filter all the same, for the message
   * @throws BadInputException if there is no set, or it is not proved
   */
  public static SafetyFilter proved(Certificate result, String override) {
    if (result.status() != Verdict.PROVED && !result.pieces().isEmpty()) {
      throw Place.of(result.problem().source())
          .error(
              "the result is "
                  + ResultFile.word(result.status())
                  + ", not proved ("
                  + result.why()
                  + "). For a filter with no guarantee, use "
                  + override);
    }
    return of(result);
  }
}
