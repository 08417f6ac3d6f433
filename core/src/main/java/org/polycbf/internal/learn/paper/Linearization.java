package org.polycbf.internal.learn.paper;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.polycbf.internal.number.Vectors;

/**
 * The paper's program to first order about some rows, as a linear program in their change.
 *
 * <p>A row's change has a variable for each entry of its normal, and one for its height at the
 * samples' centre. The samples stay inside. Every other constraint is elastic: the worst shortfall
 * from {@link #MARGIN} is paid for. Constraints have no units, and are about one in size.
 */
final class Linearization {
  /** What constraints aim for, so that the prover has room to work. */
  static final double MARGIN = 2e-3;

  /** The price of a shortfall, against an objective of about one. */
  private static final double PENALTY = 20;

  /** Only the tightest constraints enter a linear program. A move that breaks others is undone. */
  private static final int MOST_CONSTRAINTS = 1000;

  /** Rows after a move, and the merit that the linear program expects of them. */
  record Move(List<double[]> rows, double merit) {}

  /** How far an input may change, and how far it does for a move limit of one. */
  private record InputRange(double low, double high, double pace) {}

  private final List<double[]> rows;
  private final VisitedStates samples;
  private final int n;
  private final double band;
  private final List<InputRange> inputs = new ArrayList<>();
  private final List<Constraint> constraints = new ArrayList<>();
  private double least = MARGIN;

  /** Makes one with no constraints yet, for moves of up to about {@code limit}. */
  Linearization(List<double[]> rows, VisitedStates samples, double limit) {
    this.rows = rows;
    this.samples = samples;
    n = samples.centre().length;
    band = MARGIN + 4 * limit;
  }

  List<double[]> rows() {
    return rows;
  }

  /** Returns the value above which a constraint is too slack to matter for one move. */
  double band() {
    return band;
  }

  /** Returns the least value of a constraint, or the margin if that is less. */
  double least() {
    return least;
  }

  double merit() {
    return merit(samples.objective(rows), MARGIN - least);
  }

  /** Half the margin is forgiven, so that second-order errors do not stall the search. */
  private static double merit(double objective, double shortfall) {
    return objective + PENALTY * Math.max(0, shortfall - MARGIN / 2);
  }

  /** Adds a variable for the change of an input, and returns its index. */
  int input(double low, double high, double pace) {
    inputs.add(new InputRange(low, high, pace));
    return slack() + inputs.size();
  }

  /** Adds a constraint that now has this value. Its derivatives are added to the answer. */
  Constraint require(double value) {
    least = Math.min(least, value);
    Constraint constraint = new Constraint(value);
    constraints.add(constraint);
    return constraint;
  }

  /** A value that must reach the margin, and how it depends on the variables. */
  final class Constraint {
    private final double value;
    private final Map<Integer, Double> terms = new TreeMap<>();

    private Constraint(double value) {
      this.value = value;
    }

    /** Adds a multiple of the change of an input. */
    void input(int variable, double factor) {
      terms.merge(variable, factor, Double::sum);
    }

    /** Adds a multiple of the change of a row's normal, dotted with a vector. */
    void normal(int row, double[] vector, double factor) {
      for (int j = 0; j < n; j++) {
        terms.merge(row * (n + 1) + j, factor * vector[j], Double::sum);
      }
    }

    /** Adds a multiple of the change of a row's height at a fixed state. */
    void height(int row, double[] state, double factor) {
      normal(row, Vectors.plus(state, -1, samples.centre()), factor);
      terms.merge(row * (n + 1) + n, factor, Double::sum);
    }

    /** Adds a multiple of the witness's own movement, dotted with a gradient. */
    void movement(Witness witness, double[] gradient, double factor) {
      for (Witness.Sensitivity sensitivity : witness.sensitivities()) {
        height(
            sensitivity.row(),
            sensitivity.anchor(),
            factor * Vectors.dot(gradient, sensitivity.direction()));
      }
    }
  }

  /** Returns the best move in which no entry of a normal changes by more than the limit. */
  Optional<Move> solve(double limit) {
    try (LinearProgram program = new LinearProgram()) {
      for (int i = 0; i < rows.size(); i++) {
        addRow(program, rows.get(i), limit);
      }
      program.variable(0, Double.POSITIVE_INFINITY, PENALTY);
      for (InputRange input : inputs) {
        double most = limit * input.pace;
        program.variable(Math.max(input.low, -most), Math.min(input.high, most), 0);
      }
      constraints.sort(Comparator.comparingDouble(constraint -> constraint.value));
      int count = Math.min(MOST_CONSTRAINTS, constraints.size());
      for (Constraint constraint : constraints.subList(0, count)) {
        int index = program.constraint(MARGIN - constraint.value, Double.POSITIVE_INFINITY);
        program.set(index, slack(), 1);
        constraint.terms.forEach((variable, factor) -> program.set(index, variable, factor));
      }
      return program.solve(slack() + 1).map(this::move);
    }
  }

  /** Adds a row's variables, keeps its length, and keeps the samples on its good side. */
  private void addRow(LinearProgram program, double[] row, double limit) {
    int length = program.constraint(0, 0);
    for (int j = 0; j < n; j++) {
      program.set(length, program.variable(-limit, limit, 0), row[j]);
    }
    double radius = samples.radius();
    int height = program.variable(-limit * radius, limit * radius, 1 / (rows.size() * radius));
    for (double[] state : samples.outer()) {
      double[] way = Vectors.plus(state, -1, samples.centre());
      double room = Math.max(0, Vectors.height(row, state));
      if (room < limit * (radius + Math.sqrt(n) * Vectors.norm(way))) {
        int index = program.constraint(-room, Double.POSITIVE_INFINITY);
        program.set(index, height, 1);
        for (int j = 0; j < n; j++) {
          program.set(index, height - n + j, way[j]);
        }
      }
    }
  }

  private Move move(double[] change) {
    List<double[]> moved = new ArrayList<>();
    double objective = samples.objective(rows);
    for (int i = 0; i < rows.size(); i++) {
      double[] row = rows.get(i).clone();
      for (int j = 0; j < n; j++) {
        row[j] += change[i * (n + 1) + j];
        row[n] -= change[i * (n + 1) + j] * samples.centre()[j];
      }
      row[n] += change[i * (n + 1) + n];
      objective += change[i * (n + 1) + n] / (rows.size() * samples.radius());
      moved.add(UnitVectors.row(row));
    }
    return new Move(moved, merit(objective, change[slack()]));
  }

  /** Returns the index of the shortfall, which follows the rows' variables. */
  private int slack() {
    return rows.size() * (n + 1);
  }
}
