package org.polycbf.internal.learn.auto;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.polycbf.internal.geometry.Polytope;
import org.polycbf.internal.learn.auto.BestProvedSoFar.ProvedSet;
import org.polycbf.internal.learn.auto.allowed.ScaledAllowedSet;
import org.polycbf.internal.learn.auto.allowed.SensorObstacles;
import org.polycbf.internal.learn.auto.candidate.Candidate;
import org.polycbf.internal.learn.auto.carve.Carver;
import org.polycbf.internal.learn.auto.grow.EllipsoidFrame;
import org.polycbf.internal.learn.auto.region.Iris;
import org.polycbf.internal.learn.auto.region.Regions;
import org.polycbf.internal.learn.auto.setup.LearningTask;
import org.polycbf.internal.learn.auto.setup.Setup;
import org.polycbf.internal.learn.period.StepPlan;
import org.polycbf.internal.learn.run.Outcome;
import org.polycbf.internal.model.Alpha;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Sensor;
import org.polycbf.internal.model.Step;
import org.polycbf.internal.prove.Prover;

/**
 * Learns one proved piece after another about a moving state, as a sensor's view changes. It gives
 * up some volume for speed: a rough region, carved with a small gain. It is for one thread.
 */
public final class LocalSetLearner {
  private static final double OVERCUT = 0.04;

  /** The gains tried are the task's halved this often, and then less often. */
  private static final int FIRST_HALVINGS = 2;

  private final Model model;
  private final Optional<Setup> base;
  private final SplittableRandom random = new SplittableRandom(0);
  private Optional<EllipsoidFrame> last = Optional.empty();

  /** Prepares for a model. Its own sensors count too; its starts do not. */
  public LocalSetLearner(Model model, Alpha alpha) {
    this.model = model;
    base = Setup.of(model, alpha, Setup.FACETS, 0, Deadline.NEVER);
  }

  /**
   * Returns a piece that holds a state and is proved against the sensor too, or why there is none.
   */
  public Outcome next(Sensor sensor, double[] state) {
    if (base.isEmpty()) {
      return new Outcome.None(Diagnosis.unplanned(model));
    }
    Setup given = base.get();
    double[] here = given.scaled().toScaled(state);
    ScaledAllowedSet allowed =
        given
            .task()
            .allowed()
            .withSensor(SensorObstacles.of(sensor.sensed(), model))
            .withStarts(List.of(here));
    if (!allowed.allows(here)) {
      return new Outcome.None("the state is not allowed, or not known to be");
    }
    LearningTask task = given.task().withAllowed(allowed);
    Model seen =
        model.withSensors(Stream.concat(model.sensors().stream(), Stream.of(sensor)).toList());
    Regions regions = new Regions(task);
    for (Polytope region : regions(regions.projected)) {
      Polytope lifted = regions.lift(region);
      LearningTask inside = task.withAllowed(allowed.within(lifted));
      Optional<ProvedSet> provedSet =
          learn(
              new Setup(
                  seen, given.alpha(), given.rowScale(), given.plan(), inside, given.scaled()),
              lifted);
      if (provedSet.isPresent()) {
        last = Optional.of(new EllipsoidFrame(region));
        return new Outcome.Found(provedSet.get().proved());
      }
    }
    return new Outcome.None(
        "no set was found that holds the state; it may be too near an obstacle to stop");
  }

  /** Returns what the step conditions of all its pieces share: all but their margins. */
  public Optional<Step> step() {
    return base.flatMap(Setup::plan).map(StepPlan::outline);
  }

  /** Tells whether a piece is proved to keep clear of what a sensor shows. */
  public boolean stillHolds(Barrier piece, Sensor sensor) {
    return Prover.isClear(model, piece, sensor);
  }

  /** Returns regions from the last one's ellipsoid and from random ones, the largest first. */
  private List<Polytope> regions(ScaledAllowedSet projected) {
    Iris iris = new Iris(projected, OVERCUT);
    List<double[]> held = projected.starts();
    List<Polytope> found = new ArrayList<>();
    last.flatMap(frame -> iris.about(held, frame.shape())).ifPresent(found::add);
    for (int k = 0; k < 2; k++) {
      iris.about(held, Iris.randomShape(held.get(0).length, random)).ifPresent(found::add);
    }
    return found.stream()
        .map(region -> Candidate.of(region, held))
        .sorted(Candidate.MERIT.reversed())
        .map(Candidate::polytope)
        .toList();
  }

  private static Optional<ProvedSet> learn(Setup setup, Polytope region) {
    LearningTask task = setup.task();
    BestProvedSoFar bestProved = new BestProvedSoFar(setup, provedSet -> {});
    if (Strategy.isAtRest(task, region)
        && bestProved.offer(Candidate.of(region, task.allowed().starts()))) {
      return bestProved.provedSet().filter(provedSet -> provedSet.candidate().startsHeld() > 0);
    }
    for (int halvings = FIRST_HALVINGS; halvings >= 0; halvings--) {
      Carver carver =
          new Carver(
              task.plant().affine() ? task.exact() : task,
              task.gain() / (1 << halvings),
              region,
              List.of());
      if (carver.carve() == Carver.End.SETTLED) {
        Candidate candidate = Candidate.of(carver.polytope(), task.allowed().starts());
        if (candidate.startsHeld() > 0
            && bestProved.offer(candidate)
            && bestProved.best().orElseThrow().startsHeld() > 0) {
          return bestProved.provedSet();
        }
      }
    }
    if (!task.plant().affine()) {
      // Carving can lose everything where the dynamics are curved. This takes seconds.
      new Strategy(task, bestProved).run(List.of(), true);
    }
    return bestProved.provedSet().filter(provedSet -> provedSet.candidate().startsHeld() > 0);
  }
}
