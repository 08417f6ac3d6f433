package org.polycbf;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.OptionalDouble;
import org.polycbf.internal.service.CalibrationReport;
import org.polycbf.internal.service.OutputFiles;
import org.polycbf.internal.service.ProblemHandle;

/** What a recorded run shows of a model. It is evidence, and no proof. It is immutable. */
public final class Calibration {
  private final CalibrationReport report;

  Calibration(CalibrationReport report) {
    this.report = report;
  }

  /**
   * Tells whether the model, with any fitted parameters and its own disturbances, explains every
   * row. If not, a row contradicts it, or it is undefined at one.
   */
  public boolean explained() {
    return report.explains();
  }

  /** Returns the time of the first row that contradicts the model, if one does. */
  public OptionalDouble firstContradiction() {
    return report.contradiction().stream()
        .mapToDouble(CalibrationReport.Contradiction::time)
        .findAny();
  }

  /** Returns a new map with the value of each finite parameter, fitted or not, in order. */
  public Map<String, Double> parameters() {
    return report.parameters();
  }

  /**
   * Returns the problem with the fitted parameters, and with disturbances that no row contradicts.
   *
   * @throws BadInputException if there are none, as when two readings at one time disagree
   */
  public Problem problem() {
    return new Problem(revised());
  }

  /**
   * Returns a new map from each disturbance of the {@link #problem} to its low and high end.
   *
   * @throws BadInputException if there is no such problem
   */
  public Map<String, double[]> disturbances() {
    Map<String, double[]> ranges = new LinkedHashMap<>();
    revised().disturbances().forEach(d -> ranges.put(d.name(), new double[] {d.low(), d.high()}));
    return ranges;
  }

  /**
   * Writes the {@link #problem}, whole or not at all, with the comments and layout of the original.
   *
   * @throws BadInputException if there is no such problem, or the file cannot be written
   */
  public void write(Path file) {
    OutputFiles.check(file, revised());
    report.write(file);
  }

  private ProblemHandle revised() {
    return report.revised().orElseThrow(() -> new BadInputException(report.obstacle()));
  }
}
