package org.polycbf.internal.export;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.polycbf.internal.model.Alpha;
import org.polycbf.internal.result.Certificate;
import org.polycbf.runtime.internal.DelayCompensator.Prediction;
import org.polycbf.runtime.internal.FilterData;
import org.polycbf.runtime.internal.InputCurve;
import org.polycbf.runtime.internal.LiftedData;

/**
 * Writes all that the C export compiles in as one array of numbers, in the order in which {@code
 * python/native/load.h} reads them. So a C runtime that was compiled once can serve any result.
 */
public final class PackedFilter {
  /** Changes with the layout, here and in load.h, so that an old pickle is not misread. */
  private static final int LAYOUT = 1;

  private final FilterSpec spec;
  private final PackedTapes tapes;
  private final DoubleStream.Builder numbers = DoubleStream.builder();

  private PackedFilter(FilterSpec spec) {
    this.spec = spec;
    tapes = new PackedTapes(spec.states());
  }

  /**
   * Packs the filter of a result, proved or not.
   *
   * @throws BadInputException if the result gives no filter
   */
  public static double[] of(Certificate result) {
    return new PackedFilter(FilterSpec.of(result, FilterName.of("model"))).pack();
  }

  private double[] pack() {
    FilterData data = spec.data();
    add(LAYOUT, spec.states(), spec.inputs(), spec.corners());
    add(spec.dynamics().spreads(), spec.dynamics().quantities());
    addRows(
        List.of(data.halfWidth(), spec.reach(), spec.clampedFallback(), data.low(), data.high()));
    add(tapes.pack(spec.terms()));
    if (spec.alpha() instanceof Alpha.Gain gain) {
      add(0, gain.gain().value());
    } else {
      add(1);
      add(tapes.pack(List.of(spec.alpha().expression())));
    }
    add(data.limits().size());
    for (FilterData.Limit limit : data.limits()) {
      add(limit.first(), limit.weights().length);
      add(limit.weights());
    }
    addCounted(spec.angleTable());
    addCounted(spec.sideTable());
    add(spec.curves().size());
    for (InputCurve curve : spec.curves()) {
      add(curve.input());
      add(tapes.pack(List.of(spec.function(curve))));
      add(FilterSpec.points(curve));
    }
    add(data.pieces().size());
    spec.pieces().forEach(this::addPiece);
    spec.prediction().ifPresentOrElse(this::addPrediction, () -> add(0));
    addCounted(FilterSpec.rows(tapes.constants()));
    return numbers.build().toArray();
  }

  private void addPiece(FilterSpec.PieceTables piece) {
    addCounted(spec.scaledFacets(piece));
    addCounted(piece.steps());
    addRows(piece.box());
    addRows(piece.limits());
    add(piece.tolerance());
    addCounted(piece.angles());
    addCounted(piece.scales());
    if (piece.isCurved()) {
      add(tapes.pack(piece.formulas().heights()));
      add(tapes.pack(piece.formulas().guards()));
      double[] guards =
          piece.countedGuards().stream().flatMapToInt(Arrays::stream).asDoubleStream().toArray();
      add(piece.guards().size(), guards.length);
      add(guards);
    }
    piece.lifted().ifPresentOrElse(this::addLifted, () -> add(0));
  }

  private void addLifted(LiftedData lifted) {
    add(lifted.stages(), lifted.extra(), lifted.steepest());
    addCounted(FilterSpec.watchedRows(lifted));
    add(FilterSpec.firstDue(lifted));
    addRows(List.of(lifted.frame()));
    addRows(List.of(lifted.maps()));
  }

  private void addPrediction(Prediction prediction) {
    add(prediction.pending(), prediction.steps());
    addRows(List.of(prediction.firstMap()));
    addRows(List.of(prediction.map()));
  }

  private void addCounted(List<double[]> rows) {
    add(rows.size());
    addRows(rows);
  }

  private void addRows(List<double[]> rows) {
    rows.forEach(this::add);
  }

  private void add(double... values) {
    Arrays.stream(values).forEach(numbers::add);
  }
}
