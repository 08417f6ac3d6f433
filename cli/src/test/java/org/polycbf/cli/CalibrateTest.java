package org.polycbf.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PipedInputStream;
import java.io.PipedOutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.polycbf.Problem;

class CalibrateTest {
  private static final String DRIFTS = "t,x,u\n0,0,1\n1,1.05,0\n2,1,0\n3,1.5,0\n";

  @TempDir Path folder;
  private Path problem;
  private Path log;
  private Path saved;

  @BeforeEach
  void write() throws IOException {
    problem =
        Files.writeString(
            folder.resolve("slider.yaml"),
            """
            parameters: {k: 1}
            states: {x: [-5, 5]}
            inputs: {u: [-1, 1]}
            disturbances: {d: [-0.1, 0.1]}
            dynamics: {x: k*u + d}
            """);
    log = Files.writeString(folder.resolve("run.csv"), DRIFTS);
    saved = folder.resolve("new.yaml");
  }

  @Test
  void itNamesTheRowAndSavesAProblemThatExplainsIt() throws IOException {
    Path picture = folder.resolve("errors.png");

    Cli cli = Cli.run("calibrate", problem, "--log", log, "-o", saved, "--plot", picture);

    assertThat(cli.exit()).isEqualTo(1);
    assertThat(cli.out())
        .contains(
            "contradicted at line 5, t=3: x is 1.5, but the model allows 0.8999 to 1.1",
            "x from -5 to 0, 0.5 to 1, 2 to 5",
            "not a proof");
    assertThat(ImageIO.read(picture.toFile()).getWidth()).isPositive();
    assertThat(Cli.run("calibrate", saved, "--log", log).exit()).isZero();
  }

  @Test
  void jsonHasTheParametersAndDisturbancesOfWhatIsSaved() {
    Cli cli =
        Cli.run(
            "calibrate",
            problem,
            "--log",
            log,
            "-o",
            saved,
            "--set=k=1.05",
            "--margin=2",
            "--json");

    assertThat(cli.fact("status")).isEqualTo("contradicted");
    assertThat(cli.out())
        .contains("\"parameters\":{\"k\":1.05}", "\"disturbances\":{\"d\":[-0.1,1", "\"line\":5");
    assertThat(saved).content().contains("{k: 1.05}");
  }

  @Test
  void aGapCanBeDeclared() {
    Cli cli =
        Cli.piping("t,x,u\n0,0,0\n1,0,0\n3,4,0\n", "calibrate", problem, "--log=-", "--gap=1.5");

    assertThat(cli.exit()).isZero();
    assertThat(cli.out()).contains("across 1 gap");
  }

  @Test
  void inputsAreHeldUnlessTheyAreSaidToVary() {
    String ramp = "t,x,u\n0,0,0\n1,0.5,1\n";

    assertThat(Cli.piping(ramp, "calibrate", problem, "--log=-").exit()).isEqualTo(1);
    assertThat(Cli.piping(ramp, "calibrate", problem, "--log=-", "--varying-inputs").exit())
        .isZero();
  }

  @Test
  void aModelThatIsUndefinedOnTheWayIsUndecided() throws IOException {
    Files.writeString(problem, "states: {x: [1, 2]}\ndynamics: {x: log(x)}");

    Cli cli = Cli.piping("t,x\n0,-1\n1,-1\n", "calibrate", problem, "--log=-");

    assertThat(cli.exit()).isEqualTo(3);
    assertThat(cli.out()).contains("undefined", "line 3");
  }

  @Test
  void badInputLeavesEveryFileAsItWas() throws IOException {
    Files.writeString(saved, "mine");
    Files.writeString(log, DRIFTS + "2.5,1,0\n");

    Cli cli = Cli.run("calibrate", problem, "--log", log, "-o", saved);

    assertThat(cli.exit()).isEqualTo(2);
    assertThat(cli.err()).contains("run.csv, line 6: time runs backwards");
    assertThat(saved).hasContent("mine");
    for (String option :
        List.of(
            "-o" + problem,
            "-o" + log,
            "--margin=0.9",
            "--gap=0",
            "--column=y=x",
            "--plot=a.svg")) {
      assertThat(Cli.piping(DRIFTS, "calibrate", problem, "--log", log, option).err())
          .as(option)
          .isNotEmpty()
          .doesNotContain("backwards");
    }
  }

  /** The stream stays open, so a command that waited for its end would never return. */
  @Test
  @Timeout(60)
  void aLiveStreamIsAnsweredAtItsFirstContradictionOrAtTheTimeLimit() throws IOException {
    try (PipedOutputStream robot = new PipedOutputStream()) {
      InputStream in = new PipedInputStream(robot);
      robot.write(DRIFTS.getBytes(UTF_8));

      Cli cli = Cli.on(in, new ByteArrayOutputStream(), false, "calibrate", problem, "--log=-");
      assertThat(cli.exit()).isEqualTo(1);
      assertThat(cli.out()).contains("line 5");
    }
    try (PipedOutputStream robot = new PipedOutputStream()) {
      InputStream in = new PipedInputStream(robot);
      robot.write("t,x,u\n0,0,0\n".getBytes(UTF_8));

      Cli cli =
          Cli.on(
              in,
              new ByteArrayOutputStream(),
              false,
              "calibrate",
              problem,
              "--log=-",
              "-o",
              saved,
              "--time-limit=0.3");
      assertThat(cli.exit()).isEqualTo(3);
      assertThat(saved).doesNotExist();
    }
  }

  @Test
  @Timeout(60)
  void withAFileToSaveItReportsAtOnceAndReadsOn() throws IOException {
    PipedOutputStream robot = new PipedOutputStream();
    InputStream in = new PipedInputStream(robot);
    robot.write(DRIFTS.getBytes(UTF_8));
    ByteArrayOutputStream out =
        new ByteArrayOutputStream() {
          @Override
          public void flush() throws IOException {
            if (!Files.exists(saved)) {
              robot.write("4,0.5,0\n".getBytes(UTF_8));
              robot.close();
            }
          }
        };

    Cli cli = Cli.on(in, out, false, "calibrate", problem, "--log=-", "-o", saved);

    assertThat(cli.exit()).isEqualTo(1);
    assertThat(saved).content().contains("[-1.2");
  }

  static List<Path> examples() throws IOException {
    return ExamplesTest.files();
  }

  @ParameterizedTest
  @MethodSource("examples")
  @Tag("slow")
  void whatSimulateWritesIsExplained(Path example) {
    List<String> inputs = Problem.read(example).inputs();
    String nominal =
        inputs.stream().map(name -> name + "=2*sin(9*t)").collect(Collectors.joining(","));
    List<Object> run =
        new ArrayList<>(List.of("simulate", example, "--unfiltered", "--time=2", "-o", log));
    run.add("--disturbance=random");
    run.addAll(inputs.isEmpty() ? List.of() : List.of("--nominal", nominal));
    Cli simulated = Cli.run(run.toArray());
    assertThat(simulated.exit()).as("%s", simulated).isZero();

    Cli cli = Cli.run("calibrate", example, "--log", log);

    assertThat(cli.exit()).as("%s", cli).isZero();
  }

  @ParameterizedTest
  @ValueSource(strings = {"double-integrator", "jet-engine", "pendulum", "real-elevator"})
  @Tag("slow")
  void soIsARunThatTheFilterCorrects(String name) {
    Path example = Cli.ROOT.resolve("examples/" + name + ".yaml");
    Path result = folder.resolve("result.json");
    Cli.run("learn", example, "-o", result);
    String nominal = Problem.read(example).inputs().get(0) + "=12*sin(t)";
    Cli.run("simulate", result, "--nominal", nominal, "--disturbance=worst", "-o", log);

    Cli cli = Cli.run("calibrate", example, "--log", log);

    assertThat(log).content().contains("corrected");
    assertThat(cli.exit()).as("%s", cli).isZero();
  }
}
