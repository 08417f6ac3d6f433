package org.polycbf.internal.problem;

import org.polycbf.internal.expr.Tape;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Terms;
import org.polycbf.runtime.internal.Dynamics;

/** A model's {@link Terms} over doubles, as a filter takes them. It is for one thread. */
public final class TapeDynamics implements Dynamics {
  private final Tape.Evaluator evaluator;
  private final int corners;
  private final int quantities;
  private final int spreads;

  public TapeDynamics(Model model) {
    Terms terms = new Terms(model);
    evaluator = new Tape(terms.all()).evaluator();
    corners = terms.corners();
    quantities = model.limits().stream().mapToInt(limit -> limit.quantities().size()).sum();
    spreads = terms.spreads().size();
  }

  @Override
  public int corners() {
    return corners;
  }

  @Override
  public int quantities() {
    return quantities;
  }

  @Override
  public int spreads() {
    return spreads;
  }

  @Override
  public void evaluate(double[] state, double[] terms) {
    evaluator.evaluate(state, terms);
  }
}
