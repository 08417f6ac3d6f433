package org.polycbf.internal.learn.auto;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.polycbf.internal.geometry.Polytope;
import org.polycbf.internal.learn.auto.BestProvedSoFar.ProvedSet;
import org.polycbf.internal.learn.auto.allowed.ScaledAllowedSet;
import org.polycbf.internal.learn.auto.allowed.SensorObstacles;
import org.polycbf.internal.learn.auto.candidate.Candidate;
import org.polycbf.internal.learn.auto.carve.Carver;
import org.polycbf.internal.learn.auto.setup.LearningTask;
import org.polycbf.internal.learn.auto.setup.Setup;
import org.polycbf.internal.learn.period.StepPlan;
import org.polycbf.internal.learn.run.LocalLearner;
import org.polycbf.internal.learn.run.Outcome;
import org.polycbf.internal.model.Alpha;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Sensor;
import org.polycbf.internal.model.Step;

/**
 * Learns one proved piece after another about a moving state, as a sensor's view changes. It gives
 * up some volume for speed: a rough region, carved with a small gain. It is for one thread.
 */
public final class LocalSetLearner implements LocalLearner {
  /** The gains tried are the task's halved this often, and then less often. */
  private static final int FIRST_HALVINGS = 2;

  private final Model model;
  private final Optional<Setup> base;
  private final LocalRegions regions = new LocalRegions();

  /** Prepares for a model. Its own sensors count too; its starts do not. */
  public LocalSetLearner(Model model, Alpha alpha) {
    this.model = model;
    base = Setup.of(model, alpha, Setup.FACETS, 0, Deadline.NEVER);
  }

  @Override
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
      return NOT_ALLOWED;
    }
    LearningTask task = given.task().withAllowed(allowed);
    Model seen =
        model.withSensors(Stream.concat(model.sensors().stream(), Stream.of(sensor)).toList());
    return regions
        .first(
            task,
            region ->
                learn(
                    new Setup(
                        seen,
                        given.alpha(),
                        given.rowScale(),
                        given.plan(),
                        task.withAllowed(allowed.within(region)),
                        given.scaled()),
                    region))
        .<Outcome>map(provedSet -> new Outcome.Found(provedSet.proved()))
        .orElse(TOO_NEAR);
  }

  @Override
  public Optional<Step.Estimate> estimate() {
    return base.flatMap(Setup::plan).map(StepPlan::outline).flatMap(Step::estimate);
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
