package org.polycbf.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a report says, which needs no browser. */
class ReportTest {
  static final String LINE =
      "states: {x: [-2, 2]}\ninputs: {u: [-1, 1]}\ndynamics: {x: u}\nalpha: 2\n";
  static final String INTERVAL = "1,1\n-1,1\n";

  @TempDir Path folder;

  static Path report(Path result) {
    Path page = result.resolveSibling("page.html");
    Cli cli = Cli.run("report", result, "-o", page, "--time", "4");
    assertThat(cli.exit()).as("%s", cli).isZero();
    return page;
  }

  @Test
  void aProofComesWithItsAssumptions() throws IOException {
    String windy =
        LINE.replace("{x: u}", "{x: u + d}") + "disturbances: {d: [-0.25, 0.5]}\nperiod: 0.1\n";

    assertThat(verdict(Cli.result(folder, LINE, INTERVAL)))
        .contains("proved: every state", "its input acts at once", "fast loop")
        .doesNotContain("disturbance");
    assertThat(verdict(Cli.result(folder, windy, INTERVAL)))
        .contains("proved: every state", "once a period", "0.1 s", "d from -0.25 to 0.5")
        .doesNotContain("fast loop");
  }

  @Test
  void anEditedResultIsNotCalledProved() throws IOException {
    Path result = Cli.result(folder, LINE, INTERVAL);
    Files.writeString(result, Files.readString(result).replace("\"b\": [1, 1]", "\"b\": [1, 9]"));

    assertThat(verdict(result))
        .contains("undecided: it was edited", "Nothing is guaranteed")
        .doesNotContain("was proved");
  }

  @Test
  void aStartLeftOutIsNamed() throws IOException {
    String unstable = LINE.replace("{x: u}", "{x: u + 2*x}") + "start: [{x: 0}, {x: 0.9}]\n";
    Path problem = Files.writeString(folder.resolve("p.yaml"), unstable);
    Path result = folder.resolve("p.json");
    Cli.run("learn", problem, "-o", result);

    assertThat(verdict(result)).contains("One start lies outside the set", "x=0.9: doomed");
  }

  @Test
  void theBytesDependOnNeitherTheFolderNorTheRun() throws IOException {
    Path result = Cli.result(folder, LINE, INTERVAL);
    Path copy = Files.createDirectory(folder.resolve("else where")).resolve(result.getFileName());

    assertThat(report(Files.copy(result, copy))).hasSameBinaryContentAs(report(result));
  }

  @Test
  void badInputIsRefusedAndNothingIsWritten() throws IOException {
    Path cloud = Files.writeString(folder.resolve("cloud.csv"), "x,y\n1.5,1.5\n");
    String room =
        """
        states: {x: [-2, 2], y: [-2, 2]}
        dynamics: {x: -x, y: -y}
        avoid: [{points: cloud.csv, axes: [x, y], radius: 0.1}]
        """;
    Path result = Cli.result(folder, room, "1,0,1\n-1,0,1\n0,1,1\n0,-1,1\n");
    Path page = folder.resolve("page.html");

    assertThat(Cli.run("report", result, "-o", result).err()).contains("it is an input too");
    assertThat(Cli.run("report", result, "-o", cloud).err()).contains("it is an input too");
    assertThat(Cli.run("report", Cli.JET_ENGINE, "-o", page).err())
        .contains("this is not a result");
    Files.writeString(cloud, "x,y\n0,0\n");
    assertThat(Cli.run("report", result, "-o", page).err()).contains("it has changed");
    assertThat(page).doesNotExist();
  }

  private static String verdict(Path result) throws IOException {
    String page = Files.readString(report(result));
    return page.substring(page.indexOf("<section id=\"verdict\""), page.indexOf("</section>"));
  }
}
