package org.polycbf.internal.io;

import org.polycbf.BadInputException;

/**
 * Where some input came from.
 *
 * @param source a file's name, or an option
 * @param line counted from 1, or 0 if there is none
 */
public record Place(String source, int line) {
  private static final int LONGEST_QUOTE = 80;

  public static Place of(String source) {
    return new Place(source, 0);
  }

  /** Returns an error that names this place and the cause. */
  public BadInputException error(String cause) {
    return new BadInputException(this + ": " + cause);
  }

  /** The same, keeping the underlying failure. */
  public BadInputException error(String cause, Throwable failure) {
    return new BadInputException(this + ": " + cause, failure);
  }

  /** Quotes a user's text for a message: short, on one line, and with no terminal codes. */
  public static String quote(String text) {
    String start = text.length() > LONGEST_QUOTE ? text.substring(0, LONGEST_QUOTE) + "..." : text;
    return "'" + start.replaceAll("\\p{Cc}", " ") + "'";
  }

  @Override
  public String toString() {
    return line > 0 ? source + ", line " + line : source;
  }
}
