package org.polycbf.internal.search;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.polycbf.internal.check.Cell;
import org.polycbf.internal.check.CellBounds;
import org.polycbf.internal.check.Condition;
import org.polycbf.internal.check.ConditionRule;
import org.polycbf.internal.check.Piece;
import org.polycbf.internal.check.Reference;
import org.polycbf.internal.check.RowBound;
import org.polycbf.internal.expr.AffineForm;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.expr.Tape;
import org.polycbf.internal.geometry.Halfspace;
import org.polycbf.internal.geometry.Polytope;
import org.polycbf.internal.geometry.Vertex;
import org.polycbf.internal.model.Alpha;
import org.polycbf.internal.model.Curves;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.number.Rational;
import org.polycbf.internal.number.Vectors;
import org.polycbf.internal.search.InputSearch.Doubt;

/**
 * Looks for an input at each vertex of a cell, and failing that for a counterexample or a cut.
 *
 * @param about the input about which the rows are bounded
 */
record ConditionSearch(
    Piece piece,
    ConditionRule rule,
    ConditionRefuter refuter,
    double[] about,
    IntFunction<MarginProgram> solvers,
    Deadline deadline)
    implements CellSearch {
  /** Corners go to the threads this many at a time. */
  private static final int CHUNK = 2048;

  /** A shortfall below this, in rows of unit size, may be nothing but rounding. */
  private static final double ROUNDING = 1e-8;

  static ConditionSearch of(
      Piece piece, ConditionRule rule, IntFunction<MarginProgram> solvers, Deadline deadline) {
    List<Range> inputs = rule.condition().model().inputs();
    double[] middle = inputs.stream().mapToDouble(r -> r.half() < 1e300 ? r.centre() : 0).toArray();
    return new ConditionSearch(
        piece,
        rule,
        new ConditionRefuter(piece, rule.condition(), solvers),
        middle,
        solvers,
        deadline);
  }

  @Override
  public Finding examine(Cell cell) {
    Optional<CellBounds> bounded = rule.bound(cell, ownLaw(cell).orElse(about));
    if (bounded.isEmpty()) {
      return unbounded(cell);
    }
    CellBounds bounds = bounded.get();
    Condition condition = rule.condition();
    List<Doubt> doubts = doubts(cell.polytope(), bounds);
    // A cell that can be cut is not worth exact arithmetic unless it is close to holding.
    boolean affine =
        condition.curvedStates().length == 0 && condition.alpha() instanceof Alpha.Gain;
    Optional<Doubt> failure =
        doubts.isEmpty() || affine || doubts.get(0).margin() > -ROUNDING
            ? doubts.parallelStream()
                .filter(doubt -> deadline.passed() || !InputSearch.settle(doubt, bounds))
                .findFirst()
            : Optional.of(doubts.get(0));
    if (failure.isEmpty() && bounds.close()) {
      return new Closed();
    }
    Doubt worst = failure.orElseThrow();
    Optional<Answer> refuted =
        affine
            ? refuter.refuteAt(worst.vertex())
            : refuter.refuteAmong(doubts.stream().map(Doubt::vertex).toList());
    if (refuted.isPresent()) {
      return new Fails(refuted.get());
    }
    Reference reference = bounds.reference();
    return new Open(
        worst.margin(),
        worst.vertex().point(),
        // CurvedCuts chooses for a curved piece.
        piece.barrier().curves().isPresent() ? Optional.empty() : cut(cell.box(), worst, reference),
        recentred(reference, doubts));
  }

  /**
   * Returns the law of a piece with one curved row, in the middle of a cell. Where the row's slope
   * in an input changes sign no vertex can use that input, so the bound must be about a good one.
   */
  private Optional<double[]> ownLaw(Cell cell) {
    return piece
        .barrier()
        .curves()
        .filter(curves -> curves.rows().size() == 1)
        .map(Curves::lawValues)
        .filter(law -> !law.stream().allMatch(Expr::isConstant))
        .map(
            law -> {
              double[] input = new double[law.size()];
              new Tape(law).evaluator().evaluate(cell.polytope().centre(), input);
              return input;
            })
        .filter(Vectors::isFinite);
  }

  /** Returns the vertices that doubles cannot settle, the worst first. */
  private List<Doubt> doubts(Polytope cell, CellBounds bounds) {
    List<Vertex> corners = cell.corners();
    return IntStream.range(0, (corners.size() + CHUNK - 1) / CHUNK)
        .parallel()
        .mapToObj(
            chunk -> {
              InputSearch search = new InputSearch(bounds, solvers);
              List<Doubt> found = new ArrayList<>();
              for (int k = chunk * CHUNK; k < Math.min(corners.size(), (chunk + 1) * CHUNK); k++) {
                search.doubt(k, corners.get(k)).ifPresent(found::add);
              }
              return found;
            })
        .flatMap(List::stream)
        .sorted(Comparator.comparingDouble(Doubt::margin))
        .toList();
  }

  private Finding unbounded(Cell cell) {
    Condition condition = rule.condition();
    Optional<Answer> refuted = refuter.refuteUndefined(cell.polytope());
    if (refuted.isPresent()) {
      return new Fails(refuted.get());
    }
    Interval[] box = cell.box();
    Reference reference = new Reference(condition.model().inputs(), about);
    boolean dynamics = !condition.enclose(box, reference).stream().allMatch(AffineForm::isFinite);
    int[] axes = dynamics ? condition.curvedStates() : IntStream.range(0, box.length).toArray();
    return new Open(
        Double.NEGATIVE_INFINITY,
        cell.polytope().centre(),
        Cuts.best(piece.model(), box, axes, part -> 0),
        this);
  }

  /** Cuts along an axis or a row's height, whichever loses more margin at the failing vertex. */
  private Optional<Halfspace> cut(Interval[] box, Doubt doubt, Reference reference) {
    Condition condition = rule.condition();
    Optional<Halfspace> alongAxis =
        Cuts.best(
            piece.model(), box, condition.curvedStates(), part -> loss(part, doubt, reference));
    if (condition.alpha() instanceof Alpha.Gain) {
      return alongAxis;
    }
    double axisLoss =
        alongAxis.isPresent() ? loss(box, doubt, reference) / doubt.broken().size() : 0;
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
  private double loss(Interval[] box, Doubt doubt, Reference reference) {
    Condition condition = rule.condition();
    List<AffineForm> terms = condition.enclose(box, reference);
    double sum = 0;
    for (RowBound row : doubt.broken()) {
      sum += row.weight() * condition.weigh(row.row(), terms, 0).looseness();
      for (int j = 0; j < doubt.change().length; j++) {
        double spread = condition.weigh(row.row(), terms, 1 + j).range().width();
        double cost = row.weight() * Math.abs(doubt.change()[j]);
        Interval gain = row.gain(j);
        if (gain.low() < 0 && gain.high() > 0) {
          // An input of unknown sign goes unused, and may cost the whole shortfall.
          cost = Math.max(cost, -doubt.margin() / gain.width());
        }
        sum += spread * cost;
      }
    }
    return sum;
  }

  /** Moves to the middle of the inputs that the hard vertices want. */
  private ConditionSearch recentred(Reference reference, List<Doubt> doubts) {
    double[] wanted = new double[reference.size()];
    for (int j = 0; j < wanted.length; j++) {
      int input = j;
      DoubleSummaryStatistics changes =
          doubts.stream().mapToDouble(doubt -> doubt.change()[input]).summaryStatistics();
      wanted[j] = reference.input(j).low() + (changes.getMin() / 2 + changes.getMax() / 2);
    }
    return new ConditionSearch(piece, rule, refuter, wanted, solvers, deadline);
  }

  @Override
  public String subject() {
    return rule.condition().name();
  }
}
