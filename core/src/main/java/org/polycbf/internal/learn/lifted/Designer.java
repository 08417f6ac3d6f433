package org.polycbf.internal.learn.lifted;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.polycbf.internal.measure.Shadow;
import org.polycbf.internal.measure.ShadowVolume;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.number.Decimals;

/**
 * Searches the designs of a law, one choice at a time. A design is worth the logarithm of its set's
 * volume, as the same few rays judge it, less a price for the numbers that the filter must go over.
 */
final class Designer {
  private static final int FEWEST_RAYS = 40;
  private static final int MOST_RAYS = 300;
  private static final int MOST_TRIALS = 60;

  /** Euler steps in the time of a typical motion, to begin with. */
  private static final double STEPS = 8;

  /** So many numbers cost the filter next to nothing. */
  private static final double CHEAP = 100_000;

  private static final int MOST_EXTRA = 64;

  /** So many times its share of a draft's steps are a chain's, as a rule. */
  private static final double KEPT = 0.5;

  private final Plant plant;
  private final double highestGain;
  private final double speed;
  private final int budget;
  private final Deadline deadline;
  private final Map<Design, Optional<Trial>> trials = new LinkedHashMap<>();
  private List<double[]> rays = List.of();

  private record Trial(Draft draft, double worth) {}

  /** Takes the filter's gain, a rough rate of the plant's motions, and the most rows. */
  Designer(Plant plant, double highestGain, double roughSpeed, int budget, Deadline deadline) {
    this.budget = budget;
    this.plant = plant;
    this.highestGain = highestGain;
    this.deadline = deadline;
    speed =
        Loop.of(plant, new Design(gain(STEPS * roughSpeed), 0, 0, 1, 0))
            .map(Loop::speed)
            .filter(rate -> rate > 0)
            .orElse(roughSpeed);
  }

  private double gain(double wanted) {
    return Math.min(highestGain, Decimals.round(wanted, 2).doubleValue());
  }

  /** Returns the first design that gives a set, if one of a few does. */
  Optional<Draft> first() {
    int functions = Math.min(Math.max(3, plant.n / plant.m), mostFunctions());
    for (double steps = STEPS; steps < 100 * STEPS; steps *= 4) {
      for (double thrift : new double[] {1, 0.03, 30, 0.001}) {
        for (double decay : new double[] {0, 0.3 * speed}) {
          Optional<Trial> trial =
              trial(new Design(gain(steps * speed), functions, 1.5 * speed, thrift, decay));
          if (trial.isPresent()) {
            return trial.map(Trial::draft);
          }
        }
      }
    }
    return Optional.empty();
  }

  private int mostFunctions() {
    return Math.min(24, MOST_EXTRA / plant.m);
  }

  /** Returns all that were tried on the way from a first draft, the best first. */
  List<Draft> improve(Draft first) {
    List<UnaryOperator<Design>> moves =
        List.of(
            d -> d.withGain(gain(1.5 * d.gain())),
            d -> d.withThrift(d.thrift() * 3),
            d -> d.withThrift(d.thrift() / 3),
            d -> d.withDecay(Math.max(0.05 * speed, 2 * d.decay())),
            d -> d.withPole(d.pole() * 1.4),
            d -> d.withPole(d.pole() / 1.4),
            d -> d.withFunctions(Math.min(mostFunctions(), d.functions() + 1 + d.functions() / 4)),
            d -> d.withFunctions(Math.max(0, d.functions() - 1 - d.functions() / 5)),
            d -> d.withGain(gain(d.gain() / 1.3)));
    Trial best = trial(first.loop().design).orElseThrow();
    double before;
    do {
      before = best.worth;
      for (UnaryOperator<Design> move : moves) {
        Optional<Trial> next = trial(move.apply(best.draft.loop().design));
        while (next.isPresent() && next.get().worth > best.worth + 3e-3) {
          best = next.get();
          next = trial(move.apply(best.draft.loop().design));
        }
      }
    } while (best.worth > before);
    return trials.values().stream()
        .flatMap(Optional::stream)
        .sorted(Comparator.comparingDouble(trial -> -trial.worth))
        .map(Trial::draft)
        .toList();
  }

  private Optional<Trial> trial(Design design) {
    if (!trials.containsKey(design) && trials.size() < MOST_TRIALS && !deadline.passed()) {
      int mostSteps = (int) (4.0 * LiftedLearner.MOST_ROWS / plant.limits.size() / KEPT);
      trials.put(
          design,
          Loop.of(plant, design)
              .flatMap(loop -> Draft.of(loop, speed, mostSteps))
              .map(this::judge));
    }
    return trials.getOrDefault(design, Optional.empty());
  }

  private Trial judge(Draft draft) {
    Shadow shadow = draft.shadow();
    if (rays.isEmpty()) {
      double work = draft.slabs().size() * Math.pow(1 + plant.m * mostFunctions(), 2);
      int count = (int) Math.max(FEWEST_RAYS, Math.min(MOST_RAYS, 6e7 / work));
      rays = ShadowVolume.points(shadow, count, deadline);
    }
    double reach =
        rays.stream().mapToDouble(ray -> -Math.log(shadow.gauge(ray))).sum() / rays.size();
    // A long chain's rows fade in its thin set long before they do in the box.
    double rows =
        2 * KEPT * draft.steps() * plant.limits.size() * Math.min(1, 5.0 * plant.m / plant.n);
    double load = rows / LiftedLearner.mostRows(draft.loop(), budget);
    double price =
        0.012 * Math.log(CHEAP + rows * draft.loop().size) + 0.2 * Math.max(0, Math.log(load));
    return new Trial(draft, Double.isFinite(reach) ? plant.n * (reach - price) : -Double.MAX_VALUE);
  }
}
