package org.polycbf.internal.calibrate.log;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.polycbf.internal.io.Place;

/** Reads a column of times that are written as on a clock, with or without a date. */
final class TimeStamps {
  private static final Pattern STAMP =
      Pattern.compile(
          "(?:(?<date>\\d{1,4}[-/.]\\d\\d?[-/.]\\d{1,4})[T ]|(?<days>\\d{1,5}) days?,? )?"
              + "(?:(?<hours>\\d{1,4}):)?(?<minutes>\\d\\d?):(?<seconds>\\d\\d(?<part>[.,]\\d++)?)"
              + " ?(?<zone>Z|[-+]\\d\\d(?::?\\d\\d)?)?");

  private static final Pattern YEAR_FIRST = Pattern.compile("\\d{4}\\D\\d\\d\\D\\d\\d");
  private static final long DAY = 86_400;

  private @Nullable String firstDate;
  private long origin;

  /**
   * Returns the seconds that a stamp shows, or if it has a date, those since the first stamp's
   * minute.
   */
  double seconds(String cell, Place place) {
    Matcher parts = STAMP.matcher(cell);
    if (!parts.matches()) {
      throw place.error(
          Place.quote(cell)
              + " is not a time; give seconds, 14:05:09.25 or 2024-03-15T14:05:09.25");
    }
    if (parts.group("hours") == null && parts.group("part") == null) {
      throw place.error(
          Place.quote(cell) + " may be hours and minutes, or minutes and seconds; give all three");
    }
    long minutes = 60 * whole(parts.group("hours")) + whole(parts.group("minutes"));
    long start = DAY * whole(parts.group("days")) + 60 * minutes;
    String date = parts.group("date");
    String zone = parts.group("zone");
    try {
      start -= zone == null ? 0 : ZoneOffset.of(zone).getTotalSeconds();
      if (date != null) {
        start += DAY * day(date, place);
        if (firstDate == null) {
          firstDate = date;
          origin = start;
        }
      }
    } catch (DateTimeException e) {
      throw place.error(Place.quote(cell) + " has no such date or time zone", e);
    }
    return (double) (start - origin) + Double.parseDouble(parts.group("seconds").replace(',', '.'));
  }

  private long day(String date, Place place) {
    if (YEAR_FIRST.matcher(date).matches()) {
      return LocalDate.parse(date.replaceAll("\\D", "-")).toEpochDay();
    }
    if (firstDate != null && !firstDate.equals(date)) {
      throw place.error(
          Place.quote(date) + " may start with the day or the month; write dates as 2024-03-15");
    }
    return 0;
  }

  private static long whole(@Nullable String digits) {
    return digits == null ? 0 : Long.parseLong(digits);
  }
}
