package org.polycbf.internal.io;

import java.util.List;

/** Shows parts of a document to people, in YAML's flow style. Nothing is quoted or escaped. */
public final class Flow {
  private Flow() {}

  /** Returns a line for each entry of a table or item of a list, or else the one text. */
  public static List<String> lines(Node node) {
    return node instanceof Node.Table table
        ? table.entries().stream().map(entry -> entry.key() + ": " + text(entry.value())).toList()
        : node.oneOrMany().stream().map(Flow::text).toList();
  }

  public static String text(Node node) {
    if (node instanceof Node.Text text) {
      return text.value();
    }
    String inner = String.join(", ", lines(node));
    return node instanceof Node.Table ? "{" + inner + "}" : "[" + inner + "]";
  }
}
