package org.polycbf.cli;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.polycbf.internal.number.Decimals;

/** How a command ended: its exit code, a summary for people, and the same facts for scripts. */
final class Report {
  private final Exit exit;
  private final StringBuilder summary = new StringBuilder();
  private final List<String> prose = new ArrayList<>();
  private final List<Map.Entry<String, String>> rows = new ArrayList<>();
  private final Map<String, Object> facts = new LinkedHashMap<>();

  Report(Exit exit, String status) {
    this.exit = exit;
    facts.put("status", status);
  }

  /** Returns the report of a command whose standard output is data, to which nothing is added. */
  static Report silent(Exit exit) {
    Report report = new Report(exit, "");
    report.facts.clear();
    return report;
  }

  Exit exit() {
    return exit;
  }

  /** Adds a line to the summary. */
  Report say(String line) {
    prose.add(line);
    summary.append(line).append('\n');
    return this;
  }

  /** Adds a line to the summary's table. */
  Report row(String label, String value) {
    rows.add(Map.entry(label, value));
    summary.append(String.format("  %-15s %s\n", label, value));
    return this;
  }

  /** Adds a fact: text, a number, a boolean, a {@code double[]}, or a list or map of those. */
  Report put(String key, Object value) {
    facts.put(key, value);
    return this;
  }

  String summary() {
    return summary.toString();
  }

  /** Returns the summary's lines that are not in its table. */
  List<String> prose() {
    return List.copyOf(prose);
  }

  List<Map.Entry<String, String>> rows() {
    return List.copyOf(rows);
  }

  String json() {
    return facts.isEmpty() ? "" : json(facts);
  }

  /** Writes facts such as {@link #put} takes, on one line. */
  static String json(Map<String, Object> facts) {
    StringWriter text = new StringWriter();
    try (JsonGenerator json = new JsonFactory().createGenerator(text)) {
      write(json, facts);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text + "\n";
  }

  private static void write(JsonGenerator json, Object value) throws IOException {
    if (value instanceof Map<?, ?> map) {
      json.writeStartObject();
      for (Map.Entry<?, ?> entry : map.entrySet()) {
        json.writeFieldName(entry.getKey().toString());
        write(json, entry.getValue());
      }
      json.writeEndObject();
    } else if (value instanceof List<?> list) {
      json.writeStartArray();
      for (Object item : list) {
        write(json, item);
      }
      json.writeEndArray();
    } else if (value instanceof double[] numbers) {
      write(json, Arrays.stream(numbers).boxed().toList());
    } else if (value instanceof BigDecimal number) {
      json.writeNumber(Decimals.text(number));
    } else if (value instanceof Double number && Double.isFinite(number)) {
      json.writeNumber(Decimals.text(number));
    } else {
      json.writeObject(value);
    }
  }
}
