package org.polycbf.internal.result;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.polycbf.BadInputException;
import org.polycbf.Verdict;
import org.polycbf.internal.check.Claim;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.problem.Definition;
import org.polycbf.internal.problem.ProblemReader;
import org.polycbf.internal.search.Answer;
import org.polycbf.runtime.Status;

class ResultFileTest {
  private static final String PROBLEM =
      """
      parameters: {k: 1, fine: 0.12345678901234567890123}
      states: {θ: [-1, 1], p: [-2, 2]}
      inputs: {u: [-k, inf]}
      dynamics: {θ: u, p: -fine*p}
      alpha:\s""";
  private static final double[][] BOX = {{1, 0}, {-1, 0}, {0, 1}, {0, -1}};

  @TempDir Path folder;

  private static Definition problem(String alpha) {
    return ProblemReader.parse(PROBLEM + alpha, "p.yaml", Map.of("k", "3"));
  }

  private static Certificate proved(String alpha) {
    Definition problem = problem(alpha);
    Barrier box = BarrierReader.of(BOX, new double[] {1, 0.3, 2, 2}, problem.model());
    return new Certificate(
        problem,
        Verdict.PROVED,
        "auto",
        problem.model().alpha().orElseThrow(),
        5.2,
        List.of(new double[] {0.1, 0}),
        List.of(),
        List.of(box),
        Optional.empty(),
        "");
  }

  private static Certificate answer(
      Function<Claim, Answer> answer, double volume, List<double[]> starts) {
    Certificate base = proved("20");
    Claim claim = new Claim(base.problem().model(), base.pieces().get(0), base.alpha());
    return Certificate.of(base.problem(), "given", List.of(answer.apply(claim)), volume, starts);
  }

  private static Certificate reread(Certificate result) {
    return ResultFile.parse(ResultFile.text(result), "r.json");
  }

  private static Certificate changed(String from, String to) {
    String text = ResultFile.text(proved("20"));
    assertThat(text).contains(from);
    return ResultFile.parse(text.replace(from, to), "r.json");
  }

  @Test
  void aRoundTripChangesNothing() {
    Path file = folder.resolve("r.json");
    ResultFile.write(proved("20"), file);
    Certificate back = ResultFile.read(file);
    assertThat(ResultFile.isResult(ResultFile.readText(file))).isTrue();
    assertThat(ResultFile.isResult("{\"states\": {}}")).isFalse();
    assertThat(back.status()).isEqualTo(Verdict.PROVED);
    assertThat(back.pieces()).isEqualTo(proved("20").pieces());
    assertThat(back.problem().model().inputs().get(0).low().value()).isEqualTo(-3);
    assertThat(ResultFile.text(back))
        .isEqualTo(ResultFile.text(proved("20")))
        .contains("\"0.12345678901234567890123\"");
  }

  /** The page's digest was computed from its own description, apart from this code. */
  @Test
  void theManualsExampleIsWhatFormatOneWrites() throws IOException {
    String page = Files.readString(Path.of("../docs/result-file.md"));
    String text = page.split("```(json\n)?", -1)[1];
    Certificate result = ResultFile.parse(text, "page");
    assertThat(result.status()).isEqualTo(Verdict.PROVED);
    assertThat(ResultFile.text(result)).isEqualTo(text);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      0.1*h | 0.1
      1/k | "(1/3)*h"
      2*pi | "(2*pi)*h"
      h*sqrt(2)/(pi - -1) | "(sqrt(2)/(pi-(-1)))*h"
      1.00000000000000000001 | "(100000000000000000001/100000000000000000000)*h"
      k*h^3 | "k*h^3"
      """)
  void alphaIsStoredExactly(String alpha, String stored) {
    Certificate back = reread(proved(alpha));
    assertThat(back.status()).isEqualTo(Verdict.PROVED);
    assertThat(back.alpha()).hasSameClassAs(proved(alpha).alpha());
    assertThat(ResultFile.text(back)).contains("\n  \"alpha\": " + stored + ",\n");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      0.3, | 0.30000000000000000001,
      "alpha": 20, | "alpha": 21,
      "k": 3 | "k": 2
      -fine*p | fine*p
      "proved" | "refuted"
      ["θ", "p"] | ["p", "θ"]
      "digest" | "note"
      """)
  void anEditedClaimIsUndecided(String from, String to) {
    Certificate edited = changed(from, to);
    assertThat(edited.status()).isEqualTo(Verdict.UNDECIDED);
    assertThat(reread(edited).status()).isEqualTo(Verdict.UNDECIDED);
    assertThatThrownBy(() -> Filters.proved(edited, "--flag"))
        .hasMessageContainingAll("r.json", "edited", "--flag");
  }

  @Test
  void anotherToolMayReformatIt() {
    for (Certificate same :
        List.of(
            changed("\n", "\r\n\t"),
            changed("0.3,", "3.0E-1,"),
            changed("θ", "\\u03b8"),
            changed("\"θ\": [-1, 1], \"p\": [-2, 2]", "\"p\": [-2.0, 2], \"θ\": [-1, 1]"),
            changed("\"method\"", "\"note\": [true], \"method\""))) {
      assertThat(ResultFile.text(same)).isEqualTo(ResultFile.text(proved("20")));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      "format": 1 | "format": 3 | newer polycbf
      "format": 1, | "f": 1, | not a result
      "polytope" | "ball" | kind 'ball'
      "kind" | "step": 1, "kind" | has no period
      [0, -1] | [0, -1, 0] | expected 2 numbers
      0.3, | NaN, | not JSON
      ["u"] | ["w"] | not those of the problem
      "proved" | "prooved" | did you mean
      """)
  void refusesWhatItCannotRead(String from, String to, String cause) {
    assertThatThrownBy(() -> changed(from, to))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("r.json, line", cause);
  }

  @Test
  void everyTruncationIsRefused() {
    String text = ResultFile.text(proved("20")).strip();
    for (int end = 0; end < text.length(); end++) {
      String part = text.substring(0, end);
      assertThatThrownBy(() -> ResultFile.parse(part, "r.json"))
          .isInstanceOf(BadInputException.class);
    }
  }

  @Test
  void storesEveryOtherAnswer() {
    List<BigDecimal> state =
        List.of(new BigDecimal("0.1000000000000000000000001"), BigDecimal.ZERO);
    Certificate refuted =
        reread(
            answer(
                claim -> new Answer.Refuted(claim, state, "a \"b\"\n\\c"),
                Double.POSITIVE_INFINITY,
                List.of()));
    assertThat(refuted.status()).isEqualTo(Verdict.REFUTED);
    assertThat(refuted.counterexample()).contains(new Counterexample(state, "a \"b\"\n\\c"));
    assertThat(refuted.volume()).isZero();

    Certificate none = reread(Certificate.none(problem("20"), "auto", refuted.alpha(), "too weak"));
    assertThat(none.status()).isEqualTo(Verdict.NONE);
    assertThatThrownBy(() -> Filters.of(none)).hasMessageContaining("too weak");
    assertThatThrownBy(
            () -> answer(claim -> new Answer.Degenerate(claim, "it is empty"), 0, List.of()))
        .isInstanceOf(BadInputException.class);
  }

  @Test
  void aStartOnAFacetIsHeldAndTheNextDoubleIsNot() {
    double[] beyond = {Math.nextUp(0.3), 0};
    Certificate result =
        answer(
            claim -> new Answer.Undecided(claim, beyond, "stuck"),
            1,
            List.of(new double[] {0.3, 0}, beyond));
    assertThat(result.status()).isEqualTo(Verdict.UNDECIDED);
    assertThat(reread(result).startsLeftOut()).containsExactly(beyond);
  }

  @Test
  void theFilterEnforcesTheStoredClaim() {
    double[] safe = new double[1];
    // At θ = 0.2 the facet θ <= 0.3 allows u <= 20 * 0.1.
    Status status =
        Filters.proved(reread(proved("20")), "")
            .apply(new double[] {0.2, 0}, new double[] {9}, safe);
    assertThat(status).isEqualTo(Status.CORRECTED);
    assertThat(safe[0]).isBetween(2 - 1e-8, 2 + 1e-8);
  }
}
