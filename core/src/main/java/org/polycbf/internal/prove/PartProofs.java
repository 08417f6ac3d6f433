package org.polycbf.internal.prove;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import org.polycbf.internal.geometry.Polytope;
import org.polycbf.internal.geometry.TooLargeException;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Part;

/** The answer for each independent {@link Part} of a piece. There are none if it is all one. */
record PartProofs(Barrier barrier, List<Part> parts, List<Proof> proofs) {
  static PartProofs of(Model model, Barrier barrier, BiFunction<Model, Barrier, Proof> prover) {
    List<Part> parts = Part.of(model, List.of(barrier));
    return new PartProofs(
        barrier,
        parts,
        parts.stream().map(part -> prover.apply(part.model(), part.rows(barrier))).toList());
  }

  boolean proveTheWhole() {
    return !proofs.isEmpty() && proofs.stream().allMatch(Proof.Proved.class::isInstance);
  }

  /** Returns the most that the parts tell of a piece that was undecided as a whole. */
  Proof explain(Proof.Undecided whole, Deadline deadline) {
    return proofs.stream()
        .filter(Proof.Degenerate.class::isInstance)
        .findFirst()
        .or(() -> refutation(whole.state().length, deadline))
        .or(() -> doubt(whole))
        .orElse(whole);
  }

  /** Returns a part's counterexample, with the other states anywhere in the piece. */
  private Optional<Proof> refutation(int stateCount, Deadline deadline) {
    for (int k = 0; k < parts.size(); k++) {
      if (proofs.get(k) instanceof Proof.Refuted refuted) {
        String reason = within(k, refuted.reason());
        return witness(stateCount, deadline).map(state -> new Proof.Refuted(state, reason));
      }
    }
    return Optional.empty();
  }

  private Optional<Proof> doubt(Proof.Undecided whole) {
    for (int k = 0; k < parts.size(); k++) {
      if (proofs.get(k) instanceof Proof.Undecided own) {
        List<Double> state =
            parts
                .get(k)
                .place(
                    Arrays.stream(own.state()).boxed().toList(),
                    Arrays.stream(whole.state()).boxed().toList());
        return Optional.of(
            new Proof.Undecided(
                state.stream().mapToDouble(x -> x).toArray(), within(k, own.reason())));
      }
    }
    return Optional.empty();
  }

  private String within(int k, String reason) {
    return "in the subsystem of %s, with its rows alone: %s".formatted(parts.get(k), reason);
  }

  /** Returns a state in the piece that has each refuted part at its counterexample. */
  private Optional<List<BigDecimal>> witness(int stateCount, Deadline deadline) {
    List<BigDecimal> state = Collections.nCopies(stateCount, BigDecimal.ZERO);
    for (int k = 0; k < parts.size(); k++) {
      Optional<List<BigDecimal>> own =
          proofs.get(k) instanceof Proof.Refuted refuted
              ? Optional.of(refuted.state())
              : inside(parts.get(k), deadline);
      if (own.isEmpty()) {
        return own;
      }
      state = parts.get(k).place(own.get(), state);
    }
    return Optional.of(state);
  }

  /** Returns short decimals that meet a part's rows exactly. */
  private Optional<List<BigDecimal>> inside(Part part, Deadline deadline) {
    Model model = part.model();
    Barrier rows = part.rows(barrier);
    try {
      Polytope polytope = rows.polytope(model, deadline);
      return polytope.isEmpty()
          ? Optional.empty()
          : new Piece(model, rows, polytope)
              .refuteNear(Piece.inside(polytope), any -> Optional.of(""))
              .map(found -> ((Proof.Refuted) found).state());
    } catch (TooLargeException e) {
      return Optional.empty();
    }
  }
}
