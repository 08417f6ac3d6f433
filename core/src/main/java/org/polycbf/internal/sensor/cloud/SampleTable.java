package org.polycbf.internal.sensor.cloud;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.polycbf.internal.expr.Constant;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.expr.Op;
import org.polycbf.internal.geometry.BoxTree;
import org.polycbf.internal.io.Column;
import org.polycbf.internal.io.Headings;
import org.polycbf.internal.io.Place;
import org.polycbf.internal.io.Table;
import org.polycbf.internal.model.Sensed;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.number.Rational;
import org.polycbf.internal.sensor.LengthScale;
import org.polycbf.internal.sensor.Reading;
import org.polycbf.internal.sensor.UnitCheck;

/**
 * Reads a table of allowed states. The grid has a cell centred on the first sample, and only cells
 * that hold one are allowed. A sample on the side between two cells counts for the upper one.
 */
public final class SampleTable {
  private static final int FARTHEST_CELL = 1_000_000_000;

  /** The most coordinates in a set of cells, so that its arrays fit the heap. */
  private static final long MOST_NUMBERS = Math.min(1 << 28, Runtime.getRuntime().maxMemory() / 64);

  private final Place place;
  private final List<String> states;

  /** The width of a cell in the model's units, and in the file's. */
  private final double[] widths;

  private final List<Constant> spacing;
  private final double[] factors;
  private final UnitCheck units;
  private final int dimension;
  private final CellSet allowed;
  private final double[] origin;
  private List<BigDecimal> first = List.of();
  private long kept;
  private long notFinite;

  private SampleTable(
      Place place,
      List<String> states,
      List<Constant> spacing,
      List<Constant> scale,
      List<Interval> box) {
    this.place = place;
    this.states = states;
    dimension = states.size();
    widths = spacing.stream().mapToDouble(Constant::value).toArray();
    factors =
        IntStream.range(0, dimension)
            .mapToDouble(i -> scale.isEmpty() ? 1 : scale.get(i).value())
            .toArray();
    this.spacing =
        scale.isEmpty()
            ? spacing
            : IntStream.range(0, dimension)
                .mapToObj(i -> over(spacing.get(i), scale.get(i)))
                .toList();
    OptionalDouble given = scale.stream().mapToDouble(Constant::value).findFirst();
    units = new UnitCheck(new LengthScale(given, box), Arrays.stream(widths).min().orElse(0));
    allowed = new CellSet(dimension);
    origin = new double[dimension];
  }

  /**
   * Reads a table whose header names the states, or which has no header and just their columns.
   *
   * @param spacing the positive width of a cell in each state
   * @param scale what to multiply each column by, or nothing
   * @param box the range of each state
   * @throws org.polycbf.BadInputException if the file is not such a table, or has no sample
   */
  public static Reading read(
      Path path,
      List<String> states,
      List<Constant> spacing,
      List<Constant> scale,
      List<Interval> box) {
    SampleTable samples = new SampleTable(Place.of(path.toString()), states, spacing, scale, box);
    CloudInput.read(path, samples::parse);
    return new Reading(samples.sensed(), List.of(path), samples.summary());
  }

  /** The grid is laid in the file's units, where a sample's decimals are exact. */
  private Constant over(Constant width, Constant factor) {
    try {
      return Constant.of(Expr.of(Op.DIVIDE, width.expression(), factor.expression()));
    } catch (ArithmeticException e) {
      throw place.error("a spacing is too large for its scale", e);
    }
  }

  private void parse(CloudInput input) {
    List<Column> wanted = states.stream().map(Column::of).toList();
    Table table = new Table(input.lines(), wanted, names -> Table.hasAll(names, states));
    int[] columns = columns(table, wanted);
    for (int column : columns) {
      table.headings().findUnit(column, units::state);
    }
    double[] zero = new double[dimension];
    double[] sample = new double[dimension];
    int[] cell = new int[dimension];
    while (table.next()) {
      Arrays.setAll(sample, i -> table.number(columns[i]));
      if (!Arrays.stream(sample).allMatch(Double::isFinite)) {
        notFinite++;
        continue;
      }
      if (kept++ == 0) {
        first = Arrays.stream(columns).mapToObj(table::decimal).toList();
        System.arraycopy(sample, 0, origin, 0, dimension);
      }
      Arrays.setAll(cell, i -> index(i, sample[i], table, columns[i]));
      add(cell, allowed);
      units.add(zero, scaled(sample));
    }
    if (kept == 0) {
      throw place.error("it holds no finite sample, so the allowed set is empty");
    }
  }

  private double[] scaled(double[] sample) {
    return IntStream.range(0, dimension).mapToDouble(i -> factors[i] * sample[i]).toArray();
  }

  private int[] columns(Table table, List<Column> wanted) {
    if (!table.header().isEmpty()) {
      return table.columns(states);
    }
    for (Headings.Line heading : table.headings().lines()) {
      for (String state : states) {
        if (!Table.hasAll(heading.names(), states.subList(0, states.indexOf(state) + 1))) {
          throw heading.place().error("the header must name the state " + state);
        }
      }
    }
    int[] columns = table.usualColumns(wanted, dimension);
    if (columns.length != dimension && table.columns() > 0) {
      throw table
          .place()
          .error(
              "expected one column for each of the %s states, or a header that names them, but found %s"
                  .formatted(dimension, columns.length));
    }
    return columns;
  }

  /** Returns floor((sample - first) / spacing + 1/2), exactly. Doubles settle all but near ties. */
  private int index(int axis, double value, Table table, int column) {
    Constant width = spacing.get(axis);
    double cells = (value - origin[axis]) / width.value();
    double doubt =
        4
            * (Math.ulp(value) + Math.ulp(origin[axis]) + Math.abs(cells) * uncertainty(width))
            / width.value();
    if (!(Math.abs(cells) + doubt < FARTHEST_CELL)) {
      throw table
          .place()
          .error("the spacing of " + states.get(axis) + " is too fine for this sample");
    }
    if (Math.abs(cells - Math.rint(cells)) + doubt < 0.499) {
      return (int) Math.rint(cells);
    }
    Rational offset = Rational.of(table.decimal(column).subtract(first.get(axis)));
    int index = nearest(offset.over(width.above()));
    if (index != nearest(offset.over(width.below()))) {
      throw table
          .place()
          .error(
              Place.quote(table.decimal(column).toString())
                  + " is too near the side of a cell to tell which holds it; write the spacing of "
                  + states.get(axis)
                  + " as a decimal");
    }
    return index;
  }

  private static double uncertainty(Constant width) {
    return width.enclosure().high() - width.enclosure().low() + Math.ulp(width.value());
  }

  private static int nearest(Rational cells) {
    Rational shifted = cells.plus(Rational.of(0.5));
    return new BigDecimal(shifted.numerator())
        .divide(new BigDecimal(shifted.denominator()), 0, RoundingMode.FLOOR)
        .intValueExact();
  }

  private void add(int[] cell, CellSet cells) {
    if ((long) cells.size() * dimension > MOST_NUMBERS) {
      throw place.error("its samples make more cells than memory holds; use a wider spacing");
    }
    cells.add(cell);
  }

  private Sensed sensed() {
    CellSet border = border();
    double[] centres = new double[border.size() * dimension];
    int[] cell = new int[dimension];
    for (int number = 0; number < border.size(); number++) {
      border.get(number, cell);
      for (int i = 0; i < dimension; i++) {
        centres[number * dimension + i] = cell[i] * widths[i];
      }
    }
    BoxTree boxes =
        new BoxTree(centres, border.size(), Arrays.stream(widths).map(w -> w / 2).toArray());
    int[] axes = IntStream.range(0, dimension).toArray();
    return new Sensed(axes, scaled(origin), 0, 0, boxes, this::holds, Sensed.EXACT);
  }

  private boolean holds(double[] position) {
    int[] cell = new int[dimension];
    Arrays.setAll(cell, i -> (int) Math.floor(position[i] / widths[i] + 0.5));
    return Arrays.stream(position).allMatch(Double::isFinite) && allowed.contains(cell);
  }

  /** Returns the empty cells that share a side with an allowed one. */
  private CellSet border() {
    CellSet border = new CellSet(dimension);
    int[] cell = new int[dimension];
    for (int number = 0; number < allowed.size(); number++) {
      for (int side = 0; side < 2 * dimension; side++) {
        allowed.get(number, cell);
        cell[side / 2] += side % 2 == 0 ? -1 : 1;
        if (!allowed.contains(cell)) {
          add(cell, border);
        }
      }
    }
    return border;
  }

  private String summary() {
    return kept
        + " samples in "
        + allowed.size()
        + " cells"
        + (notFinite == 0 ? "" : "; dropped " + notFinite + " not finite")
        + units.conclude();
  }
}
