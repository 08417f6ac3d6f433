// The limits on the inputs together at one state, as rows c + G u >= 0.
#ifndef POLYCBF_LIMITS_H
#define POLYCBF_LIMITS_H

#include "polycbf_corrector.h"

// By how much of its size an input may break a limit, and still count as meeting it.
#define LIMIT_TOLERANCE 1e-12

// One row: a weighted sum of `count` of the model's quantities, from the `first` on, is not
// negative. The weights bring the limit to a size of about one.
typedef struct {
  int first;
  int count;
  const double *weights;
} joint_limit;

// Writes the rows from the model's terms, but for those that are not finite. Returns how many.
static inline int write_limits(const joint_limit *limits, const double *terms, double *rows) {
  int count = 0;
  for (int r = 0; r < LIMIT_ROWS; r++) {
    const double *quantities = terms + (CORNERS * STATES + limits[r].first) * STRIDE;
    double *row = rows + count * STRIDE;
    for (int j = 0; j < STRIDE; j++) {
      row[j] = 0;
      for (int q = 0; q < limits[r].count; q++) {
        row[j] += limits[r].weights[q] * quantities[q * STRIDE + j];
      }
    }
    if (all_finite(row, STRIDE)) count++;
  }
  return count;
}

static inline bool meets_limits(const condition *limits, const double *u) {
  return LIMIT_ROWS == 0 || limits->count == 0 || accepts(limits, u);
}

// Adds the rows, scaled, to a condition.
static inline void append_limits(const condition *limits, double scale, condition *c) {
  double *rows = c->rows + c->count * STRIDE;
  for (int k = 0; k < limits->count * STRIDE; k++) rows[k] = limits->rows[k] * scale;
  c->count += limits->count;
}

// Moves an input to the nearest that meets the rows, or meets them best. It uses them up.
static inline void enforce_limits(const condition *limits, unsigned char *ranks,
                                  const double *reach, double *u) {
  if (meets_limits(limits, u)) return;
  double given[SLOTS] = {0};
  copy(given, u, INPUTS);
  const double shortfall = correct(limits, reach, given, u);
  if (shortfall > 0 && isfinite(shortfall)) {
    for (int r = 0; r < LIMIT_ROWS; r++) ranks[r] = LIMIT;
    recover(limits, ranks, reach, given, u);
  }
}

#endif
