package org.polycbf.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the commands say of a set with several pieces. */
class UnionsTest {
  /** An L of area 7, whose arms overlap in a unit square. */
  private static final String CORNER =
      """
      states: {x: [0, 4], y: [0, 4]}
      inputs: {u: [-1, 1], v: [-1, 1]}
      dynamics: {x: u, y: v}
      avoid: [{x: [1, 5], y: [1, 5]}]
      start: {x: 0.5, y: 3.5}
      alpha: 5
      """;

  @TempDir Path folder;

  @Test
  void bothArmsAreSummedUpAndARunTurnsTheCorner() throws IOException {
    Path problem = Files.writeString(folder.resolve("corner.yaml"), CORNER);
    Path result = folder.resolve("corner.result.json");

    Cli learnt = Cli.run("learn", problem, "--pieces=2", "-o", result, "--json");
    Cli run = Cli.run("simulate", result, "--nominal=u=3.5-x,v=0.5-y", "--time=30");

    assertThat(learnt.fact("pieces")).isEqualTo("2");
    assertThat(Double.parseDouble(learnt.fact("volume"))).isCloseTo(7, withinPercentage(2));
    assertThat(Double.parseDouble(learnt.fact("share"))).isCloseTo(1, withinPercentage(2));
    assertThat(Cli.run("verify", result).out())
        .containsPattern("range of x .* to (4|3\\.9)")
        .containsPattern("range of y .* to (4|3\\.9)");
    assertThat(run.out()).contains("stayed in the allowed set", "(x=3.5, y=0.5)");
  }

  @Test
  void piecesAreAtLeastOneAndThePaperHasNoMore() {
    Path result = folder.resolve("r.json");

    Cli none = Cli.run("learn", Cli.JET_ENGINE, "-o", result, "--pieces=0");
    Cli paper = Cli.run("learn", Cli.JET_ENGINE, "-o", result, "--pieces=2", "--method=paper");

    assertThat(none.exit()).isEqualTo(2);
    assertThat(none.err()).contains("--pieces");
    assertThat(paper.exit()).isEqualTo(2);
    assertThat(paper.err()).contains("one piece");
    assertThat(result).doesNotExist();
  }
}
