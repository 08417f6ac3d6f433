package org.polycbf.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.DoubleSummaryStatistics;
import java.util.Random;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Runs the commands of docs/frc.md, and its class on the elevator that its log came from. */
@DisabledOnOs(value = OS.WINDOWS, disabledReason = "needs a POSIX shell")
@Tag("slow")
class FrcPageTest {
  private static final double KS = 0.3;
  private static final double KV = 5.1;
  private static final double KA = 0.25;
  private static final double KG = 0.5;
  private static final double GAME_PIECE = 0.5;
  private static final double BOTTOM = 0.02;
  private static final double TOP = 1.2;
  private static final double STEP = 1e-4;
  private static final int STEPS_A_TICK = 200;

  @TempDir static Path folder;
  private static URLClassLoader robot;

  @BeforeAll
  static void followThePage() throws Exception {
    Cli cli = Cli.shell(folder, "", block("sh"));
    assertThat(cli.exit()).as("%s", cli).isZero();
    assertThat(cli.out()).contains("widened", "proved:", "stayed in the allowed set");

    Path sources = folder.resolve("src/main/java");
    Path guard = Files.writeString(sources.resolve("frc/robot/ElevatorGuard.java"), block("java"));
    String[] javac = {"-proc:none", "-cp", sources.toString(), guard.toString()};
    assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, null, javac)).isZero();
    robot = new URLClassLoader(new URL[] {sources.toUri().toURL()}, null);
  }

  @AfterAll
  static void close() throws IOException {
    robot.close();
  }

  private static String block(String language) throws IOException {
    return Page.read("docs/frc.md").sample(language);
  }

  /** Only the example's lag of 0.01 is proved. The others check that it is no knife edge. */
  @ParameterizedTest
  @CsvSource({"0.01, 1", "0.01, 0", "0, 0", "0.02, 0"})
  void aWildDriverUsesTheTravelAndNeverPassesItsEnds(double delay, int noise) throws Exception {
    Elevator elevator = new Elevator(0.6, delay);
    Random random = new Random(1);

    for (int move = 0; move < 300; move++) {
      double wanted = random.nextBoolean() ? 12 : random.nextDouble(-14, 2);
      elevator.load = random.nextBoolean() ? GAME_PIECE : 0;
      elevator.error = noise * (random.nextBoolean() ? 0.001 : -0.001);
      elevator.jitter = noise * (random.nextBoolean() ? 0.03 : -0.03);
      elevator.run(wanted, random.nextInt(1, 100));
      assertThat(elevator.faulted()).isFalse();
    }

    assertThat(elevator.heights.getMin()).isBetween(BOTTOM, BOTTOM + 0.03);
    assertThat(elevator.heights.getMax()).isBetween(TOP - 0.03, TOP);
  }

  @Test
  void aSafeVoltageIsLeftAloneAndFrictionHoldsTheCarriage() throws Exception {
    Elevator elevator = new Elevator(0.6, 0);

    elevator.run(KG + 0.9 * KS, 50);

    assertThat(elevator.volts).isEqualTo(KG + 0.9 * KS);
    assertThat(elevator.height).isEqualTo(0.6);
  }

  @Test
  void itRisesFromItsStopIntoTheSet() throws Exception {
    Elevator elevator = new Elevator(0, 0.01);

    elevator.run(0, 100);

    assertThat(elevator.height).isGreaterThan(BOTTOM);
    assertThat(elevator.faulted()).isFalse();
  }

  @Test
  void anUnreadableEncoderGetsTheFallbackAndAFault() throws Exception {
    Elevator elevator = new Elevator(Double.NaN, 0);

    elevator.run(12, 60);

    assertThat(elevator.volts).as("the fitted kG").isCloseTo(KG, within(0.05));
    assertThat(elevator.faulted()).isTrue();
  }

  @Test
  void theArmIsProvedAndStaysOffItsStops() {
    Path result = folder.resolve("arm.result.json");

    Cli cli = Cli.run("learn", Cli.ROOT.resolve("examples/frc-arm.yaml"), "-o", result, "--json");

    assertThat(cli.fact("status")).isEqualTo("proved");
    assertThat(Stream.of("--nominal=volts=12", "--nominal=volts=-12"))
        .map(nominal -> Cli.run("simulate", result, nominal, "--disturbance=worst").out())
        .allMatch(out -> out.contains("stayed in the allowed set") && !out.contains("recovering"));
  }

  private static final class Elevator {
    final Object guard;
    final long lateSteps;
    final DoubleSummaryStatistics heights = new DoubleSummaryStatistics();
    double height;
    double velocity;
    double load;
    double error;
    double jitter;
    double volts = KG;

    Elevator(double height, double delay) throws ReflectiveOperationException {
      guard = robot.loadClass("frc.robot.ElevatorGuard").getConstructor().newInstance();
      this.height = height;
      lateSteps = Math.round(delay / STEP);
    }

    void run(double wanted, int ticks) throws ReflectiveOperationException {
      var limit = guard.getClass().getMethod("limit", double.class, double.class, double.class);
      for (int tick = 0; tick < ticks; tick++) {
        double before = volts;
        volts = (double) limit.invoke(guard, height + error, velocity + jitter, wanted);
        for (int step = 0; step < STEPS_A_TICK; step++) {
          advance(step < lateSteps ? before : volts);
        }
      }
    }

    boolean faulted() throws ReflectiveOperationException {
      return (boolean) guard.getClass().getMethod("faulted").invoke(guard);
    }

    /** Coulomb friction takes speed away, up to all of it, and never reverses the motion. */
    private void advance(double applied) {
      double free = velocity + STEP * (applied - KG - load - KV * velocity) / KA;
      double next = Math.signum(free) * Math.max(0, Math.abs(free) - STEP * KS / KA);
      height += STEP * (velocity + next) / 2;
      velocity = next;
      heights.accept(height);
    }
  }
}
