package org.polycbf.internal.result;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.math.BigDecimal;
import java.util.Comparator;
import java.util.List;
import org.polycbf.internal.io.Node;
import org.polycbf.internal.io.Numerals;
import org.polycbf.internal.io.Sha256;
import org.polycbf.internal.problem.SensorPaths;

/**
 * The fingerprint of a result's claim, which shows up edits. It is no signature: anyone can compute
 * it. Layout, the order of keys, the spelling of numbers and the folders of sensor files do not
 * count. Stored files depend on every detail here, and docs/result-file.md specifies it.
 */
final class Digest {
  private static final List<String> CLAIM =
      List.of("format", "status", "states", "inputs", "alpha", "pieces", "problem");

  private Digest() {}

  static String of(Node.Table result) {
    StringBuilder canonical = new StringBuilder();
    Node.Table problem = SensorPaths.withoutFolders(result.get("problem").table("the problem"));
    CLAIM.forEach(key -> append(key.equals("problem") ? problem : result.get(key), canonical));
    // Only the columns of E give the order of the disturbances a meaning.
    problem.find("E").ifPresent(any -> append(result.get("disturbances"), canonical));
    return "sha256:" + Sha256.of(canonical.toString().getBytes(UTF_8));
  }

  private static void append(Node node, StringBuilder out) {
    if (node instanceof Node.Text text) {
      out.append(
          Numerals.tryParse(text.value())
              .map(Digest::number)
              .orElseGet(() -> string(text.value())));
    } else if (node instanceof Node.Items items) {
      out.append('[');
      items.values().forEach(item -> append(item, out));
      out.append(']');
    } else if (node instanceof Node.Table table) {
      out.append('{');
      table.entries().stream()
          .sorted(Comparator.comparing(Node.Entry::key))
          .forEachOrdered(entry -> append(entry.value(), out.append(string(entry.key()))));
      out.append('}');
    }
  }

  private static String number(BigDecimal value) {
    return "n" + value.unscaledValue() + "e" + -value.scale() + ";";
  }

  private static String string(String text) {
    return "s" + text.getBytes(UTF_8).length + ":" + text;
  }
}
