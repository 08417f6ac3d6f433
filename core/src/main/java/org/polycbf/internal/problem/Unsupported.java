package org.polycbf.internal.problem;

import java.util.List;
import org.polycbf.internal.io.Node;

/** Refuses by name the parts of the file format that this version cannot honour. */
final class Unsupported {
  private static final List<String> KEYS = List.of("within");
  private static final List<String> SENSORS = List.of("points", "map", "scan");

  private Unsupported() {}

  static void refuse(Node.Table document) {
    for (Node.Entry entry : document.entries()) {
      if (KEYS.contains(entry.key())) {
        throw entry.place().error("'" + entry.key() + "' is not supported yet");
      }
    }
    for (Node region : document.find("avoid").map(Node::oneOrMany).orElse(List.of())) {
      for (String sensor : SENSORS) {
        // A state may have a sensor's name, but then its value is a range.
        if (region instanceof Node.Table table
            && table.find(sensor).orElse(region) instanceof Node.Text) {
          throw region.place().error("the sensor entry '" + sensor + "' is not supported yet");
        }
      }
    }
  }
}
