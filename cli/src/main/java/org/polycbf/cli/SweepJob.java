package org.polycbf.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.polycbf.cli.console.Console;
import org.polycbf.cli.options.InputFiles;
import org.polycbf.cli.options.LearnOptions;
import org.polycbf.cli.plot.PngCanvas;
import org.polycbf.cli.plot.SweepFigure;
import org.polycbf.cli.summary.Summary;
import org.polycbf.cli.summary.SweepSummary;
import org.polycbf.internal.service.SweepPoint;
import org.polycbf.internal.service.SweepService;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = "Learn for every combination of some parameters' values.",
    footer = {
      "",
      "The time limit is for each combination. Run the same command again to resume.",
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
    try (SweepService sweep =
        new SweepService(options.sweep(file, varied), output, console::warn)) {
      List<SweepPoint> points = sweep.run();
      Summary summary = SweepSummary.of(points, output);
      byte[] png = picture(sweep, points, console);
      if (png != null) {
        sweep.savePicture(png);
        String saved = output.resolve(SweepService.PICTURE).toString();
        summary.say("Saved " + saved).put("picture", saved);
      }
      return summary;
    }
  }

  /** A cluster's machines often have no fonts, which is no reason to fail a finished sweep. */
  private byte @Nullable [] picture(SweepService sweep, List<SweepPoint> points, Console console) {
    if (!PngCanvas.canDraw()) {
      console.warn(
          "this Java has no fonts, so there is no picture. The same sweep on a machine with fonts"
              + " draws it from the finished folder.");
      return null;
    }
    return SweepFigure.png(InputFiles.name(file), sweep, points);
  }
}
