package org.polycbf.internal.measure;

import org.polycbf.internal.geometry.Polytope;

/** The volume of a polytope, by whichever method suits its size. */
public final class Volume {
  private Volume() {}

  /** It is exact but for rounding, or within 1% if there are millions of faces. */
  public static double of(Polytope polytope) {
    return estimate(polytope).volume();
  }

  static Estimate estimate(Polytope polytope) {
    return (long) polytope.corners().size() << polytope.dimension() < 1_000_000
        ? Estimate.exact(new Measure(polytope).volume())
        : RayVolume.of(polytope);
  }
}
