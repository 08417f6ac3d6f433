package org.polycbf.internal.result;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.file.Path;
import java.util.Locale;
import java.util.Set;
import org.polycbf.Verdict;
import org.polycbf.internal.io.AtomicFile;
import org.polycbf.internal.io.Folders;
import org.polycbf.internal.io.Json;
import org.polycbf.internal.io.Place;
import org.polycbf.internal.io.TextFile;

/**
 * Stores results, as docs/result-file.md specifies. Each failure is a {@code BadInputException}.
 */
public final class ResultFile {
  static final int NEWEST_FORMAT = 2;
  private static final int MAX_MEGABYTES = 16;

  private ResultFile() {}

  /** Returns the oldest format that can hold a result, so that older versions can read it too. */
  static int format(Certificate result) {
    boolean plain =
        result.pieces().stream()
            .allMatch(
                piece ->
                    piece.isPlain() && piece.reduction().isEmpty() && piece.rateLimits().isEmpty());
    return !plain || result.problem().written().extended() ? 2 : 1;
  }

  /** Reads a result. One whose claim was edited is undecided, with a reason that says so. */
  public static Certificate read(Path path) {
    return parse(readText(path), path);
  }

  /** The same from the text that a file held. */
  public static Certificate parse(String text, Path path) {
    return parse(text, path.toString(), Folders.of(path));
  }

  /**
   * The same from text, which messages call {@code source}. Paths start from the current folder.
   */
  public static Certificate parse(String text, String source) {
    return parse(text, source, Folders.CURRENT);
  }

  private static Certificate parse(String text, String source, Path folder) {
    if (!text.stripLeading().startsWith("{")) {
      throw Place.of(source).error("this is not a result; polycbf learn makes one from a problem");
    }
    return ResultReader.read(Json.parse(text, source).table("a result"), folder);
  }

  /** Writes a result whole or not at all. */
  public static void write(Certificate result, Path path) {
    byte[] bytes = ResultWriter.text(result, Folders.of(path)).getBytes(UTF_8);
    AtomicFile.write(path, out -> out.write(bytes));
  }

  /**
   * Returns the JSON that {@link #write} writes in the current folder, which ends with a line feed.
   */
  public static String text(Certificate result) {
    return text(result, Folders.CURRENT);
  }

  /** The same for another folder, which may be in another file system. */
  public static String text(Certificate result, Path folder) {
    return ResultWriter.text(result, folder);
  }

  /** Returns the text of a file or pipe that may hold a result. */
  public static String readText(Path path) {
    return TextFile.read(path, MAX_MEGABYTES);
  }

  /** Tells the text of a result, even a damaged one, from that of a problem. */
  public static boolean isResult(String text) {
    return Json.hasKey(text, Set.of("format", "pieces", "problem"));
  }

  /** Returns a status as files and summaries spell it. */
  public static String word(Verdict status) {
    return status.name().toLowerCase(Locale.ROOT);
  }
}
