package org.polycbf.internal.measure;

import java.util.stream.IntStream;
import org.polycbf.internal.number.Interval;

/** Points spread evenly through a box, by Roberts' sequence. */
public final class EvenPoints {
  private final Interval[] box;
  private final double[] steps;

  public EvenPoints(Interval[] box) {
    this.box = box.clone();
    double root = 2;
    for (int k = 0; k < 60; k++) {
      root = Math.pow(1 + root, 1.0 / (box.length + 1));
    }
    double base = root;
    steps = IntStream.rangeClosed(1, box.length).mapToDouble(i -> Math.pow(base, -i)).toArray();
  }

  public double[] get(int index) {
    double[] point = new double[box.length];
    for (int i = 0; i < point.length; i++) {
      double along = 0.5 + index * steps[i];
      point[i] = box[i].low() + box[i].width() * (along - Math.floor(along));
    }
    return point;
  }
}
