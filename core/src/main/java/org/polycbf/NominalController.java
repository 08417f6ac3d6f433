package org.polycbf;

/** The controller whose input the filter corrects in a simulated run. */
@FunctionalInterface
public interface NominalController {
  /**
   * Returns the wanted input: a value for each input, in the problem's order and units. It may be
   * beyond the limits. What this throws ends the run, and reaches the caller.
   *
   * <p>With a period, it is called once in each, in order, so it may have memory, as a PID
   * controller does. Without one, the integrator asks about times in any order, so it must have
   * none.
   *
   * @param time seconds since the start of the run
   * @param state a copy of the reading, which has any noise in it
   */
  double[] input(double time, double[] state);
}
