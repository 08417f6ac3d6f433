package org.polycbf.internal.learn;

import java.util.stream.DoubleStream;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.model.Model;

final class GainSearch {
  static DoubleStream toVerify(Model model, Barrier given) {
    return DoubleStream.empty();
  }
}
