package org.polycbf.internal.search;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.polycbf.internal.check.Claim;
import org.polycbf.internal.check.IndependentParts;
import org.polycbf.internal.check.Piece;
import org.polycbf.internal.check.Proof;
import org.polycbf.internal.geometry.TooLargeException;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Part;
import org.polycbf.internal.model.Range;

/** The answer for each independent {@link Part} of a claim. There are none if it is all one. */
record PartAnswers(IndependentParts rule, List<Answer> answers) {
  static PartAnswers of(Claim claim, Function<Claim, Answer> prover) {
    IndependentParts rule = new IndependentParts(claim);
    return new PartAnswers(rule, rule.claims().stream().map(prover).toList());
  }

  /** Returns a proof of the whole, if every part is proved. */
  Optional<Proof> proof() {
    return Proof.of(
        rule,
        answers.stream()
            .flatMap(
                answer ->
                    answer instanceof Answer.Proved proved
                        ? Stream.of(proved.proof())
                        : Stream.empty())
            .toList());
  }

  /**
   * Returns the answer for a piece that its parts do not prove. In few states it is tried as a
   * whole, whose reasons number the rows as the user does.
   */
  Answer failure(Supplier<Answer> asWhole, Deadline deadline) {
    Model model = rule.whole().model();
    Answer whole =
        answers.isEmpty() || model.stateCount() <= Part.FEW_STATES
            ? asWhole.get()
            : new Answer.Undecided(
                rule.whole(),
                model.states().stream().mapToDouble(Range::centre).toArray(),
                "a subsystem fails, but no state of the whole set was found to show it");
    return whole instanceof Answer.Undecided stuck ? explain(stuck, deadline) : whole;
  }

  /** Returns the most that the parts tell of a piece that was undecided as a whole. */
  private Answer explain(Answer.Undecided whole, Deadline deadline) {
    return answers.stream()
        .filter(Answer.Degenerate.class::isInstance)
        .findFirst()
        .<Answer>map(
            flat -> new Answer.Degenerate(rule.whole(), ((Answer.Degenerate) flat).reason()))
        .or(() -> refutation(whole.state().length, deadline))
        .or(() -> doubt(whole))
        .orElse(whole);
  }

  /** Returns a part's counterexample, with the other states anywhere in the piece. */
  private Optional<Answer> refutation(int stateCount, Deadline deadline) {
    for (int k = 0; k < rule.parts().size(); k++) {
      if (answers.get(k) instanceof Answer.Refuted refuted) {
        String reason = within(k, refuted.reason());
        return witness(stateCount, deadline)
            .map(state -> new Answer.Refuted(rule.whole(), state, reason, refuted.allowed()));
      }
    }
    return Optional.empty();
  }

  private Optional<Answer> doubt(Answer.Undecided whole) {
    for (int k = 0; k < rule.parts().size(); k++) {
      if (answers.get(k) instanceof Answer.Undecided own) {
        List<Double> state =
            rule.parts()
                .get(k)
                .place(
                    Arrays.stream(own.state()).boxed().toList(),
                    Arrays.stream(whole.state()).boxed().toList());
        return Optional.of(
            new Answer.Undecided(
                rule.whole(),
                state.stream().mapToDouble(x -> x).toArray(),
                within(k, own.reason())));
      }
    }
    return Optional.empty();
  }

  private String within(int k, String reason) {
    return "in the subsystem of %s, with its rows alone: %s".formatted(rule.parts().get(k), reason);
  }

  /** Returns a state in the piece that has each refuted part at its counterexample. */
  private Optional<List<BigDecimal>> witness(int stateCount, Deadline deadline) {
    List<BigDecimal> state = Collections.nCopies(stateCount, BigDecimal.ZERO);
    for (int k = 0; k < rule.parts().size(); k++) {
      Optional<List<BigDecimal>> own =
          answers.get(k) instanceof Answer.Refuted refuted
              ? Optional.of(refuted.state())
              : inside(rule.claims().get(k), deadline);
      if (own.isEmpty()) {
        return own;
      }
      state = rule.parts().get(k).place(own.get(), state);
    }
    return Optional.of(state);
  }

  /** Returns short decimals that meet a part's rows exactly. */
  private static Optional<List<BigDecimal>> inside(Claim part, Deadline deadline) {
    try {
      return Piece.of(part, deadline)
          .flatMap(
              piece ->
                  Counterexamples.near(
                      piece, Counterexamples.inside(piece.polytope()), any -> Optional.of("")))
          .map(found -> ((Answer.Refuted) found).state());
    } catch (TooLargeException e) {
      return Optional.empty();
    }
  }
}
