package org.polycbf.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import org.polycbf.BadInputException;
import org.polycbf.Verdict;
import org.polycbf.cli.console.Console;
import org.polycbf.cli.options.Overrides;
import org.polycbf.cli.summary.Exit;
import org.polycbf.cli.summary.Summary;
import org.polycbf.internal.io.Place;
import org.polycbf.internal.io.TextFile;
import org.polycbf.internal.learn.Following;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.problem.Definition;
import org.polycbf.internal.result.Certificate;
import org.polycbf.internal.result.ResultFile;
import org.polycbf.internal.result.ScanReport;
import org.polycbf.internal.sensor.LengthScale;
import org.polycbf.internal.sensor.scan.Scan;
import org.polycbf.internal.sensor.scan.ScanReader;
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
      description = "Vouch that the disc of this radius around the laser is free. Default: 0.")
  double clear;

  @Option(
      names = "--scale",
      paramLabel = "FACTOR",
      description = "Multiply the scans' ranges and positions: 0.001 for millimetres. Default: 1.")
  @Nullable Double scale;

  @Mixin Overrides overrides = new Overrides();

  private long count;
  private long bad;
  private long proved;

  @Override
  Summary run(Console console) {
    List<String> names = List.of(axes.strip().split("\\s*,\\s*", -1));
    Definition problem = overrides.read(file).problem();
    Following following = new Following(problem, names, radius, clear);
    LengthScale lengths = scale(problem, names);
    boolean piped = scans.toString().equals("-");
    String source = piped ? "standard input" : scans.toString();
    console.stream(
        () -> {
          try (ScanReader reader =
              new ScanReader(
                  piped ? console.in() : TextFile.open(scans), source, lengths, radius, null)) {
            for (ScanReport line; (line = answer(reader, following, console)) != null; ) {
              console.print(line.json());
            }
          }
        });
    if (count == 0) {
      throw new BadInputException(source + ": " + ScanReader.NO_SCAN);
    }
    if (proved < count) {
      console.warn((count - proved) + " of " + count + " scans got no set");
    }
    return Summary.silent(proved > 0 ? Exit.DONE : bad == count ? Exit.BAD_INPUT : Exit.NO);
  }

  private LengthScale scale(Definition problem, List<String> names) {
    OptionalDouble given = scale == null ? OptionalDouble.empty() : OptionalDouble.of(scale);
    given.ifPresent(factor -> LengthScale.check(factor, Place.of("--scale")));
    List<Range> states = problem.model().states();
    return new LengthScale(
        given,
        names.stream()
            .map(name -> states.get(problem.stateNames().indexOf(name)).enclosure())
            .toList());
  }

  /** Returns the answer to the next scan, good or bad, or null at the end. */
  private @Nullable ScanReport answer(ScanReader reader, Following following, Console console) {
    try {
      Optional<Scan> scan = reader.next();
      return scan.isEmpty() ? null : answer(scan.get(), following);
    } catch (BadInputException e) {
      String reason = String.valueOf(e.getMessage());
      console.warn(reason);
      bad++;
      return new ScanReport(
          ++count,
          "invalid",
          reason,
          following.isSpoilt(),
          following.alpha(),
          0,
          new double[0],
          0,
          List.of());
    }
  }

  private ScanReport answer(Scan scan, Following following) {
    long start = System.nanoTime();
    Following.ScanResult answer = following.next(scan);
    Certificate result = answer.result();
    proved += result.status() == Verdict.PROVED ? 1 : 0;
    return new ScanReport(
        ++count,
        ResultFile.word(result.status()),
        result.reason(),
        answer.spoilt(),
        result.alpha(),
        result.volume(),
        scan.pose(),
        (System.nanoTime() - start) / 1e6,
        result.pieces());
  }
}
