package org.polycbf.internal.service;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.polycbf.internal.calibrate.Calibrator;
import org.polycbf.internal.calibrate.Revision;
import org.polycbf.internal.calibrate.log.Log;
import org.polycbf.internal.io.Failures;
import org.polycbf.internal.io.TextFile;

/** Holds a problem file against one log. Another thread may ask for the report so far. */
public final class CalibrationService {
  public static final double MARGIN = 1.2;

  /**
   * How to read the log, and what to change.
   *
   * @param columns from {@code t}, a state or an input to its name in the log
   * @param gap the longest step between rows that is not a gap, unless the log is to show that
   * @param varyingInputs whether the inputs may change between rows
   */
  public record Settings(
      Map<String, String> columns,
      List<String> fit,
      double margin,
      OptionalDouble gap,
      boolean varyingInputs) {}

  private final ProblemHandle problem;
  private final Map<String, String> columns;
  private final Calibrator calibrator;
  private volatile Map<String, String> units = Map.of();

  /**
   * Reads the problem, and refuses settings that do not suit it.
   *
   * @param stop any thread may ask it, and once true it must stay true
   */
  public CalibrationService(
      Path file, Map<String, String> overrides, Settings settings, BooleanSupplier stop) {
    Revision original = Revision.read(file, overrides);
    problem = new ProblemHandle(original.problem());
    columns = settings.columns;
    calibrator =
        new Calibrator(
            original,
            settings.fit,
            settings.margin,
            settings.gap,
            settings.varyingInputs,
            stop::getAsBoolean);
  }

  /** Returns the problem as it was given. */
  public ProblemHandle problem() {
    return problem;
  }

  /** Works through a file. */
  public void read(Path log) {
    try (InputStream in = TextFile.open(log)) {
      calibrator.run(open(in, log.toString(), false), true, () -> {});
    } catch (IOException e) {
      throw Failures.unreadable(log, e);
    }
  }

  /**
   * Works through a live stream.
   *
   * @param revise whether to go on past the first contradiction, and find what explains the log
   * @param alarm is run as soon as the {@link #report} has one
   */
  public void watch(InputStream in, String source, boolean revise, Runnable alarm) {
    calibrator.run(open(in, source, true), revise, alarm);
  }

  private Log open(InputStream in, String source, boolean live) {
    List<String> names =
        Stream.concat(problem.stateNames().stream(), problem.inputNames().stream()).toList();
    Log log = Log.open(in, source, names, columns, live);
    units = log.unconvertedUnits();
    return log;
  }

  public CalibrationReport report() {
    return new CalibrationReport(calibrator.outcome(), units);
  }
}
