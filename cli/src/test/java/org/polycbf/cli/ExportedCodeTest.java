package org.polycbf.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.polycbf.internal.result.Certificate;
import org.polycbf.internal.result.ResultFile;

/** Exported code builds cleanly, and behaves as the library does. */
class ExportedCodeTest {
  private static final Path INTERVAL = VectorsTest.VECTORS.resolve("interval.json");
  private static final Path NO_INPUTS = VectorsTest.VECTORS.resolve("no-inputs.json");
  private static final Path DELAY = VectorsTest.VECTORS.resolve("delay-fraction.json");
  private static final Path CURVED = VectorsTest.VECTORS.resolve("curved-union.json");
  private static final Path LIFTED = VectorsTest.VECTORS.resolve("lifted-union.json");
  private static final Path EVERY_KEY = Path.of("src/test/resources/every-key.json");

  /** Every operation, names that are keywords or not ASCII, and text that tries to be code. */
  private static final String AWKWARD =
      """
      {"format": 1, "status": "undecided", "alpha": "h + h^3 + tanh(h)",
       "states": ["class", "int", "θ"], "inputs": ["lambda", "𝜏", "x"],
       "pieces": [%s, %s],
       "problem": {
         "states": {"class": [-2, 2], "int": [-3, 3], "θ": [-2, 2]},
         "inputs": {"lambda": [-1, 1], "𝜏": ["-inf", "inf"], "x": [-0.5, 0.75]},
         "disturbances": {"type": [-0.1, 0.2]},
         "weights": {"x": 7},
         "dynamics": {
           "class": "-sin(θ) + lambda*cos(int) + tan(class/2) + type*x - (θ + 2)^1.5/9",
           "int": "𝜏 + atan(θ)*x + exp(class)/9 - log(int + 3) +\\n sqrt(θ + 2) + int^5/99",
           "θ": "x - pi*lambda/4 + abs(int)/(class - 2) + min(θ, int) - max(θ, class)^2"}}}
      """;

  private final Random random = new Random(4);
  @TempDir Path folder;

  /** Only with finite limits does the filter leave rows out. */
  @ParameterizedTest
  @CsvSource({"c, inf", "python, inf", "java, inf", "c, 0.5", "python, 0.5"})
  void agreesWithTheLibraryOnAnAwkwardModel(String language, String limit) throws Exception {
    Path result = awkward();
    Files.writeString(result, Files.readString(result).replace("inf\"", limit + "\""));
    String input =
        IntStream.range(0, 1500)
            .mapToObj(k -> numbers(3, k % 5 == 0 ? 4 : 1) + "," + numbers(3, k % 2 == 0 ? 1 : 30))
            .collect(
                Collectors.joining("\n", "", "\n1e300,0,0,0,0,0\n0,1e99,0,0,0,0\n2,0,0,0,0,0"));
    String expected = filter(result, input);
    Exported exported = Exported.build(result, language, folder);

    assertThat(expected).contains("passed", "corrected", "recovering", "infeasible", "invalid");
    VectorsTest.assertAgree(input, exported.answer(input), expected);
    assertThat(exported.answer("x θ 𝜏 class lambda int\n")).isEqualTo("lambda,𝜏,x,status\n");
    exported.check();
  }

  @ParameterizedTest
  @ValueSource(strings = {"c", "python", "java"})
  @Tag("slow")
  void agreesWithTheLibraryWithLimitsFunctionsAndSides(String language) throws Exception {
    String input =
        IntStream.range(0, 1000)
            .mapToObj(
                k ->
                    numbers(1, 20)
                        + ","
                        + numbers(2, k % 5 == 0 ? 5 : 2)
                        + ","
                        + numbers(3, 1 + k % 3))
            .collect(Collectors.joining("\n", "", "\n1e300,0,0,0,0,0\n1,1,0,1,1,1\n1,1,1,nan,0,0"));
    String expected = filter(EVERY_KEY, input);
    Exported exported = Exported.build(EVERY_KEY, language, folder);

    assertThat(expected).contains("passed", "corrected", "recovering", "invalid");
    VectorsTest.assertAgree(input, exported.answer(input), expected);
    exported.check();
  }

  @ParameterizedTest
  @ValueSource(strings = {"c", "python", "java"})
  void agreesWithTheLibraryOnCurvedPiecesWithAPeriodAndLimits(String language) throws Exception {
    String piece =
        """
        {"kind": "curved", "h": %s, "law": [0, 0], "inputs": [[-1, 1], [-2, 1.5]],
         "hull": [[1, 0, 0, 3], [-1, 0, 0, 3], [0, 1, 0, 3], [0, -1, 0, %s], [0, 0, 1, 4], [0, 0, -1, 4]]}
        """;
    String robot =
        """
        {"format": 2, "status": "undecided", "alpha": 3, "pieces": [%s, %s],
         "states": ["x", "y", "th"], "inputs": ["v", "w"],
         "problem": {"states": {"x": [-3, 3], "y": [-3, 3], "th": ["-pi", "pi"]}, "wrap": ["th"],
           "inputs": {"v": [-1, 1], "w": [-2, 2]}, "disturbances": {"d": [-0.3, 0.8]},
           "require": ["abs(v) + 0.3*abs(w) <= 1"], "period": 0.05,
           "dynamics": {"x": "v*cos(th) + d", "y": "v*sin(th)", "th": "w"}}}
        """
            .formatted(
                piece.formatted("[\"6 - x^2 - y^2\", \"(x - 1)^2 + y^2 - 1 + cos(th)/2\"]", 3),
                piece.formatted("[\"x + 2.8\", \"-y - sin(x + th)/4\"]", -1));
    Path result = Files.writeString(folder.resolve("robot.json"), robot);
    String input =
        IntStream.range(0, 1500)
            .mapToObj(
                k -> numbers(2, k % 5 == 0 ? 9 : 3) + "," + numbers(1, 20) + "," + numbers(2, 1))
            .collect(Collectors.joining("\n"));
    String expected = filter(result, input);
    Exported exported = Exported.build(result, language, folder);

    assertThat(expected).contains("passed", "corrected", "recovering", "infeasible");
    VectorsTest.assertAgree(input, exported.answer(input), expected);
    exported.check();
  }

  /** Far from the walls, only the limits on the accelerations correct a torque within its range. */
  @ParameterizedTest
  @ValueSource(strings = {"c", "python", "java"})
  void agreesWithTheLibraryOnLimitedRates(String language) throws Exception {
    Path result = Cli.ROOT.resolve("core/src/test/resources/format-2/torque-arm.result.json");
    String input =
        IntStream.range(0, 600)
            .mapToObj(k -> numbers(4, 0.5 + k % 3) + "," + numbers(1, 30) + "," + numbers(1, 10))
            .collect(
                Collectors.joining(
                    "\n", "0,0,0,0,14.715,4.905\n0,0,0,0,30,-15\n", "\n0,0,0,0,nan,0"));
    String expected = filter(result, input);
    Exported exported = Exported.build(result, language, folder);
    String answers = exported.answer(input);

    assertThat(expected).contains("passed", "corrected", "recovering", "invalid");
    VectorsTest.assertAgree(input, answers, expected);
    exported.check();
    assertThat(exported.succeed("grep -Ih 'the rate of' *.*")).contains("w1 from -7.19 to 6.24");
    // Stretched out and at rest, the mass matrix is [[1.25, 0.5], [0.5, 0.25]].
    String[] torques = answers.lines().toList().get(1).split(",", -1);
    double shoulder = Double.parseDouble(torques[0]) - 14.715;
    double elbow = Double.parseDouble(torques[1]) - 4.905;
    assertThat(4 * shoulder - 8 * elbow).isBetween(-7.19 - 1e-6, 6.24 + 1e-6);
  }

  /** Each state is in turn inside, a little outside and very far out, so that ranks mix. */
  @ParameterizedTest
  @CsvSource({"c, 2", "python, 2", "java, 2", "c, \"h^3\"", "python, \"h^3\""})
  void agreesWithTheLibraryFarOutsideTheSet(String language, String alpha) throws Exception {
    String coupled =
        """
        {"format": 1, "status": "undecided", "alpha": %s, "pieces": [%s, %s],
         "states": ["x", "y", "z"], "inputs": ["u", "v", "w", "idle"],
         "problem": {"states": {"x": [-2, 2], "y": [-3, 3], "z": [-2, 2]},
           "inputs": {"u": [-2, 2], "v": [-1, 3], "w": [0, 5], "idle": [-9, 9]},
           "disturbances": {"d": [-0.5, 0.5]}, "weights": {"v": 3},
           "dynamics": {"x": "y + u + v + d", "y": "v - w", "z": "w - z - x*d"}}}
        """;
    Path result =
        Files.writeString(
            folder.resolve("far.json"), coupled.formatted(alpha, piece(10), piece(7)));
    String input =
        IntStream.range(0, 1000)
            .mapToObj(
                k ->
                    IntStream.of(k % 4, k / 4 % 4, k / 16 % 4)
                        .mapToObj(power -> numbers(1, Math.pow(8, power)))
                        .collect(Collectors.joining(",", "", "," + numbers(4, 4))))
            .collect(Collectors.joining("\n"));
    String expected = filter(result, input);

    assertThat(expected.lines().filter(line -> line.endsWith("recovering")))
        .hasSizeGreaterThan(800);
    VectorsTest.assertAgree(
        input, Exported.build(result, language, folder).answer(input), expected);
  }

  @ParameterizedTest
  @ValueSource(strings = {"c", "python", "java"})
  @Tag("slow")
  void speaksTheStreamExactlyAsFilterDoes(String language) throws Exception {
    Path result =
        Cli.result(
            folder,
            "states: {x: [-4, 4]}\ninputs: {u: [-inf, inf]}\ndynamics: {x: -x}\nalpha: 2",
            "1,1\n-1,1");
    String lines =
        String.join(
            "\n",
            "0,1|0 1|0\t,  1| 0,1 \r|0,,1|0,1,|0,1,2|0||,|0,-0|0,-0.0|0,+.5|0,5.|0,.|0,1e|0,1e+|0,e1"
                .replace('|', '\n'),
            "0,0x1p0|0,1f|0,1_0|0,١|0,nan|0,Infinity|0,1e999|0,1e-400|0,1e-401|0,0e401|0,0.01e-399"
                .replace('|', '\n'),
            "0,1e99999999999999999999|0,1\0|0\r1|0,1\u2003|0,1\u00a0|\uFEFF0,1|x,u|0,1e9|0,1234567891"
                .replace('|', '\n'),
            "0,1e-6|0,1e-7|0,123456789012345678|0,4.9e-324|0,-1.7976931348623157e308|0,1e22|0,100"
                .replace('|', '\n'),
            "0,1." + "0".repeat(1998),
            "0,1." + "0".repeat(1999),
            "0,1" + " ".repeat(65_533),
            "0,1" + " ".repeat(65_534),
            "0,1" + " ".repeat(200_000),
            IntStream.range(0, 300)
                .mapToObj(k -> "0," + numbers(1, Math.pow(10, k % 23 - 10)))
                .collect(Collectors.joining("\n")));
    Exported exported = Exported.build(result, language, folder);

    for (String input : List.of(lines, "\uFEFFu,x\r\n3,0\r\n3\n", "x,x\n0,1\n", "\uFEFF0,1", "")) {
      assertThat(exported.answer(input)).isEqualTo(filter(result, input));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"c", "python", "java"})
  @Timeout(value = 300, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void answersBeforeTheNextLineAndNoticesAWrongVector(String language) throws Exception {
    Exported exported = Exported.build(INTERVAL, language, folder);
    Process process = exported.start(exported.program()).start();
    try (BufferedReader out = process.inputReader(UTF_8);
        Writer in = process.outputWriter(UTF_8)) {
      in.append("0,1\n").flush();
      assertThat(out.readLine()).isEqualTo("1,passed");
    }
    Files.writeString(
        exported.folder().resolve("wrong.csv"),
        "0,3,2,corrected\n0,3,1.9,corrected\n0,3,2,passed\n");
    Cli check = exported.shell(exported.program() + " --check wrong.csv", "");

    assertThat(process.waitFor()).isZero();
    assertThat(check.exit()).isEqualTo(1);
    assertThat(check.out()).contains("line 2: failed", "line 3: failed", "1 of 3");
    assertThat(exported.shell(exported.program() + " --check absent.csv", "").exit()).isEqualTo(2);
  }

  @ParameterizedTest
  @ValueSource(strings = {"c", "python", "java"})
  void textCannotLeaveAComment(String language) throws Exception {
    String text = "*/ \\u000a \"\"\" ??/\n#error no\rraise 1 @alpha@ $1 θ \u2028 \\";
    Path result = folder.resolve("odd \"\"\" \\u.json");
    Certificate read = ResultFile.read(INTERVAL);
    ResultFile.write(
        Certificate.undecided(read.problem(), text, read.alpha(), read.pieces(), List.of(), text),
        result);
    Exported exported = Exported.build(result, language, folder);

    assertThat(exported.succeed("grep -Ih Reason *.*")).contains("#error no", "@alpha@ $1");
    assertThat(exported.answer("0,1\n")).isEqualTo("1,passed\n");
  }

  @Test
  void severalFiltersLinkIntoOneCppProgramWithNoHeapAndNoState() throws Exception {
    Exported.require("gcc", "g++", "nm");
    Exported.write(awkward(), "c", folder, "--name", "class");
    Exported.write(NO_INPUTS, "c", folder, "--name", "idle");
    Exported.write(DELAY, "c", folder, "--name", "late");
    Exported.write(EVERY_KEY, "c", folder);
    Exported.write(CURVED, "c", folder);
    Exported.write(LIFTED, "c", folder);
    Exported exported = Exported.write(INTERVAL, "c", folder, "--name", "LeftArm");
    Files.writeString(
        folder.resolve("robot.cpp"),
        """
        #include "class_filter.h"
        #include "idle_filter.h"
        #include "late_filter.h"
        #include "left_arm_filter.h"
        int main() {
          class_filter_workspace one;
          idle_filter_workspace two;
          left_arm_filter_workspace three;
          late_filter_workspace four;
          double x[3] = {0.5, 0, 0}, u[1] = {2};
          left_arm_filter_reset(&three);
          late_filter_reset(&four);
          return !(class_filter_margin(&one, x) > 0
              && idle_filter_apply(&two, x, nullptr, nullptr) == POLYCBF_PASSED
              && left_arm_filter_apply(&three, x, u, u) == POLYCBF_CORRECTED && u[0] == 1
              && left_arm_filter_apply(&three, nullptr, u, u) == POLYCBF_INVALID && u[0] == 0.5);
        }
        """);

    exported.succeed("gcc -std=c99 -O2 -fno-pie " + Exported.STRICT + " -c *.c");
    exported.succeed("g++ -no-pie " + Exported.STRICT + " robot.cpp *_filter.o && ./a.out");
    exported.succeed("g++ -std=c++11 -fsyntax-only " + Exported.STRICT + " -x c++ *.c");
    assertThat(exported.succeed("nm *_filter.o")).doesNotContainPattern(" [bBdDC] |alloc|free");
    assertThat(exported.shell("gcc -ffast-math -c idle_filter.c", "").err()).contains("NaN");
  }

  @Test
  void pythonCanBeImportedAsAPackageBesideAnother() throws Exception {
    Exported.require("python3");
    Exported.write(LIFTED, "python", folder.resolve("robot/arm"), "--name", "arm");
    Exported.write(EVERY_KEY, "python", folder.resolve("wheels"), "--name", "wheels");
    Exported.write(
        VectorsTest.VECTORS.resolve("curved-delay.json"), "python", folder.resolve("late"));
    Files.writeString(
        folder.resolve("use.py"),
        """
      import sys
      path = list(sys.path)
      import robot.arm.arm_filter, wheels.wheels_filter
      print(sys.path == path, [name for name in sys.modules if name.startswith("polycbf")])
      """);
    Exported outside = new Exported(folder, "");

    assertThat(outside.succeed("python3 -B -S -W error use.py")).isEqualTo("True []\n");
    assertThat(outside.succeed("python3 -B -S -W error -m late.main --check late/vectors.csv"))
        .matches("(\\d+) of \\1 vectors passed\\s+");
  }

  @Test
  void pythonPassesRuffAndMypy() throws Exception {
    Exported.require("ruff", "mypy");
    Exported.write(NO_INPUTS, "python", folder);
    Exported.write(VectorsTest.VECTORS.resolve("period.json"), "python", folder);
    Exported.write(DELAY, "python", folder);
    Exported.write(EVERY_KEY, "python", folder);
    Exported.write(CURVED, "python", folder);
    Exported.write(LIFTED, "python", folder);
    Exported.write(VectorsTest.VECTORS.resolve("curved-delay.json"), "python", folder);
    Exported.write(VectorsTest.VECTORS.resolve("input-delay.json"), "python", folder);
    Exported exported = Exported.write(awkward(), "python", folder);

    assertThat(exported.succeed("ruff check . && ruff format --diff . && mypy --strict ."))
        .contains("no issues");
  }

  @Test
  @Tag("slow")
  void aLargeJavaFilterBuildsInAPackageAndAllocatesNothing() throws Exception {
    String rate =
        IntStream.range(1, 200)
            .mapToObj(k -> k + "*(x + a + b + c + d + " + k + "*y)*y/1e6")
            .collect(Collectors.joining(" + "));
    String large =
        """
        {"format": 1, "status": "undecided", "alpha": 1, "pieces": [%s],
         "states": ["x", "y", "z"], "inputs": ["u"],
         "problem": {"states": {"x": [-2, 2], "y": [-2, 2], "z": [-2, 2]}, "inputs": {"u": [-1, 1]},
           "disturbances": {"a": [0, 1], "b": [0, 2], "c": [0, 4], "d": [0, 8]},
           "dynamics": {"x": "%s", "y": "u - y", "z": "-z"}}}
        """;
    Path result = Files.writeString(folder.resolve("arm.json"), large.formatted(piece(1500), rate));
    Exported exported = Exported.write(result, "java", folder, "--package", "frc.robot.safety");
    Files.writeString(
        folder.resolve("Robot.java"),
        """
        import com.sun.management.ThreadMXBean;
        import frc.robot.safety.ArmFilter;

        class Robot {
          public static void main(String[] args) {
            var threads = (ThreadMXBean) java.lang.management.ManagementFactory.getThreadMXBean();
            ArmFilter filter = new ArmFilter();
            double[] state = {0.1, 0.2, 0.3}, wanted = {5}, safe = {0};
            long least = Long.MAX_VALUE;
            for (int tick = 0; tick < 20; tick++) {
              long before = threads.getCurrentThreadAllocatedBytes();
              filter.apply(state, wanted, safe);
              least = Math.min(least, threads.getCurrentThreadAllocatedBytes() - before);
            }
            System.out.print(least);
          }
        }
        """);
    String java = exported.javac("");

    assertThat(Files.readAllLines(folder.resolve("ArmFilter.java"))).hasSizeGreaterThan(8000);
    assertThat(exported.succeed(java + "Robot")).isEqualTo("0");
    new Exported(folder, java + "frc.robot.safety.Main").check();
  }

  private Path awkward() throws IOException {
    return Files.writeString(
        folder.resolve("awkward.json"), AWKWARD.formatted(piece(12), piece(9)));
  }

  private String piece(int facets) {
    return "{\"kind\": \"polytope\", \"A\": %s, \"b\": %s}"
        .formatted(
            IntStream.range(0, facets).mapToObj(k -> "[" + numbers(3, 1) + "]").toList(),
            IntStream.range(0, facets).mapToObj(k -> 1).toList());
  }

  private String numbers(int count, double size) {
    return random
        .doubles(count, -size, size)
        .mapToObj(Double::toString)
        .collect(Collectors.joining(","));
  }

  private static String filter(Path result, String input) {
    return Cli.piping(input, "filter", result, "--allow-unproved").out();
  }
}
