package org.polycbf.internal.problem;

import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.polycbf.internal.io.Flow;
import org.polycbf.internal.io.Node;

/** Reads a matrix as a list of rows, or as MATLAB and NumPy write it. */
public final class MatrixReader {
  /** What is left when a blank splits an expression, as in {@code k - c}. */
  private static final Pattern FRAGMENT = Pattern.compile("[*/^].*|.*[-+*/^]");

  private MatrixReader() {}

  static List<List<Node>> read(Node node, String key, int height, int width, String noun) {
    return unlisted(node, height, width).orElseGet(() -> listed(node, key, height, width, noun));
  }

  /** Returns the entries of a matrix of this shape, if it is written as another tool would. */
  public static Optional<List<List<Node>>> unlisted(Node node, int height, int width) {
    // Lists come first, since "1 -2" is one entry wherever that fits.
    return fits(node.oneOrMany().stream().map(Node::oneOrMany).toList(), height, width)
        ? Optional.empty()
        : Optional.of(split(node)).filter(rows -> fits(rows, height, width));
  }

  private static boolean fits(List<List<Node>> rows, int height, int width) {
    return rows.size() == height && rows.stream().allMatch(row -> row.size() == width);
  }

  /**
   * Parts rows at semicolons, lines or brackets, and entries at commas or blanks, if that is safe.
   */
  private static List<List<Node>> split(Node node) {
    List<List<String>> rows =
        Stream.of(Flow.text(node).split("[;\\n\\[\\]]"))
            .map(row -> Stream.of(row.split("[,\\h]")).filter(word -> !word.isEmpty()).toList())
            .filter(row -> !row.isEmpty())
            .toList();
    if (rows.stream().flatMap(List::stream).anyMatch(FRAGMENT.asMatchPredicate())) {
      return List.of();
    }
    return rows.stream()
        .map(row -> row.stream().<Node>map(word -> new Node.Text(word, node.place())).toList())
        .toList();
  }

  /** Refuses rows of the wrong shape. A row of one entry needs no brackets. */
  private static List<List<Node>> listed(
      Node node, String key, int height, int width, String noun) {
    List<Node> rows = node.oneOrMany();
    if (rows.size() != height) {
      boolean turned =
          rows.size() == width && rows.stream().allMatch(row -> row.oneOrMany().size() == height);
      throw node.place()
          .error(
              "%s needs a row for each state, which makes %d, but has %d%s"
                  .formatted(
                      key,
                      height,
                      rows.size(),
                      turned ? "; it may be transposed" : "; write it as in [[0, 1], [-2, -3]]"));
    }
    for (int i = 0; i < height; i++) {
      if (rows.get(i).oneOrMany().size() != width) {
        throw rows.get(i)
            .place()
            .error(
                "row %d of %s needs an entry for each %s, which makes %d, but has %d"
                    .formatted(i + 1, key, noun, width, rows.get(i).oneOrMany().size()));
      }
    }
    return rows.stream().map(Node::oneOrMany).toList();
  }
}
