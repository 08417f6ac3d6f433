package org.polycbf.internal.service;

import java.util.List;
import org.polycbf.internal.model.Range;

/** A state, an input or a disturbance, with its closed range. An input's ends may be infinite. */
public record NamedRange(String name, double low, double high) {
  static List<NamedRange> of(List<Range> ranges) {
    return ranges.stream()
        .map(r -> new NamedRange(r.name(), r.low().value(), r.high().value()))
        .toList();
  }

  /** Returns the middle of a finite range. */
  public double centre() {
    return low / 2 + high / 2;
  }

  /** Returns the value in the range that is nearest to the one given. */
  public double clamp(double value) {
    return Math.max(low, Math.min(high, value));
  }
}
