package org.polycbf.internal.prove;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.polycbf.internal.geometry.Polytope;
import org.polycbf.internal.geometry.TooLargeException;
import org.polycbf.internal.model.Alpha;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.model.Block;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.model.Sensor;
import org.polycbf.internal.model.Step;
import org.polycbf.internal.model.Wall;
import org.polycbf.internal.number.Interval;

/** Proves or refutes the claim for one piece. The answer does not depend on the threads used. */
public final class Prover {
  /** The work after which a search gives up, in corners checked: about a minute's worth. */
  public static final long FULL_EFFORT = 30_000_000;

  private Prover() {}

  public static Proof prove(Model model, Barrier barrier, Alpha alpha, Deadline deadline) {
    return prove(model, barrier, alpha, deadline, FULL_EFFORT);
  }

  /** Proves with each search limited to so much work; see {@link #FULL_EFFORT}. */
  public static Proof prove(
      Model model, Barrier barrier, Alpha alpha, Deadline deadline, long effort) {
    PartProofs parts =
        PartProofs.of(model, barrier, (part, rows) -> prove(part, rows, alpha, deadline, effort));
    if (parts.proveTheWhole()) {
      // Only conclude makes a proof, and one is like another.
      return parts.proofs().get(0);
    }
    Proof whole =
        decide(
            model,
            barrier,
            deadline,
            effort,
            (piece, search) ->
                model.period().isPresent()
                    ? new StepCheck(piece, alpha, search, deadline).objection()
                    : checkCondition(piece, alpha, search, deadline));
    return whole instanceof Proof.Undecided stuck ? parts.explain(stuck, deadline) : whole;
  }

  /**
   * For a model with a period, looks for a fault that no choice of step condition would mend. The
   * barrier's own step only serves to bound the motion. It never proves.
   */
  public static Proof refuteForAnyStep(
      Model model, Barrier barrier, Alpha alpha, Deadline deadline) {
    return decide(
        model,
        barrier,
        deadline,
        FULL_EFFORT,
        (piece, search) -> new StepCheck(piece, alpha, search, deadline).refutation());
  }

  /** Tells whether a piece is shown to lie in the state box and clear of one sensor. No more. */
  public static boolean isClear(Model model, Barrier barrier, Sensor sensor) {
    Piece piece = new Piece(model, barrier, barrier.polytope(model));
    return !piece.polytope().isEmpty()
        && Containment.checkStateBox(piece).isEmpty()
        && SensorCheck.objection(piece, sensor, Deadline.NEVER).isEmpty();
  }

  /**
   * Tells whether a step's estimate is shown to be as good as it says while the true state is
   * anywhere in a box, and not only in one piece.
   */
  public static boolean predictsWithin(Model model, Step step, Interval[] box) {
    Step.Estimate estimate = step.estimate().orElseThrow();
    double[] needed = new Predictor(step.narrow(model)).error(box, estimate.steps());
    return IntStream.range(0, needed.length).allMatch(i -> estimate.allows(i, needed[i]));
  }

  private static Proof decide(
      Model model,
      Barrier barrier,
      Deadline deadline,
      long effort,
      BiFunction<Piece, Search, Optional<Proof>> motion) {
    try {
      Polytope polytope = barrier.polytope(model, deadline);
      if (polytope.isEmpty()) {
        return Containment.explainEmpty(model, barrier);
      }
      Piece piece = new Piece(model, barrier, polytope);
      // The later steps take the polytope to be the whole piece, which this one shows.
      Optional<Proof> outside = Containment.checkStateBox(piece);
      if (outside.isPresent()) {
        return outside.get();
      }
      Search search = new Search(piece, deadline, effort);
      List<Supplier<Optional<Proof>>> steps = new ArrayList<>();
      steps.add(() -> Containment.checkInputs(piece));
      for (Block block : model.blocks()) {
        steps.add(() -> Containment.checkBlock(piece, block));
      }
      for (Wall wall : model.walls()) {
        steps.add(() -> search.objection(new WallCheck(piece, wall)));
      }
      for (Sensor sensor : model.sensors()) {
        steps.add(() -> SensorCheck.objection(piece, sensor, deadline));
      }
      steps.add(() -> motion.apply(piece, search));
      return conclude(steps);
    } catch (TooLargeException e) {
      double[] centre = model.states().stream().mapToDouble(Range::centre).toArray();
      return new Proof.Undecided(centre, e.getMessage() + "; try fewer rows or fewer states");
    }
  }

  private static Optional<Proof> checkCondition(
      Piece piece, Alpha alpha, Search search, Deadline deadline) {
    if (alpha instanceof Alpha.Curve curve
        && GainBelow.of(piece, curve)
            .filter(gain -> checkCondition(piece, gain, search, deadline).isEmpty())
            .isPresent()) {
      return Optional.empty();
    }
    Condition condition = Condition.of(piece, alpha);
    if (!condition.isExact() && holdsWhileCoasting(piece, alpha, search, deadline)) {
      return Optional.empty();
    }
    return search.objection(ConditionCheck.of(piece, condition, deadline));
  }

  /**
   * Where only the inputs' terms are curved, as for a unicycle, no input at all may do. Then a
   * margin of zero is decided exactly.
   */
  private static boolean holdsWhileCoasting(
      Piece piece, Alpha alpha, Search search, Deadline deadline) {
    Optional<Model> coasting = piece.model().coasting();
    if (coasting.isEmpty()) {
      return false;
    }
    Piece idle = new Piece(coasting.get(), piece.barrier(), piece.polytope());
    Condition condition = Condition.of(idle, alpha);
    return condition.isExact()
        && search.objection(ConditionCheck.of(idle, condition, deadline)).isEmpty();
  }

  /** The one path to "proved" for a whole or a part: every step ran, and none had an objection. */
  private static Proof conclude(List<Supplier<Optional<Proof>>> steps) {
    Optional<Proof> doubt = Optional.empty();
    for (Supplier<Optional<Proof>> step : steps) {
      Optional<Proof> objection = step.get();
      if (objection.isPresent() && objection.get() instanceof Proof.Refuted) {
        return objection.get();
      }
      doubt = doubt.or(() -> objection);
    }
    return doubt.orElseGet(Proof.Proved::new);
  }
}
