package org.polycbf;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.polycbf.internal.io.Node;
import org.polycbf.internal.io.Place;
import org.polycbf.internal.number.Decimals;
import org.polycbf.internal.problem.ProblemReader;
import org.polycbf.internal.service.ProblemHandle;

/**
 * Says in Java what a problem file says; each method stands for one entry of the file.
 *
 * <p>A {@code String} value is an expression, as in the file. A {@code double} means the short
 * decimal that reads back as it, so {@code 0.1} is one tenth. {@link #build} makes the same checks
 * as reading a file does, so that is where a bad value, or a name given twice, raises {@link
 * BadInputException}. Names may be used before they are declared, except among parameters and among
 * definitions. Each method returns this builder, which is for one thread.
 *
 * <p>Time is in seconds, and other units are the caller's. A sensor file's lengths are in the units
 * of its axes. Its path starts from the current folder, and it is read when first needed.
 */
public final class ProblemBuilder {
  private static final Place PLACE = Place.of("the problem");

  private final Map<String, List<Node.Entry>> tables = new LinkedHashMap<>();
  private final Map<String, List<Node>> lists = new LinkedHashMap<>();
  private final List<List<String>> starts = new ArrayList<>();
  private final Map<String, String> settings = new LinkedHashMap<>();

  ProblemBuilder() {}

  /**
   * Adds the next state, with finite ends and {@code low < high}. The range is part of the allowed
   * set.
   */
  public ProblemBuilder state(String name, double low, double high) {
    return state(name, Decimals.text(low), Decimals.text(high));
  }

  /** Adds the next state, with a range in terms of parameters. */
  public ProblemBuilder state(String name, String low, String high) {
    return put("states", range("states", name, low, high));
  }

  /** Adds the next input, with {@code low <= high}. Its limits may be infinite, or equal. */
  public ProblemBuilder input(String name, double low, double high) {
    return input(name, Decimals.text(low), Decimals.text(high));
  }

  /** Adds the next input, with limits in terms of parameters, or of the states too. */
  public ProblemBuilder input(String name, String low, String high) {
    return put("inputs", range("inputs", name, low, high));
  }

  /**
   * Adds an unknown that may vary in any way within a finite range. Each rate must be affine in it,
   * and there may be up to 64.
   */
  public ProblemBuilder disturbance(String name, double low, double high) {
    return disturbance(name, Decimals.text(low), Decimals.text(high));
  }

  /** Adds a disturbance, with a range in terms of parameters. */
  public ProblemBuilder disturbance(String name, String low, String high) {
    return put("disturbances", range("disturbances", name, low, high));
  }

  /** Names a constant. */
  public ProblemBuilder parameter(String name, double value) {
    return parameter(name, Decimals.text(value));
  }

  /** Names a constant in terms of earlier ones. */
  public ProblemBuilder parameter(String name, String value) {
    return put("parameters", name, value);
  }

  /** Names an expression, for rates, inequalities and later definitions to use. */
  public ProblemBuilder define(String name, String expression) {
    return put("define", name, expression);
  }

  /**
   * Gives a state's time derivative, or if the problem is {@link #discrete} its next value. It must
   * be affine in the inputs, or in one monotone function of each. Each state needs one, unless
   * there are {@link #matrices}.
   */
  public ProblemBuilder rate(String state, String expression) {
    return put("dynamics", state, expression);
  }

  /**
   * Gives the rates as {@code A x + B u}, in place of {@link #rate} and of any earlier matrices.
   * Each has a row for each state. With no inputs, B may have no rows.
   */
  public ProblemBuilder matrices(double[][] a, double[][] b) {
    return matrices(a, b, new double[0][]);
  }

  /** The same, with a matrix E that multiplies the disturbances. */
  public ProblemBuilder matrices(double[][] a, double[][] b, double[][] e) {
    lists.put("A", rows("A", a));
    lists.put("B", rows("B", b));
    lists.put("E", rows("E", e));
    Stream.of("B", "E").forEach(key -> lists.remove(key, List.of()));
    return this;
  }

  /**
   * Says whether the rates, or the matrices, give the next state. The claim is then about the steps
   * alone, alpha is at most 1, and a period is only the length of a step. The default is false.
   */
  public ProblemBuilder discrete(boolean steps) {
    settings.put("discrete", Boolean.toString(steps));
    return this;
  }

  /**
   * Makes a state an angle, whose range is one turn and is no wall. The rest of the problem must
   * repeat with each turn.
   */
  public ProblemBuilder wrap(String state) {
    return add("wrap", new Node.Text(state, place("wrap")));
  }

  /**
   * Opens ends of a state's range: the filter need not defend them, and the claim holds until the
   * state crosses one.
   *
   * @param side {@code low}, {@code high} or {@code both}
   */
  public ProblemBuilder open(String state, String side) {
    return put("open", state, side);
  }

  /**
   * Allows only the states where an inequality, with {@code >=} or {@code <=}, holds. One that
   * names inputs limits them together instead, and must be convex in them.
   */
  public ProblemBuilder require(String inequality) {
    return add("require", new Node.Text(inequality, place("require")));
  }

  /** Forbids the interior of the region where an inequality holds. */
  public ProblemBuilder avoid(String inequality) {
    return add("avoid", new Node.Text(inequality, place("avoid")));
  }

  /**
   * Forbids the interior of a box over some of the states. Its ends may be infinite.
   *
   * @throws BadInputException if the three differ in length, or a state comes twice
   */
  public ProblemBuilder avoidBox(List<String> states, double[] low, double[] high) {
    return avoidBox(states, texts(low), texts(high));
  }

  /**
   * Forbids the interior of a box whose ends are in terms of parameters.
   *
   * @throws BadInputException if the three differ in length, or a state comes twice
   */
  public ProblemBuilder avoidBox(List<String> states, String[] low, String[] high) {
    if (low.length != states.size() || high.length != states.size()) {
      throw place("avoid").error("a box needs a low and a high end for each of " + states);
    }
    List<Node.Entry> sides =
        IntStream.range(0, low.length)
            .mapToObj(i -> range("avoid", states.get(i), low[i], high[i]))
            .toList();
    return add("avoid", new Node.Table(sides, place("avoid")));
  }

  /**
   * Keeps a positive distance from every point of a PCD, PLY, CSV, PTS or KITTI cloud.
   *
   * @param axes the two or three states that the cloud's x, y and perhaps z stand for
   */
  public ProblemBuilder avoidPoints(Path cloud, List<String> axes, double radius) {
    return add("avoid", sensor("points", cloud, axes, radius));
  }

  /**
   * Keeps a positive distance from those points of a cloud whose z is from {@code low} to {@code
   * high}, which may be infinite.
   */
  public ProblemBuilder avoidPoints(
      Path cloud, List<String> axes, double radius, double low, double high) {
    return add(
        "avoid",
        sensor("points", cloud, axes, radius)
            .with("slice", list("avoid", texts(new double[] {low, high}))));
  }

  /**
   * Keeps a distance from every cell of a ROS map that is not free, and from the image's edge.
   *
   * @param map the map's YAML file
   * @param axes the two states that the map's x and y stand for
   */
  public ProblemBuilder avoidMap(Path map, List<String> axes, double radius) {
    return add("avoid", sensor("map", map, axes, radius));
  }

  /**
   * Keeps a distance from all that a 2-D laser did not see to be free.
   *
   * @param scan a CSV of angle and range, a ROS LaserScan dump or a CARMEN log
   * @param axes the two states that x and y stand for
   */
  public ProblemBuilder avoidScan(Path scan, List<String> axes, double radius) {
    return add("avoid", sensor("scan", scan, axes, radius));
  }

  /**
   * Keeps a distance from all that a 2-D laser at a given pose did not see to be free.
   *
   * @param pose x, y and the yaw in radians
   * @param clear the radius of a disc about the sensor that the caller vouches is free, or 0
   */
  public ProblemBuilder avoidScan(
      Path scan, List<String> axes, double radius, double[] pose, double clear) {
    return add(
        "avoid",
        sensor("scan", scan, axes, radius)
            .with("pose", list("avoid", texts(pose)))
            .with("clear", new Node.Text(Decimals.text(clear), place("avoid"))));
  }

  /**
   * Multiplies the lengths in the cloud, map or scan that was added last: 0.001 for a file in
   * millimetres and a model in metres. Its radius, slice and pose stay in the model's units.
   *
   * @throws BadInputException if the last region to avoid is no sensor file
   */
  public ProblemBuilder scale(double factor) {
    List<Node> regions = lists.getOrDefault("avoid", List.of());
    if (regions.isEmpty()
        || !(regions.get(regions.size() - 1) instanceof Node.Table last)
        || last.entries().stream().noneMatch(entry -> entry.value() instanceof Node.Text)) {
      throw place("avoid").error("scale must follow avoidPoints, avoidMap or avoidScan");
    }
    regions.set(
        regions.size() - 1, last.with("scale", new Node.Text(Decimals.text(factor), last.place())));
    return this;
  }

  /**
   * Allows only the cells that hold a row of a table of states, on a grid with a cell centred on
   * the first.
   *
   * @param spacing the positive width of a cell in each state, in order
   */
  public ProblemBuilder within(Path samples, double... spacing) {
    put("within", "samples", samples.toString());
    return put("within", entry("spacing", list("within", texts(spacing))));
  }

  /** Adds a state that the safe set must contain, as one value for each state, in order. */
  public ProblemBuilder start(double... state) {
    return start(texts(state));
  }

  /** Adds a state that the safe set must contain, in terms of parameters. */
  public ProblemBuilder start(String... state) {
    starts.add(List.of(state));
    return this;
  }

  /**
   * Sets alpha to a positive gain, in 1/s, in place of any earlier alpha. If it is not set, one is
   * chosen.
   */
  public ProblemBuilder alpha(double gain) {
    return alpha(Decimals.text(gain));
  }

  /** Sets alpha to a gain, or to an increasing expression of {@code h} that is zero at zero. */
  public ProblemBuilder alpha(String expression) {
    settings.put("alpha", expression);
    return this;
  }

  /**
   * Sets the positive time between filter calls, in seconds, over which the input is held. Alpha
   * must then be a gain of at most its inverse. With no period, the guarantee assumes a fast loop.
   */
  public ProblemBuilder period(double seconds) {
    return period(Decimals.text(seconds));
  }

  /** Sets the seconds between filter calls, as an expression such as {@code 1/60}. */
  public ProblemBuilder period(String seconds) {
    settings.put("period", seconds);
    return this;
  }

  /**
   * Gives the most by which a reading of a state can be wrong, either way, in that state's units.
   * It must not be negative, and needs a period. The claim is then about the true state.
   */
  public ProblemBuilder noise(String state, double size) {
    return noise(state, Decimals.text(size));
  }

  /** Gives a state's noise, in terms of parameters. */
  public ProblemBuilder noise(String state, String size) {
    return put("noise", state, size);
  }

  /**
   * Sets the seconds from taking a reading until the input computed from it acts. It needs a
   * period, and is from zero to 50 periods.
   */
  public ProblemBuilder delay(double seconds) {
    return delay(Decimals.text(seconds));
  }

  /** Sets the delay in seconds, in terms of parameters. */
  public ProblemBuilder delay(String seconds) {
    settings.put("delay", seconds);
    return this;
  }

  /** Gives the controller that simulations use, as an expression of the states and {@code t}. */
  public ProblemBuilder nominal(String input, String expression) {
    return put("nominal", input, expression);
  }

  /** Gives an input's positive weight in the filter's squared distance. The default is 1. */
  public ProblemBuilder weight(String input, double weight) {
    return weight(input, Decimals.text(weight));
  }

  /** Gives an input's weight, in terms of parameters. */
  public ProblemBuilder weight(String input, String weight) {
    return put("weights", input, weight);
  }

  /**
   * Gives the value, within an input's limits, to use when the state is unreadable. The default is
   * the one nearest zero.
   */
  public ProblemBuilder fallback(String input, double value) {
    return fallback(input, Decimals.text(value));
  }

  /** Gives an input's fallback, in terms of parameters. */
  public ProblemBuilder fallback(String input, String value) {
    return put("fallback", input, value);
  }

  /**
   * Checks what was said so far, and returns it as a problem.
   *
   * @throws BadInputException if it is not a valid problem
   */
  public Problem build() {
    List<Node.Entry> entries = new ArrayList<>();
    tables.forEach((key, table) -> entries.add(entry(key, new Node.Table(table, place(key)))));
    lists.forEach((key, list) -> entries.add(entry(key, new Node.Items(list, place(key)))));
    if (!starts.isEmpty()) {
      entries.add(entry("start", new Node.Items(starts.stream().map(this::named).toList(), PLACE)));
    }
    settings.forEach((key, value) -> entries.add(entry(key, new Node.Text(value, PLACE))));
    return new Problem(new ProblemHandle(ProblemReader.read(new Node.Table(entries, PLACE))));
  }

  private Node named(List<String> start) {
    List<Node.Entry> states = tables.getOrDefault("states", List.of());
    Place place = place("start");
    if (start.size() != states.size()) {
      throw place.error("expected " + states.size() + " values, but found " + start.size());
    }
    return new Node.Table(
        IntStream.range(0, start.size())
            .mapToObj(i -> entry(states.get(i).key(), new Node.Text(start.get(i), place)))
            .toList(),
        place);
  }

  private ProblemBuilder put(String key, String name, String value) {
    return put(key, entry(name, new Node.Text(value, place(key + "." + name))));
  }

  private ProblemBuilder put(String key, Node.Entry entry) {
    tables.computeIfAbsent(key, absent -> new ArrayList<>()).add(entry);
    return this;
  }

  private ProblemBuilder add(String key, Node item) {
    lists.computeIfAbsent(key, absent -> new ArrayList<>()).add(item);
    return this;
  }

  private static Node.Table sensor(String kind, Path file, List<String> axes, double radius) {
    Place place = place("avoid");
    return new Node.Table(List.of(entry(kind, new Node.Text(file.toString(), place))), place)
        .with("axes", list("avoid", axes.toArray(String[]::new)))
        .with("radius", new Node.Text(Decimals.text(radius), place));
  }

  private static List<Node> rows(String key, double[][] matrix) {
    return Stream.of(matrix).map(row -> list(key, texts(row))).toList();
  }

  private static Node list(String key, String... values) {
    Place place = place(key);
    return new Node.Items(
        Arrays.stream(values).<Node>map(value -> new Node.Text(value, place)).toList(), place);
  }

  private static Node.Entry range(String key, String name, String low, String high) {
    return entry(name, list(key + "." + name, low, high));
  }

  private static Node.Entry entry(String name, Node value) {
    return new Node.Entry(name, value, value.place());
  }

  private static Place place(String key) {
    return Place.of(PLACE + ", at " + key);
  }

  private static String[] texts(double[] values) {
    return Arrays.stream(values).mapToObj(Decimals::text).toArray(String[]::new);
  }
}
