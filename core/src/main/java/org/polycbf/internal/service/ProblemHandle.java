package org.polycbf.internal.service;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.polycbf.BadInputException;
import org.polycbf.internal.advice.Warnings;
import org.polycbf.internal.io.Flow;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Sides;
import org.polycbf.internal.model.Wall;
import org.polycbf.internal.problem.AllowedSet;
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

  /** Returns the model with the user's own inputs, disturbances and rates. */
  Model written() {
    return definition.written().model();
  }

  /** Returns what messages call the problem: as a rule, its file. */
  public String source() {
    return definition.source();
  }

  public List<NamedRange> states() {
    return NamedRange.of(model().states());
  }

  public List<NamedRange> inputs() {
    return NamedRange.of(written().inputs());
  }

  public List<NamedRange> disturbances() {
    return NamedRange.of(written().disturbances());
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

  /** Returns the value of each parameter, in order. It may be infinite. */
  public Map<String, Double> parameters() {
    return definition.parameters();
  }

  public int stateCount() {
    return model().stateCount();
  }

  /** Returns the middle of the state box. */
  public double[] centre() {
    return states().stream().mapToDouble(NamedRange::centre).toArray();
  }

  /** Tells whether time goes in steps. */
  public boolean isDiscrete() {
    return model().discrete();
  }

  /** Tells whether a state is an angle, whose range is one turn. */
  public boolean wraps(int state) {
    return model().sides().get(state) == Sides.WRAP;
  }

  /** Tells whether the claim ends when a state crosses one end of its range. */
  public boolean isOpen(int state, boolean high) {
    return model().sides().get(state).isOpen(high);
  }

  public boolean isWall(int state, boolean high) {
    return model().sides().get(state).isWall(high);
  }

  /** Returns a copy of a state, with each angle that wraps brought into its range. */
  public double[] withinTurn(double[] state) {
    return AllowedSet.withinTurn(model(), state);
  }

  /** Returns the limits on the inputs together, as the user wrote them. */
  public List<String> inputLimits() {
    return definition.written().limits().stream().map(Wall::text).toList();
  }

  /** Returns how the proof asks more than the problem does, or empty text. */
  public String caution() {
    return definition.written().caution();
  }

  /** Returns the problem's period, noise and delay; empty if it gives no period. */
  public Optional<SampledLoop> loop() {
    return written().period().map(period -> new SampledLoop(period.value(), noise(), delay()));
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

  /** Returns where the problem probably does not say what was meant, and how to mend it. */
  public List<String> warnings() {
    return Warnings.of(definition);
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

  /** Returns a state's entry under {@code dynamics}, unless matrices take the place of that. */
  public Optional<String> dynamicsText(String state) {
    return definition
        .document()
        .find("dynamics")
        .map(dynamics -> Flow.text(dynamics.table("a rate for each state").get(state)));
  }

  /** Returns the problem file's content as maps, lists and text. */
  public Object document() {
    return definition.document().plain();
  }

  /** Returns each key of the problem file in order, with a line for each item under it. */
  public List<Map.Entry<String, List<String>>> sections() {
    return definition.document().entries().stream()
        .map(entry -> Map.entry(entry.key(), Flow.lines(entry.value())))
        .toList();
  }
}
