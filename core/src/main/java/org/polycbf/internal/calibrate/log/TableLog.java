package org.polycbf.internal.calibrate.log;

import java.io.InputStream;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.polycbf.BadInputException;
import org.polycbf.internal.io.Column;
import org.polycbf.internal.io.ColumnNames;
import org.polycbf.internal.io.Headings;
import org.polycbf.internal.io.Lines;
import org.polycbf.internal.io.Table;

/** A log that is a table with a header. A row may leave any cell but its time empty. */
final class TableLog extends Log {
  private static final Set<String> EMPTY = Set.of("null", "NULL", "None");
  private static final Set<String> STATUSES =
      Set.of("passed", "corrected", "recovering", "infeasible", "invalid", "unfiltered");

  /** A unit of time in a header, with how many of it make a second. */
  private static final Map<String, Double> UNITS =
      Map.of(
          "ms|msec|millis|milliseconds", 1e3,
          "[uµμ]s|usec|micros|microseconds", 1e6,
          "ns|nsec|nanos|nanoseconds", 1e9);

  private final Table table;
  private final int[] columns;
  private final Digits[] digits;
  private final double ticksPerSecond;
  private boolean simulated;

  TableLog(InputStream in, String source, List<Channel> channels) {
    super(source, channels);
    List<String> names = channels.stream().map(TableLog::heading).toList();
    List<String> distinct = names.stream().distinct().toList();
    List<Column> wanted = channels.stream().map(channel -> column(channel, names)).toList();
    table = new Table(new Lines(in, source), wanted, header -> Table.hasAll(header, distinct));
    if (table.header().isEmpty()) {
      throw noHeader(wanted);
    }
    columns = table.columns(names);
    digits = Stream.generate(Digits::new).limit(values.length).toArray(Digits[]::new);
    ticksPerSecond = channels.get(0).scaled() ? 1 / channels.get(0).factor() : ticksInHeader();
  }

  /** A table's names come without their units. */
  private static String heading(Channel channel) {
    return channel.column().replaceFirst("(?<=\\S)\\s*[(\\[][^(\\[]*[)\\]]$", "");
  }

  private static Column column(Channel channel, List<String> all) {
    String own = heading(channel);
    // A temperature T is not the time t.
    Predicate<String> named =
        name -> all.contains(name) ? name.equals(own) : name.equalsIgnoreCase(own);
    List<String> synonyms = new ArrayList<>(channel.synonyms());
    if (!channel.chosen() && channel.name().equals("t")) {
      for (String units : UNITS.keySet()) {
        for (String unit : units.split("\\|", -1)) {
          Stream.of("t_", "time_", "timestamp_").forEach(stem -> synonyms.add(stem + unit));
        }
      }
    }
    return new Column(own, named, synonyms, List.of());
  }

  private BadInputException noHeader(List<Column> wanted) {
    Optional<Headings.Line> best =
        table.headings().lines().stream()
            .min(Comparator.comparingInt(line -> absent(line, wanted).size()));
    if (best.isPresent() && !absent(best.get(), wanted).isEmpty()) {
      Channel channel = absent(best.get(), wanted).get(0);
      return best.get().place().error(channel.missing("column", best.get().names()));
    }
    String needed = channels.stream().map(Channel::column).collect(Collectors.joining(","));
    return table
        .headerPlace()
        .error(
            (table.columns() == 0 ? "there are no rows" : "there is no header")
                + ". A log needs the columns "
                + needed);
  }

  private List<Channel> absent(Headings.Line line, List<Column> wanted) {
    List<String> names = ColumnNames.resolve(line.names(), wanted);
    return IntStream.range(0, wanted.size())
        .filter(k -> names.stream().noneMatch(wanted.get(k).isNamed()))
        .mapToObj(channels::get)
        .toList();
  }

  private double ticksInHeader() {
    for (Map.Entry<String, Double> unit : UNITS.entrySet()) {
      Pattern word =
          Pattern.compile("(?:(?<!\\p{L})|(?=\\p{Lu}))(?i:" + unit.getKey() + ")(?!\\p{L})");
      if (table.headings().find(columns[0], word).isPresent()) {
        return unit.getValue();
      }
    }
    return 1;
  }

  @Override
  public boolean next() {
    if (!table.next()) {
      if (number == 0) {
        throw table.headerPlace().error("there are no rows below the header");
      }
      return false;
    }
    if (number == 0) {
      int status = table.header().indexOf("status");
      simulated = status >= 0 && STATUSES.contains(table.text(status));
    }
    number = table.place().line();
    time = table.number(columns[0]) / ticksPerSecond;
    for (int k = 0; k < values.length; k++) {
      String cell = table.text(columns[k + 1]);
      double value =
          cell.length() == 4 && EMPTY.contains(cell) ? Double.NaN : table.number(columns[k + 1]);
      if (Double.isNaN(value)) {
        values[k] = value;
      } else {
        put(k, value, Double.isFinite(value) ? digits[k].rounding(cell) : 0);
      }
    }
    return true;
  }

  @Override
  public String unit() {
    return "line";
  }

  @Override
  public boolean isSimulated() {
    return simulated;
  }
}
