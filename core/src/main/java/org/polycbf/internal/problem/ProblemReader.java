package org.polycbf.internal.problem;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.polycbf.internal.expr.Constant;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.expr.Op;
import org.polycbf.internal.io.Folders;
import org.polycbf.internal.io.Node;
import org.polycbf.internal.io.Place;
import org.polycbf.internal.io.Spelling;
import org.polycbf.internal.io.TextFile;
import org.polycbf.internal.io.Yaml;
import org.polycbf.internal.model.Block;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.model.Sides;
import org.polycbf.internal.model.Wall;
import org.polycbf.internal.number.Rational;

/** Reads a problem and checks all of it. Each failure is a {@code BadInputException}. */
public final class ProblemReader {
  private static final int MAX_MEGABYTES = 1;
  private static final List<String> KEYS =
      List.of(
          "states",
          "dynamics",
          "inputs",
          "disturbances",
          "parameters",
          "define",
          "require",
          "avoid",
          "within",
          "start",
          "alpha",
          "period",
          "noise",
          "delay",
          "nominal",
          "weights",
          "fallback",
          "A",
          "B",
          "E",
          "discrete",
          "wrap",
          "open",
          "shape");

  /** What other tools call things, which no spelling would suggest. */
  private static final Map<String, String> OTHER_KEYS =
      Map.of(
          "(?i)dt|ts|(time_?)?step|sampl(e|ing)_?(time|rate)|rate|frequency",
              "did you mean 'period'?",
          "(?i)latency|lag|dead_?time", "did you mean 'delay'?",
          "C|D", "the filter reads the whole state, so leave out C and D");

  private static final List<String> FORMAT_2_KEYS =
      List.of("noise", "delay", "A", "B", "E", "discrete", "wrap", "open", "shape");

  /** The most that format 1 allowed. */
  private static final int FORMAT_1_DISTURBANCES = 8;

  private final Node.Table document;
  private final Scope scope;
  private final List<Range> states;
  private final List<Range> inputs;
  private final List<Range> disturbances;

  private ProblemReader(Node.Table document) {
    this.document = document;
    scope = new Scope(document);
    states =
        document.get("states").table("the states").entries().stream()
            .map(e -> RangeReader.state(e, scope))
            .toList();
    inputs =
        document.section("inputs", "the inputs").stream()
            .map(e -> RangeReader.input(e, scope))
            .toList();
    disturbances =
        document.section("disturbances", "the disturbances").stream()
            .map(e -> RangeReader.disturbance(e, scope))
            .toList();
    if (states.isEmpty()) {
      throw document.get("states").place().error("a problem needs at least one state");
    }
  }

  /** Reads a YAML or JSON file, with some parameters given other values. */
  public static Definition read(Path path, Map<String, String> overrides) {
    return read(document(text(path), path.toString(), overrides), Folders.of(path));
  }

  /** Returns the text of a problem file. */
  public static String text(Path path) {
    return TextFile.read(path, MAX_MEGABYTES);
  }

  /**
   * The same from text, which messages call {@code source}. Paths start from the current folder.
   */
  public static Definition parse(String text, String source, Map<String, String> overrides) {
    return read(document(text, source, overrides));
  }

  /** Reads text as if it were in a file. */
  public static Definition parse(String text, Path path) {
    return read(document(text, path.toString(), Map.of()), Folders.of(path));
  }

  private static Node.Table document(String text, String source, Map<String, String> overrides) {
    Node root = Yaml.parse(TextFile.tidy(text), source);
    if (root.isNull()) {
      throw Place.of(source).error("it is empty; a problem needs states and dynamics");
    }
    return override(root.table("a problem, with states and dynamics"), overrides);
  }

  /** The same from a document. */
  public static Definition read(Node.Table document) {
    return read(document, Folders.CURRENT);
  }

  /** The same, with paths that start from a folder. */
  public static Definition read(Node.Table document, Path folder) {
    if (document.keys().containsAll(List.of("format", "problem"))) {
      throw Place.of(document.place().source()).error("this is a result, not a problem");
    }
    for (Node.Entry entry : document.entries()) {
      String key = entry.key();
      for (Map.Entry<String, String> hint : OTHER_KEYS.entrySet()) {
        if (key.matches(hint.getKey())) {
          throw entry.place().error("unknown key " + Place.quote(key) + "; " + hint.getValue());
        }
      }
    }
    return new ProblemReader(document.only("key", KEYS)).definition(folder);
  }

  /** Returns a document with some parameters given other values. */
  public static Node.Table override(Node.Table document, Map<String, String> overrides) {
    if (overrides.isEmpty()) {
      return document;
    }
    String source = document.place().source();
    Node.Table parameters =
        new Node.Table(document.section("parameters", "names with values"), document.place());
    for (Map.Entry<String, String> override : new TreeMap<>(overrides).entrySet()) {
      String name = override.getKey().strip();
      if (!parameters.keys().contains(name)) {
        throw Place.of(source)
            .error("cannot set the " + Spelling.unknown("parameter", name, parameters.keys()));
      }
      Place place = Place.of(source + ", the value set for " + name);
      parameters = parameters.with(name, new Node.Text(override.getValue(), place));
    }
    return document.with("parameters", parameters);
  }

  private Definition definition(Path folder) {
    SensorReader sensors = new SensorReader(scope, states, folder);
    List<Expr> rates =
        DynamicsReader.rates(document, scope, names(states), inputs.size(), disturbances.size());
    boolean discrete = DynamicsReader.isDiscrete(document);
    var unused = Shape.of(document);
    List<Wall> walls = new ArrayList<>();
    List<Block> blocks = new ArrayList<>();
    for (Node line : list("require")) {
      Expr slack = scope.requirement(line);
      if (!slack.uses(states.size(), Integer.MAX_VALUE)) {
        walls.add(new Wall(slack, false, line.text("an inequality")));
      }
    }
    for (Node region : list("avoid")) {
      if (sensors.isEntry(region)) {
        continue;
      }
      if (region instanceof Node.Table box) {
        blocks.add(ObstacleReader.block(box, names(states), scope));
      } else {
        walls.add(ObstacleReader.wall(region, scope));
      }
    }
    for (String key : List.of("nominal", "weights", "fallback")) {
      perInput(key).only("input", names(inputs));
    }
    double[] fallback = inputs.stream().mapToDouble(this::fallback).toArray();
    Optional<Constant> period = document.find("period").map(this::period);
    List<Sides> sides = SidesReader.read(document, names(states));
    Model written =
        new Model(
            states,
            inputs,
            disturbances,
            rates,
            walls,
            blocks,
            list("start").stream()
                .map(start -> withinTurn(state(start, states, scope), states, sides))
                .toList(),
            document
                .find("alpha")
                .map(alpha -> Alphas.read(alpha, scope, period.filter(any -> !discrete), discrete)),
            period,
            FeedbackReader.read(document, scope, names(states), period, fallback),
            List.of(),
            List.of(),
            sides,
            discrete);
    List<InputLimitReader.Line> limits = InputLimitReader.read(document, scope, states.size());
    AffineModel affine = new AffineModel(written, limits, document);
    Model model = affine.model();
    if (EmptinessCheck.isShown(model)) {
      Node culprit = document.find("require").or(() -> document.find("avoid")).orElse(document);
      throw culprit
          .place()
          .error(
              "the allowed set is empty or has no interior: require and avoid leave no room in the state box");
    }
    List<Expr> nominal = inputs.stream().map(this::nominal).toList();
    double[] weights = inputs.stream().mapToDouble(this::weight).toArray();
    List<SensorFile> files = sensors.read(document);
    SidesReader.checkRepeats(document, written);
    SidesReader.checkRepeats(document, model);
    boolean extended =
        scope.isExtended()
            || disturbances.size() > FORMAT_1_DISTURBANCES
            || affine.inputFunctions().stream().anyMatch(function -> function.op() != Op.VARIABLE)
            || FORMAT_2_KEYS.stream().anyMatch(document.keys()::contains)
            || SensorPaths.anyHas(document, "scale");
    AsWritten asWritten =
        new AsWritten(
            written,
            affine.inputFunctions(),
            limits.stream().map(line -> new Wall(line.slack(), false, line.text())).toList(),
            affine.caution(),
            extended);
    return new Definition(
            model,
            asWritten,
            nominal,
            weights,
            fallback,
            document,
            document.place().source(),
            List.of())
        .withSensorFiles(files);
  }

  /** Brings each angle that wraps into its range. */
  static double[] withinTurn(double[] state, List<Range> states, List<Sides> sides) {
    double[] turned = state.clone();
    for (int i = 0; i < turned.length; i++) {
      Range range = states.get(i);
      if (sides.get(i) == Sides.WRAP && range.clamp(state[i]) != state[i]) {
        turned[i] =
            range.clamp(
                range.centre() + Math.IEEEremainder(state[i] - range.centre(), 2 * range.half()));
      }
    }
    return turned;
  }

  private Constant period(Node node) {
    Constant period = Durations.period(node, scope);
    if (!(period.enclosure().low() >= Double.MIN_NORMAL)) {
      throw node.place().error("the period must be a positive number of seconds");
    }
    return period;
  }

  private List<Node> list(String key) {
    return document.find(key).map(Node::oneOrMany).orElse(List.of());
  }

  static double[] state(Node node, List<Range> states, Scope scope) {
    Node.Table values =
        node.table("a state, such as {" + states.get(0).name() + ": 0}")
            .only("state", names(states));
    return states.stream().mapToDouble(s -> scope.number(values.get(s.name())).value()).toArray();
  }

  static List<String> names(List<Range> ranges) {
    return ranges.stream().map(Range::name).toList();
  }

  private Optional<Node> setting(String key, Range input) {
    return perInput(key).find(input.name());
  }

  private Node.Table perInput(String key) {
    return new Node.Table(document.section(key, "a value for each input"), document.place());
  }

  private Expr nominal(Range input) {
    return setting("nominal", input)
        .map(scope::nominal)
        .orElseGet(() -> Expr.number(Rational.of(fallback(input))));
  }

  private double weight(Range input) {
    Optional<Node> node = setting("weights", input);
    double weight = node.map(value -> scope.number(value).value()).orElse(1.0);
    if (!(weight > 0)) {
      throw node.orElseThrow().place().error("the weight of " + input.name() + " must be positive");
    }
    return weight;
  }

  private double fallback(Range input) {
    Optional<Node> node = setting("fallback", input);
    double fallback = node.map(value -> scope.number(value).value()).orElse(input.clamp(0));
    if (input.clamp(fallback) != fallback) {
      throw node.orElseThrow()
          .place()
          .error("the fallback of " + input.name() + " is outside its limits");
    }
    return fallback;
  }
}
