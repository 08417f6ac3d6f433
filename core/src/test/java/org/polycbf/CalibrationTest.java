package org.polycbf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.polycbf.internal.number.Decimals;

class CalibrationTest {
  private static final String CART =
      """
      # A cart.
      parameters:
        kV: 2      # drag
        kA: 0.5
        most: 0.2
      states: {p: [-9, 9], v: [-2, 2]}
      inputs: {u: [-1, 1]}
      disturbances:
        load: [-most, most]  # a guess
      dynamics:
        p: v
        v: (u - kV*v + load)/kA
      period: 0.02
      noise: {p: 0.001, v: 0.005}
      delay: 0.03
      """;

  @TempDir Path folder;

  private static Machine cart(double kV, DoubleUnaryOperator push) {
    Machine machine =
        new Machine(
            (t, x, u, w) ->
                new double[] {x[1], (u - kV * x[1] + push.applyAsDouble(t) + 0.2 * w[0]) / 0.5},
            0,
            0);
    machine.noise = new double[] {0.001, 0.005};
    machine.delay = 0.03;
    return machine;
  }

  private Calibration calibrate(String problem, List<double[]> rows, double margin, String... fit)
      throws IOException {
    return Polycbf.calibrate(
        Files.writeString(folder.resolve("problem.yaml"), problem),
        Files.writeString(folder.resolve("run.csv"), Machine.csv("t,p,v,u", rows)),
        Map.of(),
        List.of(fit),
        margin);
  }

  /** Returns the text that is written, which must explain the log. */
  private String written(Calibration calibration) throws IOException {
    Path saved = folder.resolve("new.yaml");
    calibration.write(saved);
    assertThat(Polycbf.calibrate(saved, folder.resolve("run.csv")).explained()).isTrue();
    return Files.readString(saved);
  }

  @ParameterizedTest
  @ValueSource(strings = {"\n", "\r\n"})
  void aLogThatIsExplainedChangesNothing(String lineEnd) throws IOException {
    String problem = CART.replace("\n", lineEnd);

    Calibration calibration = calibrate(problem, cart(2, t -> 0).run(20, 1), 1.2);

    assertThat(calibration.explained()).isTrue();
    assertThat(calibration.firstContradiction()).isEmpty();
    assertThat(written(calibration)).isEqualTo(problem);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4})
  void aShoveWidensOneEndByTheLeastThatDoes(int seed) throws IOException {
    List<double[]> rows = cart(2, t -> t > 5 && t < 5.4 ? 0.8 : 0).run(10, seed);

    Calibration least = calibrate(CART, rows, 1);

    assertThat(least.explained()).isFalse();
    assertThat(least.firstContradiction().orElseThrow()).isBetween(5.0, 5.1);
    assertThat(least.disturbances()).containsOnlyKeys("load");
    double high = least.disturbances().get("load")[1];
    assertThat(high).isBetween(0.7, 1.01);
    assertThat(written(least)).isEqualTo(CART.replace("most]", Decimals.text(high) + "]"));
    assertThat(calibrate(CART.replace("most]", 0.98 * high + "]"), rows, 1).explained()).isFalse();
    assertThat(calibrate(CART, rows, 1.5).disturbances().get("load")[1])
        .isCloseTo(1.5 * high, within(0.02));
  }

  @Test
  void aLogLongerThanMemoryHoldsIsReplayed() throws IOException {
    List<double[]> rows = cart(2, t -> t > 20 && t < 21 ? -1 : t > 150 ? 0.3 : 0).run(200, 1);

    Calibration calibration = calibrate(CART, rows, 1);

    assertThat(calibration.disturbances().get("load"))
        .containsExactly(new double[] {-1.2, 0.5}, within(0.04));
    written(calibration);
  }

  @Test
  void aWrongGainWidensTheDisturbanceThatMultiplies() throws IOException {
    String problem =
        """
        states: {p: [-9, 9], v: [-2, 2]}
        inputs: {u: [-1, 1]}
        disturbances: {load: [-0.01, 0.01], gain: [0.95, 1.05]}
        dynamics: {p: v, v: gain*u - v + load}
        """;
    Machine weak = new Machine((t, x, u, w) -> new double[] {x[1], 0.7 * u - x[1]}, 0, 0);

    Map<String, double[]> found = calibrate(problem, weak.run(10, 1), 1).disturbances();

    assertThat(found).containsOnlyKeys("load", "gain");
    assertThat(found.get("load")).containsExactly(-0.01, 0.01);
    assertThat(found.get("gain")).containsExactly(new double[] {0.71, 1.05}, within(0.01));
  }

  @Test
  void anErrorThatNoDisturbanceReachesGetsItsOwn() throws IOException {
    Machine slipping =
        new Machine((t, x, u, w) -> new double[] {x[1] - 0.1, 2 * u - 4 * x[1]}, 0, 0);
    slipping.delay = 0.03;

    Map<String, double[]> found = calibrate(CART, slipping.run(10, 1), 1).disturbances();

    assertThat(found.get("load")).containsExactly(-0.2, 0.2);
    assertThat(found.get("p_error")).containsExactly(new double[] {-0.095, 0}, within(0.006));
  }

  /** Each is a problem, a line of dashes, and what it becomes, with @ for the new end. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        """
        states: {p: [-9, 9], v: [-9, 9]}
        inputs:
            u: [-1, 1]   # 🚗 newtons

        # Newton's law
        dynamics:
            p: v
            v: 'u'  # no drag
        ---
        states: {p: [-9, 9], v: [-9, 9]}
        inputs:
            u: [-1, 1]   # 🚗 newtons
        disturbances: {v_error: [0, @]}

        # Newton's law
        dynamics:
            p: v
            v: "u + v_error"  # no drag
        """,
        """
        {
        \t"states": {"p": [-9, 9], "v": [-9, 9]},
        \t"inputs": {"u": [-1, 1]},
        \t"dynamics": {"p": "v", "v": "u"}
        }
        ---
        {
        \t"states": {"p": [-9, 9], "v": [-9, 9]},
        \t"inputs": {"u": [-1, 1]},
        \t"disturbances": {"v_error": [0, @]},
        \t"dynamics": {"p": "v", "v": "u + v_error"}
        }
        """,
        """
        states: {p: [-9, 9], v: [-9, 9]}
        inputs: {u: [-1, 1]}
        disturbances:  # none yet
        A: [[0, 1], [0, 0]]
        B: [0, 1]
        ---
        states: {p: [-9, 9], v: [-9, 9]}
        inputs: {u: [-1, 1]}
        disturbances: {v_error: [0, @]}  # none yet
        A: [[0, 1], [0, 0]]
        B: [0, 1]
        E: [[0], [1]]
        """,
        """
        states: {p: [-9, 9], v: [-9, 9]}
        inputs: {u: [-1, 1]}
        disturbances:
          v_error: [0, 0.1]  # slip
        A: [[0, 1], [0, 0]]
        B: [0, 1]
        E:
          - - 1
          - 0
        ---
        states: {p: [-9, 9], v: [-9, 9]}
        inputs: {u: [-1, 1]}
        disturbances:
          v_error: [0, 0.1]  # slip
          v_error2: [0, @]
        A: [[0, 1], [0, 0]]
        B: [0, 1]
        E:
          - - 1
            - 0
          - [0, 1]
        """,
        """
        states: {p: [-9, 9], v: [-9, 9]}
        inputs: {u: [-1, 1]}
        disturbances: {d: [0, 0.1]}
        E: [1; 0]
        A: [0 1; 0 0]
        B: [0; 1]
        ---
        states: {p: [-9, 9], v: [-9, 9]}
        inputs: {u: [-1, 1]}
        disturbances: {d: [0, 0.1], v_error: [0, @]}
        E: [[1, 0], [0, 1]]
        A: [0 1; 0 0]
        B: [0; 1]
        """,
        """
        states: {p: [-9, 9], v: [-9, 9]}
        inputs: {u: [-1, 1]}
        disturbances: {d: [0, 0.1]}
        E: |
          1
          0
        A: [0 1; 0 0]
        B: [0; 1]
        ---
        states: {p: [-9, 9], v: [-9, 9]}
        inputs: {u: [-1, 1]}
        disturbances: {d: [0, 0.1], v_error: [0, @]}
        E: [[1, 0], [0, 1]]
        A: [0 1; 0 0]
        B: [0; 1]
        """,
        """
        states: {p: [-9, 9], v: [-9, 9]}
        disturbances: {d: &unit [-1, 1]}
        inputs: {u: *unit}
        dynamics: {p: v, v: u + d/9}
        ---
        states: {p: [-9, 9], v: [-9, 9]}
        disturbances: {d: &unit [-1, @]}
        inputs: {u: [-1, 1]}
        dynamics: {p: v, v: u + d/9}
        """,
        """
        states: {p: [-9, 9], v: [-9, 9]}
        inputs: {u: [-1, 1]}
        disturbances: {}
        dynamics:
          v: >
            2*u
            - u
          p: v
        ---
        states: {p: [-9, 9], v: [-9, 9]}
        inputs: {u: [-1, 1]}
        disturbances: {v_error: [0, @]}
        dynamics:
          v: "2*u - u + v_error"
          p: v
        """
      })
  void theLayoutIsKept(String texts) throws IOException {
    String[] parts = texts.split("---\n", -1);
    Machine pushed = new Machine((t, x, u, w) -> new double[] {x[1], u + 0.5}, 0, 0);

    String text = written(calibrate(parts[0], pushed.run(2, 1), 1.2));

    assertThat(text.replaceFirst("(0\\.[56]\\d*|5\\.\\d+)]", "@]")).isEqualTo(parts[1]);
  }

  @Test
  void sensorFilesAreFoundFromAnotherFolder() throws IOException {
    Files.writeString(folder.resolve("posts.csv"), "x,y\n5,1\n");
    String problem =
        CART + "avoid:\n  - p >= 8\n  - {points: posts.csv, axes: [p, v], radius: 0.1}\n";
    Path saved = Files.createDirectory(folder.resolve("out")).resolve("new.yaml");

    calibrate(problem, cart(2, t -> 0).run(1, 1), 1.2).write(saved);

    assertThat(saved).hasContent(problem.replace("posts", "../posts"));
    Problem.read(saved).handle().readSensors();
  }

  @ParameterizedTest
  @CsvSource({"1, 0, 0", "2, 0, 0", "3, 0.3, 0", "4, 0, 2"})
  void aWrongGainIsFittedDespiteASteadyLoadOrAShove(int seed, double load, double shove)
      throws IOException {
    Machine machine = cart(2.6, t -> load + (t > 5 && t < 5.4 ? shove : 0));
    machine.command = random -> random.nextDouble(-3, 5);

    Calibration calibration = calibrate(CART, machine.run(30, seed), 1.2, "kV", "kA");

    assertThat(calibration.parameters().get("kV")).isCloseTo(2.6, within(0.02 * 2.6));
    assertThat(calibration.parameters().get("kA")).isCloseTo(0.5, within(0.02 * 0.5));
    assertThat(written(calibration))
        .contains("kV: " + calibration.parameters().get("kV") + "      # drag");
  }

  @Test
  void frictionWithinADisturbanceIsNotTakenForDrag() throws IOException {
    Machine rubbing =
        new Machine(
            (t, x, u, w) ->
                new double[] {
                  x[1], (u - 2.6 * x[1] - 0.15 * Math.signum(x[1]) + 0.05 * w[0]) / 0.5
                },
            0,
            0);
    rubbing.noise = new double[] {0.001, 0.005};
    rubbing.delay = 0.03;

    Calibration calibration = calibrate(CART, rubbing.run(120, 1), 1.2, "kV");

    assertThat(calibration.parameters().get("kV")).isCloseTo(2.6, within(0.02 * 2.6));
  }

  @Test
  void parametersThatTheLogCannotSettleAreRefused() {
    List<double[]> rows = cart(2, t -> 0).run(5, 1);
    String twice = CART.replace("kV*v", "kV*kB*v").replace("  most:", "  kB: 1\n  most:");

    assertThatThrownBy(() -> calibrate(CART, rows, 1.2, "kv")).hasMessageContaining("'kV'");
    assertThatThrownBy(() -> calibrate(CART, rows, 1.2, "most"))
        .hasMessageContaining("most changes none");
    assertThatThrownBy(() -> calibrate(twice, rows, 1.2, "kV", "kA", "kB"))
        .hasMessageContaining("cannot tell apart kV, kB");
  }

  @Test
  void twoReadingsAtOneTimeAreBeyondAnyDisturbance() throws IOException {
    List<double[]> rows = cart(2, t -> 0).run(1, 1);
    rows.add(20, rows.get(20).clone());
    rows.get(21)[1] += 1;

    Calibration calibration = calibrate(CART, rows, 1.2);

    assertThat(calibration.explained()).isFalse();
    assertThatThrownBy(calibration::problem).hasMessage("no disturbance explains line 23");
  }
}
