package org.polycbf.internal.sensor.scan;

import java.util.HashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.polycbf.BadInputException;
import org.polycbf.internal.io.Lines;
import org.polycbf.internal.io.Place;
import org.polycbf.internal.io.Words;

/**
 * Reads one LaserScan message as {@code rostopic echo} or {@code ros2 topic echo} prints it, with
 * an optional {@code pose: [x, y, yaw]} of the laser. It goes by lines, since a YAML parser would
 * wait for the message after.
 */
final class LaserScanDump {
  private static final Pattern FIELD =
      Pattern.compile("(header|pose|angle_(?:min|max|increment)|range_(?:min|max)|ranges):");
  private static final Pattern ITEM_MARK = Pattern.compile("^\\s*+- ");
  private static final Pattern COMMA = Pattern.compile(",");
  private static final int LONGEST_FIELD = 1 << 23;

  private record MessageField(StringBuilder text, Place place) {}

  private final Map<String, MessageField> fields = new HashMap<>();
  private final Place start;
  private @Nullable MessageField open;
  private @Nullable BadInputException fault;

  private LaserScanDump(Place start) {
    this.start = start;
  }

  static boolean starts(String line) {
    return FIELD.matcher(line).lookingAt();
  }

  /** Reads to the end of the message that starts with a line, also if it is bad. */
  static Scan parse(String first, Lines lines) {
    LaserScanDump message = new LaserScanDump(lines.place());
    for (String line = first;
        line != null && !line.startsWith("---");
        line = lines.nextOfAnyKind()) {
      message.add(line, lines.place());
    }
    return message.scan();
  }

  private void add(String line, Place place) {
    Matcher key = FIELD.matcher(line);
    if (key.lookingAt()) {
      open = new MessageField(new StringBuilder(line.substring(key.end())), place);
      if (fields.put(key.group(1), open) != null && fault == null) {
        fault = place.error(key.group(1) + " is given twice; a line of --- must end each message");
      }
    } else if (!line.isEmpty() && Character.isLetter(line.charAt(0))) {
      open = null;
    } else if (open != null && open.text.length() > LONGEST_FIELD) {
      fault = open.place.error("this list is too long");
    } else if (open != null && !line.stripLeading().startsWith("#")) {
      open.text.append(' ').append(ITEM_MARK.matcher(line).replaceFirst(","));
    }
  }

  private Scan scan() {
    if (fault != null) {
      throw fault;
    }
    double first = number("angle_min");
    double step = number("angle_increment");
    double[] ranges = list("ranges");
    double[] pose = fields.containsKey("pose") ? list("pose") : new double[3];
    Scan scan =
        Scan.even(pose, first, step, ranges, number("range_min"), number("range_max"), start);
    // Drivers differ by a beam or two on whether angle_max is the last one.
    double steps = fields.containsKey("angle_max") ? (number("angle_max") - first) / step : 0;
    if (ranges.length < Math.abs(steps) - 2) {
      throw field("ranges")
          .place
          .error(
              ("the scan is incomplete: its angles call for " + (Math.round(Math.abs(steps)) + 1))
                  + (" ranges, but it has " + ranges.length));
    }
    return scan;
  }

  private MessageField field(String name) {
    MessageField field = fields.get(name);
    if (field == null) {
      throw start.error("the LaserScan message that starts here has no " + name);
    }
    return field;
  }

  private double number(String name) {
    return Words.number(field(name).text.toString().strip(), field(name).place);
  }

  /** Reads a list in brackets, or one with an item on each line, whose marks are commas by now. */
  private double[] list(String name) {
    Place place = field(name).place;
    String text = field(name).text.toString().strip();
    if (text.contains("...")) {
      throw place.error("the scan is cut short; record it with ros2 topic echo --full-length");
    }
    boolean bracketed = text.startsWith("[") && text.endsWith("]");
    if (!bracketed && !text.startsWith(",")) {
      throw place.error("expected " + name + " to be a whole list, but found " + Place.quote(text));
    }
    String items = text.substring(1, text.length() - (bracketed ? 1 : 0));
    return items.isBlank()
        ? new double[0]
        : COMMA
            .splitAsStream(items)
            .mapToDouble(item -> Words.number(item.strip(), place))
            .toArray();
  }
}
