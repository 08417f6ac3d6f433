package org.polycbf.internal.export;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.model.Alpha;
import org.polycbf.internal.model.Terms;
import org.polycbf.internal.problem.TapeDynamics;
import org.polycbf.internal.result.Certificate;
import org.polycbf.internal.result.CurvedFormulas;
import org.polycbf.internal.result.Filters;
import org.polycbf.runtime.internal.DelayCompensator.Prediction;
import org.polycbf.runtime.internal.Dynamics;
import org.polycbf.runtime.internal.FilterData;
import org.polycbf.runtime.internal.InputCurve;
import org.polycbf.runtime.internal.LiftedData;

/** What a filter is made of, in any language. A table is a list of rows. */
record FilterSpec(
    Certificate result,
    FilterName name,
    FilterData data,
    List<Expr> terms,
    Dynamics dynamics,
    List<InputCurve> curves,
    Optional<Prediction> prediction) {
  /**
   * The tables of one piece.
   *
   * @param facets rows a, b of {@code a.x + b >= 0}
   * @param box each state's low and high bound in the piece
   * @param limits each input's low and high limit
   * @param steps rows w, p, q of {@code w.F + p.x + q >= 0}; none without a period
   * @param error how far each true state may be from the one that the filter is given
   * @param angles rows as in {@link #angleTable}, each about the middle of the piece
   * @param tolerance how far below zero a scaled row of the condition may be
   * @param scales that of each curved row; none in a plain piece
   * @param guards for each guard, its curved row and then the inputs that it names
   */
  record PieceTables(
      List<double[]> facets,
      List<double[]> box,
      List<double[]> limits,
      List<double[]> steps,
      List<double[]> error,
      List<double[]> angles,
      double tolerance,
      List<double[]> scales,
      List<double[]> guards,
      CurvedFormulas formulas,
      Optional<LiftedData> lifted) {
    boolean isCurved() {
      return !scales.isEmpty();
    }

    int conditions() {
      return isCurved() ? guards.size() : steps.isEmpty() ? facets.size() : steps.size();
    }

    /** Returns the guards as the C runtime reads them: the row, how many inputs, and those. */
    List<int[]> countedGuards() {
      return guards.stream().map(PieceTables::counted).toList();
    }

    private static int[] counted(double[] guard) {
      IntStream inputs = Arrays.stream(guard).skip(1).mapToInt(j -> (int) j);
      return IntStream.concat(IntStream.of((int) guard[0], guard.length - 1), inputs).toArray();
    }
  }

  static FilterSpec of(Certificate result, FilterName name) {
    return new FilterSpec(
        result,
        name,
        Filters.data(result),
        new Terms(Filters.model(result)).all(),
        new TapeDynamics(Filters.model(result)),
        Filters.curves(result.problem()),
        Filters.prediction(result));
  }

  int states() {
    return data.halfWidth().length;
  }

  int inputs() {
    return data.low().length;
  }

  int corners() {
    return dynamics.corners();
  }

  Alpha alpha() {
    return result.alpha();
  }

  /** Returns the parts of a runtime, with the one for a delay if there is a delay. */
  List<String> withDelay(List<String> parts) {
    return Stream.concat(parts.stream(), prediction.map(any -> "delay").stream()).toList();
  }

  /** Returns the move of each input that counts as a distance of one. */
  double[] reach() {
    return Arrays.stream(data.weights()).map(weight -> 1 / Math.sqrt(weight)).toArray();
  }

  double[] clampedFallback() {
    return IntStream.range(0, inputs())
        .mapToDouble(j -> result.problem().model().inputs().get(j).clamp(data.fallback()[j]))
        .toArray();
  }

  /** Returns a piece's facets, each followed by its outer offset and its scale. */
  List<double[]> scaledFacets(PieceTables piece) {
    double[] outer =
        piece.facets().stream().mapToDouble(facet -> outerOffset(facet, piece)).toArray();
    double[] scales = piece.facets().stream().mapToDouble(this::scale).toArray();
    return beside(piece.facets(), rows(outer, scales));
  }

  /** Returns a facet's offset, moved out by as much as the state's error can change its height. */
  private double outerOffset(double[] facet, PieceTables piece) {
    double error = 0;
    for (int i = 0; i < states(); i++) {
      error += Math.abs(facet[i]) * piece.error().get(i)[0];
    }
    return facet[states()] + error;
  }

  /** Returns what brings a facet to unit length in the state box scaled to [-1, 1]. */
  private double scale(double[] facet) {
    double length =
        IntStream.range(0, states())
            .mapToDouble(i -> facet[i] * data.halfWidth()[i])
            .reduce(0, Math::hypot);
    return length > 0 ? 1 / length : 1;
  }

  /**
   * Returns a lifted piece's rows, each after the first three of its {@link LiftedData#watches}.
   */
  static List<double[]> watchedRows(LiftedData lifted) {
    return beside(
        Arrays.stream(lifted.watches()).map(watch -> Arrays.copyOf(watch, 3)).toList(),
        List.of(lifted.rows()));
  }

  /** Returns the last of each row's watches. */
  static double[] firstDue(LiftedData lifted) {
    return Arrays.stream(lifted.watches()).mapToDouble(watch -> watch[3]).toArray();
  }

  /** Returns each state's half-width. */
  List<double[]> stateTable() {
    return rows(data.halfWidth());
  }

  /** Returns each input's low limit, high limit, weight and fallback. */
  List<double[]> inputTable() {
    return rows(data.low(), data.high(), data.weights(), data.fallback());
  }

  /** Returns each row of the joint limits: the place of its first quantity, and its weights. */
  List<double[]> limitTable() {
    return data.limits().stream()
        .map(row -> DoubleStream.concat(DoubleStream.of(row.first()), Arrays.stream(row.weights())))
        .map(DoubleStream::toArray)
        .toList();
  }

  /** Returns the place, the turn and the middle of each state that wraps. */
  List<double[]> angleTable() {
    return angles(data.angles());
  }

  private static List<double[]> angles(List<FilterData.Angle> angles) {
    return angles.stream().map(a -> new double[] {a.state(), a.turn(), a.middle()}).toList();
  }

  /** Returns the parts of each open {@link FilterData.Side}. */
  List<double[]> sideTable() {
    return data.sides().stream()
        .map(side -> new double[] {side.state(), side.end(), side.inward(), side.noise()})
        .toList();
  }

  /** Returns a curve's function, of variable 0. */
  Expr function(InputCurve curve) {
    return result.problem().written().inputFunctions().get(curve.input());
  }

  /** Returns a curve's low end, high end and fallback, and then its values there. */
  static double[] points(InputCurve curve) {
    return new double[] {
      curve.low(), curve.high(), curve.fallback(), curve.atLow(), curve.atHigh(), curve.atFallback()
    };
  }

  List<PieceTables> pieces() {
    List<CurvedFormulas> formulas = Filters.formulas(result);
    return IntStream.range(0, formulas.size())
        .mapToObj(p -> piece(data.pieces().get(p), formulas.get(p)))
        .toList();
  }

  boolean isCurved() {
    return data.pieces().stream().anyMatch(piece -> piece.curved().isPresent());
  }

  List<LiftedData> lifted() {
    return data.pieces().stream().flatMap(piece -> piece.lifted().stream()).toList();
  }

  private PieceTables piece(FilterData.Piece piece, CurvedFormulas formulas) {
    return new PieceTables(
        beside(List.of(piece.a()), rows(piece.b())),
        rows(piece.from(), piece.to()),
        rows(data.lowIn(piece), data.highIn(piece)),
        piece.step().map(FilterSpec::steps).orElse(List.of()),
        rows(piece.error()),
        angles(piece.angles()),
        piece.tolerance(),
        piece.curved().map(curved -> rows(curved.scales())).orElse(List.of()),
        piece.curved().stream()
            .flatMap(curved -> curved.guards().stream())
            .map(FilterSpec::guard)
            .toList(),
        formulas,
        piece.lifted());
  }

  private static double[] guard(FilterData.Guard guard) {
    return IntStream.concat(IntStream.of(guard.row()), Arrays.stream(guard.inputs()))
        .asDoubleStream()
        .toArray();
  }

  private static List<double[]> steps(FilterData.Step step) {
    return beside(List.of(step.weights()), beside(List.of(step.slopes()), rows(step.constants())));
  }

  /** Returns the table that has these columns. */
  static List<double[]> rows(double[]... columns) {
    return IntStream.range(0, columns[0].length)
        .mapToObj(r -> Arrays.stream(columns).mapToDouble(column -> column[r]).toArray())
        .toList();
  }

  /** Returns the table that has the columns of both. */
  static List<double[]> beside(List<double[]> left, List<double[]> right) {
    return IntStream.range(0, left.size())
        .mapToObj(r -> List.of(left.get(r), right.get(r)).stream())
        .map(halves -> halves.flatMapToDouble(Arrays::stream).toArray())
        .toList();
  }
}
