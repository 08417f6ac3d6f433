package org.polycbf.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import org.polycbf.BadInputException;
import org.polycbf.cli.console.Console;
import org.polycbf.cli.options.ParameterOverrides;
import org.polycbf.cli.summary.Exit;
import org.polycbf.cli.summary.Summary;
import org.polycbf.internal.service.FollowService;
import org.polycbf.internal.service.ProblemHandle;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = {
      "Learn a proved set around a robot from each laser scan.",
      "Each scan is answered with one line of JSON."
    },
    footer = {
      "",
      "Example: polycbf follow examples/office-follow.yaml --scans examples/data/office.log"
          + " --radius 0.15 --clear 0.25"
    })
final class FollowJob extends Job {
  @Parameters(paramLabel = "PROBLEM", description = "The robot's model and limits.")
  Path file;

  @Option(
      names = "--scans",
      required = true,
      paramLabel = "FILE",
      description = "A CARMEN log, LaserScan messages or a CSV scan; - reads standard input.")
  Path scans = Path.of("-");

  @Option(
      names = "--axes",
      paramLabel = "X,Y",
      description = "The two states that are the position. Default: x,y.")
  String axes = "x,y";

  @Option(
      names = "--radius",
      required = true,
      paramLabel = "METRES",
      description = "The distance to keep from all that was not seen to be free.")
  double radius;

  @Option(
      names = "--clear",
      paramLabel = "METRES",
      description = "Assume that the disc of this radius around the laser is free. Default: 0.")
  double clear;

  @Option(
      names = "--scale",
      paramLabel = "FACTOR",
      description = "Multiply the scans' ranges and positions: 0.001 for millimetres. Default: 1.")
  @Nullable Double scale;

  @Mixin ParameterOverrides overrides = new ParameterOverrides();

  private long count;
  private long bad;
  private long proved;

  @Override
  Summary run(Console console) {
    List<String> names = List.of(axes.strip().split("\\s*,\\s*", -1));
    ProblemHandle problem = overrides.read(file).problem();
    FollowService following = new FollowService(problem, names, radius, clear);
    OptionalDouble factor =
        scale == null
            ? OptionalDouble.empty()
            : OptionalDouble.of(FollowService.checkScale(scale, "--scale"));
    boolean piped = scans.toString().equals("-");
    String source = piped ? "standard input" : scans.toString();
    console.stream(
        () ->
            following.replay(
                piped ? console.in() : FollowService.open(scans),
                source,
                factor,
                answer -> print(answer, console)));
    if (count == 0) {
      throw new BadInputException(source + ": " + FollowService.NO_SCAN);
    }
    if (proved < count) {
      console.warn((count - proved) + " of " + count + " scans got no set");
    }
    return Summary.silent(proved > 0 ? Exit.DONE : bad == count ? Exit.BAD_INPUT : Exit.NO);
  }

  private void print(FollowService.Answer answer, Console console) throws IOException {
    count++;
    proved += answer.proved() ? 1 : 0;
    bad += answer.fault().isPresent() ? 1 : 0;
    answer.fault().ifPresent(console::warn);
    console.print(answer.json());
  }
}
