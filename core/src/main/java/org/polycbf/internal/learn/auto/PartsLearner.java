package org.polycbf.internal.learn.auto;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.polycbf.internal.expr.Calculus;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.learn.auto.setup.Setup;
import org.polycbf.internal.learn.period.SharedStages;
import org.polycbf.internal.learn.period.StepPlan;
import org.polycbf.internal.learn.run.Outcome;
import org.polycbf.internal.learn.run.Progress;
import org.polycbf.internal.learn.run.Settings;
import org.polycbf.internal.measure.FactoredPolytope;
import org.polycbf.internal.measure.Union;
import org.polycbf.internal.model.Alpha;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Part;
import org.polycbf.internal.model.Wall;
import org.polycbf.internal.prove.Prover;

/**
 * Learns each independent {@link Part} of a model alone, and proves the product of their sets.
 * Parts that differ only in their names are learned once.
 */
final class PartsLearner {
  /** With no more states, pieces of the whole cover more than products of the parts' pieces do. */
  private static final int UNION_STATES = 4;

  private final Model model;
  private final List<Part> parts;
  private final Alpha alpha;
  private final Settings settings;

  /** For each part, the place of the first that is like it. */
  private final int[] twins;

  /** The most pieces of each part. Their product is within the settings. */
  private final int[] pieces;

  private final SharedStages shared;

  private PartsLearner(
      Model model, List<Part> parts, Alpha alpha, Settings settings, int[] pieces) {
    this.model = model;
    this.parts = parts;
    this.alpha = alpha;
    this.settings = settings;
    this.pieces = pieces;
    List<Model> models = parts.stream().map(Part::model).toList();
    List<List<Barrier>> from =
        parts.stream().map(part -> settings.from().stream().map(part::rows).toList()).toList();
    twins = new int[parts.size()];
    Arrays.setAll(
        twins,
        k ->
            IntStream.range(0, k)
                .filter(
                    j ->
                        pieces[j] == pieces[k]
                            && from.get(j).equals(from.get(k))
                            && Likeness.holds(models.get(j), models.get(k)))
                .findFirst()
                .orElse(k));
    shared = model.period().isEmpty() ? SharedStages.FREE : shared();
  }

  /** Returns nothing if the model is of one part, or the settings need it whole. */
  static Optional<PartsLearner> of(Model model, Alpha alpha, Settings settings) {
    List<Part> parts = Part.of(model, settings.from());
    int n = model.stateCount();
    boolean tight = n <= Part.FEW_STATES && AutoLearner.facets(settings.withPieces(1)) < 2 * n;
    if (parts.isEmpty() || tight || (settings.pieces() > 1 && n <= UNION_STATES)) {
      return Optional.empty();
    }
    return Optional.of(
        new PartsLearner(model, parts, alpha, settings, sharePieces(parts, settings.pieces())));
  }

  /**
   * Shares the pieces evenly among the parts with obstacles, or else among those that are curved.
   * One piece serves any other part as well as several.
   */
  private static int[] sharePieces(List<Part> parts, int most) {
    int[] needs = parts.stream().mapToInt(part -> need(part.model())).toArray();
    int greatest = Arrays.stream(needs).reduce(1, Math::max);
    int[] pieces = new int[needs.length];
    Arrays.fill(pieces, 1);
    long total = 1;
    for (boolean raised = true; raised; ) {
      raised = false;
      for (int k = 0; k < pieces.length; k++) {
        if (needs[k] == greatest && total + total / pieces[k] <= most) {
          total += total / pieces[k]++;
          raised = true;
        }
      }
    }
    return pieces;
  }

  private static int need(Model part) {
    return hasObstacles(part)
        ? 2
        : Calculus.curvedVariables(part.rates(), part.stateCount()).length > 0 ? 1 : 0;
  }

  private static boolean hasObstacles(Model part) {
    List<Expr> slacks = part.walls().stream().map(Wall::slack).toList();
    return !part.sensors().isEmpty()
        || !part.blocks().isEmpty()
        || Calculus.curvedVariables(slacks, part.stateCount()).length > 0;
  }

  private SharedStages shared() {
    return SharedStages.of(
        leaders()
            .parallel()
            .boxed()
            .flatMap(
                k ->
                    Setup.of(
                        parts.get(k).model(), alpha, Setup.FACETS, settings.seed(), Deadline.NEVER)
                        .flatMap(Setup::plan)
                        .stream())
            .map(StepPlan::outline)
            .toList());
  }

  Outcome learn(Progress progress, Deadline deadline) {
    // Every part gets a first set before any gets a good one, since a time limit may come.
    List<Outcome> first = each(k -> first(k, deadline));
    for (int k = 0; k < parts.size(); k++) {
      if (first.get(k) instanceof Outcome.None none) {
        return deadline.passed()
            ? none
            : new Outcome.None("in the subsystem of %s, %s".formatted(parts.get(k), none.reason()));
      }
    }
    double[] volumes = each(k -> volume(k, first.get(k))).stream().mapToDouble(v -> v).toArray();
    InterimProduct interim = new InterimProduct(first, volumes, this::prove, progress);
    interim.prove();
    progress.update(0.2, Arrays.stream(volumes).reduce(1, (a, b) -> a * b));
    return prove(
        each(
            k -> {
              int[] alike = IntStream.range(0, twins.length).filter(j -> twins[j] == k).toArray();
              Outcome last = learn(k, pieces[k], interim.parts(alike), deadline);
              // Which set came first may depend on the threads, so it serves only in a run cut
              // short.
              return last instanceof Outcome.None
                      || (deadline.passed() && volume(k, last) < volumes[k])
                  ? first.get(k)
                  : last;
            }));
  }

  /** Returns the parts that stand for those like them. */
  private IntStream leaders() {
    return IntStream.range(0, twins.length).filter(k -> twins[k] == k);
  }

  /** Returns a result for every part, having worked only on the leaders. */
  private <T> List<T> each(IntFunction<T> work) {
    int[] leaders = leaders().toArray();
    List<T> results = Arrays.stream(leaders).parallel().mapToObj(work).toList();
    return Arrays.stream(twins)
        .mapToObj(k -> results.get(Arrays.binarySearch(leaders, k)))
        .toList();
  }

  /** Proves the product for each way to take one piece of every part. */
  private Outcome.Found prove(List<Outcome> outcomes) {
    List<List<Barrier>> choices = List.of(List.of());
    for (Outcome outcome : outcomes) {
      List<Barrier> own = ((Outcome.Found) outcome).pieces();
      choices =
          choices.stream()
              .flatMap(
                  choice ->
                      own.stream()
                          .map(piece -> Stream.concat(choice.stream(), Stream.of(piece)).toList()))
              .toList();
    }
    return new Outcome.Found(
        choices.parallelStream()
            .map(
                choice ->
                    Prover.prove(
                        model, PartProduct.of(model, parts, choice), alpha, Deadline.NEVER))
            .toList());
  }

  private Outcome first(int k, Deadline deadline) {
    AtomicBoolean proved = new AtomicBoolean();
    return learn(
        k, 1, (share, volume) -> proved.set(true), () -> proved.get() || deadline.passed());
  }

  private Outcome learn(int k, int most, Progress progress, Deadline deadline) {
    Part part = parts.get(k);
    Model own = part.model();
    Settings resumed =
        settings.withPieces(most).resuming(settings.from().stream().map(part::rows).toList());
    int facets = Math.min(facets(k), AutoLearner.facets(resumed));
    return AutoLearner.whole(own, alpha, resumed, facets, shared, progress, deadline);
  }

  /**
   * Returns a part's share of the facets. Obstacles take many, so unless the user sets a budget the
   * parts that have some share one of their own.
   */
  private int facets(int k) {
    boolean obstructed = hasObstacles(parts.get(k).model());
    int states =
        parts.stream()
            .map(Part::model)
            .filter(own -> settings.facets() > 0 || hasObstacles(own) == obstructed)
            .mapToInt(Model::stateCount)
            .sum();
    return (int)
        ((long) AutoLearner.facets(settings.withPieces(1))
            * parts.get(k).model().stateCount()
            / states);
  }

  private double volume(int k, Outcome outcome) {
    Model own = parts.get(k).model();
    return outcome instanceof Outcome.Found found
        ? Union.volume(
            found.pieces().stream().map(piece -> FactoredPolytope.of(piece, own)).toList(),
            () -> true)
        : 0;
  }
}
