package org.polycbf.internal.result;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.QRDecomposition;
import org.hipparchus.linear.RealMatrix;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.learn.curved.CurvedPieces;
import org.polycbf.internal.learn.scale.SideRows;
import org.polycbf.internal.measure.Estimate;
import org.polycbf.internal.measure.FactoredPolytope;
import org.polycbf.internal.measure.SampledVolume;
import org.polycbf.internal.measure.Union;
import org.polycbf.internal.measure.WalkedVolume;
import org.polycbf.internal.model.Alpha;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.number.Decimals;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.number.Vectors;
import org.polycbf.internal.problem.Definition;
import org.polycbf.internal.problem.Problems;

/**
 * Sets with closed forms, seen through a seeded dense map whose axes shrink to a ten-thousandth.
 */
class ThinSetsTest {
  /** The set is given in {@code y = inverse x}. */
  private static final class Slant {
    final int n;
    final Definition problem;
    final Model model;
    final double[][] map;
    final double[][] inverse;
    final double stretch;

    Slant(int n) {
      this.n = n;
      problem = Problems.of("states: {" + each(": [-2, 2]") + "}; dynamics: {" + each(": u") + "}");
      model = problem.model();
      Random random = new Random(n);
      double[] lengths =
          IntStream.range(0, n).mapToDouble(i -> 0.3 * Math.pow(1e-4, i / (n - 1.0))).toArray();
      RealMatrix both =
          turn(random)
              .multiply(MatrixUtils.createRealDiagonalMatrix(lengths))
              .multiply(turn(random));
      map = both.getData();
      inverse = MatrixUtils.inverse(both).getData();
      stretch = Arrays.stream(lengths).reduce(1, (a, b) -> a * b);
    }

    private String each(String value) {
      return String.join(", ", IntStream.range(0, n).mapToObj(i -> "x" + i + value).toList());
    }

    private RealMatrix turn(Random random) {
      double[][] entries = new double[n][];
      Arrays.setAll(entries, i -> random.doubles(n, -1, 1).toArray());
      return new QRDecomposition(MatrixUtils.createRealMatrix(entries)).getQ();
    }

    /** Returns the row {@code offset + sign (sum of some y)}. */
    List<BigDecimal> row(int from, int to, double sign, double offset) {
      double[] row = new double[n + 1];
      IntStream.range(from, to).forEach(k -> Vectors.add(row, sign, inverse[k]));
      row[n] = offset;
      return Arrays.stream(row).mapToObj(Decimals::of).toList();
    }

    List<List<BigDecimal>> box(double low, double high) {
      return IntStream.range(0, n)
          .boxed()
          .flatMap(k -> Stream.of(row(k, k + 1, 1, -low), row(k, k + 1, -1, high)))
          .toList();
    }

    /** Returns a product of simplices, each in so many of the y. */
    Barrier simplices(int size) {
      List<List<BigDecimal>> rows = new ArrayList<>();
      IntStream.range(0, n).forEach(k -> rows.add(row(k, k + 1, 1, 0)));
      IntStream.range(0, n / size).forEach(k -> rows.add(row(k * size, (k + 1) * size, -1, 1)));
      return new Barrier(rows);
    }

    /** Returns the part of a hull where the squares of the first y add up to at most one. */
    Barrier round(List<List<BigDecimal>> hull, int count) {
      Barrier y =
          new Barrier(IntStream.range(0, count).mapToObj(k -> row(k, k + 1, 1, 0)).toList());
      Expr height =
          IntStream.range(0, count)
              .mapToObj(k -> y.height(k).power(2))
              .reduce(Expr.ONE, Expr::minus);
      return new CurvedPieces(problem)
          .of(hull, List.of(height), Collections.nCopies(model.inputCount(), Expr.ZERO));
    }

    List<Interval> ranges(Barrier piece) {
      return SetSize.ranges(
          Certificate.undecided(problem, "given", Alpha.gain(1), List.of(piece), List.of(), ""),
          Deadline.NEVER);
    }
  }

  private static void assertNear(Estimate estimate, double truth, double most) {
    assertThat(estimate.error()).isLessThanOrEqualTo(most);
    assertThat(estimate.volume() / truth).isCloseTo(1, within(3.5 * estimate.error() + 1e-6));
  }

  private static double factorial(int n) {
    return n == 0 ? 1 : n * factorial(n - 1);
  }

  @ParameterizedTest
  @ValueSource(ints = {4, 30})
  @Tag("slow")
  void boxesSimplicesAndTheirProductsAreWithinTheStatedError(int n) {
    Slant slant = new Slant(n);
    Function<Barrier, Estimate> volume =
        piece -> WalkedVolume.of(slant.model, List.of(piece), Deadline.NEVER);

    assertNear(volume.apply(new Barrier(slant.box(-1, 1))), slant.stretch * Math.pow(2, n), 0.05);
    assertNear(volume.apply(slant.simplices(n)), slant.stretch / factorial(n), 0.06);
    assertNear(volume.apply(slant.simplices(2)), slant.stretch / Math.pow(2, n / 2.0), 0.05);
  }

  @Test
  void aProductOfSmallGroupsIsExact() {
    Model model = new Slant(32).model;
    List<List<BigDecimal>> rows = new ArrayList<>();
    for (int i = 0; i < 32; i++) {
      // In each group of four, every state is within 0.001 of the one before it.
      for (int sign = -1; sign <= 1; sign += 2) {
        double[] row = new double[33];
        row[i] = sign;
        row[i % 4 == 0 ? 32 : i - 1] = -sign;
        row[32] = i % 4 == 0 ? 1 : 0.001;
        rows.add(Arrays.stream(row).mapToObj(Decimals::of).toList());
      }
    }
    Barrier piece = new Barrier(rows);

    assertNear(
        Union.estimate(List.of(FactoredPolytope.of(piece, model, Deadline.NEVER)), () -> false),
        Math.pow(2 * 8e-9, 8),
        0);
    assertThat(new Slant(32).ranges(piece).get(31).high()).isCloseTo(1.003, within(1e-12));
  }

  @Test
  void thePassedDeadlineStillGivesAFigureAndItsError() {
    Slant slant = new Slant(14);

    assertNear(
        WalkedVolume.of(slant.model, List.of(slant.simplices(14)), () -> true),
        slant.stretch / factorial(14),
        0.2);
  }

  @Test
  @Tag("slow")
  void overlapsCountOnce() {
    Slant slant = new Slant(14);
    List<Barrier> boxes = List.of(new Barrier(slant.box(0, 1)), new Barrier(slant.box(0.05, 1.05)));

    assertNear(
        WalkedVolume.of(slant.model, boxes, Deadline.NEVER),
        slant.stretch * (2 - Math.pow(0.95, 14)),
        0.01);
  }

  @ParameterizedTest
  @ValueSource(ints = {4, 18})
  void anEllipsoidIsExact(int n) {
    Slant slant = new Slant(n);
    Barrier piece = slant.round(SideRows.box(slant.model).rows(), n);

    assertNear(
        SampledVolume.of(slant.model, List.of(piece), Deadline.NEVER),
        slant.stretch * Math.pow(Math.PI, n / 2.0) / factorial(n / 2),
        0);
    assertHeld(slant.ranges(piece), slant, Vectors::norm);
  }

  @Test
  @Tag("slow")
  void aCylinderIsWithinTheStatedError() {
    int n = 20;
    Slant slant = new Slant(n);
    Barrier piece = slant.round(slant.box(-1, 1), 2);

    assertNear(
        SampledVolume.of(slant.model, List.of(piece), Deadline.NEVER),
        slant.stretch * Math.PI * Math.pow(2, n - 2),
        0.02);
  }

  @ParameterizedTest
  @ValueSource(ints = {4, 14, 30})
  void theRangesOfABoxHoldItClosely(int n) {
    Slant slant = new Slant(n);

    assertHeld(
        slant.ranges(new Barrier(slant.box(-1, 1))),
        slant,
        row -> Arrays.stream(row).map(Math::abs).sum());
  }

  private static void assertHeld(
      List<Interval> ranges, Slant slant, ToDoubleFunction<double[]> reach) {
    for (int i = 0; i < slant.n; i++) {
      double truth = reach.applyAsDouble(slant.map[i]);
      assertThat(ranges.get(i).high() / truth).isBetween(1 - 1e-10, 1.001);
      assertThat(-ranges.get(i).low() / truth).isBetween(1 - 1e-10, 1.001);
    }
  }
}
