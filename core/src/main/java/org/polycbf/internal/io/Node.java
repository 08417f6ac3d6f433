package org.polycbf.internal.io;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * An immutable part of a YAML or JSON document. The methods that ask for one shape fail with the
 * place if it has another; {@code expected} completes the sentence "expected ...".
 */
public sealed interface Node {
  /** Deeper documents are refused, so that they can be walked by recursion. */
  int MAX_DEPTH = 32;

  Place place();

  /** A string or a number, as written. A null is empty text. */
  record Text(String value, Place place) implements Node {
    public Text {
      value = TextFile.tidy(value).strip();
    }
  }

  /** A list. */
  record Items(List<Node> values, Place place) implements Node {
    public Items {
      values = List.copyOf(values);
    }
  }

  /** One key of a table, with the place of the key. */
  record Entry(String key, Node value, Place place) {}

  /** A mapping, in order, whose keys all differ. */
  record Table(List<Entry> entries, Place place) implements Node {
    public Table {
      entries = List.copyOf(entries);
      Set<String> seen = new HashSet<>();
      for (Entry entry : entries) {
        if (!seen.add(entry.key())) {
          throw entry.place().error(Place.quote(entry.key()) + " is given twice");
        }
      }
    }

    public List<String> keys() {
      return entries.stream().map(Entry::key).toList();
    }

    /** Returns the value of a key, unless it is absent or null. */
    public Optional<Node> find(String key) {
      return entries.stream()
          .filter(entry -> entry.key().equals(key) && !entry.value().isNull())
          .map(Entry::value)
          .findFirst();
    }

    public Node get(String key) {
      return find(key).orElseThrow(() -> place.error(Place.quote(key) + " is missing"));
    }

    /** Returns the entries of the table under a key, or none if it is absent. */
    public List<Entry> section(String key, String expected) {
      return find(key).map(node -> node.table(expected).entries()).orElse(List.of());
    }

    /** Returns a table in which the key has this value, where it stood or else at the end. */
    public Table with(String key, Node value) {
      List<Entry> changed = new ArrayList<>(entries);
      int index = keys().indexOf(key);
      if (index < 0) {
        changed.add(new Entry(key, value, value.place()));
      } else {
        changed.set(index, new Entry(key, value, entries.get(index).place()));
      }
      return new Table(changed, place);
    }

    /** Refuses any key but these, which are of the kind named. */
    public Table only(String kind, Collection<String> known) {
      for (Entry entry : entries) {
        if (!known.contains(entry.key())) {
          throw entry.place().error(Spelling.unknown(kind, entry.key(), known));
        }
      }
      return this;
    }
  }

  default boolean isNull() {
    return this instanceof Text text && text.value().isEmpty();
  }

  default String text(String expected) {
    if (this instanceof Text text && !isNull()) {
      return text.value();
    }
    throw place().error(mismatch(expected));
  }

  default BigDecimal decimal() {
    return Numerals.parse(text("a number"), place());
  }

  default List<Node> items(String expected) {
    if (this instanceof Items items) {
      return items.values();
    }
    throw place().error(mismatch(expected));
  }

  /** Returns the items of a list, or else this as the only one. */
  default List<Node> oneOrMany() {
    return this instanceof Items items ? items.values() : List.of(this);
  }

  default Table table(String expected) {
    if (this instanceof Table table) {
      return table;
    }
    throw place().error(mismatch(expected));
  }

  /** Returns this as maps that keep their order, lists and text. */
  default Object plain() {
    if (this instanceof Table table) {
      Map<String, Object> entries = new LinkedHashMap<>();
      table.entries().forEach(entry -> entries.put(entry.key(), entry.value().plain()));
      return entries;
    }
    return this instanceof Text text
        ? text.value()
        : oneOrMany().stream().map(Node::plain).toList();
  }

  /** Returns this table, or the entries of a list of tables as one, as if they had no dashes. */
  default Table merged(String expected) {
    return new Table(
        oneOrMany().stream().flatMap(part -> part.table(expected).entries().stream()).toList(),
        place());
  }

  private String mismatch(String expected) {
    String found = this instanceof Items ? "a list" : "a mapping";
    if (this instanceof Text text) {
      found = isNull() ? "nothing" : Place.quote(text.value());
    }
    return "expected " + expected + ", but found " + found;
  }
}
