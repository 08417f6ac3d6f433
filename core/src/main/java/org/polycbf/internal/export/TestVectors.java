package org.polycbf.internal.export;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.number.Decimals;
import org.polycbf.internal.number.Vectors;
import org.polycbf.internal.result.Certificate;
import org.polycbf.internal.result.Filters;
import org.polycbf.runtime.SafetyFilter;
import org.polycbf.runtime.Status;
import org.polycbf.runtime.internal.DelayCompensator.Prediction;
import org.polycbf.runtime.internal.LiftedData;

/** The library's answers for one model, with which a user can check an export on its target. */
final class TestVectors {
  private static final int RAYS = 40;
  private static final int CLIMBS = 2000;
  private static final int HALVINGS = 60;

  /** Each call of a lifted piece may take milliseconds. */
  private static final int LIFTED_RAYS = 16;

  private static final int LIFTED_HALVINGS = 20;

  /** Where states lie along a ray, as multiples of the way to the boundary. */
  private static final double[] STOPS = {0.3, 0.9, 0.99, 1, 1.05, 2};

  /** A relative change of the state that stands for another platform's rounding. */
  private static final double NUDGE = 1e-14;

  /** How far that may move an answer: a tenth of what the checkers tolerate. */
  private static final double STEADY = 1e-7;

  private final Random random = new Random(0);
  private final Model model;
  private final SafetyFilter filter;

  /** How many inputs the filter remembers. */
  private final int pending;

  private final List<String> lines = new ArrayList<>();

  private record FilterCall(double[] state, double[] nominal) {}

  private record FilterOutput(double[] safe, Status status) {}

  private TestVectors(Certificate result) {
    model = result.problem().written().model();
    filter = Filters.of(result);
    pending = Filters.prediction(result).map(Prediction::pending).orElse(0);
  }

  /** Returns lines of states, nominal inputs, expected inputs and the expected status. */
  static String text(Certificate result) {
    TestVectors vectors = new TestVectors(result);
    vectors.lines.add("# States, nominal inputs, expected inputs, expected status");
    if (vectors.pending > 0) {
      vectors.lines.add(
          "# Run them in order. Lines that have no state bring back the reset state.");
    }
    List<double[]> centres =
        Filters.data(result).pieces().stream()
            .flatMap(piece -> piece.lifted().stream().map(LiftedData::centre))
            .toList();
    double[] centre = centres.isEmpty() ? vectors.climb(vectors.anywhere()) : centres.get(0);
    vectors.addUnreadable(centre);
    for (int ray = 0; ray < (centres.isEmpty() ? RAYS : LIFTED_RAYS); ray++) {
      if (centres.size() == result.pieces().size()) {
        vectors.addRay(centres.get(ray % centres.size()), LIFTED_HALVINGS);
      } else {
        // A union has several deepest states.
        boolean union = result.pieces().size() > 1;
        vectors.addRay(union ? vectors.climb(vectors.anywhere()) : centre, HALVINGS);
      }
    }
    return String.join("\n", vectors.lines) + "\n";
  }

  /** Finds a state deep in the set by random search, which needs no vertices and no proof. */
  private double[] climb(double[] start) {
    double[] best = start;
    double depth = filter.margin(best);
    for (int k = 0; k < CLIMBS; k++) {
      double[] trial = Vectors.plus(best, Math.scalb(1.0, -random.nextInt(12)), direction());
      double margin = filter.margin(trial);
      if (margin > depth) {
        best = trial;
        depth = margin;
      }
    }
    return best;
  }

  private void addRay(double[] centre, int halvings) {
    double[] direction = direction();
    double inside = 0;
    double outside = 16;
    for (int k = 0; k < halvings; k++) {
      double middle = (inside + outside) / 2;
      if (filter.margin(Vectors.plus(centre, middle, direction)) >= 0) {
        inside = middle;
      } else {
        outside = middle;
      }
    }
    List<FilterCall> calls = new ArrayList<>();
    for (double stop : STOPS) {
      calls.add(new FilterCall(Vectors.plus(centre, stop * inside, direction), nominal()));
    }
    calls.add(new FilterCall(anywhere(), nominal()));
    add(calls);
  }

  private void addUnreadable(double[] centre) {
    List<FilterCall> calls = new ArrayList<>();
    for (double bad : new double[] {Double.NaN, Double.POSITIVE_INFINITY}) {
      for (int i = 0; i < centre.length; i++) {
        calls.add(new FilterCall(with(centre, i, bad), nominal()));
      }
      for (int j = 0; j < filter.inputs(); j++) {
        calls.add(new FilterCall(centre, with(nominal(), j, bad)));
      }
    }
    add(calls);
  }

  /**
   * Adds calls, but none whose answer hangs on rounding, which may rightly differ on the target.
   * Rounding can grow through remembered inputs, so each few calls start from the reset state.
   */
  private void add(List<FilterCall> calls) {
    double[] unreadable = new double[filter.states()];
    Arrays.fill(unreadable, Double.NaN);
    // Such a call returns the fallback, which then takes a remembered input's place.
    List<FilterCall> kept =
        new ArrayList<>(
            Collections.nCopies(pending, new FilterCall(unreadable, new double[filter.inputs()])));
    for (FilterCall call : calls) {
      kept.add(call);
      if (!isSteady(pending == 0 ? List.of(call) : kept)) {
        kept.remove(kept.size() - 1);
      }
    }
    List<FilterOutput> answers = run(kept, 0);
    for (int k = 0; k < kept.size(); k++) {
      List<String> cells = new ArrayList<>();
      Stream.of(kept.get(k).state(), kept.get(k).nominal(), answers.get(k).safe())
          .flatMapToDouble(Arrays::stream)
          .forEach(value -> cells.add(Decimals.text(value)));
      cells.add(answers.get(k).status().name().toLowerCase(Locale.ROOT));
      lines.add(String.join(",", cells));
    }
  }

  /** Tells whether the last call's answer stays as it is when every state is nudged. */
  private boolean isSteady(List<FilterCall> calls) {
    int last = calls.size() - 1;
    FilterOutput answer = run(calls, 0).get(last);
    return IntStream.range(0, 4).allMatch(trial -> agree(answer, run(calls, NUDGE).get(last)));
  }

  private List<FilterOutput> run(List<FilterCall> calls, double nudge) {
    filter.reset();
    List<FilterOutput> answers = new ArrayList<>();
    for (FilterCall call : calls) {
      double[] state = Arrays.stream(call.state()).map(x -> x * (1 + nudge * signed())).toArray();
      double[] safe = new double[filter.inputs()];
      answers.add(new FilterOutput(safe, filter.apply(state, call.nominal(), safe)));
    }
    return answers;
  }

  private static boolean agree(FilterOutput a, FilterOutput b) {
    for (int j = 0; j < a.safe().length; j++) {
      if (!(Math.abs(a.safe()[j] - b.safe()[j]) <= STEADY * (1 + Math.abs(a.safe()[j])))) {
        return false;
      }
    }
    return a.status() == b.status();
  }

  private double[] anywhere() {
    return Vectors.plus(
        model.states().stream().mapToDouble(Range::centre).toArray(), 1, direction());
  }

  private double[] direction() {
    return model.states().stream().mapToDouble(range -> range.half() * signed()).toArray();
  }

  /** Returns an input that is at times beyond its limits. */
  private double[] nominal() {
    return model.inputs().stream()
        .mapToDouble(
            range ->
                Double.isFinite(range.half())
                    ? range.centre() + 1.25 * range.half() * signed()
                    : range.clamp(0) + Math.scalb(signed(), random.nextInt(10)))
        .toArray();
  }

  private double signed() {
    return 2 * random.nextDouble() - 1;
  }

  private static double[] with(double[] values, int index, double value) {
    double[] changed = values.clone();
    changed[index] = value;
    return changed;
  }
}
