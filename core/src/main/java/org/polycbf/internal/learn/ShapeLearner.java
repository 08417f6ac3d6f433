package org.polycbf.internal.learn;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.polycbf.internal.expr.Calculus;
import org.polycbf.internal.learn.curved.CurvedLearner;
import org.polycbf.internal.learn.curved.SampledPlanes;
import org.polycbf.internal.learn.ellipsoid.EllipsoidLearner;
import org.polycbf.internal.learn.handover.HandOverLearner;
import org.polycbf.internal.learn.lifted.LiftedLearner;
import org.polycbf.internal.learn.run.Outcome;
import org.polycbf.internal.learn.run.Progress;
import org.polycbf.internal.learn.run.Settings;
import org.polycbf.internal.learn.scale.TimeScale;
import org.polycbf.internal.measure.EvenPoints;
import org.polycbf.internal.measure.Membership;
import org.polycbf.internal.model.Alpha;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Part;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.model.Sides;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.problem.AllowedSet;
import org.polycbf.internal.problem.Definition;
import org.polycbf.internal.problem.Shape;

/** Runs the learners that a shape allows, and takes the best set that any of them proves. */
final class ShapeLearner {
  /** A curved set with this share of the allowed set leaves planes nothing to win. */
  private static final double NEARLY_ALL = 0.97;

  /** Nor does one with this share, where the model is curved too: planes need a margin there. */
  private static final double MOST = 0.5;

  /** In so few coupled states planes come as near to the kernel as a lifted piece does. */
  private static final int FEW_STATES = 3;

  /** In more, planes that are learned by their vertices are far behind a lifted piece. */
  private static final int LISTED_STATES = 5;

  private final Definition problem;
  private final Model model;
  private final Alpha alpha;
  private final Settings settings;
  private final Progress progress;
  private final Deadline deadline;
  private Optional<Outcome.Found> best = Optional.empty();
  private long startsHeld;
  private double volume;

  ShapeLearner(
      Definition problem, Alpha alpha, Settings settings, Progress progress, Deadline deadline) {
    this.problem = problem;
    model = problem.model();
    this.alpha = alpha;
    this.settings = settings;
    this.progress = progress;
    this.deadline = deadline;
  }

  Outcome learn() {
    Optional<Shape> asked = settings.shape().or(() -> Shape.of(problem.document()));
    return switch (asked.orElse(model.sides().contains(Sides.WRAP) ? Shape.ANY : Shape.PLANES)) {
      case PLANES -> {
        Outcome planes = PlaneLearner.learn(model, alpha, settings, progress, deadline);
        if (planes instanceof Outcome.None && asked.isEmpty() && settings.persistent()) {
          curved();
          lifted();
          ellipsoid();
        }
        yield bestOr(
            asked.isEmpty() && settings.persistent() ? norCurved(planes) : withAdvice(planes));
      }
      case ELLIPSOID ->
          EllipsoidLearner.learn(
              problem, alpha, settings.seed(), (held, size) -> true, this::offerMeasured, deadline);
      case ANY -> any();
    };
  }

  /** Curved pieces need no equilibrium, which is what a model with curved rates may lack. */
  private Outcome withAdvice(Outcome planes) {
    return planes instanceof Outcome.None none
            && !deadline.passed()
            && Calculus.curvedVariables(model.rates(), model.stateCount()).length > 0
        ? new Outcome.None(none.reason() + " Only planes were tried: --shape any may find a set.")
        : planes;
  }

  private Outcome any() {
    curved();
    boolean affine = Calculus.curvedVariables(model.rates(), model.stateCount()).length == 0;
    if (best.isPresent()
        && startsHeld == model.starts().size()
        && volume > (affine ? NEARLY_ALL : MOST) * allowedVolume()) {
      return best.get();
    }

    int coupled = coupledStates();
    if (coupled > FEW_STATES
        && lifted()
        && coupled > LISTED_STATES
        && startsHeld == model.starts().size()) {
      ellipsoid();
      return best.orElseThrow();
    }

    boolean ellipsoidFirst = EllipsoidLearner.outdoesPlanes(problem, alpha, deadline);
    if (ellipsoidFirst && ellipsoid() && startsHeld == model.starts().size()) {
      return best.orElseThrow();
    }
    Outcome planes =
        PlaneLearner.learn(
            model, alpha, settings, progress.rising().keeping(this::offer), deadline);
    if (planes instanceof Outcome.Found found) {
      offerMeasured(found);
      HandOverLearner.extend(problem, found, settings, deadline, this::offerMeasured);
    }
    if (planes instanceof Outcome.None && coupled <= FEW_STATES) {
      lifted();
    }
    if (!ellipsoidFirst) {
      ellipsoid();
    }
    return bestOr(norCurved(planes));
  }

  private Outcome norCurved(Outcome planes) {
    int most = Math.max(EllipsoidLearner.MOST_STATES, LiftedLearner.MOST_STATES);
    String why =
        model.stateCount() > most
            ? " Ellipsoids and lifted pieces are looked for in at most %d states, and this problem has %d."
                .formatted(most, model.stateCount())
            : " No curved set was found either: no ellipsoid, and no way to stop or circle that always works.";
    return planes instanceof Outcome.None none && !deadline.passed()
        ? new Outcome.None(none.reason() + why)
        : planes;
  }

  /** Tells whether an ellipsoid is the new best. None is looked for where it could not be. */
  private boolean ellipsoid() {
    if (deadline.passed()
        || best.filter(found -> found.answers().size() > 1).isPresent()
        || (best.isPresent()
            && volume > EllipsoidLearner.shareOfBox(model.stateCount()) * allowedVolume())) {
      return false;
    }
    Outcome outcome =
        EllipsoidLearner.learn(
            problem,
            alpha,
            settings.seed(),
            (held, size) ->
                best.isEmpty() || held > startsHeld || (held == startsHeld && size > volume),
            this::offerMeasured,
            deadline);
    if (outcome instanceof Outcome.Found found) {
      offerMeasured(found);
    }
    return outcome instanceof Outcome.Found;
  }

  private void offerMeasured(Outcome.Found found) {
    offer(found, Verification.volume(model, found.pieces(), deadline));
  }

  /** Tells whether a lifted piece was proved. */
  private boolean lifted() {
    Optional<Outcome.Found> lifted =
        LiftedLearner.learn(
            model,
            alpha,
            settings.facets(),
            deadline,
            first -> offer(first, Verification.volume(model, first.pieces(), () -> true)));
    lifted.ifPresent(this::offerMeasured);
    return lifted.isPresent();
  }

  /** Returns the most states that one independent part of the model has. */
  private int coupledStates() {
    return Part.of(model, List.of()).stream()
        .mapToInt(part -> part.model().stateCount())
        .max()
        .orElse(model.stateCount());
  }

  private void curved() {
    CurvedLearner.learn(
            problem,
            GainSearch.suits(model) ? alpha : TimeScale.manoeuvreAlpha(model),
            settings,
            deadline)
        .or(() -> SampledPlanes.learn(problem, alpha, settings, deadline))
        .ifPresent(this::offerMeasured);
  }

  private Outcome bestOr(Outcome other) {
    return best.<Outcome>map(found -> found).orElse(other);
  }

  /**
   * A later set wins a tie, so that a learner's last word stands in place of its estimates on the
   * way.
   */
  private synchronized void offer(Outcome.Found found, double size) {
    List<Membership> tests = found.pieces().stream().map(Membership::new).toList();
    long held =
        model.starts().stream()
            .filter(start -> tests.stream().anyMatch(test -> test.holds(start)))
            .count();
    if (best.isEmpty() || held > startsHeld || (held == startsHeld && size >= 0.99 * volume)) {
      best = Optional.of(found);
      startsHeld = held;
      volume = size;
      progress.keep(found, size);
    }
  }

  private double allowedVolume() {
    Interval[] box = model.states().stream().map(Range::enclosure).toArray(Interval[]::new);
    int samples = 4000;
    long allowed =
        IntStream.range(0, samples)
            .mapToObj(new EvenPoints(box)::get)
            .filter(new AllowedSet(model)::contains)
            .count();
    return Arrays.stream(box)
        .mapToDouble(Interval::width)
        .reduce((double) allowed / samples, (a, b) -> a * b);
  }
}
