package org.polycbf.cli.console;

import java.math.RoundingMode;
import java.util.Timer;
import java.util.TimerTask;
import java.util.concurrent.atomic.DoubleAccumulator;
import java.util.function.DoubleConsumer;
import java.util.function.DoubleSupplier;
import org.polycbf.internal.number.Decimals;

/** Shows on a terminal how much of the time is used, and the lowest ceiling that it has heard. */
public final class CeilingProgress implements DoubleConsumer, AutoCloseable {
  private static final long REDRAW_MILLIS = 100;

  private final DoubleAccumulator lowest =
      new DoubleAccumulator(Math::min, Double.POSITIVE_INFINITY);
  private final Timer timer = new Timer("progress", true);
  private final ProgressLine line;

  /** Takes what gives the share of the time that is used. */
  public CeilingProgress(Console console, DoubleSupplier used) {
    line = ProgressLine.blank(console);
    timer.schedule(
        new TimerTask() {
          @Override
          public void run() {
            line.draw("Bounding", used.getAsDouble(), describe(lowest.get()));
          }
        },
        0,
        REDRAW_MILLIS);
  }

  private static String describe(double ceiling) {
    return Double.isFinite(ceiling)
        ? "ceiling " + Decimals.text(Decimals.round(ceiling, 4, RoundingMode.CEILING))
        : "no ceiling yet";
  }

  @Override
  public void accept(double ceiling) {
    lowest.accumulate(ceiling);
  }

  @Override
  public void close() {
    timer.cancel();
    line.close();
  }
}
