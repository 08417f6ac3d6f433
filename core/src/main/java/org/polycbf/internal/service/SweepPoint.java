package org.polycbf.internal.service;

import java.util.Map;
import java.util.Optional;
import org.polycbf.internal.sweep.GridPoint;

/**
 * One combination of a sweep's values, and the best that was found there.
 *
 * @param values each parameter's, as it was written, in the order of the axes
 * @param label the values as {@code limit=3, mass=2}
 * @param status the result's, or {@code error} if there is none
 * @param volume the proved volume, so 0 for a set that is refuted or undecided
 * @param reason why there is no proved set
 * @param result absent if the values are bad input
 * @param file the name of the result's file in the sweep's folder
 * @param origin where the set was learned, if that was another point
 */
public record SweepPoint(
    Map<String, String> values,
    String label,
    String status,
    double volume,
    String reason,
    Optional<ResultHandle> result,
    String file,
    Optional<Origin> origin) {
  /** Names another point. */
  public record Origin(Map<String, String> values, String label) {}

  static SweepPoint of(GridPoint point) {
    Optional<ResultHandle> result = point.result().map(ResultHandle::new);
    return new SweepPoint(
        point.values(),
        point.label(),
        point.status(),
        point.volume(),
        result.map(ResultHandle::reason).orElse(point.error()),
        result,
        point.file(),
        point.origin().map(origin -> new Origin(origin.values(), origin.label())));
  }

  public boolean isProved() {
    return result.filter(ResultHandle::isProved).isPresent();
  }
}
