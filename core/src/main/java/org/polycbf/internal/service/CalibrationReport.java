package org.polycbf.internal.service;

import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.polycbf.internal.calibrate.Calibrator;
import org.polycbf.internal.calibrate.Tally;

/** What a log has shown of a model. It is immutable. */
public final class CalibrationReport {
  /**
   * A reading that the model does not explain.
   *
   * @param row its line or record
   * @param allowed the state, with the readings that the model would have explained
   */
  public record Contradiction(long row, double time, double reading, NamedRange allowed) {}

  /**
   * How many rows there were.
   *
   * @param checked those that were held against earlier ones, the contradicted included
   * @param lost those to which the model could not be followed
   * @param firstLost the line or record of the first such
   */
  public record Counts(
      long rows, long checked, long contradicted, long lost, long firstLost, long gaps) {}

  private final Calibrator.Outcome outcome;
  private final Tally.Findings findings;
  private final Map<String, String> units;

  CalibrationReport(Calibrator.Outcome outcome, Map<String, String> units) {
    this.units = units;
    this.outcome = outcome;
    findings = outcome.findings();
  }

  /** Returns the problem that the log was held against: the user's, with any fitted values. */
  public ProblemHandle checked() {
    return new ProblemHandle(outcome.checked());
  }

  /** Tells whether the whole log was checked. */
  public boolean isComplete() {
    return outcome.complete();
  }

  public boolean explains() {
    return isComplete() && findings.contradicted() + findings.lost() == 0;
  }

  public Optional<Contradiction> contradiction() {
    return findings
        .first()
        .map(
            first ->
                new Contradiction(
                    first.row(),
                    first.time(),
                    first.reading(),
                    new NamedRange(
                        outcome.checked().stateNames().get(first.state()),
                        first.expected() - first.bound(),
                        first.expected() + first.bound())));
  }

  public Counts counts() {
    return new Counts(
        findings.rows(),
        findings.checked(),
        findings.contradicted(),
        findings.lost(),
        findings.firstLost(),
        findings.gaps());
  }

  /** Returns what numbers the log's rows: {@code line} or {@code record}. */
  public String unit() {
    return outcome.unit();
  }

  /** Returns the states and inputs whose header names a unit that may not be the model's. */
  public Map<String, String> unconvertedUnits() {
    return Collections.unmodifiableMap(units);
  }

  /** Returns the times of the first row and the last. */
  public NamedRange times() {
    return new NamedRange("t", findings.from(), findings.to());
  }

  /** Tells whether inputs were taken to change between rows. */
  public boolean hasVaryingInputs() {
    return outcome.varying();
  }

  /** Returns the stretches of a state's range with no reading, each as its low and high end. */
  public List<double[]> unvisited(int state) {
    return findings.unvisited().get(state);
  }

  /** Returns a time, a state's error and its bound, for each row or the worst of each few. */
  public List<double[]> errors(int state) {
    return findings.traces().get(state);
  }

  /** Returns the checked problem's finite parameters, in order. */
  public Map<String, Double> parameters() {
    Map<String, Double> values = outcome.checked().parameters();
    values.values().removeIf(value -> !Double.isFinite(value));
    return values;
  }

  /** Returns the problem that no row contradicts, if one was found. */
  public Optional<ProblemHandle> revised() {
    return outcome.revised().map(revision -> new ProblemHandle(revision.problem()));
  }

  /** Returns why no disturbances explain the log, or empty text. */
  public String obstacle() {
    return outcome.obstacle();
  }

  /** Writes the {@link #revised} problem, which there must be. */
  public void write(Path file) {
    OutputFiles.writeText(file, outcome.revised().orElseThrow().textFor(file));
  }
}
