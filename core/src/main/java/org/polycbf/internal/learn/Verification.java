package org.polycbf.internal.learn;

import java.math.BigDecimal;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.polycbf.BadInputException;
import org.polycbf.Verdict;
import org.polycbf.internal.geometry.Polytope;
import org.polycbf.internal.geometry.Solid;
import org.polycbf.internal.geometry.TooLargeException;
import org.polycbf.internal.geometry.Union;
import org.polycbf.internal.learn.base.StepPlan;
import org.polycbf.internal.learn.base.TimeScale;
import org.polycbf.internal.model.Alpha;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.number.Decimals;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.problem.Definition;
import org.polycbf.internal.prove.Proof;
import org.polycbf.internal.prove.Prover;
import org.polycbf.internal.result.Certificate;

/** Proves a set from anywhere. An empty or flat one is a {@link BadInputException}. */
public final class Verification {
  private static final String METHOD = "given";

  private Verification() {}

  /**
   * Proves a set with the problem's alpha, or else with the first of some rising gains to serve.
   */
  public static Certificate verify(Definition problem, Barrier barrier, Deadline deadline) {
    Model model = problem.model();
    Supplier<Alpha> alpha =
        () ->
            inTime(deadline, () -> TimeScale.alpha(model)).orElseGet(() -> TimeScale.hasty(model));
    return inTime(deadline, () -> prove(problem, barrier, deadline))
        .orElseGet(() -> outOfTime(problem, METHOD, alpha.get(), List.of(barrier), List.of()));
  }

  private static Certificate prove(Definition problem, Barrier barrier, Deadline deadline) {
    Model model = problem.model();
    if (model.period().isPresent()) {
      return verifySampled(problem, barrier, deadline);
    }
    Alpha alpha = TimeScale.alpha(model);
    Proof proof = Prover.prove(model, barrier, alpha, deadline);
    // A larger gain helps only away from the facets that fail, so a fault that stays put is final.
    for (double factor = 10;
        model.alpha().isEmpty() && proof instanceof Proof.Refuted && factor <= 1e8;
        factor *= factor) {
      Alpha larger = Alpha.gain(Decimals.round(factor * TimeScale.gain(model), 2).doubleValue());
      Proof again = Prover.prove(model, barrier, larger, deadline);
      if (again.equals(proof)) {
        break;
      }
      alpha = larger;
      proof = again;
    }
    return given(problem, alpha, barrier, proof, deadline);
  }

  /** A set with a step condition for some gain, and the prover's answer. */
  private record Attempt(Alpha alpha, Barrier barrier, Proof proof) {}

  /**
   * Makes a step condition for the set. If that fails, another might not, so it refutes nothing.
   */
  private static Certificate verifySampled(Definition problem, Barrier given, Deadline deadline) {
    Model model = problem.model();
    Optional<Polytope> polytope = listed(model, given, deadline);
    Alpha alpha = model.alpha().orElseGet(() -> Alpha.gain(TimeScale.deadbeat(model)));
    Attempt first = attempt(model, given, polytope, alpha, deadline);
    if (first.proof instanceof Proof.Undecided && GainSearch.suits(model)) {
      // Noise costs less at a lower gain.
      Optional<Attempt> lower =
          GainSearch.toVerify(model)
              .takeWhile(gain -> !deadline.passed())
              .mapToObj(gain -> attempt(model, given, polytope, Alpha.gain(gain), deadline))
              .filter(attempt -> attempt.proof instanceof Proof.Proved)
              .findFirst();
      first = lower.orElse(first);
    }
    return conclude(problem, first, deadline);
  }

  private static Attempt attempt(
      Model model, Barrier given, Optional<Polytope> polytope, Alpha alpha, Deadline deadline) {
    Barrier bare = new Barrier(given.rows());
    Barrier barrier =
        polytope
            .flatMap(set -> StepPlan.of(model, (Alpha.Gain) alpha, set.centre(), set.bounds()))
            .map(plan -> plan.attach(bare))
            .orElse(bare);
    return new Attempt(alpha, barrier, Prover.prove(model, barrier, alpha, deadline));
  }

  private static Certificate conclude(Definition problem, Attempt attempt, Deadline deadline) {
    Model model = problem.model();
    Alpha alpha = attempt.alpha;
    Barrier barrier = attempt.barrier;
    Proof proof = attempt.proof;
    if (proof instanceof Proof.Refuted ours) {
      proof = Prover.refuteForAnyStep(model, barrier, alpha, deadline);
      if (proof instanceof Proof.Undecided) {
        proof =
            new Proof.Undecided(
                ours.state().stream().mapToDouble(BigDecimal::doubleValue).toArray(),
                ours.reason()
                    + ". That condition is a little stricter than the claim; try learn --from, or a shorter period");
      }
    }
    return given(problem, alpha, barrier, proof, deadline);
  }

  private static Certificate given(
      Definition problem, Alpha alpha, Barrier barrier, Proof proof, Deadline deadline) {
    List<Barrier> pieces = List.of(barrier);
    return Certificate.of(
        problem,
        METHOD,
        alpha,
        pieces,
        List.of(proof),
        volume(problem.model(), pieces, List.of(proof), deadline),
        List.of());
  }

  /**
   * Leaves out a set that is empty or too large to list, for which the prover stops before its
   * step.
   */
  private static Optional<Polytope> listed(Model model, Barrier barrier, Deadline deadline) {
    try {
      Polytope polytope = barrier.polytope(model, deadline);
      return polytope.isEmpty() ? Optional.empty() : Optional.of(polytope);
    } catch (TooLargeException e) {
      return Optional.empty();
    }
  }

  /** Proves a result again from nothing, whatever status it stores. */
  public static Certificate verify(Certificate result, Deadline deadline) {
    List<Barrier> pieces = result.pieces();
    if (pieces.isEmpty()) {
      throw new BadInputException("the result holds no safe set, so there is nothing to prove");
    }
    return inTime(deadline, () -> proveAgain(result, deadline))
        .orElseGet(
            () ->
                outOfTime(
                    result.problem(), result.method(), result.alpha(), pieces, result.starts()));
  }

  private static Certificate proveAgain(Certificate result, Deadline deadline) {
    List<Barrier> pieces = result.pieces();
    Model model = result.problem().model();
    List<Proof> proofs =
        pieces.stream()
            .map(piece -> Prover.prove(model, piece, result.alpha(), deadline))
            .map(proof -> result.status() == Verdict.PROVED ? blameReading(proof, model) : proof)
            .toList();
    return Certificate.of(
        result.problem(),
        result.method(),
        result.alpha(),
        pieces,
        proofs,
        volume(model, pieces, proofs, deadline),
        result.starts());
  }

  /** A proved result holds its files' hashes, so only the reading of them can have changed. */
  private static Proof blameReading(Proof proof, Model model) {
    return proof instanceof Proof.Refuted refuted
            && model.sensors().stream().anyMatch(sensor -> refuted.reason().contains(sensor.text()))
        ? new Proof.Refuted(
            refuted.state(),
            refuted.reason()
                + ". The file is unchanged, so it was misread when the set was proved; learn it again")
        : proof;
  }

  private static <T> Optional<T> inTime(Deadline deadline, Supplier<T> work) {
    return Backstop.await(deadline, Backstop.GRACE, work);
  }

  private static Certificate outOfTime(
      Definition problem, String method, Alpha alpha, List<Barrier> pieces, List<double[]> starts) {
    double[] centre = problem.model().states().stream().mapToDouble(Range::centre).toArray();
    Proof open =
        new Proof.Undecided(centre, "time ran out before the proof ended; try a longer time limit");
    return Certificate.of(
        problem, method, alpha, pieces, Collections.nCopies(pieces.size(), open), 0, starts);
  }

  /**
   * Returns the volume of the union in the state box, or 0 if a piece has too many vertices. Past
   * the deadline, overlaps are sampled less.
   */
  static double volume(Model model, List<Barrier> pieces, Deadline deadline) {
    return volume(model, pieces, Deadline.NEVER, deadline);
  }

  /** A set that is not proved may be too large to measure in time. */
  private static double volume(
      Model model, List<Barrier> pieces, List<Proof> proofs, Deadline deadline) {
    boolean proved = proofs.stream().allMatch(Proof.Proved.class::isInstance);
    return volume(model, pieces, proved ? Deadline.NEVER : deadline, deadline);
  }

  private static double volume(
      Model model, List<Barrier> pieces, Deadline listing, Deadline sampling) {
    Interval[] sides = model.states().stream().map(Range::enclosure).toArray(Interval[]::new);
    try {
      return Union.volume(
          pieces.stream()
              .map(piece -> new Solid(sides, piece.halfspaces(), listing::passed))
              .toList(),
          sampling::passed);
    } catch (TooLargeException e) {
      return 0;
    }
  }
}
