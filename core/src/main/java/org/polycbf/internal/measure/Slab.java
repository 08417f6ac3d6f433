package org.polycbf.internal.measure;

/** The points whose product with a normal lies between two ends, which may be infinite. */
public record Slab(double[] normal, double low, double high) {
  /** Returns the slab in which one of so many variables lies between two ends. */
  public static Slab axis(int variables, int variable, double low, double high) {
    double[] normal = new double[variables];
    normal[variable] = 1;
    return new Slab(normal, low, high);
  }

  /** Returns what bounds {@code sign} times the product from above. */
  public double end(int sign) {
    return sign > 0 ? high : -low;
  }

  /** Tells whether it is the same on both sides of zero. */
  public boolean isEven() {
    return low == -high;
  }

  /** Returns the distance from zero to the nearer end. */
  public double room() {
    return Math.min(high, -low);
  }
}
