package org.polycbf.cli.report;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.polycbf.cli.plot.Scene;
import org.polycbf.cli.summary.LoopSummary;
import org.polycbf.internal.number.Decimals;
import org.polycbf.internal.service.Heading;
import org.polycbf.internal.service.LostSlices;
import org.polycbf.internal.service.NamedRange;
import org.polycbf.internal.service.PortableModel;
import org.polycbf.internal.service.ProblemHandle;
import org.polycbf.internal.service.ResultHandle;
import org.polycbf.internal.service.SetGeometry;
import org.polycbf.internal.service.SimulatedRun;
import org.polycbf.internal.service.StatePlane;
import org.polycbf.internal.service.UserText;
import org.polycbf.internal.service.ViewService;
import org.polycbf.runtime.SafetyFilter;

/** What the page's scripts draw from, as maps, lists and numbers, in the user's units. */
final class ScriptData {
  /** A chart has fewer pixels across than this. */
  private static final int MOST_SAMPLES = 2000;

  private static final int DIGITS = 9;

  private ScriptData() {}

  /**
   * Gathers the numbers.
   *
   * @param focus the state that the first slice passes through
   * @param duration the length of the runs, in seconds
   */
  static Map<String, Object> of(ResultHandle result, Scene scene, double[] focus, double duration) {
    ProblemHandle problem = scene.problem();
    Map<String, Object> data = new TreeMap<>();
    data.put("states", ranges(problem.states()));
    data.put("inputs", ranges(problem.inputs()));
    data.put("disturbances", ranges(problem.disturbances()));
    PortableModel model = PortableModel.of(problem);
    data.put("rates", program(model.rates()));
    data.put("walls", program(model.walls()));
    data.put("blocks", model.avoidedBoxes().stream().map(ScriptData::ranges).toList());
    data.put("sensors", model.sensors().stream().map(ScriptData::sensor).toList());
    List<ResultHandle.Piece> pieces = result.pieces();
    List<PortableModel.Program> curves = PortableModel.curves(result);
    List<Integer> unlifted =
        IntStream.range(0, pieces.size()).filter(k -> !pieces.get(k).isLifted()).boxed().toList();
    data.put("pieces", unlifted.stream().map(k -> pieces.get(k).planes()).toList());
    data.put("curves", unlifted.stream().map(k -> program(curves.get(k))).toList());
    SetGeometry geometry = new SetGeometry(scene.input());
    data.put("lifted", geometry.lifted().stream().map(ScriptData::lifted).toList());
    data.put("projected", geometry.hasProjections());
    data.put("proved", scene.proved());
    data.put("planes", planes(problem, geometry.withoutLifted(), focus, duration));
    data.put("axes", ViewService.usualAxes(problem));
    data.put("focus", focus);
    data.put("duration", duration);
    data.put("timeAxis", LoopSummary.timeAxis(problem, scene.conditions()));
    data.put("fieldLabel", scene.fieldLabel());
    data.put("discrete", problem.isDiscrete());
    data.put(
        "sides",
        IntStream.range(0, problem.stateCount())
            .mapToObj(i -> List.of(side(problem, i, false), side(problem, i, true)))
            .toList());
    data.put(
        "noisy",
        IntStream.range(0, problem.stateCount()).mapToObj(scene.conditions()::isNoisy).toList());
    data.put("delayed", scene.conditions().hasDelay());
    scene
        .ceiling()
        .ifPresent(known -> data.put("lost", lost(LostSlices.of(problem, known, focus, duration))));
    data.put("starts", scene.starts());
    data.put("counterexamples", scene.counterexample().stream().toList());
    Optional<SafetyFilter> filter = scene.input().set().map(ResultHandle::filter);
    data.put("filtered", scene.filtered().stream().map(run -> run(run, scene, filter)).toList());
    data.put(
        "unfiltered", scene.unfiltered().stream().map(run -> run(run, scene, filter)).toList());
    return data;
  }

  private static Map<String, Object> lost(LostSlices lost) {
    List<?> slices = lost.slices().stream().map(ScriptData::slice).toList();
    return new TreeMap<>(
        Map.of("stops", lost.stops(), "slices", slices, "units", LostSlices.UNITS));
  }

  private static Map<String, Object> slice(LostSlices.Slice slice) {
    StatePlane plane = slice.plane();
    return new TreeMap<>(
        Map.of(
            "across", plane.across(), "up", plane.up(), "at", plane.at(), "loops", slice.loops()));
  }

  private static String side(ProblemHandle problem, int state, boolean high) {
    return problem.wraps(state) ? "seam" : problem.isOpen(state, high) ? "open" : "wall";
  }

  private static List<?> ranges(List<NamedRange> ranges) {
    return ranges.stream()
        .map(r -> new TreeMap<>(Map.of("name", r.name(), "low", r.low(), "high", r.high())))
        .toList();
  }

  private static Map<String, Object> program(PortableModel.Program program) {
    return new TreeMap<>(Map.of("outputs", program.outputs(), "steps", program.steps()));
  }

  private static Map<String, Object> lifted(SetGeometry.LiftedSlabs piece) {
    List<double[]> slabs = piece.slabs().stream().map(ScriptData::rounded).toList();
    return new TreeMap<>(Map.of("centre", piece.centre(), "half", piece.half(), "slabs", slabs));
  }

  private static Map<String, Object> sensor(PortableModel.SensorCells sensor) {
    Map<String, Object> data = new TreeMap<>();
    data.put("axes", sensor.axes());
    data.put("origin", sensor.origin());
    data.put("yaw", sensor.yaw());
    data.put("radius", sensor.radius());
    data.put("anchor", sensor.anchor());
    data.put("grid", sensor.grid());
    data.put("pitch", sensor.pitch());
    data.put("cells", sensor.cells().stream().flatMapToInt(Arrays::stream).boxed().toList());
    if (sensor.grid()) {
      data.put(
          "opens",
          sensor.opens().stream().map(open -> open ? "1" : "0").collect(Collectors.joining()));
    } else {
      String note =
          "For drawing, %s is thinned to a spacing of %s, so the set may seem to overlap it by that much."
              .formatted(sensor.entry(), Decimals.text(sensor.pitch()[0], 2));
      data.put("note", sensor.thinned() ? note : "");
    }
    return data;
  }

  /** Describes the plane of states i and j at [i][j], for each j below i. */
  private static List<?> planes(
      ProblemHandle problem, SetGeometry pieces, double[] focus, double duration) {
    return IntStream.range(0, problem.stateCount())
        .mapToObj(
            i ->
                IntStream.range(0, i)
                    .mapToObj(j -> plane(problem, pieces, new StatePlane(j, i, focus, duration)))
                    .toList())
        .toList();
  }

  private static Map<String, Object> plane(
      ProblemHandle problem, SetGeometry pieces, StatePlane view) {
    List<?> shadows =
        pieces.projections(view).stream()
            .flatMap(List::stream)
            .map(polygon -> polygon.vertices().stream().map(ScriptData::rounded).toList())
            .toList();
    List<?> headings =
        Heading.of(problem, view.across(), view.up()).stream()
            .map(heading -> List.of(heading.state(), heading.gain(), heading.offset()))
            .toList();
    return new TreeMap<>(
        Map.of(
            "shadows",
            shadows,
            "headings",
            headings,
            "positions",
            new ViewService(problem, view).showsPositions()));
  }

  private static Map<String, Object> run(
      SimulatedRun run, Scene scene, Optional<SafetyFilter> filter) {
    List<SimulatedRun.Sample> all = run.samples();
    int stride = 1 + all.size() / MOST_SAMPLES;
    List<SimulatedRun.Sample> samples =
        IntStream.range(0, all.size())
            .filter(k -> k % stride == 0 || k == all.size() - 1)
            .mapToObj(all::get)
            .toList();
    Stream<Double> margins =
        filter.stream().flatMap(f -> samples.stream().map(sample -> f.margin(sample.state())));
    Map<String, Object> data =
        new TreeMap<>(
            Map.of(
                "times", rounded(samples.stream().mapToDouble(SimulatedRun.Sample::time).toArray()),
                "states", samples.stream().map(sample -> rounded(sample.state())).toList(),
                "inputs", samples.stream().map(sample -> rounded(sample.input())).toList(),
                "margins", rounded(margins.mapToDouble(Double::doubleValue).toArray()),
                "outcome", outcome(run, scene)));
    if (scene.conditions().hasNoise()) {
      data.put("readings", samples.stream().map(s -> rounded(s.reading())).toList());
    }
    return data;
  }

  private static String outcome(SimulatedRun run, Scene scene) {
    String departure =
        run.departure()
            .map(left -> "leaves the allowed set at " + describe(left, scene) + ".")
            .orElse("stays in the allowed set.");
    return departure
        + run.crossing()
            .map(
                at ->
                    " It crosses an open side at "
                        + describe(at, scene)
                        + ", where the claim ends.")
            .orElse("")
        + run.breach()
            .map(
                breach ->
                    " Its inputs break "
                        + UserText.quote(breach.limit())
                        + " at "
                        + time(breach.time(), scene)
                        + ".")
            .orElse("")
        + (run.falseStart()
            ? " It leaves the safe set during the first delay, while the fallback acts, so no claim"
                + " covers this run."
            : "")
        + run.failure().map(cause -> " " + cause).orElse("")
        + (run.rough()
            ? " Some steps missed the solver's tolerance, so the run is approximate."
            : "");
  }

  private static String describe(SimulatedRun.Moment moment, Scene scene) {
    return time(moment.time(), scene) + " (" + scene.problem().describe(moment.state(), 4) + ")";
  }

  private static String time(double time, Scene scene) {
    return "t="
        + LoopSummary.span(
            scene.problem(), scene.conditions(), Decimals.round(time, 4).doubleValue());
  }

  private static double[] rounded(double[] values) {
    return Arrays.stream(values)
        .map(value -> Double.isFinite(value) ? Decimals.round(value, DIGITS).doubleValue() : value)
        .toArray();
  }
}
