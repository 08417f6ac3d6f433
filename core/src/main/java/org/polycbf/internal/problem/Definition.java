package org.polycbf.internal.problem;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.polycbf.internal.expr.Constant;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.io.Commas;
import org.polycbf.internal.io.Node;
import org.polycbf.internal.io.Place;
import org.polycbf.internal.model.Alpha;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.number.Decimals;

/**
 * A checked problem: the model, and what the filter and the simulator need beside it.
 *
 * @param model what is proved and filtered
 * @param written how the user's own model differs from that
 * @param nominal one per input, in the states and then time; by default the fallback
 * @param weights one per input
 * @param fallback one per input, within its limits, in the user's own inputs
 * @param document what a result stores, with overrides applied; reading it gives this again
 * @param source what messages call the problem: as a rule, its file
 * @param sensorFiles the files behind the model's sensors
 */
public record Definition(
    Model model,
    AsWritten written,
    List<Expr> nominal,
    double[] weights,
    double[] fallback,
    Node.Table document,
    String source,
    List<SensorFile> sensorFiles) {

  /** Returns this problem with a model whose sensors are these. The document stays as it is. */
  public Definition withSensorFiles(List<SensorFile> files) {
    Model sensing = model.withSensors(files.stream().map(SensorFile::sensor).toList());
    return new Definition(
        sensing,
        written.withSensors(sensing.sensors()),
        nominal,
        weights,
        fallback,
        document,
        source,
        files);
  }

  /** Reads the sensor files now, so that a fault in one ends the work before it starts. */
  public void readSensors() {
    sensorFiles.forEach(SensorFile::reading);
  }

  public List<String> stateNames() {
    return ProblemReader.names(model.states());
  }

  public List<String> inputNames() {
    return ProblemReader.names(written.model().inputs());
  }

  public List<String> disturbanceNames() {
    return ProblemReader.names(written.model().disturbances());
  }

  /** Returns the value of each parameter, in order. It may be infinite. */
  public Map<String, Double> parameters() {
    Scope scope = new Scope(document);
    Map<String, Double> values = new LinkedHashMap<>();
    for (Node.Entry entry : document.section("parameters", "names with values")) {
      values.put(entry.key(), scope.limit(entry.value()).value());
    }
    return values;
  }

  /**
   * Reads {@code load=2}. Disturbances that it leaves out take their value nearest zero. Errors
   * name the {@code option}.
   */
  public double[] parseDisturbance(String text, String option) {
    Node.Table values = assignments(text, option).only("disturbance", disturbanceNames());
    Scope scope = new Scope(document);
    return written.model().disturbances().stream()
        .mapToDouble(
            d ->
                values.keys().contains(d.name())
                    ? scope.number(values.get(d.name())).value()
                    : d.clamp(0))
        .toArray();
  }

  /** Reads {@code x1=0.5,x2=1}, which must give every state. Errors name the {@code option}. */
  public double[] parseState(String text, String option) {
    return ProblemReader.state(assignments(text, option), model.states(), new Scope(document));
  }

  /**
   * Reads {@code u=-3} or {@code u=min(x, 1),w=sin(t)}. Inputs that it leaves out keep their {@link
   * #nominal}. Errors name the {@code option}.
   */
  public List<Expr> parseNominal(String text, String option) {
    Scope scope = new Scope(document);
    List<Expr> result = new ArrayList<>(nominal);
    for (Node.Entry entry : assignments(text, option).only("input", inputNames()).entries()) {
      result.set(inputNames().indexOf(entry.key()), scope.nominal(entry.value()));
    }
    return List.copyOf(result);
  }

  /**
   * Reads {@code x=0.01,v=0.1} as a size for each state. States that it leaves out keep the
   * problem's noise. Errors name the {@code option}.
   */
  public double[] parseNoise(String text, String option) {
    Node.Table given = assignments(text, option);
    List<Constant> sizes = FeedbackReader.noise(given, new Scope(document), stateNames());
    return IntStream.range(0, sizes.size())
        .mapToObj(
            i ->
                given.keys().contains(stateNames().get(i))
                    ? sizes.get(i)
                    : model.feedback().noise(i))
        .mapToDouble(Constant::value)
        .toArray();
  }

  /** Reads a gain, or an expression of h and this problem's parameters. */
  public Alpha parseAlpha(Node node) {
    return Alphas.read(node, new Scope(document), model.period(), model.discrete());
  }

  /** Returns this problem with other starts, in the document too. */
  public Definition withStarts(List<double[]> starts) {
    Place place = Place.of(source);
    List<Node> tables = new ArrayList<>();
    for (double[] start : starts) {
      Node.Table table = new Node.Table(List.of(), place);
      for (int i = 0; i < start.length; i++) {
        table = table.with(stateNames().get(i), new Node.Text(Decimals.text(start[i]), place));
      }
      tables.add(table);
    }
    return ProblemReader.read(document.with("start", new Node.Items(tables, place)))
        .withSensorFiles(sensorFiles);
  }

  /** Splits {@code name=value,...} at the commas that are outside parentheses. */
  private static Node.Table assignments(String text, String option) {
    Place place = Place.of(option);
    List<Node.Entry> entries = new ArrayList<>();
    for (String part : Commas.split(text)) {
      int equals = part.indexOf('=');
      if (equals < 0) {
        throw place.error("expected NAME=VALUE, but found " + Place.quote(part));
      }
      Node value = new Node.Text(part.substring(equals + 1), place);
      entries.add(new Node.Entry(part.substring(0, equals).strip(), value, place));
    }
    return new Node.Table(entries, place);
  }
}
