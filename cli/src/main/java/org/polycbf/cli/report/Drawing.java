package org.polycbf.cli.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.polycbf.cli.plot.Scene;
import org.polycbf.cli.plot.View;
import org.polycbf.internal.expr.Algebra;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.expr.Op;
import org.polycbf.internal.expr.Tape;
import org.polycbf.internal.measure.FactoredPolytope;
import org.polycbf.internal.measure.Sections;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.model.Wall;
import org.polycbf.internal.number.Decimals;
import org.polycbf.internal.result.Certificate;
import org.polycbf.internal.result.Filters;
import org.polycbf.internal.simulate.Run;
import org.polycbf.internal.simulate.Sampling;
import org.polycbf.runtime.SafetyFilter;

/** What the page's scripts draw from, as maps, lists and numbers, in the user's units. */
final class Drawing {
  /** A chart has fewer pixels across than this. */
  private static final int MOST_SAMPLES = 2000;

  private static final int DIGITS = 9;

  private Drawing() {}

  /**
   * Gathers the numbers.
   *
   * @param focus the state that the first slice passes through
   * @param duration the length of the runs, in seconds
   */
  static Map<String, Object> of(Certificate result, Scene scene, double[] focus, double duration) {
    Model model = scene.model();
    Map<String, Object> data = new TreeMap<>();
    data.put("states", ranges(model.states()));
    data.put("inputs", ranges(model.inputs()));
    data.put("disturbances", ranges(model.disturbances()));
    data.put("rates", program(model.rates()));
    data.put("walls", program(model.walls().stream().map(Wall::slack).toList()));
    data.put("blocks", model.blocks().stream().map(block -> ranges(block.sides())).toList());
    data.put(
        "sensors",
        model.sensors().stream().map(sensor -> Lattice.of(sensor, model.states())).toList());
    data.put("pieces", scene.pieces().stream().map(Barrier::rows).toList());
    data.put("proved", scene.proved());
    data.put("planes", planes(scene, focus, duration));
    data.put("axes", View.usualAxes(model));
    data.put("focus", focus);
    data.put("duration", duration);
    data.put("noisy", IntStream.range(0, model.stateCount()).mapToObj(scene::isNoisy).toList());
    data.put("delayed", scene.sampling().filter(Sampling::hasDelay).isPresent());
    data.put("starts", scene.starts());
    data.put("counterexamples", scene.counterexample().stream().toList());
    Optional<SafetyFilter> filter =
        scene.pieces().isEmpty() ? Optional.empty() : Optional.of(Filters.of(result));
    data.put("filtered", scene.filtered().stream().map(run -> run(run, scene, filter)).toList());
    data.put(
        "unfiltered", scene.unfiltered().stream().map(run -> run(run, scene, filter)).toList());
    return data;
  }

  private static List<?> ranges(List<Range> ranges) {
    return ranges.stream()
        .map(
            r ->
                new TreeMap<>(
                    Map.of("name", r.name(), "low", r.low().value(), "high", r.high().value())))
        .toList();
  }

  /** Lists steps for the page to interpret. Operands and outputs are the numbers of steps. */
  private static Map<String, Object> program(List<Expr> expressions) {
    List<List<?>> steps = new ArrayList<>();
    Algebra<Integer> listing =
        new Algebra<>() {
          @Override
          public Integer leaf(Expr node) {
            return node.op() == Op.VARIABLE
                ? add(List.of(Op.VARIABLE.name(), node.index()))
                : add(List.of(Op.NUMBER.name(), Tape.of(node).evaluator().evaluate(new double[0])));
          }

          @Override
          public Integer apply(Expr node, Integer left, Integer right) {
            return add(List.of(node.op().name(), left, right));
          }

          private int add(List<?> step) {
            steps.add(step);
            return steps.size() - 1;
          }
        };
    return new TreeMap<>(Map.of("outputs", new Tape(expressions).fold(listing), "steps", steps));
  }

  /** Describes the plane of states i and j at [i][j], for each j below i. */
  private static List<?> planes(Scene scene, double[] focus, double duration) {
    Model model = scene.model();
    List<FactoredPolytope> pieces = scene.solids();
    return IntStream.range(0, model.stateCount())
        .mapToObj(
            i ->
                IntStream.range(0, i)
                    .mapToObj(j -> plane(model, pieces, new View(j, i, focus, duration, false)))
                    .toList())
        .toList();
  }

  private static Map<String, Object> plane(Model model, List<FactoredPolytope> pieces, View view) {
    List<?> shadows =
        pieces.stream()
            .map(piece -> Sections.projection(piece, view.across(), view.up()))
            .map(polygon -> polygon.stream().map(Drawing::rounded).toList())
            .toList();
    return new TreeMap<>(Map.of("shadows", shadows, "positions", view.showsPositions(model)));
  }

  private static Map<String, Object> run(Run run, Scene scene, Optional<SafetyFilter> filter) {
    List<Run.Sample> all = run.samples();
    int stride = 1 + all.size() / MOST_SAMPLES;
    List<Run.Sample> samples =
        IntStream.range(0, all.size())
            .filter(k -> k % stride == 0 || k == all.size() - 1)
            .mapToObj(all::get)
            .toList();
    Stream<Double> margins =
        filter.stream().flatMap(f -> samples.stream().map(sample -> f.margin(sample.state())));
    Map<String, Object> data =
        new TreeMap<>(
            Map.of(
                "times", rounded(samples.stream().mapToDouble(Run.Sample::time).toArray()),
                "states", samples.stream().map(sample -> rounded(sample.state())).toList(),
                "inputs", samples.stream().map(sample -> rounded(sample.input())).toList(),
                "margins", rounded(margins.mapToDouble(Double::doubleValue).toArray()),
                "outcome", outcome(run, scene.model())));
    if (scene.sampling().filter(Sampling::hasNoise).isPresent()) {
      data.put("readings", samples.stream().map(s -> rounded(s.call().reading())).toList());
    }
    return data;
  }

  private static String outcome(Run run, Model model) {
    String departure =
        run.departure()
            .map(
                left ->
                    "leaves the allowed set at t=%s s (%s)."
                        .formatted(Decimals.text(left.time(), 4), model.describe(left.state(), 4)))
            .orElse("stays in the allowed set.");
    return departure
        + (run.falseStart()
            ? " It leaves the safe set during the first delay, while the fallback acts, so no claim"
                + " covers this run."
            : "")
        + run.failure().map(cause -> " " + cause).orElse("")
        + (run.rough()
            ? " Some steps missed the solver's tolerance, so the run is approximate."
            : "");
  }

  private static double[] rounded(double[] values) {
    return Arrays.stream(values)
        .map(value -> Double.isFinite(value) ? Decimals.round(value, DIGITS).doubleValue() : value)
        .toArray();
  }
}
