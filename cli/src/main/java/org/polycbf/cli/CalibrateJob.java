package org.polycbf.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.polycbf.BadInputException;
import org.polycbf.cli.console.Console;
import org.polycbf.cli.console.Interrupts;
import org.polycbf.cli.options.ParameterOverrides;
import org.polycbf.cli.options.TimeLimit;
import org.polycbf.cli.plot.ErrorFigure;
import org.polycbf.cli.summary.CalibrationSummary;
import org.polycbf.cli.summary.Exit;
import org.polycbf.cli.summary.Summary;
import org.polycbf.internal.service.CalibrationReport;
import org.polycbf.internal.service.CalibrationService;
import org.polycbf.internal.service.LearningService;
import org.polycbf.internal.service.OutputFiles;
import org.polycbf.internal.service.UserText;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = "Check a model against a log, and widen its disturbances to fit.",
    footer = {"", "Example: polycbf calibrate lift.yaml --log run.csv --fit kV,kA -o new.yaml"})
final class CalibrateJob extends Job {
  @Parameters(paramLabel = "PROBLEM", description = "The problem, in YAML or JSON.")
  Path file;

  @Option(
      names = "--log",
      required = true,
      paramLabel = "FILE",
      description =
          "A CSV of t, the states and the inputs, or a WPILib data log; - reads a live stream.")
  Path log = Path.of("-");

  @Option(
      names = {"-o", "--output"},
      paramLabel = "NEW",
      description = "Save the problem that explains the log here.")
  @Nullable Path output;

  @Option(
      names = "--fit",
      paramLabel = "PARAMETER",
      split = ",",
      description = "Fit these parameters first.")
  List<String> fit = new ArrayList<>();

  @Option(
      names = "--margin",
      paramLabel = "FACTOR",
      description =
          "Make each widened disturbance this many times what the log needs. Default: 1.2.")
  double margin = CalibrationService.MARGIN;

  @Option(
      names = "--column",
      paramLabel = "NAME=COLUMN",
      description =
          "The log's column for t, a state or an input. Add *FACTOR to scale it. May be repeated.")
  Map<String, String> columns = new LinkedHashMap<>();

  @Option(
      names = "--gap",
      paramLabel = "SECONDS",
      description =
          "Treat a longer time step as a break in the log, and do not check across it. Default: five times the usual step.")
  @Nullable Double gap;

  @Option(
      names = "--varying-inputs",
      description = "The inputs changed between rows, as when a log is slower than its loop.")
  boolean varyingInputs;

  @Option(names = "--plot", paramLabel = "PNG", description = "Draw the model's error over time.")
  @Nullable Path picture;

  @Mixin TimeLimit clock = new TimeLimit();
  @Mixin ParameterOverrides overrides = new ParameterOverrides();

  @Override
  Summary run(Console console) {
    BooleanSupplier deadline =
        clock.deadline(console.ownsProcess() ? Interrupts.watch(console) : () -> false);
    CalibrationService service = clock.inTime(() -> prepare(deadline)).orElse(null);
    if (service == null) {
      return new Summary(Exit.UNDECIDED, "undecided").say("undecided: stopped before any row");
    }
    // A stream may be silent for ever, so the work is left behind at the deadline.
    var unused = LearningService.abandonAfter(deadline, 0.1, () -> work(service, console));
    CalibrationReport report = service.report();
    Summary summary = CalibrationSummary.of(report, service.problem(), fit, clock.cutShortBy());
    if (picture != null) {
      draw(report, picture, summary);
    }
    if (output != null && report.revised().isPresent()) {
      report.write(output);
      summary.file(output);
    } else if (output != null) {
      summary.row("not saved", output.toString());
    }
    return CalibrationSummary.withCaveats(summary, report);
  }

  private void draw(CalibrationReport report, Path target, Summary summary) {
    Optional<byte[]> png =
        report.counts().checked() > 0
            ? clock.inTime(() -> ErrorFigure.png(report))
            : Optional.empty();
    if (png.isPresent()) {
      OutputFiles.write(target, out -> out.write(png.get()));
      summary.row("picture", target.toString()).put("picture", target.toString());
    } else {
      summary.row("not drawn", target.toString());
    }
  }

  private CalibrationService prepare(BooleanSupplier deadline) {
    OptionalDouble longest =
        gap == null ? OptionalDouble.empty() : OptionalDouble.of(UserText.positive("--gap", gap));
    CalibrationService.Settings settings =
        new CalibrationService.Settings(columns, fit, margin, longest, varyingInputs);
    CalibrationService service =
        new CalibrationService(file, overrides.values(), settings, deadline);
    for (Path saved : Stream.of(output, picture).filter(Objects::nonNull).toList()) {
      OutputFiles.check(saved, file);
      OutputFiles.check(saved, log);
      OutputFiles.check(saved, service.problem());
    }
    if (picture != null && !picture.toString().toLowerCase(Locale.ROOT).endsWith(".png")) {
      throw new BadInputException(picture + ": --plot writes PNG, so end the name with .png");
    }
    if (picture != null && picture.equals(output)) {
      throw new BadInputException(picture + ": -o and --plot need different names");
    }
    return service;
  }

  /** With nothing to save, a stream's first contradiction ends the command. */
  private CalibrationService work(CalibrationService service, Console console) {
    if (!log.toString().equals("-")) {
      service.read(log);
    } else if (output == null) {
      service.watch(console.in(), "standard input", false, () -> {});
    } else {
      service.watch(console.in(), "standard input", true, () -> alarm(service.report(), console));
    }
    return service;
  }

  private void alarm(CalibrationReport report, Console console) {
    String line = CalibrationSummary.contradiction(report);
    if (json) {
      console.warn(line);
    } else {
      console.stream(() -> console.print(line + "\n"));
    }
  }
}
