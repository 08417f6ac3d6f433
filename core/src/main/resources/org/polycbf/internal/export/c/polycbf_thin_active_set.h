// The constraints that a projection in many variables holds with equality. Unlike
// polycbf_active_set.h, it keeps axes only for their span, so that few constraints cost little.
#ifndef POLYCBF_THIN_ACTIVE_SET_H
#define POLYCBF_THIN_ACTIVE_SET_H

#include "polycbf_rows.h"

// A normal with so small a share of its length outside the span lies in it.
#define DEPENDENT 1e-14
// Below this share, rounding in what is left of a normal calls for a second pass.
#define SHORT_REST 0.25

typedef struct {
  // Orthonormal. The one after the last is what is left of the normal that is being added.
  double *axes[LIFTED_VARIABLES + 1];
  // Each normal's coordinates along the axes.
  double *triangle[LIFTED_VARIABLES + 1];
  double multipliers[LIFTED_VARIABLES];
  int variables;
  int size;
} thin_set;

// Four running sums do not wait for each other.
static inline double dot_product(const double *a, const double *b, int count) {
  double sums[4] = {0, 0, 0, 0};
  for (; count > 3; count -= 4, a += 4, b += 4) {
    for (int k = 0; k < 4; k++) sums[k] += a[k] * b[k];
  }
  for (int j = 0; j < count; j++) sums[0] += a[j] * b[j];
  return (sums[0] + sums[1]) + (sums[2] + sums[3]);
}

// Reading a pair before writing it lets the compiler use vector instructions.
static inline void add_multiple(double *to, double factor, const double *vector, int count) {
  for (; count > 1; count -= 2, to += 2, vector += 2) {
    const double first = to[0] + factor * vector[0];
    const double second = to[1] + factor * vector[1];
    to[0] = first;
    to[1] = second;
  }
  if (count > 0) to[0] += factor * vector[0];
}

static void thin_clear(thin_set *set, int variables, workspace *work) {
  for (int k = 0; k <= variables; k++) {
    set->axes[k] = work->lifted.axes[k];
    set->triangle[k] = work->lifted.triangle[k];
  }
  set->variables = variables;
  set->size = 0;
}

// Takes a normal's parts along the axes out of it. Returns the squared length that is left.
static double thin_express(const thin_set *set, double *rest, double *column, double square) {
  for (int pass = 0; pass < 2; pass++) {
    for (int k = 0; k < set->size; k++) {
      const double along = dot_product(set->axes[k], rest, set->variables);
      column[k] = pass == 0 ? along : column[k] + along;
      add_multiple(rest, -along, set->axes[k], set->variables);
    }
    const double before = square;
    square = dot_product(rest, rest, set->variables);
    if (square > SHORT_REST * SHORT_REST * before) break;
  }
  return square;
}

// Turns axes k and k + 1 to zero entry k + 1 of column k.
static void thin_rotate(thin_set *set, int k) {
  const double a = set->triangle[k][k];
  const double b = set->triangle[k][k + 1];
  const double length = sqrt(a * a + b * b);
  const double c = a / length;
  const double s = b / length;
  for (int i = k; i <= set->size; i++) {
    double *column = set->triangle[i];
    const double x = column[k];
    column[k] = c * x + s * column[k + 1];
    column[k + 1] = c * column[k + 1] - s * x;
  }
  double *first = set->axes[k];
  double *second = set->axes[k + 1];
  for (int j = 0; j < set->variables; j++) {
    const double x = first[j];
    const double y = second[j];
    first[j] = c * x + s * y;
    second[j] = c * y - s * x;
  }
}

// Drops a constraint. The normal that is being added moves up with the others.
static void thin_drop(thin_set *set, int index) {
  double *spare = set->triangle[index];
  for (int k = index; k < set->size; k++) set->triangle[k] = set->triangle[k + 1];
  set->triangle[set->size--] = spare;
  const int size = set->size;
  for (int k = index; k < size; k++) set->multipliers[k] = set->multipliers[k + 1];
  for (int k = index; k < size; k++) thin_rotate(set, k);
  double *freed = set->axes[size];
  set->axes[size] = set->axes[size + 1];
  set->axes[size + 1] = freed;
  add_multiple(set->axes[size], set->triangle[size][size], freed, set->variables);
}

// Moves a point onto a constraint that is so far below zero there, dropping those that stop pushing
// on the way. Its normal is in axes[size]. Returns false if it contradicts the active ones.
static bool thin_add(thin_set *set, double shortfall, double *point) {
  double *rest = set->axes[set->size];
  double *column = set->triangle[set->size];
  const double whole = dot_product(rest, rest, set->variables);
  double square = thin_express(set, rest, column, whole);
  double multiplier = 0;
  double shares[LIFTED_VARIABLES];
  // Every round but the last drops a constraint.
  while (true) {
    const bool moves = set->size < set->variables && square > DEPENDENT * DEPENDENT * whole;
    double step = moves ? shortfall / square : HUGE_VAL;
    int blocking = -1;
    copy(shares, column, set->size);
    for (int k = set->size - 1; k >= 0; k--) {
      shares[k] /= set->triangle[k][k];
      add_multiple(shares, -shares[k], set->triangle[k], k);
      if (shares[k] > 0 && set->multipliers[k] < step * shares[k]) {
        step = set->multipliers[k] / shares[k];
        blocking = k;
      }
    }
    if (!isfinite(step)) return false;
    if (moves) {
      add_multiple(point, step, rest, set->variables);
      shortfall = maximum(shortfall - step * square, 0);
    }
    for (int k = 0; k < set->size; k++) {
      set->multipliers[k] = clamp(set->multipliers[k] - step * shares[k], 0, DBL_MAX);
    }
    multiplier += step;
    if (blocking < 0) break;
    thin_drop(set, blocking);
    square = dot_product(rest, rest, set->variables);
  }
  column[set->size] = sqrt(square);
  const double scale = 1 / column[set->size];
  for (int j = 0; j < set->variables; j++) rest[j] *= scale;
  set->multipliers[set->size++] = multiplier;
  return true;
}

#endif
