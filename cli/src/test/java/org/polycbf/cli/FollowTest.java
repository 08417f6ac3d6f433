package org.polycbf.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.polycbf.internal.io.Json;
import org.polycbf.internal.io.Node;

class FollowTest {
  private static final Path PROBLEM = Cli.ROOT.resolve("examples/office-follow.yaml");
  private static final Path LOG = Cli.ROOT.resolve("examples/data/office.log");

  @TempDir Path folder;

  @Test
  void everyScanOfTheExampleGetsASetAndOnlyTheCrateSpoilsOne() {
    assertThat(Cli.run("examples", "office-follow", "-o", folder).exit()).isZero();
    Path problem = folder.resolve("office-follow.yaml");
    Path log = folder.resolve("data/office.log");
    Cli cli = Cli.run("follow", problem, "--scans", log, "--radius", 0.15, "--clear", 0.25);

    assertThat(cli.exit()).isZero();
    assertThat(facts(cli, "status")).hasSize(30).containsOnly("proved");
    assertThat(facts(cli, "alpha")).containsOnly("10");
    assertThat(facts(cli, "spoilt")).containsOnlyOnce("true").element(20).isEqualTo("true");
    assertThat(line(cli.out().lines().findFirst().orElseThrow()).keys())
        .contains("pieces", "pose", "milliseconds", "volume");
  }

  @Test
  void aDifferentialDriveGetsCurvedPiecesWithNoAOrB() {
    Path problem = Cli.ROOT.resolve("examples/cmd-vel-follow.yaml");
    Cli cli = Cli.run("follow", problem, "--scans", LOG, "--radius", 0.15, "--clear", 0.25);

    assertThat(facts(cli, "status")).hasSize(30).containsOnly("proved");
    assertThat(facts(cli, "spoilt")).containsOnlyOnce("true").element(20).isEqualTo("true");
    assertThat(cli.out().lines())
        .allMatch(line -> line.contains("\"kind\": \"curved\""))
        .noneMatch(line -> line.contains("\"A\"") || line.contains("\"b\""));
  }

  @Test
  void aBadScanIsAnsweredAndPassedOver() throws IOException {
    String scan = Files.readAllLines(LOG).get(2) + "\n";
    Cli cli = piping(scan + "FLASER 181 1 2\n" + scan, 0.25);

    assertThat(cli.exit()).isZero();
    assertThat(facts(cli, "status")).containsExactly("proved", "invalid", "proved");
    assertThat(cli.err()).contains("standard input, line 2");
  }

  @Test
  void theExitCodeSaysWhenNoScanGotASet() throws IOException {
    Cli blind = piping(Files.readAllLines(LOG).get(2), 0);

    assertThat(blind.exit()).isEqualTo(1);
    assertThat(blind.fact("reason")).contains("set clear above the radius");
    assertThat(piping("FLASER", 0.25).exit()).isEqualTo(2);
    assertThat(piping("", 0.25).err()).contains("there is no scan");
  }

  @Test
  void anExampleIsSavedWithItsMapAndNeverOverAnEditedFile() throws IOException {
    assertThat(Cli.run("examples", "office-map").err()).contains("-o DIR");
    Cli.run("examples", "office-map", "-o", folder);
    Path problem = folder.resolve("office-map.yaml");

    assertThat(Cli.run("learn", problem, "-o", folder.resolve("set.json")).exit()).isZero();
    Files.writeString(problem, "mine");
    assertThat(Cli.run("examples", "office-map", "-o", folder).exit()).isEqualTo(2);
    assertThat(problem).hasContent("mine");
  }

  private static Cli piping(String scans, double clear) {
    return Cli.piping(scans, "follow", PROBLEM, "--scans", "-", "--radius", 0.15, "--clear", clear);
  }

  private static List<String> facts(Cli cli, String key) {
    return cli.out().lines().map(text -> line(text).get(key).text(key)).toList();
  }

  private static Node.Table line(String text) {
    return Json.parse(text, "a line").table("an object");
  }
}
