package org.polycbf.internal.io;

import java.util.ArrayList;
import java.util.List;

/** Lists of expressions on a command line. */
public final class Commas {
  private Commas() {}

  /** Splits at the commas that are outside parentheses, and strips each part. */
  public static List<String> split(String text) {
    List<String> parts = new ArrayList<>();
    int depth = 0;
    int from = 0;
    for (int at = 0; at <= text.length(); at++) {
      if (at == text.length() || (text.charAt(at) == ',' && depth <= 0)) {
        parts.add(text.substring(from, at).strip());
        from = at + 1;
      } else {
        depth += text.charAt(at) == '(' ? 1 : text.charAt(at) == ')' ? -1 : 0;
      }
    }
    return parts;
  }
}
