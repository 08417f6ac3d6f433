package org.polycbf.internal.learn.auto.plant;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.polycbf.internal.expr.Calculus;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.expr.NormalForm;
import org.polycbf.internal.expr.Polynomial;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.model.Sides;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.number.Rational;

/**
 * Sides of the box at zero that a state cannot cross, because it is a factor of its own rate, as a
 * population is. There is no margin on such a side, and learners need none: they take it as open.
 */
public final class IdleSides {
  private IdleSides() {}

  /**
   * Returns a model for learners, with those sides open. A state that is a factor of every rate is
   * divided out, which speeds the motion up but leaves its paths alone.
   */
  public static Model opened(Model model) {
    int n = model.stateCount();
    Interval[] box =
        Stream.of(model.states(), model.inputs(), model.disturbances())
            .flatMap(List::stream)
            .map(Range::enclosure)
            .toArray(Interval[]::new);
    List<Sides> sides = new ArrayList<>(model.sides());
    List<Expr> rates = new ArrayList<>(model.rates());
    for (int i = 0; i < n; i++) {
      Expr state = Expr.variable(i);
      Predicate<Expr> vanishes =
          rate -> Calculus.replace(rate, state, Expr.ZERO).isZero() && !rate.isZero();
      if (sides.get(i) == Sides.WALLS
          && (box[i].low() == 0 || box[i].high() == 0)
          && vanishes.test(rates.get(i))
          && !Calculus.isAffine(rates.get(i), 0, box.length)) {
        sides.set(i, box[i].low() == 0 ? Sides.OPEN_LOW : Sides.OPEN_HIGH);
        NormalForm forms = new NormalForm(box);
        Polynomial.Monomial factor = forms.of(state).commonFactor();
        List<Polynomial> all = rates.stream().map(forms::of).toList();
        if (all.stream()
            .allMatch(rate -> rate.commonFactor().exponent(factor.powers().firstKey()) > 0)) {
          Rational far = Rational.of(box[i].low() + box[i].high());
          rates = all.stream().map(rate -> forms.expression(rate.over(factor).times(far))).toList();
        }
      }
    }
    return new Model(
        model.states(),
        model.inputs(),
        model.disturbances(),
        rates,
        model.walls(),
        model.blocks(),
        model.starts(),
        model.alpha(),
        model.period(),
        model.feedback(),
        model.sensors(),
        model.limits(),
        sides,
        model.discrete());
  }
}
