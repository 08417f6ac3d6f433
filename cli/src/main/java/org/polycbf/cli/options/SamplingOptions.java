package org.polycbf.cli.options;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.polycbf.cli.console.Console;
import org.polycbf.internal.service.ProblemHandle;
import org.polycbf.internal.service.SampledLoop;
import picocli.CommandLine.Option;

/** The options that give runs another period, noise or delay than the problem's. */
final class SamplingOptions {
  @Option(
      names = "--period",
      paramLabel = "SECONDS",
      description =
          "The sample time: each input is held this long. Default: the problem's period, or else not at all.")
  @Nullable Double period;

  @Option(
      names = "--noise",
      paramLabel = "x=0.01,v=0.1",
      description = "The most by which each state's reading is wrong. Default: the problem's.")
  List<String> noise = new ArrayList<>();

  @Option(
      names = "--delay",
      paramLabel = "SECONDS",
      description = "The time from a measurement until its input acts. Default: the problem's.")
  @Nullable Double delay;

  /** Returns how the loop reads and acts, unless it does so continuously. */
  Optional<SampledLoop> loop(ProblemHandle problem) {
    double[] sizes =
        noise.isEmpty() ? null : problem.parseNoise(String.join(",", noise), "--noise");
    return SampledLoop.of(problem, period, sizes, delay, name -> "--" + name);
  }

  /** Warns where the loop is not the one that a proof is for. */
  static void warn(SampledLoop loop, ProblemHandle problem, Console console) {
    if (!problem.isDiscrete() && problem.loop().isEmpty()) {
      console.warn(
          "the problem has no period, so its guarantee assumes a faster loop than --period");
    } else if (!problem.isDiscrete() && problem.loop().orElseThrow().period() != loop.period()) {
      console.warn("--period is not the problem's, so the filter guarantees nothing");
    }
    List<String> noisier = loop.noisierThan(problem);
    if (!noisier.isEmpty()) {
      console.warn(
          "--noise is more than the problem's for "
              + String.join(", ", noisier)
              + ", so the filter guarantees nothing");
    }
    if (loop.hasOtherDelayThan(problem)) {
      console.warn("--delay is not the problem's, so the filter guarantees nothing");
    }
  }
}
