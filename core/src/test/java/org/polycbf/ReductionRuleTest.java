package org.polycbf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Reductions that are written by hand for the square of side two, and saved ones with a fault put
 * in.
 */
class ReductionRuleTest {
  private static final Path SAVED = Path.of("src/test/resources/format-2");

  private static final String SQUARE =
      """
      {"format": 2, "status": "undecided", "method": "given", "states": ["x", "y"], "inputs": ["u"],
       "alpha": 1, "volume": 4, "starts": [], "starts_left_out": [],
       "pieces": [{"kind": "polytope", "A": [[1, 0], [-1, 0], [0, 1], [0, -1]], "b": [1, 1, 1, 1],
         "reduction": {"states": {"x": [-1, 1], "y": [-1, 1]}, "inputs": [{"name": "v", "range": [-<v>, <v>]}],
           "disturbances": [<named>], "rates": ["<simple>", "-y"], "errors": {<errors>}, "law": ["<law>"]}}],
       "problem": {"states": {"x": [-<box>, <box>], "y": [-2, 2]}, "inputs": {"u": [-<u>, <u>]},
         "dynamics": {"x": "<rate>", "y": "<other>"}<more>}}
      """;

  /** What each place in the text holds, unless a claim says otherwise. */
  private static final String USUAL =
      "v=0; named=; simple=v; errors=; law=v; box=2; u=9; rate=u; other=-y; more=";

  @TempDir Path folder;

  /** Each holds with the first number for #. With the second the set itself is unsafe. */
  static Stream<String[]> claims() {
    return Stream.of(
        new String[] {"rate=x^3 + u; law=v - x^3; u=#", "1.000001", "0.999999"},
        new String[] {"rate=u + sin(y)/2; errors='x': [-#, #]; v=#; u=#1", "0.420736", "0.420735"},
        new String[] {"rate=u + sin(3*y); law=v - sin(3*y); u=#", "1.000001", "0.999999"},
        new String[] {
          "rate=cos(y)*u + #; named={'name': 'c', 'range': [#, 1], 'value': 'cos(y)'}; simple=c*v + #; v=1; u=1",
          "0.540302",
          "0.540303"
        },
        new String[] {
          "rate=u + d; more=, 'disturbances': {'d': [-#, #]}; errors='x': [-0.5, 0.5]; v=0.5; u=0.5",
          "0.5",
          "0.500001"
        },
        new String[] {"rate=u/(2 + y^2) + x; law=(v - x)*(2 + y^2); u=#", "3.000001", "2.999999"},
        new String[] {
          "rate=u + abs(y - 1)*#/2; errors='x': [-0.5, 0.5]; v=0.5; u=0.5", "0.499999", "0.500001"
        },
        new String[] {
          "rate=x^3 + u; law=v - x^3; more=, 'require': ['abs(u - x) <= #']", "2.000001", "1.999999"
        },
        new String[] {"rate=u + log(x + #); law=v - log(x + #)", "1.001", "0.999999"},
        new String[] {"box=#", "1", "0.999999"},
        new String[] {"more=, 'require': ['x*y <= #']", "1.000001", "0.999999"},
        new String[] {"more=, 'avoid': [{'x': [#, 2], 'y': [0.5, 2]}]", "1.000001", "0.999999"},
        new String[] {
          "rate=3*x^3 + u; other=0; law=v + x - 3*x^3; u=#; more=, 'discrete': true",
          "2.000001",
          "1.999999"
        });
  }

  private Result verify(String settings, String number) throws IOException {
    String text = SQUARE;
    for (String setting : (settings + "; " + USUAL).split("; ", -1)) {
      String[] sides = setting.split("=", 2);
      text = text.replace("<" + sides[0] + ">", sides[1].replace('\'', '"'));
    }
    return verify(text.replace("#", number));
  }

  private Result verify(String text) throws IOException {
    return Polycbf.verify(Result.read(Files.writeString(folder.resolve("claim.json"), text)));
  }

  @ParameterizedTest
  @MethodSource("claims")
  void aClaimIsProvedAndOneThatIsFalseByAHairIsNot(String settings, String holds, String fails)
      throws IOException {
    Result right = verify(settings, holds);

    assertThat(right.status()).as(right.reason()).isEqualTo(Verdict.PROVED);
    assertThat(verify(settings, fails).status()).isEqualTo(Verdict.UNDECIDED);
  }

  @Test
  void aPieceThatReachesBeyondTheNarrowerRangesIsNotProved() throws IOException {
    verify("rate=x^3 + u; law=v - x^3; u=#", "1.000001");
    String text = Files.readString(folder.resolve("claim.json"));

    assertThat(verify(text.replace("[1, 1, 1, 1]", "[1, 1.000001, 1, 1]")).status())
        .isEqualTo(Verdict.UNDECIDED);
  }

  @ParameterizedTest
  @ValueSource(strings = {"[0, 0]", "[1, 1.00000000000000000001]"})
  void aNarrowerRangeNeedsAnInterior(String range) throws IOException {
    verify(USUAL, "");
    String text = Files.readString(folder.resolve("claim.json"));

    assertThat(verify(text.replace("\"x\": [-1, 1]", "\"x\": " + range)).reason())
        .contains("range of x has no interior");
  }

  @Test
  void piecesThatLimitTheRatesDifferentlyAreRefused() throws IOException {
    String piece =
        """
        {"kind": "polytope", "A": [[1], [-1]], "b": [1, 1],
         "step": {"stages": [{"gain": 1, "map": [[1]]}], "margins": [0.1, 0.1], "inputs": [[-2, 2]], "jacobian": [[0]],
           "rates": {"limits": [{"name": "r", "range": [-1, #], "state": "x", "changes": [[0, 0]]}], "law": ["r"]}}}
        """;
    String union =
        """
        {"format": 2, "status": "undecided", "states": ["x"], "inputs": ["u"], "alpha": 2, "pieces": [%s, %s],
         "problem": {"states": {"x": [-2, 2]}, "inputs": {"u": [-2, 2]}, "dynamics": {"x": "u"}, "period": 0.01}}
        """
            .formatted(piece.replace("#", "1"), piece);

    assertThat(verify(union.replace("#", "1")).status()).isEqualTo(Verdict.PROVED);
    assertThatThrownBy(() -> verify(union.replace("#", "2")))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("limit the rates differently");
  }

  @Test
  void aLawMayNotKnowTheDisturbance() {
    assertThatThrownBy(
            () -> verify("rate=u + d; more=, 'disturbances': {'d': [-1, 1]}; law=v - d", ""))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("claim.json, line 5: unknown name 'd'");
  }

  @ParameterizedTest
  @Tag("slow")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      quadrotor  | "least": 0.028      | "least": 0.0283     | the law for f
      quadrotor  | 0.06615*            | 0.06616*            | rate of vx
      quadrotor  | [-1.278, 1.278]     | [-1.26, 1.278]      | rate of roll
      quadrotor  | [8.373, 11.841]     | [8.381, 11.841]     | gain_vx
      quadrotor  | [-75.4, 75.4]       | [-70, 75.4]         | simple model
      torque-arm | "tau1": [-30, 30]   | "tau1": [-30, 29.8] | the law for tau1
      torque-arm | 0.75*drive_w1       | 0.7501*drive_w1     | rate of w1
      torque-arm | 0.75*rate_w1        | 0.7501*rate_w1      | give back every input
      torque-arm | [-473.3, 473.3]     | [-427, 473.3]             | change as slowly
      torque-arm | [-607, 607]         | [-607, 593]         | change as slowly
      torque-arm | [-933, 934]         | [-933, 9340]        | needs a margin
      torque-arm | [-7.19, 6.24]       | [-7.19, 6.2]        | on the rate of w1
      torque-arm | [-7.19, 6.24]       | [-8.3, 6.24]        | change as slowly
      torque-arm | "period": 0.02      | "period": 0.021     | needs a margin
      """)
  void aSavedResultWithAFaultPutInIsNotProved(
      String name, String right, String wrong, String reason) throws IOException {
    String text = Files.readString(SAVED.resolve(name + ".result.json"));
    assertThat(text).contains(right);

    Result result = verify(text.replace(right, wrong));

    assertThat(result.status()).isEqualTo(Verdict.UNDECIDED);
    assertThat(result.reason()).contains(reason);
  }
}
