package org.polycbf.internal.search;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.polycbf.internal.check.BarrierRule;
import org.polycbf.internal.check.Cell;
import org.polycbf.internal.check.Claim;
import org.polycbf.internal.check.Condition;
import org.polycbf.internal.check.ConditionRule;
import org.polycbf.internal.check.Containment;
import org.polycbf.internal.check.CurvedRule;
import org.polycbf.internal.check.EllipsoidRule;
import org.polycbf.internal.check.Invariance;
import org.polycbf.internal.check.Piece;
import org.polycbf.internal.check.Proof;
import org.polycbf.internal.check.Rejection;
import org.polycbf.internal.check.SensorRule;
import org.polycbf.internal.check.StepRule;
import org.polycbf.internal.check.WallRule;
import org.polycbf.internal.geometry.Halfspace;
import org.polycbf.internal.geometry.TooLargeException;
import org.polycbf.internal.model.Block;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.model.Sensor;
import org.polycbf.internal.model.Step;

/**
 * Looks for what the check needs to prove a claim, or else for a counterexample. The answer does
 * not depend on the threads used.
 *
 * @param solvers gives a new solver for so many variables
 * @param effort the work after which one rule is given up, in corners checked
 * @param byLawAlone whether to give up a curved piece that no law proves
 */
public record ProofSearch(
    IntFunction<MarginProgram> solvers, Deadline deadline, long effort, boolean byLawAlone) {
  /** So many states of a curved piece are tried as counterexamples before it is cut into cells. */
  private static final int SUSPECTS = 400;

  public ProofSearch(IntFunction<MarginProgram> solvers, Deadline deadline, long effort) {
    this(solvers, deadline, effort, false);
  }

  /** Proves or refutes a claim, if it can. */
  public Answer prove(Claim claim) {
    return prove(claim, List.of());
  }

  /** The same for a piece that may hand over to some that are proved. */
  public Answer prove(Claim claim, List<Proof> earlier) {
    if (claim.barrier().lifting().isPresent()) {
      return LiftedSearch.prove(claim, solvers, deadline);
    }
    Optional<Proof> asEllipsoid = proveEllipsoid(claim);
    if (asEllipsoid.isPresent()) {
      return new Answer.Proved(asEllipsoid.get());
    }
    if (claim.barrier().reduction().isPresent()) {
      return ReductionSearch.prove(claim, this::prove, deadline);
    }
    PartAnswers parts = PartAnswers.of(claim, this::prove);
    Optional<Proof> byParts = parts.proof();
    if (byParts.isPresent()) {
      return new Answer.Proved(byParts.get());
    }
    return parts.failure(
        () ->
            decide(
                claim,
                claim.barrier().curves().isPresent()
                    ? piece -> curved(piece, earlier)
                    : claim.model().period().isPresent() ? this::withPeriod : this::continuous),
        deadline);
  }

  /**
   * Tries the rule for one ellipsoid alone. It refutes nothing, and leaves the reasons to others.
   */
  public Optional<Proof> proveEllipsoid(Claim claim) {
    Optional<EllipsoidRule> rule = EllipsoidRule.of(claim);
    try {
      return rule.isEmpty()
          ? Optional.empty()
          : Proof.of(
              rule.get(),
              new BallSearch(claim.model().stateCount(), solvers, deadline, effort),
              deadline);
    } catch (Rejection | TooLargeException e) {
      return Optional.empty();
    }
  }

  /** For a model with a period, looks for a fault that no choice of step condition would mend. */
  public Answer refuteForAnyStep(Claim claim) {
    Answer answer =
        PartAnswers.of(claim, this::refuteForAnyStep).failure(() -> refuteWhole(claim), deadline);
    // One part's motion refutes nothing if another part may first leave by an open side.
    return answer instanceof Answer.Refuted refuted
            && refuted.allowed()
            && claim.model().hasOpenSide()
        ? asDoubt(refuted, "")
        : answer;
  }

  private Answer refuteWhole(Claim claim) {
    return decide(
        claim,
        piece ->
            new Motion.Objected(
                StepRefuter.necessary(piece)
                    .flatMap(condition -> search(piece, new ConditionRule(piece, condition)))
                    .orElseGet(
                        () -> undecided(piece, "no state was found at which every input fails"))));
  }

  /** Tells whether a claim's piece is shown to lie in the state box and clear of one sensor. */
  public boolean isClear(Claim claim, Sensor sensor) {
    return Piece.of(claim, deadline)
        .filter(Containment::isInStateBox)
        .filter(
            piece -> {
              SensorRule rule = new SensorRule(piece, sensor);
              return SensorSearch.objection(piece, rule, deadline).isEmpty() && rule.isShown();
            })
        .isPresent();
  }

  /** How the search for invariance ended. */
  private sealed interface Motion {
    record Shown(Invariance rule) implements Motion {}

    record Objected(Answer objection) implements Motion {}

    static Motion of(Invariance rule, Optional<Answer> objection) {
      return objection.<Motion>map(Objected::new).orElseGet(() -> new Shown(rule));
    }
  }

  /** A doubt does not end the search, since a later rule may still be refuted. */
  private Answer decide(Claim claim, Function<Piece, Motion> motion) {
    try {
      Optional<Piece> listed = Piece.of(claim, deadline);
      if (listed.isEmpty()) {
        return BoxRefuter.explainEmpty(claim);
      }
      Piece piece = listed.get();
      Containment containment = new Containment(piece);
      if (!containment.isInStateBox()) {
        return BoxRefuter.outsideStateBox(piece);
      }
      if (claim.barrier().curves().isPresent() && !hasInterior(piece)) {
        return new Answer.Degenerate(
            claim,
            "the set is empty or has no interior: no state was found in the box at which every row is positive");
      }
      Optional<Answer> doubt = doubtfulLimits(piece).or(() -> ambiguousAngle(piece));
      for (Supplier<Optional<Answer>> search : searches(piece, containment)) {
        Optional<Answer> objection = search.get();
        if (objection.isPresent() && objection.get() instanceof Answer.Refuted) {
          return objection.get();
        }
        doubt = doubt.or(() -> objection);
      }
      Motion ending = motion.apply(piece);
      if (ending instanceof Motion.Objected objected) {
        Answer objection = objected.objection();
        return objection instanceof Answer.Refuted refuted
            ? refuted.ofMotion()
            : doubt.orElse(objection);
      }
      Optional<Proof> proof = Proof.of(containment, ((Motion.Shown) ending).rule());
      return proof.isPresent()
          ? new Answer.Proved(proof.get())
          : doubt.orElseGet(() -> undecided(piece, "the check refused what the search found"));
    } catch (TooLargeException e) {
      double[] centre = claim.model().states().stream().mapToDouble(Range::centre).toArray();
      return new Answer.Undecided(
          claim, centre, e.getMessage() + "; try fewer rows or fewer states");
    }
  }

  private List<Supplier<Optional<Answer>>> searches(Piece piece, Containment containment) {
    List<Supplier<Optional<Answer>>> searches = new ArrayList<>();
    for (Block block : containment.entered()) {
      searches.add(() -> Optional.of(BoxRefuter.insideBlock(piece, block)));
    }
    for (WallRule wall : containment.walls()) {
      searches.add(() -> objection(piece, wall));
    }
    for (SensorRule sensor : containment.sensors()) {
      searches.add(() -> SensorSearch.objection(piece, sensor, deadline));
    }
    return searches;
  }

  private Optional<Answer> objection(Piece piece, WallRule wall) {
    List<Cell> cells = List.of(wall.whole());
    if (piece.barrier().curves().isPresent()) {
      cells = leftByAlgebra(wall, cells);
      List<Halfspace> kinks =
          Kinks.planes(List.of(wall.wall().slack()), piece.model().stateCount());
      cells = kinks.isEmpty() ? cells : leftByAlgebra(wall, Kinks.split(cells, kinks));
    }
    if (wall.onHull()
        .filter(
            hull ->
                WallSearch.seemsToHold(piece, hull)
                    && subdivision(piece)
                        .objection(hull.whole(), new WallSearch(piece, hull))
                        .isEmpty())
        .isPresent()) {
      return Optional.empty();
    }
    Optional<Answer> answer =
        subdivision(piece)
            .objection(
                cells,
                CurvedCuts.of(piece, List.of(wall.wall().slack()), new WallSearch(piece, wall)));
    boolean open = answer.filter(Answer.Undecided.class::isInstance).isPresent();
    return open && wall.inStates().isPresent() ? objection(piece, wall.inStates().get()) : answer;
  }

  private static List<Cell> leftByAlgebra(WallRule wall, List<Cell> cells) {
    return cells.stream()
        .filter(
            cell ->
                !cell.polytope().isEmpty()
                    && !wall.close(cell, Conjugates::offers)
                    && !wall.close(cell, Multipliers.search()))
        .toList();
  }

  private static Optional<Answer> doubtfulLimits(Piece piece) {
    return ConditionRule.doubtfulLimits(piece.model())
        .map(
            range ->
                undecided(
                    piece,
                    "the limits of %s are too close to tell which is lower; write both the same way"
                        .formatted(range.name())));
  }

  private static Optional<Answer> ambiguousAngle(Piece piece) {
    return Containment.ambiguousAngle(piece)
        .map(
            angle ->
                undecided(
                    piece,
                    "the set spans a whole turn of %s, but its rows name that angle; leave a gap, or take the angle out of the rows"
                        .formatted(angle.name())));
  }

  /** Tries the stronger conditions first, whose failure tells nothing. */
  private Motion continuous(Piece piece) {
    return BarrierRule.withGainBelow(piece)
        .map(this::coastingOrDriven)
        .filter(Motion.Shown.class::isInstance)
        .orElseGet(() -> coastingOrDriven(BarrierRule.of(piece)));
  }

  private Motion coastingOrDriven(BarrierRule rule) {
    Optional<BarrierRule> coasting =
        rule.condition().condition().isExact() ? Optional.empty() : rule.coasting();
    return coasting
        .map(this::show)
        .filter(Motion.Shown.class::isInstance)
        .orElseGet(() -> show(rule));
  }

  private static boolean hasInterior(Piece piece) {
    SetPoints points = SetPoints.of(piece.barrier(), piece.region(piece.polytope()).box());
    return Stream.of(4, 2000)
        .flatMap(count -> points.sample(count).stream())
        .anyMatch(state -> points.pullIn(state, 1e-9).isPresent());
  }

  /** The guards for a period ask more than the claim does, so that they fail refutes nothing. */
  private Motion curved(Piece piece, List<Proof> earlier) {
    try {
      CurvedRule rule = new CurvedRule(piece, earlier);
      ConditionRule existence = rule.existence();
      Condition condition = existence.condition();
      List<Cell> cells =
          new LawSearch(existence, piece.barrier().curves().orElseThrow().lawValues(), deadline)
              .cellsLeft();
      if (!cells.isEmpty() && byLawAlone) {
        return new Motion.Objected(undecided(piece, "no law was found that meets the guards"));
      }
      Optional<Answer> objection =
          cells.isEmpty()
              ? Optional.empty()
              : new ConditionRefuter(piece, condition, solvers)
                  .refuteAmongStates(
                      SetPoints.of(piece.barrier(), piece.polytope().bounds()).suspects(SUSPECTS));
      if (!cells.isEmpty() && objection.isEmpty()) {
        cells.forEach(cell -> showIdleRows(existence, cell));
        objection =
            subdivision(piece)
                .objection(
                    cells,
                    CurvedCuts.of(
                        piece,
                        condition.rows().stream().map(condition::expression).toList(),
                        IdleCorners.of(
                            existence,
                            ConditionSearch.of(existence.piece(), existence, solvers, deadline),
                            deadline)));
      }
      if (piece.model().period().isPresent() || piece.model().discrete()) {
        objection =
            objection.map(
                answer ->
                    ExitRefuter.refute(piece, deadline)
                        .orElseGet(
                            () -> asDoubt(answer, "with room for the motion within a step, ")));
      }
      for (WallRule side : rule.sides()) {
        objection = objection.or(() -> objection(piece, side).map(answer -> asDoubt(answer, "")));
      }
      return Motion.of(rule, objection);
    } catch (Rejection rejection) {
      return new Motion.Objected(undecided(piece, String.valueOf(rejection.getMessage())));
    }
  }

  /** Shows by algebra the rows that are zero, whatever the input, all along a side of a cell. */
  private static void showIdleRows(ConditionRule rule, Cell cell) {
    Condition condition = rule.condition();
    if (condition.curvedStates().length == 0 || cell.polytope().isEmpty()) {
      return;
    }
    IdleRows.of(condition, cell.region().box())
        .forEach(row -> rule.showForEveryInput(cell, row, Multipliers.search()));
  }

  private Motion show(BarrierRule rule) {
    showIdleRows(rule.condition(), rule.condition().whole());
    return Motion.of(rule, search(rule.piece(), rule.condition()));
  }

  private Motion withPeriod(Piece piece) {
    try {
      StepRule rule = new StepRule(piece);
      Optional<Answer> objection = search(piece, rule.existence());
      if (objection.isEmpty()) {
        rule.checkMargins(Blends::weights, deadline);
      }
      boolean raised = piece.barrier().step().flatMap(Step::estimate).isPresent();
      return Motion.of(
          rule,
          raised
              ? objection.map(answer -> asDoubt(answer, "with room for the noise and delay, "))
              : objection);
    } catch (Rejection rejection) {
      return new Motion.Objected(undecided(piece, String.valueOf(rejection.getMessage())));
    }
  }

  /** Margins that ask more than the claim does refute nothing. */
  private static Answer asDoubt(Answer objection, String preface) {
    return objection instanceof Answer.Refuted refuted
        ? new Answer.Undecided(refuted.claim(), refuted.point(), preface + refuted.reason())
        : objection;
  }

  private Optional<Answer> search(Piece piece, ConditionRule rule) {
    return subdivision(piece)
        .objection(
            rule.whole(),
            IdleCorners.of(rule, ConditionSearch.of(piece, rule, solvers, deadline), deadline));
  }

  private Subdivision subdivision(Piece piece) {
    return new Subdivision(piece.claim(), deadline, effort);
  }

  private static Answer undecided(Piece piece, String reason) {
    return new Answer.Undecided(piece.claim(), piece.polytope().centre(), reason);
  }
}
