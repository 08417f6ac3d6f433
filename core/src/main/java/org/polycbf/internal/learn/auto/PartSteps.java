package org.polycbf.internal.learn.auto;

import java.math.BigDecimal;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.polycbf.internal.geometry.Polytope;
import org.polycbf.internal.geometry.TooLargeException;
import org.polycbf.internal.learn.period.SharedStages;
import org.polycbf.internal.learn.period.StepPlan;
import org.polycbf.internal.model.Alpha;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Part;
import org.polycbf.internal.model.Step;

/**
 * Plans the step condition of a given set part by part, without listing the whole set's vertices.
 */
public final class PartSteps {
  private PartSteps() {}

  /**
   * Takes a set of several parts. Returns nothing if one of them is empty or has no step condition.
   */
  public static Optional<Barrier> attach(
      Model model, Alpha.Gain alpha, Barrier bare, Deadline deadline) {
    List<Part> parts = Part.of(model, List.of(bare));
    List<Step> own =
        parts.stream()
            .flatMap(part -> plan(part, alpha, bare, SharedStages.FREE, deadline).stream())
            .map(StepPlan::outline)
            .toList();
    if (own.size() < parts.size()) {
      return Optional.empty();
    }
    SharedStages shared = SharedStages.of(own);
    List<Barrier> pieces =
        parts.stream()
            .flatMap(
                part ->
                    plan(part, alpha, bare, shared, deadline)
                        .map(plan -> plan.attach(part.rows(bare)))
                        .stream())
            .toList();
    return pieces.size() < parts.size()
        ? Optional.empty()
        : Optional.of(inOrder(PartProduct.of(model, parts, pieces), bare));
  }

  private static Optional<StepPlan> plan(
      Part part, Alpha.Gain alpha, Barrier bare, SharedStages shared, Deadline deadline) {
    Model own = part.model();
    try {
      Polytope set = part.rows(bare).polytope(own, deadline);
      return set.isEmpty()
          ? Optional.empty()
          : StepPlan.of(own, alpha, set.centre(), set.bounds(), shared);
    } catch (TooLargeException e) {
      return Optional.empty();
    }
  }

  /** Returns the given rows as they were, with the product's step condition. */
  private static Barrier inOrder(Barrier product, Barrier bare) {
    Step step = product.step().orElseThrow();
    Map<List<BigDecimal>, BigDecimal> margins = new HashMap<>();
    for (int r = 0; r < product.size(); r++) {
      margins.put(stripped(product.rows().get(r)), step.margins().get(r));
    }
    List<BigDecimal> ordered =
        bare.rows().stream()
            .map(row -> margins.getOrDefault(stripped(row), BigDecimal.ZERO))
            .toList();
    return new Barrier(bare.rows(), Optional.of(step.withMargins(ordered)));
  }

  private static List<BigDecimal> stripped(List<BigDecimal> row) {
    return row.stream().map(BigDecimal::stripTrailingZeros).toList();
  }
}
