package org.polycbf.internal.check;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.polycbf.internal.expr.Constant;
import org.polycbf.internal.model.AffineSystem;
import org.polycbf.internal.model.Alpha;
import org.polycbf.internal.model.Block;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.model.InputLimit;
import org.polycbf.internal.model.Lifting;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.model.Step;
import org.polycbf.internal.model.Wall;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.number.Rational;
import org.polycbf.internal.number.Surely;

/**
 * Decides the whole claim for a lifted piece, from its law and its multipliers. Each thing to show
 * is that an affine form is not negative on the polytope in x and z, so no vertex is needed.
 */
public final class LiftedRule {
  private final Claim claim;
  private final Model model;
  private final AffineSystem system;
  private final Lifting lifting;
  private final LiftedRows set;
  private final int n;

  /** As forms: each state, each input under the law, and each disturbance. */
  private final Interval[][] variables;

  private final Optional<String> objection;

  /**
   * Runs the check.
   *
   * @param inner values of x and z that are offered to show that the piece has an interior
   */
  public LiftedRule(Claim claim, double[] inner, Deadline deadline) {
    this.claim = claim;
    model = claim.model();
    system = new AffineSystem(model);
    lifting = claim.barrier().lifting().orElseThrow();
    set = new LiftedRows(model, lifting);
    n = model.stateCount();
    int m = model.inputCount();
    Interval[][] law = Forms.enclose(lifting.law());
    variables = new Interval[n + m + model.disturbances().size()][];
    Arrays.setAll(
        variables, v -> v < n ? unit(v) : v < n + m ? law[v - n] : unit(set.one + 1 + v - n - m));
    objection =
        unless(set.isBounded(), "each variable needs a low and a high row that name it alone")
            .or(() -> unless(isDefined(), "the rates are not shown to be defined"))
            .or(() -> unless(set.surrounds(inner), "the set is not shown to have an interior"))
            .or(this::containment)
            .or(this::gains)
            .or(this::limits)
            .or(() -> rows(deadline));
  }

  Claim claim() {
    return claim;
  }

  /** Returns the first thing that is not shown. If there is none, the claim holds. */
  public Optional<String> objection() {
    return objection;
  }

  private boolean isDefined() {
    return Arrays.stream(system.rates()).flatMap(Arrays::stream).allMatch(Interval::isFinite);
  }

  private Optional<String> containment() {
    for (int i = 0; i < n; i++) {
      Range range = model.states().get(i);
      if (set.ends(i, 1).stream().noneMatch(end -> end.compareTo(range.low().above()) >= 0)
          || set.ends(i, -1).stream().noneMatch(end -> end.compareTo(range.high().below()) <= 0)) {
        return Optional.of("no row keeps the set within the range of " + range.name());
      }
    }
    Interval[][] slacks = system.walls();
    for (int k = 0; k < slacks.length; k++) {
      Wall wall = model.walls().get(k);
      if (!set.keep(underLaw(slacks[k]), wall.obstacle() ? Double.MIN_VALUE : 0)) {
        return Optional.of("no row keeps the set to the allowed side of '" + wall.text() + "'");
      }
    }
    for (Block block : model.blocks()) {
      if (!set.miss(block.sides().stream().map(Range::enclosure).toArray(Interval[]::new))) {
        return Optional.of("no row keeps the set out of " + block.text());
      }
    }
    return Optional.empty();
  }

  /** The law's gain must be at most the filter's, and a stage's at most alpha and 1/period. */
  private Optional<String> gains() {
    Constant alpha = ((Alpha.Gain) claim.alpha()).gain();
    Rational own = Rational.of(lifting.gain());
    Optional<Step> step = claim.barrier().step();
    if (model.period().isEmpty() && step.isEmpty()) {
      return unless(own.compareTo(alpha.below()) <= 0, "its law needs a larger alpha");
    }
    if (model.period().isEmpty()
        || step.isEmpty()
        || step.get().stages().size() != 1
        || step.get().estimate().isPresent()) {
      return Optional.of("with a period, and only then, it needs a step condition of one stage");
    }
    Rational stage = Rational.of(step.get().stages().get(0).gain());
    return unless(
        stage.signum() > 0
            && own.compareTo(stage) <= 0
            && stage.compareTo(alpha.below()) <= 0
            && stage.times(model.period().get().above()).compareTo(Rational.ONE) <= 0,
        "the gain of its step condition must be at least the law's, and at most alpha and 1/period");
  }

  private Optional<String> limits() {
    List<Range> inputs =
        claim.barrier().step().map(step -> step.narrow(model)).orElse(model).inputs();
    for (int j = 0; j < inputs.size(); j++) {
      Range range = inputs.get(j);
      if (!keeps(variables[n + j], 1, range.low()) || !keeps(variables[n + j], -1, range.high())) {
        return Optional.of("its law is not shown to keep " + range.name() + " within its range");
      }
    }
    for (InputLimit limit : model.limits()) {
      if (!Arrays.stream(system.rows(limit)).allMatch(row -> set.keep(underLaw(row), 0))) {
        return Optional.of("its law is not shown to meet '" + limit.text() + "'");
      }
    }
    return Optional.empty();
  }

  /** Tells whether {@code sign (input - end)} is nowhere negative. */
  private boolean keeps(Interval[] input, int sign, Constant end) {
    if (!end.isFinite()) {
      return Surely.less(sign * end.value(), 0);
    }
    Interval[] slack = Forms.zero(set.box.length);
    Forms.add(slack, Interval.of(sign), input);
    slack[set.one] = slack[set.one].minus(end.enclosure().times(sign));
    return set.keep(slack, 0);
  }

  /** Under the law, each row's rate plus the gain times the row must be at least its margin. */
  private Optional<String> rows(Deadline deadline) {
    Optional<Step> step = claim.barrier().step();
    Optional<HeldError> held =
        step.map(s -> new HeldError(model, s.stages().get(0).map(), s.inputs()));
    Interval[][] motion = motion();
    Interval gain = Forms.enclose(lifting.gain());
    for (int r = 0; r < set.rows.length; r++) {
      if (deadline.passed()) {
        return Optional.of("time ran out before the proof ended; try a longer time limit");
      }
      Interval margin =
          step.isPresent() ? Forms.enclose(step.get().margins().get(r)) : Interval.ZERO;
      if (held.isPresent() && !Surely.atMost(0, margin.plus(held.get().of(set.rows[r])).low())) {
        return Optional.of("the margin of row " + (r + 1) + " is not shown to cover a period");
      }
      Interval[] condition = Forms.combine(set.rows[r], motion);
      Forms.add(condition, gain, set.rows[r]);
      if (!Surely.atMost(margin.high(), set.least(condition, lifting.multipliers().get(r)))) {
        return Optional.of("its law and multipliers do not show that row " + (r + 1) + " is kept");
      }
    }
    return Optional.empty();
  }

  /** Returns the rate of each state, as the filter takes it, and then of each extra variable. */
  private Interval[][] motion() {
    Interval[][] rates =
        Arrays.stream(system.rates()).map(this::underLaw).toArray(Interval[][]::new);
    Interval[][] mapped =
        claim
            .barrier()
            .step()
            .map(step -> Forms.product(Forms.enclose(step.stages().get(0).map()), rates))
            .orElse(rates);
    Interval[][] drift = Forms.enclose(lifting.drift());
    return IntStream.range(0, set.one)
        .mapToObj(v -> v < n ? mapped[v] : drift[v - n])
        .toArray(Interval[][]::new);
  }

  /** Turns slopes in the model's first few variables, and a constant, into a form. */
  private Interval[] underLaw(Interval[] row) {
    Interval[] form = Forms.zero(set.box.length);
    form[set.one] = row[row.length - 1];
    for (int v = 0; v < row.length - 1; v++) {
      Forms.add(form, row[v], variables[v]);
    }
    return form;
  }

  private Interval[] unit(int place) {
    Interval[] form = Forms.zero(set.box.length);
    form[place] = Interval.ONE;
    return form;
  }

  private static Optional<String> unless(boolean shown, String objection) {
    return shown ? Optional.empty() : Optional.of(objection);
  }
}
