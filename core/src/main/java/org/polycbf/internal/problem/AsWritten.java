package org.polycbf.internal.problem;

import java.util.List;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Sensor;
import org.polycbf.internal.model.Wall;

/**
 * How a problem as its user wrote it differs from the model that is proved. See {@link
 * AffineModel}.
 *
 * @param model the user's own inputs, disturbances and rates, which need not be affine, for
 *     simulating. It has no joint limits, and in discrete time its period is the length of a step.
 * @param inputFunctions per input, the value that the proved model takes in its place, as an
 *     expression of variable 0; as a rule that variable itself
 * @param limits the slack of each limit on the inputs together, in the user's own inputs
 * @param caution how the proved model asks more than the user's, or empty if it does not
 * @param extended whether the problem uses anything that format 1 did not have
 */
public record AsWritten(
    Model model, List<Expr> inputFunctions, List<Wall> limits, String caution, boolean extended) {
  AsWritten withSensors(List<Sensor> sensors) {
    return new AsWritten(model.withSensors(sensors), inputFunctions, limits, caution, extended);
  }
}
