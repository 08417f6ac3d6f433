package org.polycbf.internal.check;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.polycbf.Verdict;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.learn.curved.CurvedPieces;
import org.polycbf.internal.model.Alpha;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Step;
import org.polycbf.internal.problem.Definition;
import org.polycbf.internal.problem.ProblemReader;
import org.polycbf.internal.prove.Prover;
import org.polycbf.internal.result.Certificate;
import org.polycbf.internal.result.CurvedReader;
import org.polycbf.internal.search.Answer;
import org.polycbf.internal.search.ProofSearch;

/** A wrong search may cost a proof, and can never make one. */
class RubbishTest {
  private static final int SEEDS = 16;
  private static final String EASY = "dynamics: {x: u, y: w}";

  @TempDir Path folder;

  private static List<BigDecimal> numbers(double... values) {
    return Arrays.stream(values).mapToObj(BigDecimal::valueOf).toList();
  }

  private Definition problem(String keys) throws IOException {
    Files.writeString(folder.resolve("posts.csv"), "x,y\n1.5,0.25\n-3,0.5\n0.5,3\n");
    for (String map : List.of("blocked", "free")) {
      String middle = map.equals("free") ? "255" : "0";
      Files.writeString(
          folder.resolve(map + ".pgm"), "P2 5 5 255 255 " + (middle + " ").repeat(24));
      Files.writeString(
          folder.resolve(map + ".yaml"),
          "{image: %s.pgm, resolution: 4, origin: [-10, -10, 0], negate: 0, occupied_thresh: 0.65, free_thresh: 0.196}"
              .formatted(map));
    }
    String text =
        (keys.contains("states:") ? "" : "states: {x: [-2, 2], y: [-2, 2]}; ")
            + (keys.contains("inputs:") ? "" : "inputs: {u: [-1, 1], w: [-1, 1]}; ")
            + (keys.contains("dynamics:") ? "" : EASY + "; ")
            + (keys.contains("alpha:") ? "" : "alpha: 2; ")
            + keys;
    return ProblemReader.read(
        Files.writeString(folder.resolve("p.yaml"), text.replace("; ", "\n")), Map.of());
  }

  /**
   * The piece is the square from -1 to 1. Its step has a gain of 1, and allows for noise of 0.1.
   */
  private static Claim claim(Model model, double margin) {
    List<List<BigDecimal>> unit = List.of(numbers(1, 0), numbers(0, 1));
    Step step =
        new Step(
            List.of(new Step.Stage(unit, BigDecimal.ONE)),
            numbers(margin, margin, margin, margin),
            List.of(numbers(-1, 1), numbers(-1, 1)),
            List.of(numbers(0, 0), numbers(0, 0)),
            Optional.of(new Step.Estimate(numbers(0.1, 0.1), 1)));
    Barrier square =
        new Barrier(
            List.of(numbers(1, 0, 1), numbers(-1, 0, 1), numbers(0, 1, 1), numbers(0, -1, 1)),
            model.period().map(any -> step));
    return new Claim(model, square, model.alpha().orElseThrow());
  }

  /**
   * Each claim is false with the first value, mostly by a hair, and easily true with the second.
   */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "states: {x: [-2, %s], y: [-2, 2]} | 1 - 1e-30 | 1",
        "avoid: [{x: [%s, 2], y: [0, 2]}] | 1 - 1e-30 | 1",
        "require: [x + y <= %s] | 2 - 1e-30 | 2",
        "require: [x^2 + y^2 <= %s] | 2 - 1e-12 | 2.5",
        "avoid: [(x - 0.3)^2 + (y - %s)^2 <= 1e-12] | 0.3 | 1.5",
        "require: [sqrt(x + %s) >= 0] | 0.999999 | 2",
        "require: [(x - y + 1)^2 + (x + 2*y)^2 <= %s] | 10 - 1e-12 | 20",
        "avoid: [(x - y - (%s))^2 <= 0.01] | 2.1 - 1e-12 | 3",
        "avoid: [{points: posts.csv, axes: [x, y], radius: %s}] | 0.5 + 1e-9 | 0.1",
        "inputs: {u: [-1, 1], w: [-1, 1], z: [pi, %s]} | pi - 1e-30 | 4",
        "dynamics: {x: u + %s, y: w} | 1 + 1e-30 | 0.1",
        "dynamics: {x: u + %s + 0*y^2, y: w + 0.1*x} | 1 + 1e-9 | 0.1",
        "dynamics: {x: u + %s*(1 - y^2), y: w} | 1 + 1e-9 | 0.1",
        "dynamics: {x: u + 0.01/(y - %s), y: w} | 0.3 | 3",
        "dynamics: {x: -x + u*log(y + %s), y: -y} | 1 | 2",
        "dynamics: {x: %s*x + u*y, y: -y} | 1e-9 | -1",
        "dynamics: {x: u + d, y: w}; disturbances: {d: [0, %s]} | 1 + 1e-30 | 0.1",
        "dynamics: {x: u + %s, y: w}; alpha: h + h^3 | 1 + 1e-9 | 0.1",
        "period: 0.1; dynamics: {x: u + %s, y: w} | 0.7 + 1e-9 | 0.1",
        "period: 0.1; noise: {x: %s} | 0.1 + 1e-9 | 0.05",
        "period: 0.1; delay: %s; disturbances: {d: [-0.1, 0.1]}; dynamics: {x: u + d, y: w} | 1 + 1e-9 | 0.5",
        "avoid: [{map: %s.yaml, axes: [x, y], radius: 0}] | blocked | free",
        "require: [abs(u) + abs(w) <= %s]; dynamics: {x: u + 0.1, y: w + 0.1} | 0.2 - 1e-30 | 1.9",
        "require: [u >= %s*x] | 1e-30 | -0.1",
        "require: [u >= %s - y^2] | 1e-9 | -0.5",
        "require: [u >= %s]; dynamics: {x: -x + u*y^2, y: -y} | 1 + 1e-9 | 0",
        "require: [u^2 + w^2 <= %s]; dynamics: {x: u + 0.1, y: w + 0.1} | 0.02 - 1e-30 | 2",
        "require: [u >= %s]; alpha: h + h^3 | 1e-9 | -0.5",
        "period: 0.1; require: [u >= %s] | -0.3 + 1e-9 | -0.9",
        "period: 0.1; noise: {x: 0.05}; require: [u >= %s + 0.1*x] | -0.41 + 1e-9 | -1",
        "dynamics: {x: u + (a + b - c - d)/4, y: w}; disturbances: {a: [0, %s], b: [0, 1], c: [-1, 0], d: [-1, 0]} | 1 + 1e-30 | 0",
        "dynamics: {x: u + (a + b + c)/8 + d/pi, y: w}; disturbances: {a: [0, 1], b: [0, 1], c: [0, 1], d: [0, %s*pi]} | 0.625000001 | 0.01",
        "dynamics: {x: u + %s*sign(y), y: w} | 1 + 1e-9 | 0.1",
        "dynamics: {x: u^3 + %s, y: w} | 1 + 1e-30 | 0.1",
        "states: {x: [-2, %s], y: [-2, 2]}; open: {x: high}; dynamics: {x: u + 2, y: w} | 1 + 1e-30 | 1",
        "states: {x: [-1, %s], y: [-2, 2]}; wrap: [x]; dynamics: {x: u + 2, y: w} | 1 + 1e-30 | 1",
        "discrete: true; alpha: 1; dynamics: {x: x + u + %s, y: y + w} | 1 + 1e-30 | 0.1",
        "require: [x <= 5, x + y <= %s] | 1.9 | 2",
        "period: 0.1; alpha: %s | 0.5 | 2"
      })
  void rubbishProvesNoFalseClaim(String keys, String fails, String holds) throws IOException {
    assertOnlyOneIsProved(
        claim(problem(keys.formatted(fails)).model(), 0.2),
        claim(problem(keys.formatted(holds)).model(), 0.2));
  }

  /** The same for the unit disc, whose hull is the square of half-width 1.5. */
  @Tag("slow")
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "require: [x^2 + y^2 <= %s] | 1 - 1e-30 | 1",
        "avoid: [x^2 + y^2 >= %s] | 1 - 1e-30 | 1",
        "avoid: [{x: [%s, 2], y: [-1, 1]}] | 0.99 | 1.6",
        "require: [x^2 + y^2 + 0*log(x + %s) <= 1] | 1 | 2",
        "states: {x: [-2, %s], y: [-2, 2]} | 1 - 1e-30 | 2",
        "dynamics: {x: u + %s*x, y: w} | 1 + 1e-30 | 0.5",
        "dynamics: {x: -y + %s, y: x} | 1e-30 | 0",
        "dynamics: {x: -x + 0/(y - %s), y: -y} | 0.3 | 3",
        "require: [u >= %s] | 1e-30 | -1",
        "inputs: {u: [%s, inf], w: [-1, 1]} | 1e-30 | -1",
        "period: 0.1; dynamics: {x: u + %s*x, y: w} | 1 + 1e-9 | 0",
        "period: 0.1; noise: {x: %s}; dynamics: {x: u + 0.01*x, y: w} | 1 + 1e-9 | 0.001",
        "discrete: true; alpha: 1; dynamics: {x: %s*x, y: y/2} | -1 - 1e-30 | 0.5"
      })
  void rubbishProvesNoFalseCurvedClaim(String keys, String fails, String holds) throws IOException {
    assertOnlyOneIsProved(
        curved(problem(keys.formatted(fails)), "1 - x^2 - y^2", 1.5),
        curved(problem(keys.formatted(holds)), "1 - x^2 - y^2", 1.5));
  }

  /** No row guards the hull's sides, which the disc reaches. */
  @Test
  void rubbishLetsNoStateOutThroughTheHull() throws IOException {
    Definition turning = problem("dynamics: {x: -y, y: x}");

    assertOnlyOneIsProved(
        curved(turning, "1 - x^2 - y^2", 1 - 1e-12), curved(turning, "1 - x^2 - y^2", 1.9));
  }

  /** The hull reaches beyond the box in y, but the box of its estimates does not. */
  @Test
  void theEstimatesOfAPieceGiveNoProof() throws IOException, Rejection {
    Definition problem =
        problem("states: {x: [-4, 4], y: [-1, 1]}; period: 0.1; noise: {x: 0.001}");
    Piece piece = Piece.of(curved(problem, "1 - x^2", 1.5), Deadline.NEVER).orElseThrow();

    Containment containment = new Containment(new CurvedRule(piece).existence().piece());

    assertThat(containment.isInStateBox()).isTrue();
    assertThat(containment.isShown()).isFalse();
  }

  private static Claim curved(Definition problem, String row, double half) {
    Barrier piece =
        new CurvedPieces(problem)
            .of(
                List.of(
                    numbers(1, 0, half),
                    numbers(-1, 0, half),
                    numbers(0, 1, half),
                    numbers(0, -1, half)),
                List.of(CurvedReader.rows(List.of(row), problem).get(0).value()),
                List.of(Expr.ZERO, Expr.ZERO));
    return new Claim(problem.model(), piece, problem.model().alpha().orElseThrow());
  }

  /**
   * Less its noise, the first margin is zero. So x may rest on a wall while y, rising, pushes it.
   */
  @Test
  void rubbishCoversNoMotionWithinAPeriod() throws IOException {
    Model model =
        problem("period: 0.1; noise: {x: 0.0999999, y: 0.0999999}; dynamics: {x: u + 0.1*y, y: w}")
            .model();

    assertOnlyOneIsProved(claim(model, 0.1100001), claim(model, 0.15));
  }

  private void assertOnlyOneIsProved(Claim wrong, Claim right) throws IOException {
    Claim easy = claim(problem("").model(), 0);
    for (int seed = 0; seed < (wrong.barrier().curves().isPresent() ? SEEDS / 4 : SEEDS); seed++) {
      RubbishSearch rubbish = new RubbishSearch(seed, easy);
      assertThat(rubbish.proofs(wrong)).as("seed %d", seed).isEmpty();
      if (seed == 0) {
        assertThat(withSolver(rubbish).prove(wrong)).isNotInstanceOf(Answer.Proved.class);
      }
    }

    // Else the search might be too poor to find a hole.
    assertThat(
            IntStream.range(0, 10 * SEEDS)
                .mapToObj(seed -> new RubbishSearch(seed, easy).proofs(right))
                .filter(proofs -> !proofs.isEmpty())
                .findFirst())
        .hasValueSatisfying(proofs -> assertThat(proofs).allMatch(p -> p.claim().equals(right)));
  }

  private static ProofSearch withSolver(RubbishSearch rubbish) {
    return new ProofSearch(
        variables ->
            (rows, count, low, high, cap, u) -> {
              System.arraycopy(rubbish.numbers(variables), 0, u, 0, variables);
              return cap;
            },
        Deadline.NEVER,
        3000);
  }

  @Test
  void aClaimOfAnotherFormIsRefused() throws IOException {
    Claim claim = claim(problem("").model(), 0);
    Model model = claim.model();
    Barrier narrow = new Barrier(List.of(numbers(1, 1)));

    assertThatIllegalArgumentException()
        .isThrownBy(() -> new Claim(model, claim.barrier(), new Alpha.Curve(Expr.number(100), "")));
    assertThatIllegalArgumentException().isThrownBy(() -> new Claim(model, narrow, claim.alpha()));
    assertThatIllegalArgumentException().isThrownBy(() -> new Step.Estimate(numbers(0, 0), -1));
  }

  @Test
  void aProofMakesAResultOnlyForItsOwnProblem() throws IOException {
    Definition own = problem("");
    Definition other = problem("dynamics: {x: u + 2, y: w}");
    Definition sensing = problem("avoid: [{points: posts.csv, axes: [x, y], radius: 1}]");
    Claim claim = claim(own.model(), 0);
    List<Answer> answers =
        List.of(Prover.prove(claim.model(), claim.barrier(), claim.alpha(), Deadline.NEVER));

    Certificate result = Certificate.of(own, "given", answers, 4, List.of());

    assertThat(result.status()).isEqualTo(Verdict.PROVED);
    assertThat(result.pieces()).containsExactly(claim.barrier());
    for (Definition problem : List.of(other, own.withSensorFiles(sensing.sensorFiles()))) {
      assertThatIllegalArgumentException()
          .isThrownBy(() -> Certificate.of(problem, "given", answers, 4, List.of()));
    }
  }
}
