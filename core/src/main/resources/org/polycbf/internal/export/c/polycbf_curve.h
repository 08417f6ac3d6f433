// A continuous and strictly monotone function, through which the model takes one of the user's
// inputs.
#ifndef POLYCBF_CURVE_H
#define POLYCBF_CURVE_H

#include "polycbf_rows.h"

// A smooth function needs about ten steps of false position. Halving takes over after these.
#define SECANTS 24
// So many halvings, of the exponent and then of the digits, leave no double between any two.
#define HALVINGS 68

// The values at the ends of the range and at the fallback are given, so that they are the very
// numbers that the filter has, however the function rounds.
typedef struct {
  int input;
  input_function function;
  double low, high, fallback;
  double at_low, at_high, at_fallback;
} input_curve;

// Returns the value at an input within the range.
static inline double curve_at(const input_curve *c, double u) {
  if (u == c->low || u == c->high) return u == c->low ? c->at_low : c->at_high;
  const double value = run_function(c->function, u);
  return clamp(value, minimum(c->at_low, c->at_high), maximum(c->at_low, c->at_high));
}

static inline bool is_between(double u, double a, double b) {
  return u > minimum(a, b) && u < maximum(a, b);
}

// Splits the doubles between two about evenly, which a root very near zero needs.
static inline double halfway(double a, double b) {
  if (is_between(0, a, b)) return 0;
  const double lesser = maximum(minimum(fabs(a), fabs(b)), DBL_MIN);
  const double greater = maximum(fabs(a), fabs(b));
  return greater > 4 * lesser ? copysign(sqrt(lesser) * sqrt(greater), a + b) : a / 2 + b / 2;
}

// Returns the input within the range whose value is nearest this one, by the Illinois method.
static inline double curve_inverse(const input_curve *c, double value) {
  if (value == c->at_fallback) return c->fallback;
  double a = c->low;
  double b = c->high;
  double miss_a = c->at_low - value;
  double miss_b = c->at_high - value;
  double best = fabs(miss_a) <= fabs(miss_b) ? a : b;
  double least = minimum(fabs(miss_a), fabs(miss_b));
  for (int k = 0; k < SECANTS + HALVINGS && least > DBL_EPSILON * fabs(value); k++) {
    double u = b - (b - a) * (miss_b / (miss_b - miss_a));
    if (k >= SECANTS || !is_between(u, a, b)) u = halfway(a, b);
    const double miss = is_between(u, a, b) ? curve_at(c, u) - value : (double)NAN;
    if (isnan(miss)) break;
    if (fabs(miss) < least) {
      best = u;
      least = fabs(miss);
    }
    if ((miss < 0) == (miss_b < 0)) {
      miss_a /= 2;
    } else {
      a = b;
      miss_a = miss_b;
    }
    b = u;
    miss_b = miss;
  }
  return best;
}

#endif
