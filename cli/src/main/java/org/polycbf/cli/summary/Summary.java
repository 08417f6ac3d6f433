package org.polycbf.cli.summary;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** How a command ended: its exit code, words for people, and the same facts for scripts. */
public final class Summary {
  private final Exit exit;
  private final StringBuilder text = new StringBuilder();
  private final List<String> prose = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();
  private final List<Map.Entry<String, String>> rows = new ArrayList<>();
  private final Map<String, Object> facts = new LinkedHashMap<>();

  public Summary(Exit exit, String status) {
    this.exit = exit;
    facts.put("status", status);
  }

  /** Returns the summary of a command that had nothing to prove. */
  public static Summary done() {
    return new Summary(Exit.DONE, "done");
  }

  /** Returns the summary of a command whose whole job was to write a file. */
  public static Summary saved(Path file) {
    return done().say("Saved " + file).put("file", file.toString());
  }

  /** Returns the summary of a command whose standard output is data, to which nothing is added. */
  public static Summary silent(Exit exit) {
    Summary summary = new Summary(exit, "");
    summary.facts.clear();
    return summary;
  }

  public Exit exit() {
    return exit;
  }

  /** Adds a line to the summary. */
  public Summary say(String line) {
    prose.add(line);
    text.append(line).append('\n');
    return this;
  }

  /** Adds a warning to the summary, on one line so that a search for it finds all of it. */
  Summary warn(String warning) {
    warnings.add(warning);
    text.append("warning: ").append(warning).append('\n');
    return this;
  }

  /** Adds a line to the summary's table. */
  public Summary row(String label, String value) {
    rows.add(Map.entry(label, value));
    text.append(String.format("  %-15s %s\n", label, value));
    return this;
  }

  /** Adds a fact: text, a number, a boolean, a {@code double[]}, or a list or map of those. */
  public Summary put(String key, Object value) {
    facts.put(key, value);
    return this;
  }

  /** Adds the file that was written, as a row and as a fact. */
  public Summary file(Path saved) {
    return row("saved", saved.toString()).put("file", saved.toString());
  }

  public String text() {
    return text.toString();
  }

  /** Returns the summary's lines that are not in its table. */
  public List<String> prose() {
    return List.copyOf(prose);
  }

  public List<String> warnings() {
    return List.copyOf(warnings);
  }

  public List<Map.Entry<String, String>> rows() {
    return List.copyOf(rows);
  }

  public String json() {
    return facts.isEmpty() ? "" : JsonText.json(facts);
  }
}
