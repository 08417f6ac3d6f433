package org.polycbf.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.polycbf.internal.result.Filters;
import org.polycbf.internal.result.ResultFile;
import org.polycbf.runtime.SafetyFilter;
import org.polycbf.runtime.Status;

/** An export with a delay remembers its inputs, forgets them when told, and keeps a loop safe. */
@Timeout(value = 300, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
@Tag("slow")
class ExportedDelayTest {
  /** At x = 0 and a nominal input of 9, it answers 4, then 2.5, then 1.75. */
  private static final Path WHOLE = VectorsTest.VECTORS.resolve("delay-whole.json");

  private static final int TICKS = 600;
  private static final int SUBSTEPS = 20;

  @TempDir Path folder;

  @Test
  void aCopterOnLateReadingsNeverHitsTheWall() throws Exception {
    assertSafe(
        """
        states: {p: [2, 20], v: [-5, 5]}
        inputs: {u: [-3, 3]}
        dynamics: {p: v, v: u}
        period: 0.1
        delay: 0.4
        """,
        new Plant((v, u) -> u, 2, 20, 0.1, 4, 0, 3, 0, 0, 0));
  }

  @Test
  void anElevatorWithNoiseAndALoadStaysInItsTravel() throws Exception {
    assertSafe(
        """
        states: {p: [0, 1.25], v: [-3, 3]}
        inputs: {u: [-12, 12]}
        disturbances: {load: [-3, 3]}
        dynamics: {p: v, v: -14*v + 11.6*u - 9.8 + load}
        noise: {p: 0.002, v: 0.05}
        fallback: {u: 0.84}
        period: 0.02
        delay: 0.02
        """,
        new Plant((v, u) -> -14 * v + 11.6 * u - 9.8, 0, 1.25, 0.02, 1, 0.84, 12, 3, 0.002, 0.05));
  }

  @Test
  void aCWorkspaceStartsResetIfZeroedAndSurvivesGarbage() throws Exception {
    Exported.require("gcc");
    Exported exported = Exported.write(WHOLE, "c", folder, "--name", "late");
    Files.writeString(
        folder.resolve("robot.c"),
        """
        #include <math.h>
        #include <stdio.h>
        #include <string.h>
        #include "late_filter.h"
        static double answer(late_filter_workspace *work) {
          double x = 0, u = 9;
          late_filter_apply(work, &x, &u, &u);
          return u;
        }
        int main(void) {
          static late_filter_workspace one, two;
          for (int k = 0; k < 3; k++) printf("%.2f ", answer(&one));
          printf("%.2f ", answer(&two));
          for (int garbage = 0; garbage < 256; garbage++) {
            memset(&one, garbage, sizeof one);
            for (int k = 0; k < 3; k++) {
              const double u = answer(&one);
              if (!(u >= -9 && u <= 9)) return 1;
            }
            memset(&two, garbage, sizeof two);
            late_filter_reset(&two);
            if (!(fabs(answer(&two) - 4) < 1e-9)) return 2;
            if (!(fabs(answer(&two) - 2.5) < 1e-9)) return 3;
          }
          late_filter_reset(&one);
          printf("%.2f", answer(&one));
          return 0;
        }
        """);
    exported.succeed(
        "gcc -std=c99 " + Exported.STRICT + Exported.SANITIZERS + " robot.c late*.c -lm");

    assertThat(exported.succeed(Exported.SANITIZED)).isEqualTo("4.00 2.50 1.75 4.00 4.00");
  }

  @Test
  void pythonFiltersAreIndependentAndCanBeReset() throws Exception {
    Exported.require("python3");
    Exported.write(VectorsTest.VECTORS.resolve("interval.json"), "python", folder);
    Exported exported = Exported.write(WHOLE, "python", folder, "--name", "late");
    Files.writeString(
        folder.resolve("robot.py"),
        """
        import interval_filter
        import late_filter

        def show(source):
            safe, _ = source.apply(iter([0]), [9])
            print(f"{safe[0]:.2f}", end=" ")
            safe[0] = 100

        other = late_filter.Filter()
        for source in late_filter, late_filter, other, late_filter, other:
            show(source)
        for source in late_filter, other, interval_filter, interval_filter.Filter():
            source.reset()
            show(source)
        """);

    assertThat(exported.succeed("python3 -B robot.py"))
        .isEqualTo("4.00 2.50 4.00 1.75 2.50 4.00 4.00 2.00 2.00 ");
  }

  @Test
  void aJavaFilterCanBeResetAndAllocatesNothing() throws Exception {
    Exported exported = Exported.write(WHOLE, "java", folder, "--name", "delayed");
    Files.writeString(
        folder.resolve("Robot.java"),
        """
        import com.sun.management.ThreadMXBean;

        class Robot {
          public static void main(String[] args) {
            var threads = (ThreadMXBean) java.lang.management.ManagementFactory.getThreadMXBean();
            DelayedFilter filter = new DelayedFilter();
            double[] centre = {0}, far = {30}, wanted = {9}, safe = {0};
            long least = Long.MAX_VALUE;
            for (int tick = 0; tick < 20; tick++) {
              long before = threads.getCurrentThreadAllocatedBytes();
              filter.apply(far, wanted, safe);
              filter.reset();
              filter.apply(centre, wanted, safe);
              least = Math.min(least, threads.getCurrentThreadAllocatedBytes() - before);
            }
            System.out.print(least + " " + Math.round(100 * safe[0]));
          }
        }
        """);

    assertThat(exported.succeed(exported.javac("Robot"))).isEqualTo("0 400");
  }

  /** Learns a set, and drives the library and each export in a closed loop of its own. */
  private void assertSafe(String problem, Plant plant) throws Exception {
    Path result = folder.resolve("set.json");
    Cli learned =
        Cli.run("learn", Files.writeString(folder.resolve("p.yaml"), problem), "-o", result);
    assertThat(learned.exit()).as(learned.err()).isZero();
    SafetyFilter library = Filters.of(ResultFile.read(result));
    String expected =
        plant.drive(
            (p, v, nominal) -> {
              double[] u = {nominal};
              Status status = library.apply(new double[] {p, v}, u, u);
              return u[0] + "," + status.name().toLowerCase(Locale.ROOT);
            });
    assertThat(expected).contains("passed", "corrected");

    for (String language : Exported.LANGUAGES) {
      Exported exported = Exported.build(result, language, folder);
      Process process = exported.start(exported.program()).start();
      try (BufferedReader out = process.inputReader(UTF_8);
          Writer in = process.outputWriter(UTF_8)) {
        String answers =
            plant.drive(
                (p, v, nominal) -> {
                  in.append(p + "," + v + "," + nominal + "\n").flush();
                  return out.readLine();
                });
        VectorsTest.assertAgree((language + "\n").repeat(TICKS), answers, expected);
      }
      exported.check();
    }
  }

  private interface Guard {
    /** Returns a line of the stream format. */
    String answer(double p, double v, double nominal) throws IOException;
  }

  /** A position between two walls, and a speed. The delay is in periods. */
  private record Plant(
      DoubleBinaryOperator acceleration,
      double low,
      double high,
      double period,
      int delay,
      double fallback,
      double limit,
      double load,
      double positionNoise,
      double speedNoise) {

    /** Pushes at each wall in turn, checks that the guarantee holds, and returns the answers. */
    String drive(Guard guard) throws IOException {
      Random random = new Random(7);
      Deque<Double> onTheirWay = new ArrayDeque<>(Collections.nCopies(delay, fallback));
      List<String> answers = new ArrayList<>();
      double p = (low + high) / 2;
      double v = 0;
      for (int tick = 0; tick < TICKS; tick++) {
        double side = tick / 100 % 2 * 2 - 1;
        String answer =
            guard.answer(
                p + random.nextDouble(-1, 1) * positionNoise,
                v + random.nextDouble(-1, 1) * speedNoise,
                side * limit * random.nextDouble(0.2, 1));
        assertThat(answer).matches(".*,(passed|corrected)");
        answers.add(answer);
        onTheirWay.add(Double.parseDouble(answer.substring(0, answer.indexOf(','))));
        double u = onTheirWay.remove();
        double dt = period / SUBSTEPS;
        for (int step = 0; step < SUBSTEPS; step++) {
          double halfway = v + dt / 2 * (acceleration.applyAsDouble(v, u) + side * load);
          p += dt * halfway;
          v += dt * (acceleration.applyAsDouble(halfway, u) + side * load);
          assertThat(p).isBetween(low - 1e-8, high + 1e-8);
        }
      }
      return String.join("\n", answers);
    }
  }
}
