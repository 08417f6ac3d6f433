package org.polycbf.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.polycbf.BadInputException;
import org.polycbf.Disturbances;
import org.polycbf.ExportedFilter;
import org.polycbf.Polycbf;
import org.polycbf.Problem;
import org.polycbf.Result;
import org.polycbf.Scenario;
import org.polycbf.Trajectory;

/** The library gives what the commands give. */
class LibraryParityTest {
  private static final double[][] SIDES = {{1}, {-1}};
  private static final Problem PROBLEM =
      Problem.parse(
          "{states: {x: [-1, 1]}, inputs: {u: [-2, 2]}, disturbances: {d: [-1, 1]}, dynamics: {x: u + d}, nominal: {u: 2}, alpha: 5}");
  private static final Result PROVED = Polycbf.verify(PROBLEM, SIDES, new double[] {1, 1});

  @TempDir Path folder;

  private Path saved() {
    Path file = folder.resolve("r.json");
    PROVED.write(file);
    return file;
  }

  @Test
  void aRunIsTheSameBitForBit() throws IOException {
    Path csv = folder.resolve("run.csv");
    Cli cli =
        Cli.run(
            "simulate",
            saved(),
            "-o",
            csv,
            "--start=x=0.5",
            "--time=1",
            "--disturbance=random",
            "--seed=4",
            "--period=0.02",
            "--noise=x=0.01",
            "--delay=0.03");
    Scenario scenario =
        Scenario.defaults()
            .withDisturbances(Disturbances.random())
            .withSeed(4)
            .withPeriod(0.02)
            .withNoise(0.01)
            .withDelay(0.03);

    Trajectory run = Polycbf.simulate(PROVED, new double[] {0.5}, 1, scenario);

    assertThat(cli.exit()).as("%s", cli).isZero();
    List<String> lines = Files.readAllLines(csv);
    assertThat(lines.get(0)).isEqualTo("t,x,u,status,x.reading,u.acting");
    assertThat(column(lines, 1)).isDeepEqualTo(run.states());
    assertThat(column(lines, 2)).isDeepEqualTo(run.commands());
    assertThat(column(lines, 4)).isDeepEqualTo(run.readings());
    assertThat(column(lines, 5)).isDeepEqualTo(run.inputs());
  }

  private static double[][] column(List<String> lines, int index) {
    return lines.stream()
        .skip(1)
        .map(line -> new double[] {Double.parseDouble(line.split(",", -1)[index])})
        .toArray(double[][]::new);
  }

  @Test
  void anExportHasTheSameFiles() throws IOException {
    Path file = saved();
    Result read = Result.read(file);

    compare(
        ExportedFilter.writeC(read, folder.resolve("c"), "arm"),
        "arm_filter.h",
        file,
        "--to=c",
        "--package=");
    compare(
        ExportedFilter.writePython(read, folder.resolve("py"), "arm"),
        "arm_filter.py",
        file,
        "--to=python",
        "--package=");
    compare(
        ExportedFilter.writeJava(read, folder.resolve("java"), "arm", "a.b"),
        "ArmFilter.java",
        file,
        "--to=java",
        "--package=a.b");
  }

  private void compare(
      ExportedFilter ours, String filter, Path result, String language, String javaPackage)
      throws IOException {
    Path theirs = Files.createTempDirectory(folder, "command");
    Cli cli = Cli.run("export", result, language, javaPackage, "--name=arm", "-o", theirs);

    assertThat(cli.out()).contains("Wrote " + ours.files().size() + " files", ours.checkCommand());
    assertThat(ours.filterFile()).hasFileName(filter).isIn(ours.files());
    assertThat(ours.outdatedFilters()).isEmpty();
    assertThat(ours.files())
        .allSatisfy(
            file -> assertThat(file).hasSameBinaryContentAs(theirs.resolve(file.getFileName())));
  }

  @Test
  void anExportNeedsAProofAndAName() {
    Result refuted = Polycbf.verify(PROBLEM, SIDES, new double[] {1, 2});

    assertThatThrownBy(() -> ExportedFilter.writeC(refuted, folder, "arm"))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("refuted");
    assertThatThrownBy(() -> ExportedFilter.writeC(PROVED, folder, "9"))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("cannot name");
    assertThat(folder).isEmptyDirectory();
  }
}
