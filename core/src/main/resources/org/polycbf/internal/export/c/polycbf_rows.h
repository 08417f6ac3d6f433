// Arithmetic on rows c + G u, each stored with c first.
//
// The runtime is private to a filter's .c file, which defines STATES, INPUTS and the other sizes
// and then includes it. So the compiler knows every size, and two filters share no symbol.
#ifndef POLYCBF_ROWS_H
#define POLYCBF_ROWS_H

#include <float.h>
#include <math.h>
#include <stdbool.h>

#if defined(__FAST_MATH__) || (defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__)
#error "The filter relies on NaN and infinity. Compile it without -ffast-math."
#endif
#if DBL_MANT_DIG < 53
#error "The filter needs 64-bit doubles."
#endif

// A program may instead read its sizes and formulas as it runs. It then defines these itself.
#ifndef MOST_STATES
#define MOST_STATES STATES
#define MOST_INPUTS INPUTS
#define ALPHA_GAIN 0  // If it is positive, it stands in for a call of alpha.
typedef void (*formula)(const double *x, double *terms);
typedef double (*input_function)(double u);
static inline void run_formula(formula f, const double *x, double *terms) { f(x, terms); }
static inline double run_function(input_function f, double u) { return f(u); }
#endif

// The length of a row.
#define STRIDE (1 + INPUTS)
// The length of every small array: a constant, the inputs and a margin fit in it.
#define SLOTS (2 + MOST_INPUTS)
// A generous bound on the rounding error of a row's value, relative to its terms.
#define ROUNDING 4e-15
// How far outside a scaled facet a state may be and still count as inside, in half-widths.
#define FORGIVEN 1e-9

// Unlike fmin and fmax, these do not hide a NaN.
static inline double minimum(double a, double b) { return a <= b || isnan(a) ? a : b; }
static inline double maximum(double a, double b) { return a >= b || isnan(a) ? a : b; }

static inline double sign(double a) { return a > 0 ? 1 : a < 0 ? -1 : a; }

static inline double clamp(double value, double low, double high) {
  return value < low ? low : value > high ? high : value;
}

static inline void copy(double *to, const double *from, int count) {
  for (int j = 0; j < count; j++) to[j] = from[j];
}

static inline bool all_finite(const double *values, int count) {
  for (int j = 0; j < count; j++) {
    if (!isfinite(values[j])) return false;
  }
  return true;
}

static inline double row_value(const double *row, int variables, const double *u) {
  double sum = row[0];
  for (int j = 0; j < variables; j++) sum += row[1 + j] * u[j];
  return sum;
}

// Returns a bound on the rounding error in row_value.
static inline double row_noise(const double *row, int variables, const double *u) {
  double sum = fabs(row[0]);
  for (int j = 0; j < variables; j++) sum += fabs(row[1 + j] * u[j]);
  return ROUNDING * sum;
}

// Returns row_value, less the rounding error of inputs that cancel each other. Far enough out,
// that error would make any rows seem met.
static inline double sure_value(const double *row, const double *u) {
  double sum = row[0];
  double excess = -fabs(sum);
  for (int j = 0; j < INPUTS; j++) {
    const double term = row[1 + j] * u[j];
    sum += term;
    excess += fabs(term);
  }
  return INPUTS > 1 && excess > 0 ? sum - ROUNDING * excess : sum;
}

// Returns the most that a row comes to within some limits.
static inline double highest(const double *row, const double *low, const double *high) {
  double sum = row[0];
  for (int j = 0; j < INPUTS; j++) {
    const double slope = row[1 + j];
    sum += slope == 0 ? 0 : slope * (slope > 0 ? high[j] : low[j]);
  }
  return sum;
}

// Find u such that each row c + G u >= 0, and low <= u <= high.
typedef struct {
  double *rows;
  int count;
  const double *low;
  const double *high;
  double tolerance;  // How far below zero a row may be and still count as met.
} condition;

// Returns the largest size of an input's coefficient.
static inline double largest_gain(const condition *c, int input) {
  double largest = 0;
  for (int r = 0; r < c->count; r++) {
    const double size = fabs(c->rows[r * STRIDE + 1 + input]);
    if (size > largest) largest = size;
  }
  return largest;
}

// Writes the move of each input that changes no row by more than one, or zero if it has no effect.
static inline void find_units(const condition *c, double *units) {
  for (int j = 0; j < INPUTS; j++) {
    const double gain = c->low[j] < c->high[j] ? largest_gain(c, j) : 0;
    units[j] = gain < DBL_MIN ? 0 : 1 / gain;
  }
}

// Returns the input that lies farthest beyond its limits, or -1 if none does.
static inline int farthest_out(const condition *c, const double *u, const double *reach) {
  int worst = -1;
  double farthest = 0;
  for (int j = 0; j < INPUTS; j++) {
    const double excess = fabs(u[j] - clamp(u[j], c->low[j], c->high[j]));
    if (excess > ROUNDING * fabs(u[j]) && excess >= farthest * reach[j]) {
      farthest = excess / reach[j];
      worst = j;
    }
  }
  return worst;
}

#endif
