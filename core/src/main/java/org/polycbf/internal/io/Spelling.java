package org.polycbf.internal.io;

import java.util.Collection;
import java.util.Locale;

/** Suggests what a mistyped word was meant to be. */
public final class Spelling {
  private static final int MOST_LISTED = 20;

  private Spelling() {}

  /** Returns a message that the word is not a known one of its kind, with the nearest that is. */
  public static String unknown(String kind, String word, Collection<String> known) {
    String message = "unknown " + kind + " " + Place.quote(word);
    String nearest = "";
    int least = Math.min(3, (word.length() + 1) / 3) + 1;
    for (String candidate : known) {
      if (Math.abs(candidate.length() - word.length()) < least) {
        int distance = distance(word.toLowerCase(Locale.ROOT), candidate.toLowerCase(Locale.ROOT));
        if (distance < least) {
          least = distance;
          nearest = candidate;
        }
      }
    }
    if (!nearest.isEmpty()) {
      return message + "; did you mean " + Place.quote(nearest) + "?";
    }
    if (known.isEmpty()) {
      return message + "; there are none";
    }
    return known.size() > MOST_LISTED ? message : message + "; known: " + String.join(", ", known);
  }

  /** Counts insertions, deletions, changes and swaps of neighbours. */
  private static int distance(String a, String b) {
    int[][] cost = new int[a.length() + 1][b.length() + 1];
    for (int i = 0; i <= a.length(); i++) {
      for (int j = 0; j <= b.length(); j++) {
        if (i == 0 || j == 0) {
          cost[i][j] = i + j;
          continue;
        }
        int change = cost[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        cost[i][j] = Math.min(change, Math.min(cost[i - 1][j], cost[i][j - 1]) + 1);
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          cost[i][j] = Math.min(cost[i][j], cost[i - 2][j - 2] + 1);
        }
      }
    }
    return cost[a.length()][b.length()];
  }
}
