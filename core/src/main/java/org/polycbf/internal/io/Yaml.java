package org.polycbf.internal.io;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.polycbf.BadInputException;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.api.lowlevel.Parse;
import org.snakeyaml.engine.v2.events.AliasEvent;
import org.snakeyaml.engine.v2.events.Event;
import org.snakeyaml.engine.v2.events.NodeEvent;
import org.snakeyaml.engine.v2.events.ScalarEvent;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;

/** Reads YAML from the parser's events, so that depth and aliases are limited as they come. */
public final class Yaml {
  /** In characters and nodes, with aliases written out. */
  private static final long MAX_SIZE = 2_000_000;

  private static final Set<String> NULLS = Set.of("~", "null", "Null", "NULL");

  private record Anchored(Node node, long size) {}

  private final String text;
  private final String source;
  private final Iterator<Event> events;
  private final Map<String, Anchored> anchors = new HashMap<>();
  private long size;

  private Yaml(String text, String source) {
    this.text = text;
    this.source = source;
    events = new Parse(LoadSettings.builder().build()).parseString(text).iterator();
  }

  /** Returns the one document in the text, which may also be JSON. */
  public static Node parse(String text, String source) {
    try {
      if (text.stripLeading().startsWith("{")) {
        return jsonOrYaml(text, source);
      }
      return new Yaml(text, source).document();
    } catch (MarkedYamlEngineException e) {
      throw syntaxError(e, source);
    } catch (YamlEngineException e) {
      throw Place.of(source).error("this is not YAML: " + e.getMessage(), e);
    }
  }

  /** The YAML parser refuses some JSON, such as that indented with tabs. */
  private static Node jsonOrYaml(String text, String source) {
    try {
      return Json.parse(text, source);
    } catch (BadInputException notJson) {
      return new Yaml(text, source).document();
    }
  }

  private static BadInputException syntaxError(MarkedYamlEngineException e, String source) {
    Place place = place(source, e.getProblemMark());
    Place opened = place(source, e.getContextMark());
    String cause = e.getProblem().contains("TAB") ? "indent with spaces, not tabs" : e.getProblem();
    if (opened.line() > 0 && opened.line() != place.line()) {
      cause += " (" + e.getContext() + " that starts on line " + opened.line() + ")";
    }
    return place.error("this is not YAML: " + cause, e);
  }

  private static Place place(String source, Optional<Mark> mark) {
    return new Place(source, mark.map(m -> m.getLine() + 1).orElse(0));
  }

  private Node document() {
    Node root = new Node.Text("", Place.of(source));
    while (events.hasNext()) {
      if (events.next().getEventId() == Event.ID.DocumentStart) {
        Node next = node(events.next(), 0);
        if (!root.isNull() && !next.isNull()) {
          throw next.place().error("a second document starts here; a file holds only one");
        }
        root = next.isNull() ? root : next;
      }
    }
    return root;
  }

  private Node node(Event event, int depth) {
    Place place = place(source, event.getStartMark());
    if (depth > Node.MAX_DEPTH || size > MAX_SIZE) {
      throw place.error("the document is nested too deeply, or its aliases make it too large");
    }
    if (event instanceof AliasEvent alias) {
      Anchored anchored = anchors.get(alias.getAlias().getValue());
      if (anchored == null) {
        throw place.error("a value that starts with * must name an earlier anchor");
      }
      size += anchored.size();
      return anchored.node();
    }
    long before = size++;
    Node node;
    if (event instanceof ScalarEvent scalar) {
      size += scalar.getValue().length();
      boolean isNull = scalar.isPlain() && NULLS.contains(scalar.getValue());
      node = new Node.Text(isNull ? "" : scalar.getValue(), place);
    } else if (event.getEventId() == Event.ID.SequenceStart) {
      node = new Node.Items(children(Event.ID.SequenceEnd, depth), place);
    } else {
      node = table(children(Event.ID.MappingEnd, depth), place);
    }
    ((NodeEvent) event)
        .getAnchor()
        .ifPresent(anchor -> anchors.put(anchor.getValue(), new Anchored(node, size - before)));
    return node;
  }

  private List<Node> children(Event.ID end, int depth) {
    List<Node> children = new ArrayList<>();
    for (Event event = events.next(); event.getEventId() != end; event = events.next()) {
      if (event instanceof ScalarEvent scalar && scalar.isPlain()) {
        refuseSplit(scalar);
      }
      children.add(node(event, depth + 1));
    }
    return children;
  }

  /** Inside [ ] or { }, YAML ends a value at any comma, even the one in {@code min(a, b)}. */
  private void refuseSplit(ScalarEvent scalar) {
    int depth = unclosed(scalar.getValue());
    if (depth <= 0) {
      return;
    }
    int from = text.offsetByCodePoints(0, scalar.getEndMark().orElseThrow().getIndex());
    String rest = text.substring(from).lines().findFirst().orElse("");
    if (!rest.stripLeading().startsWith(",")) {
      return;
    }
    for (int at = 0; at < rest.length() && rest.charAt(at) != ':'; at++) {
      depth += unclosed(rest.substring(at, at + 1));
      if (depth == 0) {
        throw place(source, scalar.getStartMark())
            .error(
                "inside [ ] or { }, an expression with a comma needs quotes: "
                    + Place.quote(scalar.getValue() + rest.substring(0, at + 1)));
      }
    }
  }

  private static int unclosed(String text) {
    return text.chars().map(c -> c == '(' ? 1 : c == ')' ? -1 : 0).sum();
  }

  private static Node table(List<Node> keysAndValues, Place place) {
    List<Node.Entry> entries = new ArrayList<>();
    for (int k = 0; k < keysAndValues.size(); k += 2) {
      Node key = keysAndValues.get(k);
      Node value = keysAndValues.get(k + 1);
      String name = key.text("a name before the colon");
      if (value.isNull() && name.contains(":")) {
        throw key.place().error("put a space after the colon in " + Place.quote(name));
      }
      if (value.isNull() && Numerals.tryParse(name).isPresent()) {
        throw key.place().error(Place.quote(name) + " has no name; write decimals with a point");
      }
      entries.add(new Node.Entry(name, value, key.place()));
    }
    return new Node.Table(entries, place);
  }
}
