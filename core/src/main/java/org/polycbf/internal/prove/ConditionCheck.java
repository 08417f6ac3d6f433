package org.polycbf.internal.prove;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.polycbf.internal.expr.AffineForm;
import org.polycbf.internal.geometry.Halfspace;
import org.polycbf.internal.geometry.Polytope;
import org.polycbf.internal.geometry.Vertex;
import org.polycbf.internal.model.Alpha;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.number.Rational;
import org.polycbf.internal.prove.VertexCheck.Doubt;

/**
 * At every state the dynamics are defined, and some input meets the condition.
 *
 * @param live its rows, bar those that every input met on a cell that holds this one
 */
record ConditionCheck(
    Piece piece,
    Condition condition,
    List<Condition.Row> live,
    Reference reference,
    Deadline deadline)
    implements Check {
  /** Corners go to the threads this many at a time. */
  private static final int CHUNK = 2048;

  /** A shortfall below this, in rows of unit size, may be nothing but rounding. */
  private static final double ROUNDING = 1e-8;

  static ConditionCheck of(Piece piece, Condition condition, Deadline deadline) {
    List<Range> inputs = piece.model().inputs();
    double[] middle = inputs.stream().mapToDouble(r -> r.half() < 1e300 ? r.centre() : 0).toArray();
    return new ConditionCheck(
        piece, condition, condition.rows, new Reference(inputs, middle), deadline);
  }

  @Override
  public Finding check(Polytope cell, Interval[] box) {
    Optional<RowBound[]> rows = bound(cell, box).or(() -> bound(cell, cell.tightBounds()));
    if (rows.isEmpty()) {
      return unbounded(cell, box);
    }
    RowBound[] breakable =
        Arrays.stream(rows.get())
            .filter(row -> row.canBreak(cell, reference))
            .toArray(RowBound[]::new);
    List<Doubt> doubts = doubts(cell, breakable);
    // A cell that can be cut is not worth exact arithmetic unless it is close to holding.
    boolean affine = condition.axes.length == 0 && condition.alpha instanceof Alpha.Gain;
    Optional<Doubt> failure =
        doubts.isEmpty() || affine || doubts.get(0).margin() > -ROUNDING
            ? doubts.parallelStream()
                .filter(d -> deadline.passed() || !VertexCheck.settle(d, condition, reference))
                .findFirst()
            : Optional.of(doubts.get(0));
    if (failure.isEmpty()) {
      return new Holds();
    }
    Doubt worst = failure.get();
    Refuter refuter = new Refuter(piece, condition);
    Optional<Proof> refuted =
        affine
            ? refuter.refuteAt(worst.vertex())
            : refuter.refuteAmong(doubts.stream().map(Doubt::vertex).toList());
    return refuted.isPresent()
        ? new Fails(refuted.get())
        : new Open(
            worst.margin(), worst.vertex().point(), cut(box, worst), narrowed(breakable, doubts));
  }

  /** Returns every row's bound, unless the dynamics or alpha may be undefined or overflow. */
  private Optional<RowBound[]> bound(Polytope cell, Interval[] box) {
    List<AffineForm> terms = condition.enclose(box, reference.input);
    // Exact rows need no bound: one that overflows leaves each vertex in doubt, for fractions to
    // settle.
    boolean exact = condition.isExact() && reference.isRational();
    if (!exact && !terms.stream().allMatch(AffineForm::isFinite)) {
      return Optional.empty();
    }
    RowBound[] rows =
        live.stream()
            .map(row -> RowBound.of(condition, row, cell, box, terms))
            .toArray(RowBound[]::new);
    return exact || Arrays.stream(rows).allMatch(RowBound::isFinite)
        ? Optional.of(rows)
        : Optional.empty();
  }

  /** Returns the vertices that doubles cannot settle, the worst first. */
  private List<Doubt> doubts(Polytope cell, RowBound[] rows) {
    List<Vertex> corners = cell.corners();
    return IntStream.range(0, (corners.size() + CHUNK - 1) / CHUNK)
        .parallel()
        .mapToObj(
            chunk -> {
              VertexCheck check = new VertexCheck(rows, cell, reference);
              List<Doubt> found = new ArrayList<>();
              for (int k = chunk * CHUNK; k < Math.min(corners.size(), (chunk + 1) * CHUNK); k++) {
                check.doubt(corners.get(k)).ifPresent(found::add);
              }
              return found;
            })
        .flatMap(List::stream)
        .sorted(Comparator.comparingDouble(Doubt::margin))
        .toList();
  }

  private Finding unbounded(Polytope cell, Interval[] box) {
    Optional<Proof> refuted = new Refuter(piece, condition).refuteUndefined(cell);
    if (refuted.isPresent()) {
      return new Fails(refuted.get());
    }
    boolean dynamics =
        !condition.enclose(box, reference.input).stream().allMatch(AffineForm::isFinite);
    int[] axes = dynamics ? condition.axes : IntStream.range(0, box.length).toArray();
    return new Open(
        Double.NEGATIVE_INFINITY,
        cell.centre(),
        Cuts.best(piece.model(), box, axes, part -> 0),
        this);
  }

  /** Cuts along an axis or a row's height, whichever loses more margin at the failing vertex. */
  private Optional<Halfspace> cut(Interval[] box, Doubt doubt) {
    Optional<Halfspace> alongAxis =
        Cuts.best(piece.model(), box, condition.axes, part -> loss(part, doubt));
    if (condition.alpha instanceof Alpha.Gain) {
      return alongAxis;
    }
    double axisLoss = alongAxis.isPresent() ? loss(box, doubt) / doubt.broken().size() : 0;
    return doubt.broken().stream()
        .filter(row -> Cuts.canHalve(row.heights(), piece.polytope().size(row.row().height())))
        .filter(row -> row.alphaLoss() * row.weight() > axisLoss)
        .max(Comparator.comparingDouble(row -> row.alphaLoss() * row.weight()))
        .map(
            row -> {
              Rational[] level = row.row().height().exact();
              level[box.length] = level[box.length].minus(Cuts.middle(row.heights()));
              return Halfspace.of(level);
            })
        .or(() -> alongAxis);
  }

  /** Returns the margin that enclosing the dynamics over a box costs the broken rows. */
  private double loss(Interval[] box, Doubt doubt) {
    List<AffineForm> terms = condition.enclose(box, reference.input);
    double sum = 0;
    for (RowBound row : doubt.broken()) {
      sum += row.weight() * condition.weigh(row.row(), terms, 0).looseness();
      for (int j = 0; j < doubt.change().length; j++) {
        double spread = condition.weigh(row.row(), terms, 1 + j).range().width();
        double cost = row.weight() * Math.abs(doubt.change()[j]);
        Interval gain = row.gains()[j];
        if (gain.low() < 0 && gain.high() > 0) {
          // An input of unknown sign goes unused, and may cost the whole shortfall.
          cost = Math.max(cost, -doubt.margin() / gain.width());
        }
        sum += spread * cost;
      }
    }
    return sum;
  }

  /** Keeps the rows that matter, about the middle of the inputs that the hard vertices want. */
  private ConditionCheck narrowed(RowBound[] rows, List<Doubt> doubts) {
    double[] wanted = new double[reference.input.length];
    for (int j = 0; j < wanted.length; j++) {
      int input = j;
      DoubleSummaryStatistics changes =
          doubts.stream().mapToDouble(doubt -> doubt.change()[input]).summaryStatistics();
      wanted[j] = reference.input[j].low() + (changes.getMin() / 2 + changes.getMax() / 2);
    }
    return new ConditionCheck(
        piece,
        condition,
        Arrays.stream(rows).map(RowBound::row).toList(),
        new Reference(piece.model().inputs(), wanted),
        deadline);
  }

  @Override
  public String subject() {
    return condition.name;
  }
}
