package org.polycbf.internal.check;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.expr.TaylorForm;
import org.polycbf.internal.learn.curved.CurvedPieces;
import org.polycbf.internal.learn.scale.SideRows;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.model.Formula;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.problem.Definition;
import org.polycbf.internal.problem.Problems;
import org.polycbf.internal.prove.Prover;
import org.polycbf.internal.result.CurvedReader;

/**
 * Each claim has a closed form: it holds with the first number for #, and fails with the second.
 */
class EllipsoidRuleTest {
  private static final String DISC = "1 - x^2 - y^2";
  private static final String INPUT = "inputs: {u: [-#, #]}; ";
  private static final String CALM = "inputs: {u: [-1, 1]}; dynamics: {x: -x, y: -y}; ";

  static Stream<String[]> claims() {
    return Stream.of(
        new String[] {
          INPUT + "dynamics: {x: x + u, y: -y}", DISC, "-1.0001*x", "1.0002", "0.999999"
        },
        new String[] {INPUT + "dynamics: {x: x^3 + u, y: -y}", DISC, "0", "1.01", "0.999999"},
        new String[] {INPUT + "dynamics: {x: sin(x) + u, y: -y}", DISC, "-x", "0.85", "0.84147"},
        new String[] {
          INPUT + "dynamics: {x: abs(x)/(3 - x) + u, y: -y}", DISC, "0", "0.51", "0.499999"
        },
        new String[] {
          INPUT + "dynamics: {x: x + u, y: 2*x + u - y}",
          "1 - x^2 - (1000*(y - x))^2",
          "0",
          "1.01",
          "0.999999"
        },
        new String[] {
          INPUT + "dynamics: {x: x - 0.5 + u, y: -y}",
          "1 - (x - 0.5)^2 - y^2",
          "0",
          "1.01",
          "0.999999"
        },
        new String[] {
          INPUT + "dynamics: {x: x + u, y: -y}; period: 0.01", DISC, "-1.02*x", "1.03", "0.999999"
        },
        new String[] {
          "inputs: {u: [-9, 9]}; dynamics: {x: x + u, y: -y}; require: ['abs(u - x) <= #']",
          DISC,
          "-1.001*x",
          "2.002",
          "1.999999"
        },
        new String[] {
          "inputs: {u: [-1, 1]}; disturbances: {d: [-#, #], e: [-#, #], f: [-#, #], g: [-#, #]}; dynamics: {x: d + e - x, y: f + g - y}",
          DISC,
          "0",
          "0.3535",
          "0.353554"
        },
        new String[] {
          "inputs: {u: [-1, 1]}; discrete: true; dynamics: {x: #*y, y: -x/2}",
          DISC,
          "0",
          "0.999",
          "1.000001"
        },
        new String[] {CALM + "require: ['x + y <= #']", DISC, "0", "1.41422", "1.414213"},
        new String[] {
          CALM + "require: ['hypot(x - 1.2, y - 0.9) >= #']", DISC, "0", "0.499", "0.500001"
        },
        new String[] {CALM + "avoid: [{x: [0.6, 2], y: [#, 2]}]", DISC, "0", "0.81", "0.799999"},
        new String[] {CALM, "# - x^2 - y^2", "0", "3.9999", "4.000001"});
  }

  private static Claim claim(String keys, String row, String law, String number) {
    Definition problem =
        Problems.of(
            ("states: {x: [-2, 2], y: [-2, 2]}; alpha: "
                    + (keys.contains("discrete") ? 1 : 10)
                    + "; "
                    + keys)
                .replace("#", number));
    Model model = problem.model();
    List<Expr> formulas =
        CurvedReader.rows(List.of(row.replace("#", number), law), problem).stream()
            .map(Formula::value)
            .toList();
    Barrier piece =
        new CurvedPieces(problem)
            .of(SideRows.box(model).rows(), formulas.subList(0, 1), formulas.subList(1, 2));
    return new Claim(model, piece, model.alpha().orElseThrow());
  }

  private static boolean isProved(Claim claim) {
    return Prover.proveEllipsoid(claim, Deadline.NEVER, 300_000).isPresent();
  }

  @ParameterizedTest
  @MethodSource("claims")
  void aClaimIsProvedUntilItIsFalseByAHair(
      String keys, String row, String law, String holds, String fails) {
    assertThat(isProved(claim(keys, row, law, holds))).isTrue();
    assertThat(isProved(claim(keys, row, law, fails))).isFalse();
  }

  @ParameterizedTest
  @MethodSource("claims")
  void rubbishDoesNotProveAFalseClaim(
      String keys, String row, String law, String holds, String fails) throws Rejection {
    EllipsoidRule rule = EllipsoidRule.of(claim(keys, row, law, fails)).orElseThrow();
    for (int seed = 0; seed < 12; seed++) {
      assertThat(Proof.of(rule, new Rubbish(new Random(seed)), Deadline.NEVER))
          .as("short of " + holds)
          .isEmpty();
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "1 - x^2",
        "1 - x^2 + y^2",
        "1 - (x + y)^2",
        "-x^2 - y^2",
        "1 - x^2 - y^2 + x^3/9",
        "1 - x^2 - y^2*x/x",
        "1 - x^2 - sin(y)^2"
      })
  void noOtherRowIsTakenForAnEllipsoid(String row) {
    assertThat(EllipsoidRule.of(claim(CALM, row, "0", ""))).isEmpty();
  }

  @Test
  void aHullThatCutsTheEllipsoidIsLeftToTheOtherRules() {
    Claim whole = claim(CALM, DISC, "0", "");
    List<List<BigDecimal>> hull = new ArrayList<>(whole.barrier().rows());
    hull.add(List.of(BigDecimal.ONE, BigDecimal.ONE, new BigDecimal("1.414213")));

    assertThat(isProved(whole)).isTrue();
    assertThat(
            isProved(
                new Claim(
                    whole.model(),
                    new Barrier(hull, whole.barrier().curves().orElseThrow()),
                    whole.alpha())))
        .isFalse();
  }

  /**
   * Offers what would close any box, were it not checked: signs that are wrong, and inputs beyond
   * the limits.
   */
  private static final class Rubbish implements EllipsoidRule.Search {
    private static final double[] ODD = {
      0, -1e6, 1e6, -1, 1, 1e-300, Double.NaN, Double.POSITIVE_INFINITY
    };
    private final Random random;
    private int cuts;

    Rubbish(Random random) {
      this.random = random;
    }

    private double number() {
      return random.nextBoolean() ? ODD[random.nextInt(ODD.length)] : 10 * random.nextGaussian();
    }

    private double[] numbers(int count) {
      return DoubleStream.generate(this::number).limit(count).toArray();
    }

    @Override
    public Stream<BallBound.Offer> offers(BallBound goal) {
      return Stream.concat(
          Stream.of(new BallBound.Offer(goal.base().rest().low() / 2, new double[0])),
          Stream.generate(() -> new BallBound.Offer(number(), numbers(goal.sizes().size())))
              .limit(100));
    }

    @Override
    public Optional<EllipsoidRule.Choice> choose(
        List<List<TaylorForm>> goals, List<Range> inputs, TaylorForm room) {
      double[] multipliers = new double[goals.size()];
      Arrays.fill(multipliers, number());
      return Optional.of(new EllipsoidRule.Choice(numbers(inputs.size()), multipliers));
    }

    @Override
    public OptionalInt cut(Interval[] box, int work) {
      return cuts++ < 3000
          ? OptionalInt.of(box[0].width() < box[1].width() ? 1 : 0)
          : OptionalInt.empty();
    }
  }
}
