package org.polycbf.internal.calibrate.log;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.polycbf.BadInputException;
import org.polycbf.internal.io.Place;

/**
 * A WPILib data log, in version 1 of its format. The values that share a timestamp make a row. A
 * log ends at its last whole record, since a robot is switched off while it writes.
 */
final class WpiLog extends Log {
  static final String MAGIC = "WPILOG";

  /** Records need not be in order of time, so this many wait to be sorted. */
  private static final int MOST_WAITING = 200_000;

  /** In a live stream they wait only until one is this many microseconds later. */
  private static final long LIVE_WAIT = 100_000;

  private static final int LONGEST_PAYLOAD = 1 << 20;
  private static final int MOST_NAMES = 10_000;
  private static final int START = 0;
  private static final int FINISH = 1;
  private static final Pattern ELEMENT = Pattern.compile("(.*)\\[([0-9]{1,4})]");

  /** The types of number, with their sizes in bytes. */
  private static final Map<String, Integer> SIZES =
      Map.of("double", 8, "float", 4, "int64", 8, "boolean", 1);

  private record Use(int index, String type, int offset) {}

  private record Sample(long micros, long record, int index, double value, double rounding) {}

  private final InputStream in;
  private final boolean live;
  private final Map<Long, List<Use>> uses = new HashMap<>();
  private final Map<Channel, String> chosen = new HashMap<>();
  private final Set<String> names = new LinkedHashSet<>();
  private final PriorityQueue<Sample> waiting =
      new PriorityQueue<>(
          Comparator.comparingLong(Sample::micros).thenComparingLong(Sample::record));
  private long records;
  private long latest;
  private boolean ended;

  /** Takes the stream after its {@link #MAGIC}. */
  WpiLog(InputStream stream, String source, List<Channel> channels, boolean live)
      throws IOException {
    super(source, channels);
    this.live = live;
    // A pipe that was opened as a file fails when it is asked how much is available.
    in =
        new BufferedInputStream(
            new FilterInputStream(stream) {
              @Override
              public int available() {
                return 0;
              }
            });
    if (channels.get(0).chosen()) {
      throw Place.of(source).error("a data log has its own timestamps, so t takes no --column");
    }
    try {
      long major = unsigned(2) >> 8;
      if (major != 1) {
        throw Place.of(source).error("this is version " + major + " of WPILOG; only 1 is read");
      }
      skip(unsigned(4));
    } catch (EOFException e) {
      throw Place.of(source).error("it ends within its header", e);
    }
  }

  @Override
  public boolean next() {
    while (!ended && !isRowReady()) {
      try {
        readRecord();
      } catch (EOFException e) {
        ended = true;
        checkEntries();
      } catch (IOException e) {
        throw Place.of(source).error("cannot read it: " + e.getMessage(), e);
      }
    }
    if (waiting.isEmpty()) {
      return false;
    }
    long micros = waiting.element().micros();
    time = micros / 1e6;
    number = waiting.element().record();
    Arrays.fill(values, Double.NaN);
    while (!waiting.isEmpty() && waiting.element().micros() == micros) {
      Sample sample = waiting.remove();
      put(sample.index(), sample.value(), sample.rounding());
    }
    return true;
  }

  @Override
  public String unit() {
    return "record";
  }

  private boolean isRowReady() {
    return waiting.size() >= MOST_WAITING
        || (live && !waiting.isEmpty() && waiting.element().micros() < latest - LIVE_WAIT);
  }

  private void checkEntries() {
    for (Channel channel : channels.subList(1, channels.size())) {
      if (!chosen.containsKey(channel)) {
        throw Place.of(source).error(channel.missing("entry of numbers", names));
      }
    }
  }

  private void readRecord() throws IOException {
    int widths = (int) unsigned(1);
    long entry = unsigned(1 + (widths & 3));
    long size = unsigned(1 + ((widths >> 2) & 3));
    long micros = unsigned(1 + ((widths >> 4) & 7));
    records++;
    List<Use> wanted = uses.getOrDefault(entry, List.of());
    if (widths >= 0x80) {
      throw fault("the record is damaged");
    }
    // A file that was given its room in advance ends in zeros.
    if (size == 0 || (entry != 0 && wanted.isEmpty())) {
      skip(size);
      return;
    }
    byte[] bytes = in.readNBytes((int) Math.min(size, LONGEST_PAYLOAD));
    skip(size - bytes.length);
    ByteBuffer payload = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    try {
      if (entry == 0) {
        control(payload);
      }
      for (Use use : wanted) {
        waiting.add(sample(micros, use, payload));
        latest = Math.max(latest, micros);
      }
    } catch (BufferUnderflowException | IndexOutOfBoundsException e) {
      throw place().error("the record is too short for what it should hold", e);
    }
  }

  private Sample sample(long micros, Use use, ByteBuffer payload) {
    double value =
        switch (use.type()) {
          case "double" -> payload.getDouble(use.offset());
          case "float" -> payload.getFloat(use.offset());
          case "int64" -> (double) payload.getLong(use.offset());
          default -> payload.get(use.offset());
        };
    boolean rounded = use.type().equals("float") && Double.isFinite(value);
    return new Sample(micros, records, use.index(), value, rounded ? Math.ulp((float) value) : 0);
  }

  private void control(ByteBuffer payload) {
    int kind = payload.get();
    long entry = Integer.toUnsignedLong(payload.getInt());
    if (kind == START || kind == FINISH) {
      uses.remove(entry);
    }
    if (kind == START) {
      String name = text(payload);
      start(entry, name, text(payload));
    }
  }

  private void start(long entry, String name, String type) {
    String scalar = type.replace("[]", "");
    Integer size = SIZES.get(scalar);
    if (size == null) {
      return;
    }
    boolean array = !scalar.equals(type);
    if (names.size() < MOST_NAMES) {
      names.add(array ? name + "[0]" : name);
    }
    for (int k = 1; k < channels.size(); k++) {
      Channel channel = channels.get(k);
      Matcher element = ELEMENT.matcher(channel.column());
      if (array ? element.matches() && element.group(1).equals(name) : isMeant(name, channel)) {
        String earlier = chosen.put(channel, name);
        if (earlier != null && !earlier.equals(name)) {
          throw fault(
              "both %s and %s could be %s. Choose with --column %3$s=NAME"
                  .formatted(Place.quote(earlier), Place.quote(name), channel.name()));
        }
        int offset = array ? size * Integer.parseInt(element.group(2)) : 0;
        uses.computeIfAbsent(entry, any -> new ArrayList<>()).add(new Use(k - 1, scalar, offset));
      }
    }
  }

  /** NetworkTables puts a path before a name, and SysId puts the motor and the routine after it. */
  private static boolean isMeant(String name, Channel channel) {
    if (channel.chosen()) {
      return name.equals(channel.column());
    }
    String bare = name.substring(name.lastIndexOf('/') + 1).replaceFirst("-.*", "");
    return bare.equalsIgnoreCase(channel.name())
        || channel.synonyms().stream().anyMatch(bare::equalsIgnoreCase);
  }

  private static String text(ByteBuffer payload) {
    int length = payload.getInt();
    String text = UTF_8.decode(payload.slice(payload.position(), length)).toString();
    payload.position(payload.position() + length);
    return text;
  }

  private long unsigned(int bytes) throws IOException {
    long value = 0;
    for (int k = 0; k < bytes; k++) {
      int next = in.read();
      if (next < 0) {
        throw new EOFException();
      }
      value |= (long) next << (8 * k);
    }
    return value;
  }

  /** Reads, since a pipe cannot seek. */
  private void skip(long bytes) throws IOException {
    for (long left = bytes; left > 0; ) {
      int got = in.readNBytes((int) Math.min(left, 8192)).length;
      if (got == 0) {
        throw new EOFException();
      }
      left -= got;
    }
  }

  private Place place() {
    return Place.of(source + ", record " + records);
  }

  private BadInputException fault(String cause) {
    return place().error(cause);
  }
}
