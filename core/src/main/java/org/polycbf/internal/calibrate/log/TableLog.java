package org.polycbf.internal.calibrate.log;

import java.io.InputStream;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.polycbf.BadInputException;
import org.polycbf.internal.io.Column;
import org.polycbf.internal.io.ColumnNames;
import org.polycbf.internal.io.Headings;
import org.polycbf.internal.io.Lines;
import org.polycbf.internal.io.Numerals;
import org.polycbf.internal.io.Table;

/** A log that is a table with a header. A row may leave any cell but its time empty. */
final class TableLog extends Log {
  private static final Set<String> EMPTY = Set.of("null", "none", "n/a", "#n/a");
  private static final Pattern SECONDS =
      Pattern.compile("(" + Numerals.UNSIGNED.pattern() + ") ?s(?:ec)?");
  private static final List<String> RARE_TIMES =
      List.of(
          "t_us",
          "time_us",
          "timestamp_us",
          "millis",
          "micros",
          "elapsed",
          "elapsed_time",
          "datetime",
          "date_time");

  /** A model is seldom in these units, but a sensor often is. */
  private static final List<String> SENSOR_UNITS =
      List.of("mm", "cm", "km", "inches|inch", "ft", "deg|degrees|°", "rpm", "rot|rotations|rev");

  /** A time this large can only be nanoseconds since 1970, as ROS writes it. */
  private static final double NANOSECONDS = 1e18;

  private static final Set<String> STATUSES =
      Set.of("passed", "corrected", "recovering", "infeasible", "invalid", "unfiltered");

  /** A unit of time in a header, with how many of it make a second. */
  private static final Map<String, Double> UNITS =
      Map.of(
          "ms|msec|millis|milliseconds", 1e3,
          "[uµμ]s|usec|micros|microseconds", 1e6,
          "ns|nsec|nanos|nanoseconds", 1e9);

  /** These are also words of a title, so they count only where a unit stands. */
  private static final Map<String, Double> LONG_UNITS =
      Map.of(
          "(?<=^|[(\\[/_])(?:min|mins|minutes)[)\\]]?$", 1.0 / 60,
          "(?<=^|[(\\[/_])(?:h|hr|hrs|hours)[)\\]]?$", 1.0 / 3600);

  private final Table table;
  private final int[] columns;
  private final Digits[] digits;
  private final TimeStamps stamps = new TimeStamps();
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
    boolean time = !channel.chosen() && channel.name().equals("t");
    if (time) {
      for (String units : UNITS.keySet()) {
        for (String unit : units.split("\\|", -1)) {
          Stream.of("t_", "time_", "timestamp_").forEach(stem -> synonyms.add(stem + unit));
        }
      }
    }
    return new Column(own, named, synonyms, List.of(), time ? RARE_TIMES : List.of());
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
    return Stream.concat(UNITS.entrySet().stream(), LONG_UNITS.entrySet().stream())
        .filter(unit -> hasUnit(0, unit.getKey()))
        .mapToDouble(Map.Entry::getValue)
        .findFirst()
        .orElse(1);
  }

  private boolean hasUnit(int channel, String spellings) {
    return table.headings().find(columns[channel], asWord(spellings)).isPresent();
  }

  private static Pattern asWord(String spellings) {
    return Pattern.compile("(?:(?<!\\p{L})|(?=\\p{Lu}))(?i:" + spellings + ")(?!\\p{L})");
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
    time = seconds(table.text(columns[0]));
    for (int k = 0; k < values.length; k++) {
      String cell = table.text(columns[k + 1]);
      boolean word = endsWithLetter(cell);
      double value = word ? word(columns[k + 1]) : table.number(columns[k + 1]);
      if (Double.isNaN(value)) {
        values[k] = value;
      } else {
        put(k, value, !word && Double.isFinite(value) ? digits[k].rounding(cell) : 0);
      }
    }
    return true;
  }

  private double seconds(String cell) {
    if (cell.indexOf(':') >= 0) {
      return stamps.seconds(cell, table.place());
    }
    if (endsWithLetter(cell)) {
      Matcher duration = SECONDS.matcher(cell);
      if (duration.matches()) {
        return Double.parseDouble(duration.group(1));
      }
    }
    double ticks = table.number(columns[0]);
    return ticks / (ticksPerSecond == 1 && ticks >= NANOSECONDS ? 1e9 : ticksPerSecond);
  }

  private static boolean endsWithLetter(String cell) {
    return !cell.isEmpty() && Character.isLetter(cell.charAt(cell.length() - 1));
  }

  private double word(int column) {
    String word = table.text(column).toLowerCase(Locale.ROOT);
    return switch (word) {
      case "true" -> 1;
      case "false" -> 0;
      default -> EMPTY.contains(word) ? Double.NaN : table.number(column);
    };
  }

  @Override
  public Map<String, String> unconvertedUnits() {
    Map<String, String> units = new LinkedHashMap<>();
    for (int k = 1; k < channels.size(); k++) {
      Channel channel = channels.get(k);
      for (String unit : SENSOR_UNITS) {
        if (!channel.scaled() && !asWord(unit).matcher(channel.name()).find() && hasUnit(k, unit)) {
          units.put(channel.name(), unit.replaceFirst("\\|.*", ""));
        }
      }
    }
    return units;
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
