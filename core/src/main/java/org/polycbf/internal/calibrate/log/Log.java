package org.polycbf.internal.calibrate.log;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import org.polycbf.BadInputException;
import org.polycbf.internal.io.Place;

/** A recorded run, read a row at a time. */
public abstract class Log {
  final String source;

  /** The time, and then each state and input. */
  final List<Channel> channels;

  /** The row's states and inputs, with NaN for each that it does not give. */
  public final double[] values;

  /** The most that writing each value down has changed it. */
  public final double[] rounding;

  private final BitSet given = new BitSet();

  double time;
  long number;

  Log(String source, List<Channel> channels) {
    this.source = source;
    this.channels = channels;
    values = new double[channels.size() - 1];
    rounding = new double[values.length];
  }

  /**
   * Starts to read a table or a WPILib data log, whichever the stream is.
   *
   * @param names the states and then the inputs
   * @param columns from any of those, or {@code t}, to its column, which {@code *FACTOR} may follow
   * @param live whether rows are wanted as soon as they come
   */
  public static Log open(
      InputStream stream,
      String source,
      List<String> names,
      Map<String, String> columns,
      boolean live) {
    List<Channel> channels = Channel.all(names, columns);
    PushbackInputStream in = new PushbackInputStream(stream, WpiLog.MAGIC.length());
    try {
      byte[] start = in.readNBytes(WpiLog.MAGIC.length());
      if (WpiLog.MAGIC.equals(new String(start, US_ASCII))) {
        return new WpiLog(in, source, channels, live);
      }
      in.unread(start);
      return new TableLog(in, source, channels);
    } catch (IOException e) {
      throw Place.of(source).error("cannot read it: " + e.getMessage(), e);
    }
  }

  /** Moves to the next row, and tells whether there is one. */
  public abstract boolean next();

  /** Returns what {@link #number} counts: lines or records. */
  public abstract String unit();

  /** Tells whether {@code simulate} wrote it, and so ran the filter between its rows too. */
  public boolean isSimulated() {
    return false;
  }

  /** Returns the states and inputs whose header names a unit that may not be the model's. */
  public Map<String, String> unconvertedUnits() {
    return Map.of();
  }

  public double time() {
    return time;
  }

  public long number() {
    return number;
  }

  /** Returns an error that names the row and the cause. */
  public BadInputException error(String cause) {
    return Place.of(source + ", " + unit() + " " + number).error(cause);
  }

  /** Returns the error of a log that has ended before any row could be checked. */
  public BadInputException tooShort() {
    int empty = given.nextClearBit(0);
    return error(
        empty < values.length
            ? "the log ends with no value of " + channels.get(empty + 1).name()
            : "the log ends before any row could be checked. That takes a reading after the first command has acted, with no gap between");
  }

  /** Stores a value of the row, as the log has it. */
  void put(int index, double value, double error) {
    Channel channel = channels.get(index + 1);
    values[index] = value * channel.factor();
    if (!Double.isNaN(value)) {
      given.set(index);
    }
    rounding[index] = error * Math.abs(channel.factor());
    if (Double.isInfinite(values[index])) {
      throw error(channel.name() + " is infinite");
    }
  }
}
