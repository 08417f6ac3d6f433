package org.polycbf.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.ServiceLoader;
import org.jspecify.annotations.Nullable;
import org.polycbf.BadInputException;
import org.polycbf.cli.plot.SweepFigure;
import org.polycbf.internal.io.Folders;
import org.polycbf.internal.number.Decimals;
import org.polycbf.internal.result.ResultFile;
import org.polycbf.internal.sweep.Axis;
import org.polycbf.internal.sweep.Cluster;
import org.polycbf.internal.sweep.Plan;
import org.polycbf.internal.sweep.Point;
import org.polycbf.internal.sweep.Sweep;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    description = "Learn for every combination of some parameters' values.",
    footer = {
      "",
      "The time limit is for each point. Run the same command again to resume.",
      "",
      "Example: polycbf sweep examples/jet-engine.yaml --vary limit=0,3,9,inf -o study"
    })
final class SweepJob extends Job {
  private static final int MOST_THREADS = 1024;
  private static final List<String> OWN_OPTIONS = List.of("--help", "--json", "--output");

  /** Receives the options that the two commands share. It is never run. */
  private final LearnJob learn = new LearnJob();

  @Parameters(paramLabel = "PROBLEM", description = "The problem, in YAML or JSON.")
  Path file;

  @Option(
      names = "--vary",
      paramLabel = "NAME=V1,V2",
      required = true,
      description = "A parameter and its values. May be repeated.")
  List<String> varied = new ArrayList<>();

  @Option(
      names = {"-o", "--output"},
      paramLabel = "DIR",
      required = true,
      description = "The folder for the results, sweep.csv and sweep.png.")
  Path output = Path.of("");

  @Spec
  void addOptionsOfLearn(CommandSpec command) {
    CommandSpec.forAnnotatedObject(learn).options().stream()
        .filter(option -> !OWN_OPTIONS.contains(option.longestName()))
        .forEach(option -> command.addOption(OptionSpec.builder(option).build()));
  }

  @Override
  Report run(Console console) {
    List<Axis> axes = varied.stream().map(Axis::parse).toList();
    int threads = (int) Math.min(Checks.positive("--threads", learn.threads), MOST_THREADS);
    Cluster cluster =
        ServiceLoader.load(Cluster.class, SweepJob.class.getClassLoader())
            .findFirst()
            .orElseGet(() -> Cluster.local(threads));
    try (Sweep sweep = new Sweep(plan(), Folders.of(file), axes, output, console::warn)) {
      sweep.run(cluster);
      Report report = report(sweep.points());
      byte[] png = picture(sweep, axes, console);
      if (png != null) {
        sweep.savePicture(png);
        String saved = output.resolve(Sweep.PICTURE).toString();
        report.say("Saved " + saved).put("picture", saved);
      }
      return report;
    }
  }

  private Plan plan() {
    String text = ResultFile.readText(file);
    if (ResultFile.isResult(text)) {
      throw new BadInputException(file + ": this is a result, and sweep needs a problem");
    }
    String from = null;
    if (learn.from != null) {
      from = ResultFile.text(ResultFile.read(learn.from));
    }
    Double limit = learn.clock.limit;
    return new Plan(
        text,
        file.toString(),
        learn.overrides.values,
        learn.starts,
        learn.method,
        (int) Checks.positive("--samples", learn.samples),
        learn.seed,
        learn.facets == null ? 0 : (int) Checks.positive("--facets", learn.facets),
        (int) Checks.positive("--pieces", learn.pieces),
        from,
        limit == null ? Double.POSITIVE_INFINITY : Checks.positive("--time-limit", limit));
  }

  /** A cluster's machines often have no fonts, which is no reason to fail a finished sweep. */
  private byte @Nullable [] picture(Sweep sweep, List<Axis> axes, Console console) {
    if (!SweepFigure.canDraw()) {
      console.warn(
          "this Java has no fonts, so there is no picture. The same sweep on a machine with fonts"
              + " draws it from the finished folder.");
      return null;
    }
    String name = String.valueOf(file.getFileName()).replaceFirst("(?i)\\.(ya?ml|json)$", "");
    return SweepFigure.png(name, sweep, axes);
  }

  private Report report(List<Point> points) {
    long proved = points.stream().filter(Point::isProved).count();
    boolean undecided = points.stream().anyMatch(point -> point.status().equals("undecided"));
    Report report =
        proved > 0
            ? new Report(Exit.DONE, "done")
            : undecided ? new Report(Exit.UNDECIDED, "undecided") : new Report(Exit.NO, "none");
    report.say("Proved a safe set at " + proved + " of " + points.size() + " points.");
    int width = points.stream().mapToInt(point -> point.label().length()).max().orElseThrow();
    for (Point point : points) {
      String line = String.format("  %-" + width + "s  %-9s  ", point.label(), point.status());
      report.say((line + remark(point)).stripTrailing());
    }
    String table = output.resolve(Sweep.TABLE).toString();
    return report
        .say("Saved " + table + " and the results that it names")
        .put("file", table)
        .put("points", points.stream().map(this::facts).toList());
  }

  private static String remark(Point point) {
    if (!point.isProved()) {
      return why(point);
    }
    int leftOut = point.result().orElseThrow().startsLeftOut().size();
    return "volume "
        + Decimals.text(point.volume(), 4)
        + point.origin().map(origin -> ", with the set of " + origin.label()).orElse("")
        + (leftOut == 0 ? "" : ", starts left out: " + leftOut);
  }

  private static String why(Point point) {
    return point.result().map(result -> result.why()).orElse(point.error());
  }

  private Map<String, Object> facts(Point point) {
    Map<String, Object> facts = new LinkedHashMap<>();
    facts.put("values", point.values());
    facts.put("status", point.status());
    facts.put("volume", point.volume());
    if (!point.isProved()) {
      facts.put("reason", why(point));
    }
    point.origin().ifPresent(origin -> facts.put("learned_at", origin.values()));
    point
        .result()
        .ifPresent(
            result -> {
              facts.put("starts_left_out", result.startsLeftOut());
              facts.put("file", output.resolve(point.file()).toString());
            });
    return facts;
  }
}
