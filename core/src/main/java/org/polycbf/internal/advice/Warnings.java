package org.polycbf.internal.advice;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.polycbf.Verdict;
import org.polycbf.internal.io.Node;
import org.polycbf.internal.io.Place;
import org.polycbf.internal.problem.Definition;
import org.polycbf.internal.result.Certificate;

/** Gathers the warnings. Each names a place in the problem, and the edit that would mend it. */
public final class Warnings {
  private Warnings() {}

  /** Returns those that the problem alone shows. */
  public static List<String> of(Definition problem) {
    Angles angles = new Angles(problem);
    return Stream.of(NextStateMap.warning(problem).stream(), angles.inDegrees(), angles.unwrapped())
        .flatMap(warnings -> warnings)
        .toList();
  }

  /**
   * Returns those about what keeps a learned set small.
   *
   * @param morePiecesAllowed whether the learner is known to have had leave to use more than one
   */
  public static List<String> aboutSize(Certificate result, boolean morePiecesAllowed) {
    if (result.status() != Verdict.PROVED || !result.method().equals("auto")) {
      return List.of();
    }
    Definition problem = result.problem();
    Optional<PieceProbe> probe = PieceProbe.of(result.pieces().get(0), problem.model());
    boolean single = result.pieces().size() == 1 && !morePiecesAllowed;
    return Stream.concat(
            probe.flatMap(piece -> PoorAlpha.warning(problem, piece)).stream(),
            probe.filter(any -> single).flatMap(piece -> OnePiece.warning(problem, piece)).stream())
        .toList();
  }

  /** Returns where the first of some keys stands that the problem has. */
  static Place place(Definition problem, String... keys) {
    return Stream.of(keys)
        .flatMap(key -> problem.document().entries().stream().filter(e -> e.key().equals(key)))
        .map(Node.Entry::place)
        .findFirst()
        .orElse(Place.of(problem.source()));
  }
}
