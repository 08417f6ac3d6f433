package org.polycbf.internal.check;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.number.Rational;

/** Arithmetic on linear forms: rows of intervals, of which a shorter one ends in zeros. */
final class Forms {
  private Forms() {}

  static Interval enclose(BigDecimal value) {
    return Rational.of(value).enclosure();
  }

  static Interval[][] enclose(List<List<BigDecimal>> rows) {
    return rows.stream()
        .map(row -> row.stream().map(Forms::enclose).toArray(Interval[]::new))
        .toArray(Interval[][]::new);
  }

  static Interval[] zero(int length) {
    Interval[] form = new Interval[length];
    Arrays.fill(form, Interval.ZERO);
    return form;
  }

  /** Adds a multiple of a form to one that is at least as long. */
  static void add(Interval[] sum, Interval factor, Interval[] form) {
    for (int i = 0; i < form.length; i++) {
      if (!form[i].isZero()) {
        sum[i] = sum[i].plus(form[i].times(factor));
      }
    }
  }

  /** Returns the sum of each form times its weight. Weights beyond the forms are left out. */
  static Interval[] combine(Interval[] weights, Interval[][] forms) {
    Interval[] sum = zero(Arrays.stream(forms).mapToInt(form -> form.length).max().orElse(0));
    for (int k = 0; k < forms.length; k++) {
      if (!weights[k].isZero()) {
        add(sum, weights[k], forms[k]);
      }
    }
    return sum;
  }

  static Interval[][] product(Interval[][] left, Interval[][] right) {
    return Arrays.stream(left).map(row -> combine(row, right)).toArray(Interval[][]::new);
  }

  /** Encloses a form's values on a box. */
  static Interval range(Interval[] form, Interval[] box) {
    return IntervalMatrix.dot(box, form);
  }
}
