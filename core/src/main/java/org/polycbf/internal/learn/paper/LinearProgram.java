package org.polycbf.internal.learn.paper;

import com.google.ortools.Loader;
import com.google.ortools.modelbuilder.ModelBuilderHelper;
import com.google.ortools.modelbuilder.ModelSolverHelper;
import java.util.Arrays;
import java.util.Optional;
import org.polycbf.BadInputException;

/** A linear program to minimise, in native memory. This is all that knows of OR-Tools. */
final class LinearProgram implements AutoCloseable {
  /** Presolving costs more than it saves here. The limit counts work, so that runs repeat. */
  private static final String OPTIONS =
      "use_preprocessing:false use_dual_simplex:true max_number_of_iterations:3000";

  private final ModelBuilderHelper model = new ModelBuilderHelper();

  /**
   * Loads the native library, which must come before any other use.
   *
   * @throws BadInputException if this platform has none
   */
  static void load() {
    try {
      Loader.loadNativeLibraries();
      new LinearProgram().close();
    } catch (RuntimeException | LinkageError e) {
      throw new BadInputException(
          "the paper's method needs OR-Tools, whose native library did not load ("
              + e.getMessage()
              + "). It needs Linux, macOS or Windows, and a temporary folder that it can write to"
              + " and run code from. The default method does without it.",
          e);
    }
  }

  /** Adds a variable, and returns its index. They count from zero. */
  int variable(double low, double high, double cost) {
    int variable = model.addVar();
    model.setVarLowerBound(variable, low);
    model.setVarUpperBound(variable, high);
    model.setVarObjectiveCoefficient(variable, cost);
    return variable;
  }

  /** Adds a constraint with no terms yet, and returns its index. */
  int constraint(double low, double high) {
    int constraint = model.addLinearConstraint();
    model.setConstraintLowerBound(constraint, low);
    model.setConstraintUpperBound(constraint, high);
    return constraint;
  }

  /** Sets the coefficient of a variable in a constraint, once. */
  void set(int constraint, int variable, double coefficient) {
    // Rounding noise would spoil the solver's scaling.
    if (Math.abs(coefficient) > 1e-8) {
      model.addConstraintTerm(constraint, variable, coefficient);
    }
  }

  /** Returns the first {@code count} variables of a solution, if the solver finds one. */
  Optional<double[]> solve(int count) {
    ModelSolverHelper solver = new ModelSolverHelper("glop");
    try {
      solver.setSolverSpecificParameters(OPTIONS);
      solver.solve(model);
      if (!solver.hasSolution()) {
        return Optional.empty();
      }
      double[] values = new double[count];
      Arrays.setAll(values, solver::getVariableValue);
      return Optional.of(values);
    } finally {
      solver.delete();
    }
  }

  @Override
  public void close() {
    model.delete();
  }
}
