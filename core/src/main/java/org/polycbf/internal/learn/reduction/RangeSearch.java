package org.polycbf.internal.learn.reduction;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.polycbf.internal.model.Alpha;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Reduction;
import org.polycbf.internal.number.Interval;

/**
 * Searches for the {@link Ranges} that leave the most volume: a narrower range costs its own group,
 * and spares the others. It first shrinks all of them together, and then moves a few at a time.
 */
final class RangeSearch {
  /** The share by which estimated ranges err on the safe side. */
  static final double RESERVE = 0.004;

  /** In the units of {@link GroupVolumes#work}. */
  private static final long MOST_WORK = 2400;

  private static final double[] FACTORS = {1.5, 1.2, 1.07, 1.03};
  private static final double WORTHWHILE = 0.002;
  private static final double SHRINKING = 0.7;
  private static final int MOST_SHRINKS = 14;

  /** Some ranges, the alpha for them, and the log of the volume that they seem to leave. */
  record Trial(Ranges ranges, Alpha alpha, double size) {
    boolean isComplete() {
      return size > GroupVolumes.NONE / 2;
    }
  }

  private final Decomposition parts;
  private final Function<Model, Alpha> alphas;
  private final GroupVolumes volumes;
  private final Deadline deadline;
  private final Set<Ranges> tried = new HashSet<>();
  private Trial best;
  private long trials;

  /**
   * Takes what chooses alpha for a simple model, and one that will do until there is such a model.
   */
  RangeSearch(Decomposition parts, Alpha first, Function<Model, Alpha> alphas, Deadline deadline) {
    this.parts = parts;
    this.alphas = alphas;
    this.deadline = deadline;
    volumes = new GroupVolumes(parts);
    best = new Trial(Ranges.whole(parts), first, Double.NEGATIVE_INFINITY);
  }

  /** Returns first ranges for which every group has a set, if there are any. */
  Optional<Trial> begin() {
    List<Integer> sides =
        sides(IntStream.range(0, parts.n).filter(parts::matters).boxed().toList());
    Ranges widest = clearOfWalls(best.ranges);
    Alpha first = best.alpha;
    for (Ranges.Kind kind : kinds()) {
      double before = Double.NEGATIVE_INFINITY;
      for (int k = 0; k <= MOST_SHRINKS && !deadline.passed() && work() < MOST_WORK; k++) {
        Ranges ranges = widest.scaled(parts, sides, Math.pow(SHRINKING, k)).as(kind);
        Alpha alpha = simple(ranges, first).map(alphas).orElse(first);
        Trial trial = trial(ranges, alpha);
        best = beats(trial, 0) ? trial : best;
        if ((trial.isComplete() && trial.size <= before) || sides.isEmpty()) {
          break;
        }
        before = trial.size;
      }
    }
    return Optional.of(best).filter(Trial::isComplete);
  }

  /** Goes on from where {@link #begin} ended, and tells a listener the share of the work done. */
  Trial refine(DoubleConsumer progress) {
    List<List<Integer>> together = together();
    for (List<List<Integer>> moves : List.of(together, apart(together))) {
      for (double factor : FACTORS) {
        for (boolean gained = true; gained; ) {
          gained = false;
          for (Ranges.Kind kind : moves.equals(together) ? kinds() : List.<Ranges.Kind>of()) {
            gained |= take(best.ranges.as(kind));
          }
          for (List<Integer> move : moves) {
            gained |= climb(move, 1 / factor) || climb(move, factor);
            progress.accept(Math.min(1, (double) work() / MOST_WORK));
          }
        }
      }
    }
    return best;
  }

  private List<Ranges.Kind> kinds() {
    return Stream.of(Ranges.Kind.values())
        .filter(kind -> kind != Ranges.Kind.LIMITED || parts.limiting.isPresent())
        .toList();
  }

  /** Repeats a move while it pays, and tells whether it did. */
  private boolean climb(List<Integer> move, double factor) {
    boolean paid = false;
    while (take(best.ranges.scaled(parts, move, factor))) {
      paid = true;
    }
    return paid;
  }

  /** Tries other ranges, and tells whether they are enough better to be the best now. */
  private boolean take(Ranges ranges) {
    if (ranges.equals(best.ranges)
        || !tried.add(ranges)
        || deadline.passed()
        || work() >= MOST_WORK) {
      return false;
    }
    Trial trial = trial(ranges, best.alpha);

    boolean better = beats(trial, WORTHWHILE);
    best = better ? trial : best;
    return better;
  }

  private boolean beats(Trial trial, double by) {
    return worth(trial) > worth(best) + by;
  }

  /** Limits on the rates correct commands that are safe, so they must buy much. */
  private static double worth(Trial trial) {
    return trial.size - (trial.ranges.kind() == Ranges.Kind.LIMITED ? Math.log(3) : 0);
  }

  /**
   * Returns moves of both sides of all the states, or inputs, that play the same part in their
   * groups.
   */
  private List<List<Integer>> together() {
    Map<List<?>, List<Integer>> alike = new LinkedHashMap<>();
    for (int v = 0; v < parts.n + parts.p; v++) {
      int state = parts.stateOf(v);
      int[] group = parts.group(state);
      if (v < parts.n
          ? parts.matters(v)
          : parts.disturbs(v) || sharesAnInput(v) || parts.limiting.isPresent()) {
        alike
            .computeIfAbsent(
                List.of(
                    v < parts.n,
                    group.length,
                    Arrays.binarySearch(group, state),
                    parts.model.states().get(state).half()),
                any -> new ArrayList<>())
            .add(v);
      }
    }
    return alike.values().stream().map(RangeSearch::sides).toList();
  }

  private boolean sharesAnInput(int variable) {
    return !parts.model.limits().isEmpty()
        || parts.law.inputs().stream()
            .anyMatch(
                input ->
                    input.uses(variable)
                        && (input.uses(parts.n, variable)
                            || input.uses(variable + 1, Integer.MAX_VALUE)));
  }

  /**
   * Returns moves of one side of those that are alike, then of each one alone, and then of each
   * side alone.
   */
  private static List<List<Integer>> apart(List<List<Integer>> together) {
    List<List<Integer>> moves = new ArrayList<>();
    for (List<Integer> move : together) {
      moves.add(move.stream().filter(side -> side % 2 == 0).toList());
      moves.add(move.stream().filter(side -> side % 2 == 1).toList());
    }
    for (List<Integer> move : together) {
      for (int at = 0; move.size() > 2 && at < move.size(); at += 2) {
        moves.add(move.subList(at, at + 2));
      }
    }
    together.stream()
        .filter(move -> move.size() > 2)
        .flatMap(List::stream)
        .forEach(side -> moves.add(List.of(side)));
    return moves;
  }

  private static List<Integer> sides(List<Integer> variables) {
    return variables.stream().flatMap(v -> Stream.of(2 * v, 2 * v + 1)).toList();
  }

  /** Shrinks the box until it is clear of the shared walls, and then widens what sides it can. */
  private Ranges clearOfWalls(Ranges whole) {
    List<Integer> sides =
        sides(
            IntStream.range(0, parts.n)
                .filter(i -> parts.sharedWalls.stream().anyMatch(wall -> wall.slack().uses(i)))
                .boxed()
                .toList());
    Ranges ranges = whole;
    for (int k = 0; k < 60 && !isClear(ranges); k++) {
      ranges = ranges.scaled(parts, sides, 0.9);
    }
    for (int k = 0; k < 100 * sides.size(); k++) {
      Ranges wider =
          ranges.scaled(
              parts, List.of(sides.get(k % sides.size())), k < 80 * sides.size() ? 1.08 : 1.005);
      ranges = !wider.equals(ranges) && isClear(wider) ? wider : ranges;
    }
    return ranges;
  }

  private boolean isClear(Ranges ranges) {
    Interval[] box = ranges.box().toArray(Interval[]::new);
    return parts.sharedWalls.stream()
        .map(wall -> new Extremes(wall.slack(), box))
        .allMatch(slack -> slack.at(slack.lowest(1)) > RESERVE * slack.at(parts.trim.state()));
  }

  private Optional<Model> simple(Ranges ranges, Alpha alpha) {
    return Optional.of(ranges)
        .filter(this::isClear)
        .flatMap(clear -> SimpleModel.of(parts, clear, gain(alpha), RESERVE))
        .flatMap(reduction -> withPeriod(reduction, ranges.kind(), gain(alpha)))
        .map(reduction -> reduction.model(parts.model, parts::isShared));
  }

  private Optional<Reduction> withPeriod(Reduction reduction, Ranges.Kind kind, double gain) {
    if (parts.model.period().isEmpty()) {
      return Optional.of(reduction);
    }
    return HeldInput.of(parts, reduction, kind, RESERVE)
        .flatMap(held -> held.widened(held.roughError(gain)));
  }

  /** Returns about the slope of alpha near a wall. */
  static double gain(Alpha alpha) {
    return alpha instanceof Alpha.Gain gain
        ? gain.gain().value()
        : 100 * alpha.function().applyAsDouble(0.01);
  }

  /** Making a simple model costs about as much for each state as growing a group of two. */
  private long work() {
    return volumes.work() + trials * parts.n;
  }

  private Trial trial(Ranges ranges, Alpha alpha) {
    trials++;
    return new Trial(
        ranges,
        alpha,
        simple(ranges, alpha)
            .map(model -> volumes.of(model, gain(alpha)))
            .orElse(Double.NEGATIVE_INFINITY));
  }
}
