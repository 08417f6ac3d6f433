package org.polycbf.internal.check;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.polycbf.internal.expr.Calculus;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.expr.TaylorExpander;
import org.polycbf.internal.expr.TaylorForm;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.model.Sides;
import org.polycbf.internal.model.Terms;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.number.Surely;

/**
 * Both halves of the claim for a piece that is one ellipsoid, with no vertices. In the coordinates
 * of {@link Ball}, however thin it is, some goals are shown to be positive: its distance from each
 * wall and side, and for some input its {@link Guards} and the limits. That is done on the whole
 * ball under the piece's law, by a {@link BallBound}, or else on boxes, each with one input.
 */
public final class EllipsoidRule {
  /**
   * What is offered for a box.
   *
   * @param multipliers for each goal, how much of {@code 1 - |s|^2} to take from it
   */
  public record Choice(double[] input, double[] multipliers) {}

  /** Suggests what the rule needs. Anything is sound. */
  public interface Search {
    /** Returns offers for a goal on the whole ball, the likeliest first. */
    Stream<BallBound.Offer> offers(BallBound goal);

    /**
     * Suggests how to close a box.
     *
     * @param goals for each, its value with no input and then its slope in each input
     * @param room encloses {@code 1 - |s|^2}
     */
    Optional<Choice> choose(List<List<TaylorForm>> goals, List<Range> inputs, TaylorForm room);

    /**
     * Returns the axis along which to halve a box that is still open, or nothing to give up.
     *
     * @param work how many steps it took to enclose the goals
     */
    OptionalInt cut(Interval[] box, int work);
  }

  /** So the ends of a box, its middle and half its width are exact, as multiples of 2^-41. */
  private static final double NARROWEST = 0x1p-39;

  private final Claim claim;
  private final int n;
  private final List<Expr> states;

  private EllipsoidRule(Claim claim, List<Expr> states) {
    this.claim = claim;
    this.states = states;
    n = states.size();
  }

  /** Returns nothing for a piece of another shape, or a model with sensors, noise or delay. */
  public static Optional<EllipsoidRule> of(Claim claim) {
    return claim
        .barrier()
        .curves()
        .filter(
            curves ->
                suits(claim.model()) && curves.rows().size() == 1 && curves.estimate().isEmpty())
        .flatMap(curves -> Ball.states(curves.heights().get(0), claim.model().stateCount()))
        .map(states -> new EllipsoidRule(claim, states));
  }

  /** Tells whether the rule covers a model. */
  public static boolean suits(Model model) {
    return model.sensors().isEmpty() && model.feedback().isIdeal();
  }

  Claim claim() {
    return claim;
  }

  boolean isShown(Search search, Deadline deadline) throws Rejection {
    return leavesGaps() && isAllowed(search) && isInvariant(search, deadline);
  }

  /** The filter takes each angle at the turn nearest to the hull. */
  private boolean leavesGaps() {
    Model model = claim.model();
    Interval[] hull = Region.box(claim.barrier().halfspaces(), Barrier.surround(model));
    return IntStream.range(0, n)
        .filter(i -> model.sides().get(i) == Sides.WRAP)
        .allMatch(
            i ->
                Surely.less(
                    hull[i].width() / 2,
                    (1 - Containment.SEAM_GAP) * model.states().get(i).half()));
  }

  /** Clear of its hull, the piece is the whole ellipsoid, and no side needs a guard. */
  private boolean isAllowed(Search search) {
    Model model = claim.model();
    List<Expr> goals = new ArrayList<>();
    IntStream.range(0, n)
        .forEach(i -> goals.addAll(within(model.states().get(i), Expr.variable(i))));
    IntStream.range(0, claim.barrier().size()).forEach(r -> goals.add(claim.barrier().height(r)));
    model.walls().forEach(wall -> goals.add(wall.slack()));
    model.blocks().forEach(block -> goals.add(block.asWall().slack()));
    List<BallBound> bounds = BallBound.of(inBall(goals), whole());
    return IntStream.range(0, goals.size())
        .allMatch(
            k ->
                holds(bounds.get(k), search)
                    || holdsOnBoxes(List.of(goals.get(k)), List.of(), List.of(), search));
  }

  private boolean isInvariant(Search search, Deadline deadline) throws Rejection {
    Model model = CurvedRule.narrowed(claim);
    Condition condition = Condition.of(model, Guards.of(claim, deadline).inside(0));
    List<Expr> rows = condition.rows().stream().map(condition::expression).toList();
    List<Expr> dynamics = new Terms(model).all();
    List<Expr> law = claim.barrier().curves().orElseThrow().lawValues();
    List<Expr> goals =
        new ArrayList<>(Calculus.substitute(rows, v -> v < n ? Expr.variable(v) : law.get(v - n)));
    IntStream.range(0, law.size())
        .forEach(j -> goals.addAll(within(model.inputs().get(j), law.get(j))));
    boolean byLaw =
        new TaylorExpander(inBall(Stream.concat(dynamics.stream(), law.stream()).toList()))
                .compose(whole()).stream().allMatch(TaylorForm::isFinite)
            && BallBound.of(inBall(goals), whole()).stream().allMatch(goal -> holds(goal, search));
    return byLaw || holdsOnBoxes(Terms.split(rows, model), dynamics, model.inputs(), search);
  }

  private static List<Expr> within(Range range, Expr value) {
    return List.of(
        range.low().isFinite() ? value.minus(range.low().expression()) : Expr.ONE,
        range.high().isFinite() ? range.high().expression().minus(value) : Expr.ONE);
  }

  private List<Expr> inBall(List<Expr> expressions) {
    return Calculus.substitute(expressions, states::get);
  }

  private TaylorForm[] whole() {
    return IntStream.range(0, n)
        .mapToObj(i -> TaylorForm.variable(i, 0, 1, true))
        .toArray(TaylorForm[]::new);
  }

  private static boolean holds(BallBound goal, Search search) {
    return goal.isPlainlyPositive() || search.offers(goal).anyMatch(goal::isPositive);
  }

  /**
   * Covers the ball with boxes.
   *
   * @param terms for each goal, its value with no input and then its slope in each input
   * @param defined what must be defined as well
   */
  private boolean holdsOnBoxes(
      List<Expr> terms, List<Expr> defined, List<Range> inputs, Search search) {
    List<Expr> all =
        new ArrayList<>(inBall(Stream.concat(terms.stream(), defined.stream()).toList()));
    all.add(
        IntStream.range(0, n)
            .mapToObj(i -> Expr.variable(i).power(2))
            .reduce(Expr.ONE, Expr::minus));
    TaylorExpander expander = new TaylorExpander(all);
    int stride = 1 + inputs.size();
    Deque<Interval[]> open = new ArrayDeque<>();
    open.push(Collections.nCopies(n, new Interval(-1, 1)).toArray(Interval[]::new));
    while (!open.isEmpty()) {
      Interval[] box = open.pop();
      if (Surely.less(
          1,
          Arrays.stream(box)
              .map(side -> side.power(2))
              .reduce(Interval.ZERO, Interval::plus)
              .low())) {
        continue;
      }
      TaylorForm[] variables = new TaylorForm[n];
      Arrays.setAll(
          variables, i -> TaylorForm.variable(i, box[i].middle(), box[i].width() / 2, false));
      List<TaylorForm> forms = List.copyOf(expander.compose(variables));
      TaylorForm room = forms.get(forms.size() - 1);
      List<List<TaylorForm>> goals =
          IntStream.range(0, terms.size() / stride)
              .mapToObj(r -> forms.subList(r * stride, (r + 1) * stride))
              .toList();
      if (forms.stream().allMatch(TaylorForm::isFinite)
          && search
              .choose(goals, inputs, room)
              .filter(choice -> serves(choice, goals, inputs, room))
              .isPresent()) {
        continue;
      }
      int axis = search.cut(box.clone(), expander.size()).orElse(-1);
      if (axis < 0 || axis >= n || !Surely.less(NARROWEST, box[axis].width())) {
        return false;
      }
      Interval[] other = box.clone();
      other[axis] = new Interval(box[axis].low(), box[axis].middle());
      box[axis] = new Interval(box[axis].middle(), box[axis].high());
      open.push(other);
      open.push(box);
    }
    return true;
  }

  private static boolean serves(
      Choice choice, List<List<TaylorForm>> goals, List<Range> inputs, TaylorForm room) {
    double[] input = Arrays.copyOf(choice.input(), inputs.size());
    double[] multipliers = Arrays.copyOf(choice.multipliers(), goals.size());
    for (int j = 0; j < input.length; j++) {
      Range range = inputs.get(j);
      if (!Double.isFinite(input[j])
          || !(!range.low().isFinite() || Surely.atMost(range.low().enclosure().high(), input[j]))
          || !(!range.high().isFinite()
              || Surely.atMost(input[j], range.high().enclosure().low()))) {
        return false;
      }
    }
    for (int r = 0; r < multipliers.length; r++) {
      TaylorForm goal = goals.get(r).get(0).blend(1, room, -multipliers[r]);
      for (int j = 0; j < input.length; j++) {
        goal = goal.blend(1, goals.get(r).get(1 + j), input[j]);
      }
      if (!Surely.atMost(0, multipliers[r])
          || !goal.isFinite()
          || !Surely.less(0, goal.range().low())) {
        return false;
      }
    }
    return true;
  }
}
