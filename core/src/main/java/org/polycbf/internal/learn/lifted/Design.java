package org.polycbf.internal.learn.lifted;

/**
 * The choices behind a law {@code u = K x + L z}, where K is a regulator and z holds decaying
 * Laguerre functions.
 *
 * @param gain the inverse of the length of one Euler step
 * @param functions how many extra variables each input has
 * @param pole the rate at which they decay
 * @param thrift the regulator's weight on the inputs, beside that on the states
 * @param decay the least rate at which it makes every motion decay
 */
record Design(double gain, int functions, double pole, double thrift, double decay) {
  Design withGain(double other) {
    return new Design(other, functions, pole, thrift, decay);
  }

  Design withFunctions(int other) {
    return new Design(gain, other, pole, thrift, decay);
  }

  Design withPole(double other) {
    return new Design(gain, functions, other, thrift, decay);
  }

  Design withThrift(double other) {
    return new Design(gain, functions, pole, other, decay);
  }

  Design withDecay(double other) {
    return new Design(gain, functions, pole, thrift, other);
  }
}
