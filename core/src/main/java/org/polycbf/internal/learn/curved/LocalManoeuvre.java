package org.polycbf.internal.learn.curved;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.polycbf.internal.expr.Calculus;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.geometry.TooLargeException;
import org.polycbf.internal.learn.auto.LocalRegions;
import org.polycbf.internal.learn.auto.allowed.ScaledAllowedSet;
import org.polycbf.internal.learn.auto.allowed.SensorObstacles;
import org.polycbf.internal.learn.auto.setup.LearningTask;
import org.polycbf.internal.learn.run.LocalLearner;
import org.polycbf.internal.learn.run.Outcome;
import org.polycbf.internal.learn.scale.ScaledModel;
import org.polycbf.internal.learn.scale.SideRows;
import org.polycbf.internal.measure.Membership;
import org.polycbf.internal.model.Alpha;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Sensor;
import org.polycbf.internal.model.Step;
import org.polycbf.internal.problem.Definition;
import org.polycbf.internal.prove.Prover;
import org.polycbf.internal.search.Answer;

/**
 * Learns pieces about a moving state from one {@link Manoeuvre}, which is chosen once: to stop, or
 * else to brake. Each piece is that manoeuvre's rows for the walls of a free region.
 */
public final class LocalManoeuvre implements LocalLearner {
  private static final long EFFORT = 1_000_000;

  private final Model model;
  private final Alpha alpha;
  private final CurvedPieces pieces;
  private final Manoeuvre manoeuvre;
  private final Optional<Step.Estimate> estimate;
  private final ScaledModel scaled;
  private final ScaledAllowedSet allowed;
  private final LocalRegions regions = new LocalRegions();

  private LocalManoeuvre(
      Model model, Alpha alpha, CurvedPieces pieces, Manoeuvre manoeuvre, Barrier sample) {
    this.model = model;
    this.alpha = alpha;
    this.pieces = pieces;
    this.manoeuvre = manoeuvre;
    estimate = sample.estimate();
    scaled = new ScaledModel(model);
    allowed = ScaledAllowedSet.of(model);
  }

  /**
   * Returns a learner, unless no manoeuvre is proved to keep the bare state box, or planes do as
   * well: for an affine model, and for one that can stop at any instant.
   */
  public static Optional<LocalLearner> of(Definition problem, Alpha alpha) {
    Model model = problem.model();
    if (Calculus.curvedVariables(model.rates(), model.stateCount()).length == 0) {
      return Optional.empty();
    }
    try {
      Motion motion = new Motion(model);
      Optional<LocalLearner> stopping =
          best(problem, alpha, List.of(new Manoeuvre(motion.rest(), List::of, true)));
      if (stopping.isPresent()) {
        return stopping.filter(any -> model.period().isPresent() || model.discrete());
      }
      List<Expr> sides = Walls.of(model, SideRows.box(model));
      return best(problem, alpha, Braking.of(motion, sides, alpha.function().applyAsDouble(1)));
    } catch (TooLargeException | ArithmeticException e) {
      return Optional.empty();
    }
  }

  /** Takes the one that is proved for the most of the bare box. */
  private static Optional<LocalLearner> best(
      Definition problem, Alpha alpha, List<Manoeuvre> family) {
    record Trial(Manoeuvre manoeuvre, Barrier piece, int holds) {}
    Model model = problem.model();
    Model bare =
        new Model(
            model.states(),
            model.inputs(),
            model.disturbances(),
            model.rates(),
            List.of(),
            List.of(),
            List.of(),
            model.alpha(),
            model.period(),
            model.feedback(),
            List.of(),
            model.limits(),
            model.sides(),
            model.discrete());
    CurvedPieces pieces = new CurvedPieces(problem);
    Coverage coverage = new Coverage(model);
    List<Trial> trials = new ArrayList<>();
    for (Manoeuvre manoeuvre : family) {
      piece(model, pieces, manoeuvre, SideRows.box(model))
          .filter(piece -> SampledCondition.holds(model, piece, alpha))
          .ifPresent(
              piece ->
                  trials.add(
                      new Trial(manoeuvre, piece, coverage.tile(piece).holds().cardinality())));
    }
    trials.sort(Comparator.comparingInt(trial -> -trial.holds));
    for (Trial trial : trials) {
      if (Prover.prove(bare, trial.piece, alpha, Deadline.NEVER, EFFORT) instanceof Answer.Proved) {
        return Optional.of(new LocalManoeuvre(model, alpha, pieces, trial.manoeuvre, trial.piece));
      }
    }
    return Optional.empty();
  }

  private static Optional<Barrier> piece(
      Model model, CurvedPieces pieces, Manoeuvre manoeuvre, Barrier hull) {
    List<List<Expr>> rows = Walls.of(model, hull).stream().map(manoeuvre.rows()).toList();
    return rows.stream().anyMatch(List::isEmpty)
        ? Optional.empty()
        : Optional.of(
            pieces.of(hull.rows(), rows.stream().flatMap(List::stream).toList(), manoeuvre.law()));
  }

  @Override
  public Outcome next(Sensor sensor, double[] state) {
    double[] here = scaled.toScaled(state);
    ScaledAllowedSet free =
        allowed.withSensor(SensorObstacles.of(sensor.sensed(), model)).withStarts(List.of(here));
    if (!free.allows(here)) {
      return NOT_ALLOWED;
    }
    Model seen =
        model.withSensors(Stream.concat(model.sensors().stream(), Stream.of(sensor)).toList());
    return regions
        .first(
            LearningTask.stationary(free, 0, Deadline.NEVER),
            region ->
                piece(model, pieces, manoeuvre, scaled.barrier(region))
                    .filter(piece -> new Membership(piece).holds(state))
                    .map(piece -> Prover.prove(seen, piece, alpha, Deadline.NEVER, EFFORT))
                    .filter(Answer.Proved.class::isInstance))
        .<Outcome>map(Outcome.Found::new)
        .orElse(TOO_NEAR);
  }

  @Override
  public Optional<Step.Estimate> estimate() {
    return estimate;
  }
}
