package org.polycbf.internal.problem;

import java.nio.file.Path;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.polycbf.internal.io.Folders;
import org.polycbf.internal.io.Node;
import org.polycbf.internal.io.Numerals;

/** Rewrites the paths in a checked problem's document, for a result that holds it. */
public final class SensorPaths {
  private SensorPaths() {}

  /** Returns the document with each file named from a folder, and with its hashes. */
  public static Node.Table from(Path folder, Definition problem) {
    Iterator<SensorFile> files = problem.sensorFiles().iterator();
    return rewrite(
        problem.document(),
        (entry, key) -> {
          SensorFile file = files.next();
          String path = Folders.route(folder, file.path());
          // Results respell what looks like a number, and drop blanks at the start of text.
          boolean fragile = Numerals.tryParse(path).isPresent() || path.startsWith(" ");
          List<Node.Entry> hashes =
              file.hashes().entrySet().stream()
                  .map(
                      h ->
                          new Node.Entry(
                              h.getKey(),
                              new Node.Text(h.getValue(), entry.place()),
                              entry.place()))
                  .toList();
          return entry
              .with(key, new Node.Text(fragile ? "./" + path : path, entry.place()))
              .with(SensorReader.HASHES, new Node.Table(hashes, entry.place()));
        });
  }

  /** Returns the document with each path cut to what follows its last slash. */
  public static Node.Table withoutFolders(Node.Table document) {
    return rewrite(
        document,
        (entry, key) -> {
          String path = entry.get(key).text("a file's name");
          return entry.with(
              key, new Node.Text(path.substring(path.lastIndexOf('/') + 1), entry.place()));
        });
  }

  /** Returns each file's name as it is written, by the keys and indices that lead to it. */
  public static Map<List<String>, String> names(Node.Table document) {
    Map<List<String>, String> names = new LinkedHashMap<>();
    List<Node> regions = document.find("avoid").map(Node::oneOrMany).orElse(List.of());
    for (int k = 0; k < regions.size(); k++) {
      Optional<String> key = SensorReader.kind(regions.get(k));
      if (key.isPresent()) {
        names.put(
            document.get("avoid") instanceof Node.Items
                ? List.of("avoid", String.valueOf(k), key.get())
                : List.of("avoid", key.get()),
            ((Node.Table) regions.get(k)).get(key.get()).text("a file's name"));
      }
    }
    document
        .find("within")
        .map(entry -> ((Node.Table) entry).get("samples").text("a file's name"))
        .ifPresent(name -> names.put(List.of("within", "samples"), name));
    return names;
  }

  /** Tells whether a sensor entry of the document has a key. */
  static boolean anyHas(Node.Table document, String key) {
    Stream<Node> entries =
        document.find("avoid").stream()
            .flatMap(avoid -> avoid.oneOrMany().stream())
            .filter(region -> SensorReader.kind(region).isPresent());
    return Stream.concat(entries, document.find("within").stream())
        .anyMatch(entry -> ((Node.Table) entry).keys().contains(key));
  }

  /** Changes each entry, given the key of its file, in the order of {@link SensorReader#read}. */
  private static Node.Table rewrite(
      Node.Table document, BiFunction<Node.Table, String, Node> change) {
    Node.Table result = document;
    if (document.find("avoid").isPresent()) {
      Node avoid = document.get("avoid");
      List<Node> regions =
          avoid.oneOrMany().stream()
              .map(
                  region ->
                      SensorReader.kind(region)
                          .map(key -> change.apply((Node.Table) region, key))
                          .orElse(region))
              .toList();
      result =
          result.with(
              "avoid",
              avoid instanceof Node.Items
                  ? new Node.Items(regions, avoid.place())
                  : regions.get(0));
    }
    if (document.find("within").isPresent()) {
      result = result.with("within", change.apply((Node.Table) document.get("within"), "samples"));
    }
    return result;
  }
}
