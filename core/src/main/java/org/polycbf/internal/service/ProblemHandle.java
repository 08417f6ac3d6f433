package org.polycbf.internal.service;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.polycbf.BadInputException;
import org.polycbf.internal.io.Flow;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.problem.Definition;
import org.polycbf.internal.problem.ProblemReader;
import org.polycbf.internal.problem.SensorFile;
import org.polycbf.internal.simulate.Noise;

/**
 * A checked problem, as a front end holds it. It is immutable. The {@code option} of a method that
 * parses text is what an error calls that text.
 */
public final class ProblemHandle {
  /**
   * What a sensor file held.
   *
   * @param entry names it for the user, as in {@code the map room.yaml}
   */
  public record SensorSummary(String entry, Path file, String content) {}

  private final Definition definition;

  public ProblemHandle(Definition definition) {
    this.definition = definition;
  }

  /** Reads a problem file, giving some of its parameters other values. */
  public static ProblemHandle read(Path file, Map<String, String> overrides) {
    return new ProblemHandle(ProblemReader.read(file, overrides));
  }

  /**
   * The same from text, which messages call {@code source}. Paths start from the current folder.
   */
  public static ProblemHandle parse(String text, String source, Map<String, String> overrides) {
    return new ProblemHandle(ProblemReader.parse(text, source, overrides));
  }

  /** Returns what is behind the handle, which is for {@code core} alone. */
  public Definition definition() {
    return definition;
  }

  Model model() {
    return definition.model();
  }

  /** Returns what messages call the problem: as a rule, its file. */
  public String source() {
    return definition.source();
  }

  public List<NamedRange> states() {
    return NamedRange.of(model().states());
  }

  public List<NamedRange> inputs() {
    return NamedRange.of(model().inputs());
  }

  public List<NamedRange> disturbances() {
    return NamedRange.of(model().disturbances());
  }

  public List<String> stateNames() {
    return definition.stateNames();
  }

  public List<String> inputNames() {
    return definition.inputNames();
  }

  public List<String> disturbanceNames() {
    return definition.disturbanceNames();
  }

  public int stateCount() {
    return model().stateCount();
  }

  /** Returns the middle of the state box. */
  public double[] centre() {
    return states().stream().mapToDouble(NamedRange::centre).toArray();
  }

  /** Returns the period, noise and delay that a proof is for; empty in continuous time. */
  public Optional<SampledLoop> loop() {
    return model().period().map(period -> new SampledLoop(period.value(), noise(), delay()));
  }

  /** Returns, per state, the most by which a reading is wrong either way. */
  public double[] noise() {
    return Noise.sizes(model());
  }

  /** Returns the seconds from a reading until the input computed from it acts. */
  public double delay() {
    return model().feedback().delay().value();
  }

  public boolean hasNoise() {
    return model().feedback().hasNoise();
  }

  public boolean hasDelay() {
    return model().feedback().hasDelay();
  }

  /** Tells whether the problem gives alpha, or leaves it to be chosen. */
  public boolean hasAlpha() {
    return model().alpha().isPresent();
  }

  /** Tells whether obstacles come from a point cloud, a map or a scan. */
  public boolean hasSensors() {
    return !definition.sensorFiles().isEmpty();
  }

  /** Reads the sensor files now, so that a fault in one ends the work before it starts. */
  public void readSensors() {
    definition.readSensors();
  }

  /** Reads the sensor files, and says what each held. */
  public List<SensorSummary> sensors() {
    return definition.sensorFiles().stream()
        .map(file -> new SensorSummary(file.text(), file.path(), file.reading().summary()))
        .toList();
  }

  /**
   * Returns this problem without the sensor files that cannot be read.
   *
   * @param dropped hears each such entry, with its fault
   */
  public ProblemHandle withReadableSensors(BiConsumer<String, BadInputException> dropped) {
    List<SensorFile> readable = new ArrayList<>();
    for (SensorFile sensor : definition.sensorFiles()) {
      try {
        sensor.reading();
        readable.add(sensor);
      } catch (BadInputException e) {
        dropped.accept(sensor.text(), e);
      }
    }
    return new ProblemHandle(definition.withSensorFiles(readable));
  }

  /** Returns this problem with other states that a learned set must hold. */
  public ProblemHandle withStarts(List<double[]> starts) {
    return new ProblemHandle(definition.withStarts(starts));
  }

  /** Reads {@code x1=0.5,x2=1}, which must give every state. */
  public double[] parseState(String text, String option) {
    return definition.parseState(text, option);
  }

  /** Reads {@code x=0.01}. States that it leaves out keep the problem's noise. */
  public double[] parseNoise(String text, String option) {
    return definition.parseNoise(text, option);
  }

  /** Reads {@code load=2}. Disturbances that it leaves out take their value nearest zero. */
  public double[] parseDisturbances(String text, String option) {
    return definition.parseDisturbance(text, option);
  }

  /** Writes a state as {@code x=1, v=-0.5}, to so many digits. */
  public String describe(double[] state, int digits) {
    return model().describe(state, digits);
  }

  /** Returns a state's rate of change, as the user wrote it. */
  public String rateText(String state) {
    return Flow.text(
        definition.document().get("dynamics").table("a rate for each state").get(state));
  }

  /** Returns each key of the problem file in order, with a line for each item under it. */
  public List<Map.Entry<String, List<String>>> sections() {
    return definition.document().entries().stream()
        .map(entry -> Map.entry(entry.key(), Flow.lines(entry.value())))
        .toList();
  }
}
