package org.polycbf.internal.learn.auto.grow;

import java.util.List;
import org.polycbf.internal.geometry.Polytope;
import org.polycbf.internal.learn.auto.task.Probe;
import org.polycbf.internal.learn.auto.task.Terrain;

/** A quick look at a set, before any work is spent on it. */
public final class Allowed {
  private Allowed() {}

  /** Tells whether a polytope in the room seems to be allowed throughout. */
  public static boolean throughout(Terrain terrain, Polytope polytope) {
    return terrain.clouds().stream()
            .allMatch(
                cloud -> new CloudContacts(cloud, Layout.of(terrain, polytope)).violation() <= 0)
        && terrain.obstacles().stream()
            .allMatch(obstacle -> obstacle.peak(obstacle.bestBlend(Terrain.rows(polytope))) < 0)
        && terrain.walls().stream()
            .allMatch(
                wall ->
                    new Probe(polytope, wall)
                        .spots(1, List.of()).stream().allMatch(spot -> spot.value() > 0));
  }
}
