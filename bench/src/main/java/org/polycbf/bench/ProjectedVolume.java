package org.polycbf.bench;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.polycbf.internal.measure.ShadowVolume;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.model.Lifting;

/** Samples the volume of a polytope's projection on its first variables. */
public final class ProjectedVolume {
  private ProjectedVolume() {}

  /**
   * Takes a file of {@link Doubles} with the rows of a lifted piece, and its numbers of states and
   * of extra variables. Prints the volume, and its standard error as a share of it.
   */
  public static void main(String[] args) throws IOException {
    int extra = Integer.parseInt(args[2]);
    List<List<BigDecimal>> rows =
        Arrays.stream(Doubles.read(Path.of(args[0]), Integer.parseInt(args[1]) + extra + 1))
            .map(row -> Arrays.stream(row).mapToObj(BigDecimal::valueOf).toList())
            .toList();
    Lifting piece = new Lifting(extra, rows, List.of(), List.of(), BigDecimal.ONE, List.of());
    var estimate = ShadowVolume.of(piece, Deadline.NEVER);
    System.out.println(estimate.volume() + " " + estimate.error());
  }
}
