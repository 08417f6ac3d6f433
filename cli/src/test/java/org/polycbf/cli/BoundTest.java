package org.polycbf.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.OptionalDouble;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.polycbf.BadInputException;
import org.polycbf.Ceiling;
import org.polycbf.Options;
import org.polycbf.Polycbf;
import org.polycbf.Result;
import org.polycbf.cli.options.TimeLimit;
import org.polycbf.cli.summary.CeilingSummary;
import org.polycbf.cli.summary.Summary;
import org.polycbf.internal.service.CeilingHandle;
import org.polycbf.internal.service.KnownCeiling;
import org.polycbf.internal.service.ProblemOrResult;

class BoundTest {
  /** The kernel has area 16/3. */
  private static final String CART =
      """
      states: {p: [-1, 1], v: [-2, 2]}
      inputs: {a: [-1, 1]}
      dynamics: {p: v, v: a}
      alpha: 20
      """;

  /** A safe set of area 3. */
  private static final String HEXAGON = "1,0,1\n-1,0,1\n0,1,1\n0,-1,1\n1,1,1\n-1,-1,1\n";

  private static final String SQUARE = "1,0,1\n-1,0,1\n0,1,1\n0,-1,1\n";
  private static final OptionalDouble PROVED = OptionalDouble.empty();

  @TempDir Path folder;

  @Test
  void aProvedSetGetsItsShareOfACeilingAboveTheKernel() throws IOException {
    Cli cli = Cli.run("bound", Cli.result(folder, CART, HEXAGON), "--time-limit=2", "--json");

    assertThat(cli.exit()).as("%s", cli).isZero();
    double ceiling = Double.parseDouble(cli.fact("ceiling"));
    assertThat(ceiling).isBetween(16.0 / 3, 8.001);
    assertThat(cli.fact("ceiling_proved")).isEqualTo("true");
    assertThat(Double.parseDouble(cli.fact("share_of_ceiling")))
        .isCloseTo(3 / ceiling, within(2e-6));
    assertThat(cli.err()).isEmpty();
  }

  @Test
  void aParameterCanLeaveNoSafeSet() throws IOException {
    String drift =
        "states: {x: [0, 1]}\ninputs: {u: [-1, 1]}\nparameters: {c: 0}\ndynamics: {x: u + c}";
    Path problem = Files.writeString(folder.resolve("drift.yaml"), drift);

    Cli held = Cli.run("bound", problem, "--time-limit=1", "--threads=1", "--seed=3", "--json");
    Cli swept = Cli.run("bound", problem, "--set", "c=3");

    assertThat(Double.parseDouble(held.fact("ceiling"))).isBetween(1.0, 1.001);
    assertThat(held.json().keys()).doesNotContain("share_of_ceiling");
    assertThat(swept.exit()).isZero();
    assertThat(swept.out()).startsWith("proved: no safe set exists");
  }

  @Test
  void aTerminalShowsProgressAndIsWiped() throws IOException {
    Path problem = Cli.ROOT.resolve("examples/van-der-pol.yaml");

    Cli cli =
        Cli.on(
            InputStream.nullInputStream(),
            new ByteArrayOutputStream(),
            true,
            "bound",
            problem,
            "--time-limit=1.5");

    assertThat(cli.err()).contains("Bounding [").endsWith("\r\033[K");
    assertThat(cli.out().replace('\n', ' '))
        .contains("does not count what a period, noise or delay costs", "More time");
  }

  @Test
  void badOptionsAreRefused() throws IOException {
    Path result = Cli.result(folder, CART, HEXAGON);
    Path png = folder.resolve("a.png");

    assertRefused("--time-limit must be above zero", "bound", result, "--time-limit=0");
    assertRefused("--threads must be above zero", "bound", result, "--threads=0");
    assertRefused("--set needs a problem", "bound", result, "--set", "c=1");
    assertRefused("--ceiling must be above zero", "plot", result, "-o", png, "--ceiling", "0");
    assertRefused("'soon'", "plot", result, "-o", png, "--ceiling=soon");
    // The file after the flag is not taken for its seconds.
    assertRefused("--body draws no slice", "plot", "--ceiling", result, "-o", png, "--body=p,v");
  }

  @Test
  void theCeilingIsRoundedUpAndTheShareDown() throws IOException {
    Summary summary = summary(read(HEXAGON), 3.0000000000001, PROVED);

    assertThat(summary.text()).contains("above 3.001.", "99.9% of the ceiling");
    assertThat(summary.json())
        .contains("\"ceiling\":3.00000000001,", "\"share_of_ceiling\":0.999999,");
  }

  @Test
  void aSampledCeilingSaysSoAndAtZeroClaimsNothing() throws IOException {
    Summary near = summary(read(HEXAGON), 2.9, OptionalDouble.of(0.1));
    Summary zero = summary(read(HEXAGON), 0, OptionalDouble.of(0));

    assertThat(near.text()).startsWith("sampled").contains("standard error of 0.1");
    assertThat(near.json())
        .contains("\"ceiling_proved\":false", "\"ceiling_error\":0.1", "\"share_of_ceiling\":1,");
    assertThat(zero.text()).startsWith("sampled").doesNotContain("no safe set exists");
    assertThat(zero.json()).doesNotContain("share_of_ceiling");
  }

  @Test
  void aSetThatIsNotProvedHasNoShareAndContradictsNothing() throws IOException {
    Summary summary = summary(read(SQUARE), 3.9, PROVED);

    assertThat(summary.text()).contains("no proved set");
    assertThat(summary.json()).doesNotContain("share_of_ceiling");
  }

  @Test
  void aProvedSetAboveAProvedCeilingIsAFault() throws IOException {
    ProblemOrResult input = read(HEXAGON);

    assertThatThrownBy(() -> summary(input, 2.999999, PROVED))
        .isInstanceOf(IllegalStateException.class)
        .hasMessageContaining("TWO PROOFS DISAGREE");
  }

  @Test
  void anEditedVolumeIsMeasuredAgainAndIsNoFault() throws IOException {
    Path file = Cli.result(folder, CART, HEXAGON);
    String edited = Files.readString(file).replaceFirst("\"volume\": *[\\d.]+", "\"volume\": 99");
    ProblemOrResult input = ProblemOrResult.read(Files.writeString(file, edited), Map.of(), "");
    assertThat(input.result().orElseThrow().volume()).isEqualTo(99);

    CeilingHandle ceiling = KnownCeiling.of(input, 6, PROVED, state -> false);

    assertThat(ceiling.share().orElseThrow()).isCloseTo(0.5, within(1e-12));
  }

  @Test
  void theLibraryGivesTheSameAndStopsWhenInterrupted() throws IOException {
    Result result = Result.read(Cli.result(folder, CART, HEXAGON));

    Ceiling ceiling =
        Polycbf.bound(result, Options.defaults().withTimeLimit(Duration.ofSeconds(1)));
    Thread.currentThread().interrupt();
    Ceiling hurried =
        Polycbf.bound(result.problem(), Options.defaults().withTimeLimit(Duration.ofDays(1)));

    assertThat(Thread.interrupted()).isTrue();
    assertThat(hurried.volume()).isGreaterThanOrEqualTo(16.0 / 3);
    assertThat(hurried.share()).isEmpty();
    assertThat(ceiling.standardError()).isEmpty();
    assertThat(ceiling.share().orElseThrow()).isCloseTo(3 / ceiling.volume(), within(1e-12));
    assertThat(ceiling.isLost(new double[] {0, 1.41})).isFalse();
    assertThatThrownBy(() -> ceiling.isLost(new double[] {0, Double.NaN}))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("p, v");
  }

  private ProblemOrResult read(String rows) throws IOException {
    return ProblemOrResult.read(Cli.result(folder, CART, rows), Map.of(), "");
  }

  private static Summary summary(ProblemOrResult input, double volume, OptionalDouble error) {
    return CeilingSummary.of(
        input, KnownCeiling.of(input, volume, error, state -> false), new TimeLimit());
  }

  private static void assertRefused(String cause, Object... args) {
    Cli cli = Cli.run(args);
    assertThat(cli.exit()).as("%s", cli).isEqualTo(2);
    assertThat(cli.err()).contains(cause);
  }
}
