package org.polycbf.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.ServiceLoader;
import org.jspecify.annotations.Nullable;
import org.polycbf.cli.console.Console;
import org.polycbf.cli.options.LearnOptions;
import org.polycbf.cli.options.Subject;
import org.polycbf.cli.plot.Sheet;
import org.polycbf.cli.plot.SweepFigure;
import org.polycbf.cli.summary.Summary;
import org.polycbf.cli.summary.SweepSummary;
import org.polycbf.internal.io.Folders;
import org.polycbf.internal.sweep.Cluster;
import org.polycbf.internal.sweep.ParameterAxis;
import org.polycbf.internal.sweep.Sweep;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = "Learn for every combination of some parameters' values.",
    footer = {
      "",
      "The time limit is for each point. Run the same command again to resume.",
      "",
      "Example: polycbf sweep examples/jet-engine.yaml --vary limit=0,3,9,inf -o study"
    })
final class SweepJob extends Job {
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

  @Mixin LearnOptions options;

  @Override
  Summary run(Console console) {
    List<ParameterAxis> axes = varied.stream().map(ParameterAxis::parse).toList();
    int threads = options.threads();
    Cluster cluster =
        ServiceLoader.load(Cluster.class, SweepJob.class.getClassLoader())
            .findFirst()
            .orElseGet(() -> Cluster.local(threads));
    try (Sweep sweep =
        new Sweep(options.plan(file), Folders.of(file), axes, output, console::warn)) {
      sweep.run(cluster);
      Summary summary = SweepSummary.of(sweep.points(), output);
      byte[] png = picture(sweep, axes, console);
      if (png != null) {
        sweep.savePicture(png);
        String saved = output.resolve(Sweep.PICTURE).toString();
        summary.say("Saved " + saved).put("picture", saved);
      }
      return summary;
    }
  }

  /** A cluster's machines often have no fonts, which is no reason to fail a finished sweep. */
  private byte @Nullable [] picture(Sweep sweep, List<ParameterAxis> axes, Console console) {
    if (!Sheet.canDraw()) {
      console.warn(
          "this Java has no fonts, so there is no picture. The same sweep on a machine with fonts"
              + " draws it from the finished folder.");
      return null;
    }
    return SweepFigure.png(Subject.name(file), sweep, axes);
  }
}
