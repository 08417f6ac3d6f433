package org.polycbf.internal.check;

import java.util.List;
import org.polycbf.internal.model.Part;

/** The rule that a claim holds if it holds for each independent {@link Part}. */
public final class IndependentParts {
  private final Claim whole;
  private final List<Part> parts;
  private final List<Claim> claims;

  public IndependentParts(Claim whole) {
    this.whole = whole;
    parts = Part.of(whole.model(), List.of(whole.barrier()));
    claims =
        parts.stream()
            .map(part -> new Claim(part.model(), part.rows(whole.barrier()), whole.alpha()))
            .toList();
  }

  public Claim whole() {
    return whole;
  }

  /** Returns two or more, or none if the claim does not come apart. */
  public List<Part> parts() {
    return parts;
  }

  /** Returns what must be proved of each part. */
  public List<Claim> claims() {
    return claims;
  }
}
