package org.polycbf.internal.learn.auto.grow;

import java.util.List;
import org.polycbf.internal.geometry.Polytope;
import org.polycbf.internal.learn.auto.allowed.ScaledAllowedSet;
import org.polycbf.internal.learn.auto.space.MinimumSearch;
import org.polycbf.internal.learn.auto.space.Polytopes;

/** A quick test, by sampling, that a set avoids all walls and obstacles. It is not a proof. */
public final class AllowedSetCheck {
  private AllowedSetCheck() {}

  /** Tells whether a set within the outer polytope seems to be allowed throughout. */
  public static boolean throughout(ScaledAllowedSet allowed, Polytope polytope) {
    return allowed.sensors().stream()
            .allMatch(
                sensor ->
                    new SensorContacts(sensor, FacetLayout.of(allowed, polytope)).violation() <= 0)
        && allowed.obstacles().stream()
            .allMatch(obstacle -> obstacle.peak(obstacle.bestBlend(Polytopes.rows(polytope))) < 0)
        && allowed.walls().stream()
            .allMatch(
                wall ->
                    new MinimumSearch(polytope, wall)
                        .lowPoints(1, List.of()).stream().allMatch(point -> point.value() > 0));
  }
}
