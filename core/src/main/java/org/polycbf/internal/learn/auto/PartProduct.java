package org.polycbf.internal.learn.auto;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Part;
import org.polycbf.internal.model.Step;

/** Joins a piece for each independent {@link Part} into one for the whole model. */
final class PartProduct {
  private PartProduct() {}

  /**
   * The pieces' step conditions, if they have any, must have their {@link SharedStages} in common.
   */
  static Barrier of(Model model, List<Part> parts, List<Barrier> pieces) {
    int n = model.stateCount();
    List<List<BigDecimal>> rows = new ArrayList<>();
    for (int k = 0; k < parts.size(); k++) {
      for (List<BigDecimal> row : pieces.get(k).rows()) {
        rows.add(
            Stream.concat(
                    parts.get(k).place(row, zeros(n)).stream(), Stream.of(row.get(row.size() - 1)))
                .toList());
      }
    }
    List<Step> steps = pieces.stream().flatMap(piece -> piece.step().stream()).toList();
    return new Barrier(
        rows,
        steps.size() == parts.size() ? Optional.of(step(model, parts, steps)) : Optional.empty());
  }

  private static Step step(Model model, List<Part> parts, List<Step> steps) {
    int n = model.stateCount();
    Step first = steps.get(0);
    List<List<BigDecimal>> inputs = Collections.nCopies(model.inputCount(), zeros(2));
    List<BigDecimal> error = zeros(n);
    for (int k = 0; k < parts.size(); k++) {
      inputs = parts.get(k).placeInputs(steps.get(k).inputs(), inputs);
      error =
          parts
              .get(k)
              .place(steps.get(k).estimate().map(Step.Estimate::error).orElse(zeros(n)), error);
    }
    List<BigDecimal> errors = error;
    return new Step(
        IntStream.range(0, first.stages().size())
            .mapToObj(
                s ->
                    new Step.Stage(
                        diagonal(n, parts, k -> steps.get(k).stages().get(s).map()),
                        steps.stream()
                            .map(step -> step.stages().get(s).gain())
                            .min(Comparator.naturalOrder())
                            .orElseThrow()))
            .toList(),
        steps.stream().flatMap(step -> step.margins().stream()).toList(),
        inputs,
        diagonal(n, parts, k -> steps.get(k).jacobian()),
        first.estimate().map(estimate -> new Step.Estimate(errors, estimate.steps())));
  }

  private static List<List<BigDecimal>> diagonal(
      int n, List<Part> parts, IntFunction<List<List<BigDecimal>>> blocks) {
    List<List<BigDecimal>> matrix = Collections.nCopies(n, zeros(n));
    for (int k = 0; k < parts.size(); k++) {
      Part part = parts.get(k);
      matrix =
          part.place(
              blocks.apply(k).stream().map(row -> part.place(row, zeros(n))).toList(), matrix);
    }
    return matrix;
  }

  private static List<BigDecimal> zeros(int count) {
    return Collections.nCopies(count, BigDecimal.ZERO);
  }
}
