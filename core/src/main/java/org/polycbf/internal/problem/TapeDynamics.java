package org.polycbf.internal.problem;

import org.polycbf.internal.expr.Tape;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Terms;
import org.polycbf.runtime.internal.Dynamics;

/** A model's f and g over doubles, as a filter takes them. It is for one thread. */
public final class TapeDynamics implements Dynamics {
  private final Tape.Evaluator evaluator;
  private final int corners;

  public TapeDynamics(Model model) {
    Terms terms = new Terms(model);
    evaluator = new Tape(terms.all()).evaluator();
    corners = terms.corners();
  }

  @Override
  public int corners() {
    return corners;
  }

  @Override
  public void evaluate(double[] state, double[] terms) {
    evaluator.evaluate(state, terms);
  }
}
