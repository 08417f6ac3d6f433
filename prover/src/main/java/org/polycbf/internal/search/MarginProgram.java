package org.polycbf.internal.search;

/**
 * A solver in doubles that suggests inputs. The prover is handed one, and believes none of it.
 *
 * <pre>  max t  such that  c_r + G_r u >= t for every row r,  low <= u <= high,  t <= cap</pre>
 */
@FunctionalInterface
public interface MarginProgram {
  /**
   * Writes the best input to u, and returns its t.
   *
   * @param rows {@code count} rows, one after another: {@code c_r}, then {@code G_r}
   */
  double solve(double[] rows, int count, double[] low, double[] high, double cap, double[] u);
}
