package org.polycbf.internal.advice;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.polycbf.Verdict;
import org.polycbf.internal.io.Node;
import org.polycbf.internal.io.Place;
import org.polycbf.internal.measure.CurvedSolid;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Sides;
import org.polycbf.internal.problem.AllowedSet;
import org.polycbf.internal.problem.Definition;
import org.polycbf.internal.problem.Shape;
import org.polycbf.internal.result.Certificate;

/** Gathers the warnings. Each names a place in the problem, and the edit that would mend it. */
public final class Warnings {
  /** Whether the learner is known to have had leave to use more pieces, or been given a shape. */
  public record Tried(boolean pieces, boolean shape) {}

  private Warnings() {}

  /** Returns those that the problem alone shows. */
  public static List<String> of(Definition problem) {
    Angles angles = new Angles(problem);
    return Stream.of(NextStateMap.warning(problem).stream(), angles.inDegrees(), angles.unwrapped())
        .flatMap(warnings -> warnings)
        .toList();
  }

  /** Returns those about what keeps a learned set small. */
  public static List<String> aboutSize(Certificate result, Tried tried) {
    if (result.status() != Verdict.PROVED
        || !result.method().equals("auto")
        || result.pieces().stream().anyMatch(piece -> piece.lifting().isPresent())) {
      return List.of();
    }
    Definition problem = result.problem();
    Model model = problem.model();
    Barrier first = result.pieces().get(0);
    boolean plain = result.pieces().stream().allMatch(piece -> piece.curves().isEmpty());
    boolean planesByDefault =
        plain
            && !tried.shape()
            && Shape.of(problem.document()).isEmpty()
            && !model.sides().contains(Sides.WRAP);
    Optional<PieceProbe> probe = PieceProbe.of(first, model);
    return Stream.of(
            probe.filter(any -> plain).flatMap(piece -> PoorAlpha.warning(problem, piece)),
            probe
                .filter(any -> result.pieces().size() == 1 && !tried.pieces())
                .filter(hull -> plain || isBoundByHull(first, hull, model))
                .flatMap(piece -> OnePiece.warning(problem, piece)),
            planesByDefault
                ? FlatSides.warning(problem, result.pieces())
                : Optional.<String>empty())
        .flatMap(Optional::stream)
        .toList();
  }

  /**
   * More curved pieces help only where it is the hull that keeps one off the obstacles. An
   * ellipsoid comes alone.
   */
  private static boolean isBoundByHull(Barrier piece, PieceProbe hull, Model model) {
    return hull.points().stream().allMatch(new AllowedSet(model)::contains)
        && !new CurvedSolid(model, piece, Deadline.NEVER).isEllipsoid();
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
