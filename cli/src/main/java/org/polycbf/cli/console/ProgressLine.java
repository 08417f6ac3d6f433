package org.polycbf.cli.console;

import org.polycbf.internal.number.Decimals;
import org.polycbf.internal.service.LearningService;

/** One line on a terminal that is redrawn as work goes on, and wiped at the end. */
public final class ProgressLine implements LearningService.Listener, AutoCloseable {
  private static final int WIDTH = 24;
  private static final String WIPE = "\r\033[K";

  private final Console console;
  private String shown = "";
  private boolean open;

  private ProgressLine(Console console) {
    this.console = console;
    open = console.terminal();
  }

  /** Starts a line about learning. */
  public static ProgressLine learning(Console console) {
    ProgressLine line = blank(console);
    line.update(0, 0);
    return line;
  }

  static ProgressLine blank(Console console) {
    return new ProgressLine(console);
  }

  @Override
  public void update(double share, double provedVolume) {
    String proved =
        provedVolume > 0 ? "proved volume " + Decimals.text(provedVolume, 4) : "nothing proved yet";
    draw("Learning", share, proved);
  }

  synchronized void draw(String work, double share, String found) {
    if (!open) {
      return;
    }
    int percent = (int) Math.max(0, Math.min(100, 100 * share));
    int filled = percent * WIDTH / 100;
    String bar = "#".repeat(filled) + "-".repeat(WIDTH - filled);
    show(work + " [" + bar + "] " + percent + "%, " + found);
  }

  @Override
  public synchronized void close() {
    show("");
    open = false;
  }

  private void show(String line) {
    if (!line.equals(shown)) {
      shown = line;
      console.err().print(WIPE + line);
      console.err().flush();
    }
  }
}
