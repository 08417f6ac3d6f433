package org.polycbf.internal.model;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A sensor entry, or {@code within}. Its file is read when it is first needed, and only once. */
public final class Sensor {
  private final String text;
  private final Supplier<Sensed> reader;
  private @Nullable Sensed sensed;

  /** The text names the entry for the user, as in {@code the map room.yaml}. */
  public Sensor(String text, Supplier<Sensed> reader) {
    this.text = text;
    this.reader = reader;
  }

  public String text() {
    return text;
  }

  public synchronized Sensed sensed() {
    if (sensed == null) {
      sensed = reader.get();
    }
    return sensed;
  }
}
