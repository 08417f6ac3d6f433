package org.polycbf.internal.prove;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import org.polycbf.internal.geometry.TooLargeException;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Part;
import org.polycbf.internal.number.Rational;

/** The answer for each independent {@link Part} of a piece. There are none if it is all one. */
record PartProofs(Model model, Barrier barrier, List<Part> parts, List<Proof> proofs) {
  static PartProofs of(Model model, Barrier barrier, BiFunction<Model, Barrier, Proof> prover) {
    List<Part> parts = Part.of(model, List.of(barrier));
    return new PartProofs(
        model,
        barrier,
        parts,
        parts.stream().map(part -> prover.apply(part.model(), part.rows(barrier))).toList());
  }

  boolean proveTheWhole() {
    return !proofs.isEmpty() && proofs.stream().allMatch(Proof.Proved.class::isInstance);
  }

  /** Returns a part's counterexample, with the other states anywhere in the piece. */
  Optional<Proof> refutation() {
    for (int k = 0; k < parts.size(); k++) {
      if (proofs.get(k) instanceof Proof.Refuted refuted) {
        Part part = parts.get(k);
        return inside()
            .map(state -> part.place(refuted.state(), state))
            .filter(this::holds)
            .map(
                state ->
                    new Proof.Refuted(
                        state,
                        "in the subsystem of %s, with its rows alone: %s"
                            .formatted(part, refuted.reason())));
      }
    }
    return Optional.empty();
  }

  private Optional<List<BigDecimal>> inside() {
    try {
      return Optional.of(barrier.solid(model))
          .filter(solid -> !solid.isEmpty())
          .map(solid -> Arrays.stream(solid.centre()).mapToObj(BigDecimal::valueOf).toList());
    } catch (TooLargeException e) {
      return Optional.empty();
    }
  }

  private boolean holds(List<BigDecimal> state) {
    Rational[] exact = state.stream().map(Rational::of).toArray(Rational[]::new);
    return barrier.halfspaces().stream().allMatch(row -> row.height(exact).signum() >= 0);
  }
}
