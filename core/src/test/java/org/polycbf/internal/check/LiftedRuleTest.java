package org.polycbf.internal.check;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.model.Lifting;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Step;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.problem.Problems;
import org.polycbf.internal.prove.Prover;
import org.polycbf.internal.search.Answer;

/**
 * The piece is the diamond {@code |x| + |y| <= 1}, as the shadow of {@code |x| <= z <= 1 - |y|}.
 * Under its law nothing moves, so every margin is zero.
 */
class LiftedRuleTest {
  private static final String BOX = "1 0 0 1, -1 0 0 1, 0 1 0 1, 0 -1 0 1, 0 0 1 0, 0 0 -1 1";
  private static final String ROWS = BOX + ", 1 0 1 0, -1 0 1 0, 0 1 -1 1, 0 -1 -1 1";
  private static final String LAW = "-1 0 0 0, 0 0 0 0";
  private static final String UNSTABLE = "dynamics: {x: x + u, y: w}; ";

  private static List<List<BigDecimal>> matrix(String rows) {
    return Problems.rows(rows).rows();
  }

  /** Each row is its own multiplier. */
  private static Lifting lifting(String rows, String law, String drift, String gain) {
    BigDecimal weight = new BigDecimal(gain);
    return new Lifting(
        1,
        matrix(rows),
        matrix(law),
        matrix(drift),
        weight,
        IntStream.range(0, matrix(rows).size())
            .mapToObj(r -> List.of(new Lifting.Multiplier(r, weight)))
            .toList());
  }

  private static Lifting diamond() {
    return lifting(ROWS, LAW, "0 0 0 0", "1");
  }

  private static Claim claim(String keys, Barrier piece) {
    Model model = Problems.of(keys).model();
    return new Claim(model, piece, model.alpha().orElseThrow());
  }

  private static boolean proves(String keys, Barrier piece) {
    Claim claim = claim(keys, piece);
    return Prover.prove(claim.model(), piece, claim.alpha(), Deadline.NEVER)
        instanceof Answer.Proved;
  }

  private static boolean proves(String keys, Lifting lifting) {
    return proves(keys, new Barrier(lifting, Optional.empty()));
  }

  static Stream<String[]> claims() {
    String hair = "0.999999999999";
    return Stream.of(
        new String[] {UNSTABLE + "inputs: {u: [-#, 1], w: [-1, 1]}", "1", hair},
        new String[] {UNSTABLE + "inputs: {u: [-inf, #], w: [-1, 1]}", "1", hair},
        new String[] {UNSTABLE + "states: {x: [-1, #], y: [-1, 1]}", "1", hair},
        new String[] {UNSTABLE + "states: {x: [-1, 1], y: [-#, 1]}", "1", "0.99999999999999999999"},
        new String[] {UNSTABLE + "require: ['x <= #']", "1", hair},
        new String[] {UNSTABLE + "require: ['abs(u + 3*x) <= 2*#']", "1", hair},
        new String[] {UNSTABLE + "avoid: [{x: [#, 2], y: [-0.1, 0.1]}]", "1", hair},
        new String[] {UNSTABLE + "avoid: ['y >= #']", "1.000001", hair},
        new String[] {UNSTABLE + "alpha: #", "1", hair},
        new String[] {"dynamics: {x: #*x + u, y: w}", "1", "1.000000000001"},
        new String[] {
          "disturbances: {d: [0, #]}; dynamics: {x: x + u + d, y: w}", "0", "0.000000000001"
        },
        new String[] {"discrete: true; dynamics: {x: #*x + u, y: y + w}", "2", "2.000000000001"});
  }

  @ParameterizedTest
  @MethodSource("claims")
  void aClaimThatIsFalseByAHairIsNotProved(String keys, String right, String wrong) {
    assertThat(proves(keys.replace("#", right), diamond())).isTrue();
    assertThat(proves(keys.replace("#", wrong), diamond())).isFalse();
  }

  @Test
  void aSlantedRowMayKeepTheSetOffAWallOrABlock() {
    Lifting cut = lifting(ROWS + ", -1 -1 0 1", LAW, "0 0 0 0", "1");

    assertThat(proves(UNSTABLE + "require: ['2*x + 2*y <= 2']", cut)).isTrue();
    assertThat(proves(UNSTABLE + "require: ['2*x + 2*y <= 1.9999999999']", cut)).isFalse();
    assertThat(proves(UNSTABLE + "avoid: [{x: [0.50001, 2], y: [0.5, 2]}]", cut)).isTrue();
    assertThat(proves(UNSTABLE + "avoid: [{x: [0.49999999, 2], y: [0.5, 2]}]", cut)).isFalse();
  }

  @Test
  void falseEvidenceProvesNothing() {
    String keys = UNSTABLE + "alpha: 1";

    assertThat(proves(keys, lifting(ROWS, "-0.99999999 0 0 0, 0 0 0 0", "0 0 0 0", "1"))).isFalse();
    assertThat(proves(keys, lifting(ROWS, LAW, "0 0 0 0.00000001", "1"))).isFalse();
    assertThat(proves(keys, lifting(ROWS + ", 0 0 -1 0", LAW, "0 0 0 0", "1"))).isFalse();
    assertThat(proves(keys, lifting(ROWS.replace("0 0 -1 1, ", ""), LAW, "0 0 0 0", "1")))
        .isFalse();
  }

  /** With no input the rate of 1 - x is -x. Minus the opposite row, plus one, would match that. */
  @Test
  void aNegativeMultiplierProvesNothing() {
    Lifting box = lifting(BOX, "0 0 0 0, 0 0 0 0", "0 0 0 0", "1");
    Lifting forged =
        new Lifting(
            1,
            box.rows(),
            box.law(),
            box.drift(),
            box.gain(),
            IntStream.range(0, 6)
                .mapToObj(
                    r ->
                        r < 2
                            ? List.of(new Lifting.Multiplier(1 - r, BigDecimal.valueOf(-2)))
                            : box.multipliers().get(r))
                .toList());

    assertThat(proves(UNSTABLE + "alpha: 1", forged)).isFalse();
  }

  @Test
  void noMultipliersProveAFalseClaim() {
    Random random = new Random(1);
    Lifting sound = diamond();
    for (int trial = 0; trial < 300; trial++) {
      List<List<Lifting.Multiplier>> rubbish =
          sound.multipliers().stream()
              .map(
                  own ->
                      random.nextInt(3) > 0
                          ? own
                          : List.of(
                              own.get(0),
                              new Lifting.Multiplier(
                                  random.nextInt(10),
                                  BigDecimal.valueOf(random.nextInt(5) - 2, random.nextInt(10)))))
              .toList();
      Lifting forged =
          new Lifting(1, sound.rows(), sound.law(), sound.drift(), sound.gain(), rubbish);

      assertThat(proves("dynamics: {x: 1.000000001*x + u, y: w}", forged)).isFalse();
    }
  }

  @Test
  void theBoxAroundALiftedPieceIsNeverTakenForIt() {
    Claim claim = claim(UNSTABLE + "alpha: 1", new Barrier(diamond(), Optional.empty()));

    assertThatIllegalArgumentException().isThrownBy(() -> Piece.of(claim, Deadline.NEVER));
    assertThat(Proof.of(new LiftedRule(claim, new double[] {0, 0, Double.NaN}, Deadline.NEVER)))
        .isEmpty();
    assertThat(Proof.of(new LiftedRule(claim, new double[] {0, 0, 0.5}, () -> true))).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "dynamics: {x: sin(x) + u, y: w}",
        "disturbances: {d: [1, 2]}; dynamics: {x: d*u, y: w}",
        "require: ['x^2 + y^2 <= 3']",
        "open: {x: high}",
        "period: 0.1; noise: {x: 0.01}",
        "alpha: h^3"
      })
  void whatHasNoProofIsRefused(String keys) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> claim(keys, new Barrier(diamond(), Optional.empty())));
  }

  /**
   * The mean of x' = x + u over 0.1 s exceeds its first value by 5.171%, and that is at most 3. The
   * law leaves each row a rate of 1 to spare.
   */
  @Test
  void aMarginMustCoverThePeriodAndBeLeftByTheLaw() {
    assertThat(provesHeld("0.16", "1", "2")).isTrue();
    assertThat(provesHeld("0.1551", "1", "2")).isFalse();
    assertThat(provesHeld("1", "1", "2")).isTrue();
    assertThat(provesHeld("1.000000001", "1", "2")).isFalse();
    assertThat(provesHeld("0.16", "1.000000001", "2")).isFalse();
    assertThat(provesHeld("0.16", "0.999999999", "2")).isFalse();
    assertThat(provesHeld("0.16", "1", "1.999999999")).isFalse();
    assertThat(proves(UNSTABLE + "period: 0.1", diamond())).isFalse();
  }

  private static boolean provesHeld(String margin, String gain, String reach) {
    Lifting lifting =
        new Lifting(
            0,
            matrix("1 1, -1 1"),
            matrix("-2 0"),
            List.of(),
            BigDecimal.ONE,
            List.of(List.of(), List.of()));
    Step step =
        new Step(
            List.of(new Step.Stage(matrix("1"), new BigDecimal(gain))),
            Collections.nCopies(2, new BigDecimal(margin)),
            matrix("-2 " + reach),
            matrix("1"));
    return proves(
        "states: {x: [-1, 1]}; inputs: {u: [-inf, inf]}; dynamics: {x: x + u}; period: 0.1",
        new Barrier(lifting, Optional.of(step)));
  }

  @Test
  void theHeldErrorEnclosesThatOfTruePaths() {
    Model model =
        Problems.of(
                "inputs: {u: [-1, 2]}; disturbances: {d: [-3, 5]}; period: 0.1; dynamics: {x: 2*y - x + d, y: u - 3*x + 1}")
            .model();
    double[][] map = {{0.975, 0.05}, {-0.075, 1}};
    HeldError bound = new HeldError(model, matrix("0.975 0.05, -0.075 1"), matrix("-1 2"));
    Random random = new Random(2);
    double nearest = 0;
    for (int trial = 0; trial < 2000; trial++) {
      double[] row = random.doubles(2, -1, 1).toArray();
      Interval error = bound.of(Arrays.stream(row).mapToObj(Interval::of).toArray(Interval[]::new));
      double[] start = {random.nextBoolean() ? -2 : 2, random.nextBoolean() ? -2 : 2};
      double u = random.nextBoolean() ? -1 : 2;
      double[] x = start.clone();
      double promised = 0;
      int flip = random.nextInt(1000);
      boolean high = random.nextBoolean();
      for (int k = 1; k <= 1000; k++) {
        double d = (k < flip) == high ? 5 : -3;
        double[] rates = {2 * start[1] - start[0] + d, u - 3 * start[0] + 1};
        for (int i = 0; i < 2; i++) {
          promised += row[i] * (map[i][0] * rates[0] + map[i][1] * rates[1]);
        }
        x = new double[] {x[0] + 1e-4 * (2 * x[1] - x[0] + d), x[1] + 1e-4 * (u - 3 * x[0] + 1)};
        double mean = (row[0] * (x[0] - start[0]) + row[1] * (x[1] - start[1])) / (1e-4 * k);
        double miss = mean - promised / k;
        nearest = Math.max(nearest, miss / (miss > 0 ? error.high() : error.low()));
      }
    }
    assertThat(nearest).isBetween(0.7, 1.0);
  }
}
