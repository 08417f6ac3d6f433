package org.polycbf.bench;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.nio.file.Files;
import java.nio.file.Path;

/** Tables as files of bare doubles in the machine's byte order, which C and NumPy read too. */
final class Doubles {
  private Doubles() {}

  static double[][] read(Path file, int width) throws IOException {
    DoubleBuffer values = view(Files.readAllBytes(file));
    double[][] table = new double[values.remaining() / width][width];
    for (double[] row : table) {
      values.get(row);
    }
    return table;
  }

  static void write(Path file, double[][] table) throws IOException {
    byte[] bytes = new byte[Double.BYTES * table.length * table[0].length];
    DoubleBuffer values = view(bytes);
    for (double[] row : table) {
      values.put(row);
    }
    Files.write(file, bytes);
  }

  private static DoubleBuffer view(byte[] bytes) {
    return ByteBuffer.wrap(bytes).order(ByteOrder.nativeOrder()).asDoubleBuffer();
  }
}
