package org.polycbf.internal.problem;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.polycbf.internal.expr.Constant;
import org.polycbf.internal.io.Node;
import org.polycbf.internal.io.Place;
import org.polycbf.internal.io.Spelling;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.sensor.LengthScale;
import org.polycbf.internal.sensor.Reading;
import org.polycbf.internal.sensor.cloud.Clouds;
import org.polycbf.internal.sensor.cloud.SampleTable;
import org.polycbf.internal.sensor.grid.RosMap;
import org.polycbf.internal.sensor.scan.Scans;

/** Checks the sensor entries and {@code within}. It opens none of their files. */
final class SensorReader {
  static final List<String> KINDS = List.of("points", "map", "scan");
  static final String HASHES = "sha256";

  private final Scope scope;
  private final List<String> states;
  private final List<Interval> box;
  private final Path folder;

  SensorReader(Scope scope, List<Range> states, Path folder) {
    this.scope = scope;
    this.states = ProblemReader.names(states);
    box = states.stream().map(Range::enclosure).toList();
    this.folder = folder;
  }

  /** Returns the key that names a file. A state may have such a name, but its value is a range. */
  static Optional<String> kind(Node region) {
    return KINDS.stream()
        .filter(
            key ->
                region instanceof Node.Table table
                    && table.find(key).orElse(table) instanceof Node.Text)
        .findFirst();
  }

  /** Tells a sensor entry, even a misspelt one, from the other regions to avoid. */
  boolean isEntry(Node region) {
    return kind(region).isPresent()
        || (region instanceof Node.Table table
            && Stream.concat(KINDS.stream(), Stream.of("axes", "radius"))
                .anyMatch(key -> table.keys().contains(key) && !states.contains(key))
            && table.keys().stream().noneMatch(states::contains));
  }

  /** Returns the entries under {@code avoid} in order, and then {@code within}. */
  List<SensorFile> read(Node.Table document) {
    List<SensorFile> files = new ArrayList<>();
    for (Node region : document.find("avoid").map(Node::oneOrMany).orElse(List.of())) {
      if (isEntry(region)) {
        files.add(entry((Node.Table) region));
      }
    }
    if (document.keys().contains("within")) {
      files.add(within(document.get("within").table("{samples: FILE, spacing: [...]}")));
    }
    return List.copyOf(files);
  }

  private SensorFile entry(Node.Table entry) {
    return switch (kind(entry).orElse("")) {
      case "points" -> points(only(entry, "points", "slice"));
      case "map" -> map(only(entry, "map"));
      case "scan" -> scan(only(entry, "scan", "pose", "clear"));
      default ->
          throw only(entry, "points", "map", "scan", "slice", "pose", "clear")
              .place()
              .error("a sensor entry names one file, after points, map or scan");
    };
  }

  private static Node.Table only(Node.Table entry, String... own) {
    return entry.only(
        "key",
        Stream.concat(Stream.of(own), Stream.of("axes", "radius", "scale", HASHES)).toList());
  }

  private SensorFile points(Node.Table entry) {
    int[] axes = axes(entry.get("axes"), 3);
    double radius = length(entry.get("radius"), "radius");
    Clouds.checkRadius(radius, entry.get("radius").place());
    double[] slice = entry.find("slice").map(this::slice).orElse(null);
    LengthScale scale = scale(entry, axes);
    return file(entry, "points", "cloud", path -> Clouds.read(path, axes, radius, slice, scale));
  }

  private SensorFile map(Node.Table entry) {
    int[] axes = axes(entry.get("axes"), 2);
    double radius = length(entry.get("radius"), "radius");
    double scale = scale(entry, axes).factor();
    return file(entry, "map", "map", path -> RosMap.read(path, axes, radius, scale));
  }

  private SensorFile scan(Node.Table entry) {
    int[] axes = axes(entry.get("axes"), 2);
    double radius = length(entry.get("radius"), "radius");
    double[] pose = entry.find("pose").map(this::pose).orElse(null);
    double clear = entry.find("clear").map(node -> length(node, "clear")).orElse(0.0);
    LengthScale scale = scale(entry, axes);
    return file(entry, "scan", "scan", path -> Scans.read(path, axes, radius, pose, clear, scale));
  }

  private SensorFile within(Node.Table entry) {
    Node node = entry.only("key", List.of("samples", "spacing", "scale", HASHES)).get("spacing");
    List<Constant> spacing =
        items(node, states.size(), "a spacing for each state").stream()
            .map(item -> accurate(item, 0))
            .toList();
    if (!spacing.stream().allMatch(width -> width.enclosure().low() >= Double.MIN_NORMAL)) {
      throw node.place().error("each spacing must be positive");
    }
    List<Constant> scale = entry.find("scale").map(this::scales).orElse(List.of());
    return file(
        entry, "samples", "table", path -> SampleTable.read(path, states, spacing, scale, box));
  }

  private LengthScale scale(Node.Table entry, int[] axes) {
    return new LengthScale(
        entry.find("scale").stream().mapToDouble(node -> factor(node).value()).findFirst(),
        Arrays.stream(axes).mapToObj(box::get).toList());
  }

  /** States need not share a unit, so each may have a factor of its own. */
  private List<Constant> scales(Node node) {
    return node instanceof Node.Items
        ? items(node, states.size(), "a scale for each state").stream().map(this::factor).toList()
        : Collections.nCopies(states.size(), factor(node));
  }

  private Constant factor(Node node) {
    Constant factor = accurate(node, 0);
    LengthScale.check(factor.value(), node.place());
    return factor;
  }

  private int[] axes(Node node, int most) {
    String expected = most == 2 ? "two states" : "two or three states";
    List<Node> names = node.items("a list of " + expected);
    int[] axes = names.stream().mapToInt(this::state).toArray();
    if (axes.length < 2
        || axes.length > most
        || Arrays.stream(axes).distinct().count() < axes.length) {
      throw node.place().error("axes must name " + expected + " that differ");
    }
    return axes;
  }

  private int state(Node node) {
    String name = node.text("a state");
    if (!states.contains(name)) {
      throw node.place().error(Spelling.unknown("state", name, states));
    }
    return states.indexOf(name);
  }

  private double length(Node node, String key) {
    double length = accurate(node, 0).value();
    if (length < 0) {
      throw node.place().error(key + " must not be negative");
    }
    return length;
  }

  private double[] pose(Node node) {
    return items(node, 3, "[x, y, yaw]").stream()
        .mapToDouble(item -> accurate(item, 1).value())
        .toArray();
  }

  /** Proofs take a sensor's numbers as doubles, so one that cancellation has ruined is refused. */
  private Constant accurate(Node node, double leastSize) {
    Constant number = scope.number(node);
    double size = Math.max(leastSize, Math.abs(number.value()));
    if (!number.isRational() && number.enclosure().width() > 1e-13 * size) {
      throw node.place().error(Scope.quoted(node) + " loses too many digits; give a decimal");
    }
    return number;
  }

  /** Rounding keeps order, so no point at the slice's ends is lost, and doubt keeps a point. */
  private double[] slice(Node node) {
    List<Constant> ends = items(node, 2, "[low, high]").stream().map(scope::limit).toList();
    Constant low = ends.get(0);
    Constant high = ends.get(1);
    if (low.value() > high.value()) {
      throw node.place().error("the slice is empty: its low end is above its high end");
    }
    return new double[] {
      low.isFinite() ? low.below().doubleValue() : low.value(),
      high.isFinite() ? high.above().doubleValue() : high.value()
    };
  }

  private static List<Node> items(Node node, int count, String expected) {
    List<Node> items = node.items(expected);
    if (items.size() != count) {
      throw node.place().error("expected " + expected + ", but the list has " + items.size());
    }
    return items;
  }

  private SensorFile file(
      Node.Table entry, String key, String noun, Function<Path, Reading> reader) {
    Map<String, String> hashes = new TreeMap<>();
    for (Node.Entry hash : entry.section(HASHES, "each file's name with its SHA-256")) {
      hashes.put(hash.key(), hash.value().text("a SHA-256"));
    }
    Node node = entry.get(key);
    String name = node.text("a file's name");
    try {
      return new SensorFile(noun, folder.resolve(name), hashes, node.place(), reader);
    } catch (InvalidPathException e) {
      throw node.place().error(Place.quote(name) + " cannot be a file's name", e);
    }
  }
}
