package org.polycbf.internal.io;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.regex.Pattern;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.api.lowlevel.Parse;
import org.snakeyaml.engine.v2.common.Anchor;
import org.snakeyaml.engine.v2.events.AliasEvent;
import org.snakeyaml.engine.v2.events.CollectionStartEvent;
import org.snakeyaml.engine.v2.events.Event;
import org.snakeyaml.engine.v2.events.NodeEvent;
import org.snakeyaml.engine.v2.events.ScalarEvent;
import org.snakeyaml.engine.v2.exceptions.Mark;

/**
 * Edits a YAML or JSON document that {@link Yaml} has read, and leaves its comments and layout as
 * they are. A path is made of keys and of the numbers of items. It is immutable.
 */
public final class YamlText {
  private static final Pattern JSON_NUMBER =
      Pattern.compile("-?(0|[1-9][0-9]*)(\\.[0-9]+)?([eE][-+]?[0-9]+)?");
  private static final Pattern PLAIN = Pattern.compile("-?[\\p{L}\\p{N}(._/][^#:\\[\\]{}\\n]*");

  /** A node's place in the text. A mapping's children are its keys and values by turns. */
  private record Span(Event event, int from, int to, List<Span> children) {
    boolean isMapping() {
      return event.getEventId() == Event.ID.MappingStart;
    }

    boolean isFlow() {
      return event instanceof CollectionStartEvent start && start.isFlow();
    }

    Optional<Anchor> anchor() {
      return ((NodeEvent) event).getAnchor();
    }

    /** Returns where among the children the value of a key or an index is, or -1. */
    int find(String step) {
      if (!isMapping()) {
        return Integer.parseInt(step);
      }
      for (int k = 0; k < children.size(); k += 2) {
        if (children.get(k).event instanceof ScalarEvent key
            && key.getValue().strip().equals(step)) {
          return k + 1;
        }
      }
      return -1;
    }
  }

  private final String text;

  public YamlText(String text) {
    this.text = text;
  }

  /** Gives a scalar another value, in quotes where it had or needs them. */
  public YamlText set(List<String> path, String value) {
    return edit(
        path,
        (own, span) -> {
          boolean inFlow = own.at(path.subList(0, path.size() - 1)).isFlow();
          boolean wasPlain = span.event instanceof ScalarEvent scalar && scalar.isPlain();
          boolean plain =
              JSON_NUMBER.matcher(value).matches()
                  || (wasPlain
                      && !isJson()
                      && PLAIN.matcher(value).matches()
                      && !(inFlow && value.contains(",")));
          return own.replace(span.from, span.to, plain ? value : quoted(value));
        });
  }

  /** Returns a name as a key of this document. */
  public String key(String name) {
    return isJson() ? quoted(name) : name;
  }

  /**
   * Gives a mapping a key that it lacks, or has with no entries under it.
   *
   * @param value in flow style
   * @param after the key that it follows, if that is there, and else it goes last
   */
  public YamlText put(List<String> path, String key, String value, String after) {
    return edit(
        path,
        (own, mapping) -> {
          List<Span> children = mapping.children;
          if (mapping.find(key) >= 0) {
            Span old = children.get(mapping.find(key));
            return own.replace(old.from, old.to, (old.from == old.to ? " " : "") + value);
          }
          int last = mapping.find(after) >= 0 ? mapping.find(after) : children.size() - 1;
          String entry = key(key) + ": " + value;
          return own.insert(mapping, children.get(last - 1).from, children.get(last).to, entry);
        });
  }

  /** Puts brackets round a scalar, and leaves a list as it is. */
  public YamlText asList(List<String> path) {
    return edit(
        path,
        (own, span) ->
            span.event instanceof ScalarEvent
                ? own.replace(span.from, span.to, "[" + flow(span, Map.of()) + "]")
                : own);
  }

  /** Adds an item, in flow style, to a list that has some. */
  public YamlText append(List<String> path, String item) {
    return edit(
        path,
        (own, list) -> {
          Span last = list.children.get(list.children.size() - 1);
          return list.isFlow()
              ? own.insert(list, last.from, last.to, item)
              : own.insert(list, own.text.lastIndexOf('-', last.from - 1), last.to, "- " + item);
        });
  }

  /** Adds a child after the one between two places, and lays it out as that one is. */
  private YamlText insert(Span parent, int from, int to, String child) {
    String before = text.substring(text.lastIndexOf('\n', from - 1) + 1, from);
    if (parent.isFlow()) {
      return replace(to, to, (before.isBlank() ? ",\n" + before : ", ") + child);
    }
    int end = text.indexOf('\n', to) < 0 ? text.length() : text.indexOf('\n', to);
    return replace(end, end, "\n" + " ".repeat(before.length()) + child);
  }

  /**
   * An edit must not reach other places through an anchor, so its aliases are written out first.
   */
  private YamlText edit(List<String> path, BiFunction<YamlText, Span, YamlText> change) {
    Span span = at(List.of());
    boolean shared = false;
    for (int k = 0; k < path.size() && !shared; k++) {
      span = span.children.get(span.find(path.get(k)));
      shared = span.anchor().isPresent();
    }
    YamlText own = shared ? withoutAliases() : this;
    return change.apply(own, own.at(path));
  }

  private YamlText withoutAliases() {
    StringBuilder plain = new StringBuilder();
    int end = expand(at(List.of()), new HashMap<>(), plain, 0);
    return new YamlText(plain + text.substring(end));
  }

  /** Copies the text from a place to the last alias in a span, and returns where that ends. */
  private int expand(Span span, Map<Anchor, String> anchors, StringBuilder out, int copied) {
    if (span.event instanceof AliasEvent) {
      out.append(text, copied, span.from).append(flow(span, anchors));
      return span.to;
    }
    int end = copied;
    for (Span child : span.children) {
      end = expand(child, anchors, out, end);
    }
    span.anchor().ifPresent(anchor -> anchors.put(anchor, flow(span, anchors)));
    return end;
  }

  private static String flow(Span span, Map<Anchor, String> anchors) {
    if (span.event instanceof AliasEvent alias) {
      return Objects.requireNonNull(anchors.get(alias.getAlias()));
    }
    if (span.event instanceof ScalarEvent scalar) {
      String value = scalar.getValue();
      boolean plain = scalar.isPlain() && PLAIN.matcher(value).matches() && !value.contains(",");
      return plain ? value : quoted(value);
    }
    StringBuilder out = new StringBuilder(span.isMapping() ? "{" : "[");
    for (int k = 0; k < span.children.size(); k++) {
      out.append(k == 0 ? "" : span.isMapping() && k % 2 == 1 ? ": " : ", ");
      out.append(flow(span.children.get(k), anchors));
    }
    return out.append(span.isMapping() ? "}" : "]").toString();
  }

  private Span at(List<String> path) {
    // The YAML parser refuses the tabs that JSON may be indented with.
    String spaced = isJson() ? text.replace('\t', ' ') : text;
    Iterator<Event> events =
        new Parse(LoadSettings.builder().build()).parseString(spaced).iterator();
    Event event = events.next();
    while (event.getEventId() != Event.ID.MappingStart) {
      event = events.next();
    }
    Span span = span(event, events);
    for (String step : path) {
      span = span.children.get(span.find(step));
    }
    return span;
  }

  private Span span(Event event, Iterator<Event> events) {
    int from = offset(event.getStartMark());
    int to = offset(event.getEndMark());
    List<Span> children = new ArrayList<>();
    if (event instanceof CollectionStartEvent start) {
      Event next = events.next();
      for (; next instanceof NodeEvent; next = events.next()) {
        children.add(span(next, events));
      }
      to = start.isFlow() ? offset(next.getEndMark()) : children.get(children.size() - 1).to;
    }
    // A block of text takes in the line ends after it.
    while (to > from && Character.isWhitespace(text.charAt(to - 1))) {
      to--;
    }
    return new Span(event, from, to, children);
  }

  private int offset(Optional<Mark> mark) {
    return text.offsetByCodePoints(0, mark.orElseThrow().getIndex());
  }

  private boolean isJson() {
    return text.stripLeading().startsWith("{")
        && text.strip().substring(1).strip().startsWith("\"");
  }

  private static String quoted(String value) {
    return '"' + new String(JsonStringEncoder.getInstance().quoteAsString(value)) + '"';
  }

  private YamlText replace(int from, int to, String part) {
    return new YamlText(text.substring(0, from) + part + text.substring(to));
  }

  @Override
  public String toString() {
    return text;
  }
}
