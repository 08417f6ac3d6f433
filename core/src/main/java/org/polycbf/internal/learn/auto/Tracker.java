package org.polycbf.internal.learn.auto;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.polycbf.internal.geometry.Polytope;
import org.polycbf.internal.learn.auto.Gate.Winner;
import org.polycbf.internal.learn.auto.carve.Carver;
import org.polycbf.internal.learn.auto.grow.Frame;
import org.polycbf.internal.learn.auto.region.Clearing;
import org.polycbf.internal.learn.auto.region.Regions;
import org.polycbf.internal.learn.auto.task.Cloud;
import org.polycbf.internal.learn.auto.task.Podium.Entry;
import org.polycbf.internal.learn.auto.task.Setup;
import org.polycbf.internal.learn.auto.task.Task;
import org.polycbf.internal.learn.auto.task.Terrain;
import org.polycbf.internal.learn.base.Outcome;
import org.polycbf.internal.learn.base.StepPlan;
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
public final class Tracker {
  private static final double OVERCUT = 0.04;

  /** The gains tried are the task's halved this often, and then less often. */
  private static final int FIRST_HALVINGS = 2;

  private final Model model;
  private final Optional<Setup> base;
  private final SplittableRandom random = new SplittableRandom(0);
  private Optional<Frame> last = Optional.empty();

  /** Prepares for a model. Its own sensors count too; its starts do not. */
  public Tracker(Model model, Alpha alpha) {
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
    Terrain terrain =
        given.task().terrain().seeing(Cloud.of(sensor.sensed(), model)).holding(List.of(here));
    if (!terrain.allows(here)) {
      return new Outcome.None("the state is not allowed, or not known to be");
    }
    Task task = given.task().on(terrain);
    Model seen =
        model.withSensors(Stream.concat(model.sensors().stream(), Stream.of(sensor)).toList());
    Regions regions = new Regions(task);
    for (Polytope region : regions(regions.shadow)) {
      Polytope room = regions.lift(region);
      Task inside = task.on(terrain.within(room));
      Optional<Winner> winner =
          learn(
              new Setup(
                  seen, given.alpha(), given.rowScale(), given.plan(), inside, given.scaled()),
              room);
      if (winner.isPresent()) {
        last = Optional.of(new Frame(region));
        return new Outcome.Found(winner.get().proved());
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
  private List<Polytope> regions(Terrain shadow) {
    Clearing clearing = new Clearing(shadow, OVERCUT);
    List<double[]> held = shadow.starts();
    List<Polytope> found = new ArrayList<>();
    last.flatMap(frame -> clearing.about(held, frame.shape())).ifPresent(found::add);
    for (int k = 0; k < 2; k++) {
      clearing.about(held, Clearing.randomShape(held.get(0).length, random)).ifPresent(found::add);
    }
    return found.stream()
        .map(region -> Entry.of(region, held))
        .sorted(Entry.MERIT.reversed())
        .map(Entry::polytope)
        .toList();
  }

  private static Optional<Winner> learn(Setup setup, Polytope room) {
    Task task = setup.task();
    Gate gate = new Gate(setup, winner -> {});
    if (Strategy.isAtRest(task, room) && gate.offer(Entry.of(room, task.terrain().starts()))) {
      return gate.winner().filter(winner -> winner.entry().startsHeld() > 0);
    }
    for (int halvings = FIRST_HALVINGS; halvings >= 0; halvings--) {
      Carver carver =
          new Carver(
              task.plant().affine() ? task.exact() : task,
              task.gain() / (1 << halvings),
              room,
              List.of());
      if (carver.carve() == Carver.End.SETTLED) {
        Entry entry = Entry.of(carver.polytope(), task.terrain().starts());
        if (entry.startsHeld() > 0
            && gate.offer(entry)
            && gate.best().orElseThrow().startsHeld() > 0) {
          return gate.winner();
        }
      }
    }
    if (!task.plant().affine()) {
      // Carving can lose everything where the dynamics are curved. This takes seconds.
      new Strategy(task, gate).run(List.of(), true);
    }
    return gate.winner().filter(winner -> winner.entry().startsHeld() > 0);
  }
}
