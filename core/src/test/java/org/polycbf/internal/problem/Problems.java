package org.polycbf.internal.problem;

import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.polycbf.internal.learn.curved.GivenRows;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.result.CurvedReader;

/** Small problems and sets, each written on one line. */
public final class Problems {
  public static final String SQUARE = "1 0 1, -1 0 1, 0 1 1, 0 -1 1";

  private Problems() {}

  /** Takes keys parted by semicolons, one to a line. Those that are missing follow them. */
  public static String text(String keys) {
    String all =
        keys
            + (keys.contains("states:") ? "" : "; states: {x: [-2, 2], y: [-2, 2]}")
            + (keys.contains("inputs:") ? "" : "; inputs: {u: [-1, 1], w: [-1, 1]}")
            + (keys.matches(".*(dynamics|A):.*") ? "" : "; dynamics: {x: u, y: w}")
            + (keys.contains("alpha:") ? "" : "; alpha: 1");
    return all.replace("; ", "\n");
  }

  public static Definition of(String keys) {
    return ProblemReader.parse(text(keys), "test", Map.of());
  }

  /** Takes a user's own rows, parted by ampersands. */
  public static GivenRows given(Definition problem, String rows) {
    return new GivenRows(problem, CurvedReader.rows(List.of(rows.split(" & ")), problem));
  }

  public static Barrier rows(String rows) {
    return new Barrier(
        Stream.of(rows.split(", "))
            .map(row -> Stream.of(row.split(" ")).map(BigDecimal::new).toList())
            .toList());
  }
}
