package org.polycbf.internal.learn;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.polycbf.BadInputException;
import org.polycbf.Verdict;
import org.polycbf.internal.check.Claim;
import org.polycbf.internal.geometry.Polytope;
import org.polycbf.internal.geometry.TooLargeException;
import org.polycbf.internal.learn.auto.PartSteps;
import org.polycbf.internal.learn.curved.GivenRows;
import org.polycbf.internal.learn.period.StepPlan;
import org.polycbf.internal.learn.reduction.GivenReduction;
import org.polycbf.internal.learn.scale.SideRows;
import org.polycbf.internal.learn.scale.TimeScale;
import org.polycbf.internal.measure.Estimate;
import org.polycbf.internal.measure.FactoredPolytope;
import org.polycbf.internal.measure.SampledVolume;
import org.polycbf.internal.measure.ShadowVolume;
import org.polycbf.internal.measure.Union;
import org.polycbf.internal.measure.WalkedVolume;
import org.polycbf.internal.model.AffineSystem;
import org.polycbf.internal.model.Alpha;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.model.Formula;
import org.polycbf.internal.model.Lifting;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Part;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.number.Decimals;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.problem.Definition;
import org.polycbf.internal.prove.Prover;
import org.polycbf.internal.result.Certificate;
import org.polycbf.internal.search.Answer;

/** Proves a set from anywhere. An empty or flat one is a {@link BadInputException}. */
public final class Verification {
  private static final String METHOD = "given";

  private Verification() {}

  /**
   * Proves a set with the problem's alpha, or else with the first of some rising gains to serve.
   */
  public static Certificate verify(Definition problem, Barrier rows, Deadline deadline) {
    Model model = problem.model();
    if (rows.lifting().isPresent()) {
      Lifting lifting = rows.lifting().get();
      // Only a problem with a period can hold a step condition.
      Barrier piece = new Barrier(lifting, rows.step().filter(any -> model.period().isPresent()));
      BigDecimal gain =
          piece.step().map(step -> step.stages().get(0).gain()).orElse(lifting.gain());
      Alpha least =
          gain.doubleValue() > 0
              ? Alpha.gain(Math.min(gain.doubleValue(), TimeScale.deadbeat(model)))
              : TimeScale.hasty(model);
      return verify(
          Certificate.undecided(
              problem, METHOD, model.alpha().orElse(least), List.of(piece), List.of(), ""),
          deadline);
    }
    Barrier barrier = rows.reduction().isPresent() ? rows : SideRows.complete(model, rows);
    Supplier<Alpha> alpha =
        () ->
            inTime(deadline, () -> TimeScale.alpha(model)).orElseGet(() -> TimeScale.hasty(model));
    return inTime(deadline, () -> prove(problem, barrier, deadline))
        .orElseGet(() -> outOfTime(problem, METHOD, alpha.get(), List.of(barrier), List.of()));
  }

  /** The same for the part of the state box where none of some rows is negative. */
  public static Certificate verify(Definition problem, List<Formula> rows, Deadline deadline) {
    GivenRows given = new GivenRows(problem, rows);
    return inTime(deadline, () -> given(problem, given.prove(deadline), deadline))
        .orElseGet(
            () ->
                outOfTime(
                    problem,
                    METHOD,
                    TimeScale.hasty(problem.model()),
                    List.of(given.piece()),
                    List.of()));
  }

  private static Certificate prove(Definition problem, Barrier barrier, Deadline deadline) {
    Model model = problem.model();
    if (barrier.reduction().isPresent()) {
      return given(problem, GivenReduction.prove(model, barrier, deadline), deadline);
    }
    if (model.period().isPresent()) {
      return verifySampled(problem, barrier, deadline);
    }
    Answer answer = Prover.prove(model, barrier, TimeScale.alpha(model), deadline);
    // A larger gain helps only away from the facets that fail, so a fault that stays put is final.
    for (double factor = 10;
        model.alpha().isEmpty() && answer instanceof Answer.Refuted before && factor <= 1e8;
        factor *= factor) {
      double gain = Decimals.round(factor * TimeScale.gain(model), 2).doubleValue();
      Alpha larger = Alpha.gain(Math.min(gain, TimeScale.deadbeat(model)));
      Answer again = Prover.prove(model, barrier, larger, deadline);
      if (again instanceof Answer.Refuted now && now.reason().equals(before.reason())) {
        break;
      }
      answer = again;
    }
    return given(problem, answer, deadline);
  }

  /**
   * Makes a step condition for the set. If that fails, another might not, so it refutes nothing.
   */
  private static Certificate verifySampled(Definition problem, Barrier given, Deadline deadline) {
    Model model = problem.model();

    Alpha alpha = model.alpha().orElseGet(() -> Alpha.gain(TimeScale.deadbeat(model)));
    Answer first = attempt(model, given, alpha, deadline);
    if (first instanceof Answer.Undecided && GainSearch.suits(model)) {
      // Noise costs less at a lower gain.
      first =
          GainSearch.toVerify(model)
              .takeWhile(gain -> !deadline.passed())
              .mapToObj(gain -> attempt(model, given, Alpha.gain(gain), deadline))
              .filter(Answer.Proved.class::isInstance)
              .findFirst()
              .orElse(first);
    }
    return given(
        problem,
        first instanceof Answer.Refuted ours ? forAnyStep(ours, deadline) : first,
        deadline);
  }

  private static Answer attempt(Model model, Barrier given, Alpha alpha, Deadline deadline) {
    Barrier bare = new Barrier(given.rows());
    if (!Part.of(model, List.of(bare)).isEmpty()) {
      Barrier planned = PartSteps.attach(model, (Alpha.Gain) alpha, bare, deadline).orElse(bare);
      Answer byParts = Prover.prove(model, planned, alpha, deadline);
      if (byParts instanceof Answer.Proved || model.stateCount() > Part.FEW_STATES) {
        return byParts;
      }
    }
    Barrier barrier =
        listed(model, given, deadline)
            .flatMap(set -> StepPlan.of(model, (Alpha.Gain) alpha, set.centre(), set.bounds()))
            .map(plan -> plan.attach(bare))
            .orElse(bare);
    return Prover.prove(model, barrier, alpha, deadline);
  }

  private static Answer forAnyStep(Answer.Refuted ours, Deadline deadline) {
    Claim claim = ours.claim();
    Answer answer =
        Prover.refuteForAnyStep(claim.model(), claim.barrier(), claim.alpha(), deadline);
    return answer instanceof Answer.Undecided
        ? new Answer.Undecided(
            claim,
            ours.point(),
            ours.reason()
                + ". That condition is a little stricter than the claim; try learn --from, or a shorter period")
        : answer;
  }

  private static Certificate given(Definition problem, Answer answer, Deadline deadline) {
    List<Answer> answers = List.of(answer);
    Estimate size = volume(problem.model(), List.of(answer.claim().barrier()), answers, deadline);
    return Certificate.of(problem, METHOD, answers, size.volume(), List.of())
        .withVolumeError(size.error());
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
    List<Answer> answers = new ArrayList<>();
    for (Barrier piece : pieces) {
      piece.lifting().ifPresent(lifting -> requireFit(model, piece, lifting, result.alpha()));
      Claim claim = new Claim(model, piece, result.alpha());
      Answer answer = Prover.proveAfter(answers, claim, deadline, Prover.FULL_EFFORT);
      answers.add(result.status() == Verdict.PROVED ? blameReading(answer, model) : answer);
    }
    Estimate size = volume(model, pieces, answers, deadline);
    return Certificate.of(
            result.problem(), result.method(), answers, size.volume(), result.starts())
        .withVolumeError(size.error());
  }

  private static void requireFit(Model model, Barrier piece, Lifting lifting, Alpha alpha) {
    Optional<String> lack = AffineSystem.lacks(model);
    if (lack.isPresent() || !(alpha instanceof Alpha.Gain)) {
      throw new BadInputException("a lifted piece needs " + lack.orElse("an alpha that is a gain"));
    }
    if (!lifting.fits(model, piece.step())) {
      throw new BadInputException("the lifted piece's law is for another number of inputs");
    }
  }

  /** A proved result holds its files' hashes, so only the reading of them can have changed. */
  private static Answer blameReading(Answer answer, Model model) {
    return answer instanceof Answer.Refuted refuted
            && model.sensors().stream().anyMatch(sensor -> refuted.reason().contains(sensor.text()))
        ? new Answer.Refuted(
            refuted.claim(),
            refuted.state(),
            refuted.reason()
                + ". The file is unchanged, so it was misread when the set was proved; learn it again")
        : answer;
  }

  private static <T> Optional<T> inTime(Deadline deadline, Supplier<T> work) {
    return HardDeadline.await(deadline, HardDeadline.GRACE, work);
  }

  private static Certificate outOfTime(
      Definition problem, String method, Alpha alpha, List<Barrier> pieces, List<double[]> starts) {
    return Certificate.undecided(
        problem,
        method,
        alpha,
        pieces,
        starts,
        "time ran out before the proof ended; try a longer time limit");
  }

  /**
   * Returns the volume of the union in the state box. Past the deadline, it takes fewer samples.
   */
  static double volume(Model model, List<Barrier> pieces, Deadline deadline) {
    return estimate(model, pieces, deadline).volume();
  }

  /** Returns that volume with its error. */
  public static Estimate estimate(Model model, List<Barrier> pieces, Deadline deadline) {
    return volume(model, pieces, Deadline.NEVER, deadline);
  }

  /** A set that is not proved may be too large to measure in time. */
  private static Estimate volume(
      Model model, List<Barrier> pieces, List<Answer> answers, Deadline deadline) {
    boolean proved = answers.stream().allMatch(Answer.Proved.class::isInstance);
    return volume(model, pieces, proved ? Deadline.NEVER : deadline, deadline);
  }

  private static Estimate volume(
      Model model, List<Barrier> pieces, Deadline listing, Deadline sampling) {
    Interval[] sides = model.states().stream().map(Range::enclosure).toArray(Interval[]::new);
    if (pieces.stream().anyMatch(piece -> piece.lifting().isPresent())) {
      // No learner puts one in a union, so the volume of such a union is left unknown.
      if (pieces.size() > 1) {
        return Estimate.exact(0);
      }
      return ShadowVolume.of(pieces.get(0).lifting().orElseThrow(), sampling);
    }
    try {
      if (pieces.stream().anyMatch(piece -> piece.curves().isPresent())) {
        return SampledVolume.of(model, pieces, sampling);
      }
      if (!pieces.stream().allMatch(piece -> WalkedVolume.isNarrow(model, piece))) {
        return WalkedVolume.of(model, pieces, sampling);
      }
      return Union.estimate(
          pieces.stream()
              .map(piece -> new FactoredPolytope(sides, piece.halfspaces(), listing::passed))
              .toList(),
          sampling::passed);
    } catch (TooLargeException e) {
      return listing.passed() ? Estimate.exact(0) : WalkedVolume.of(model, pieces, sampling);
    }
  }
}
