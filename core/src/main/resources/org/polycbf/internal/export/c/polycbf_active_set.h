// The constraints c + G u >= 0 that a projection holds with equality, and their factors.
//
// The axes are orthonormal in the weighted distance. The first `size` of them span the active
// normals, whose coordinates form a triangle; moving along the others keeps them all.
#ifndef POLYCBF_ACTIVE_SET_H
#define POLYCBF_ACTIVE_SET_H

#include "polycbf_rows.h"

// A sum this much smaller than its terms is zero. The test does not depend on units.
#define CANCELLED 1e-13
// Each refinement gains about 15 digits, so this many serve the farthest target.
#define REFINEMENTS 24

typedef struct {
  int variables;
  int size;
  double axes[SLOTS][SLOTS];
  double constraints[SLOTS][SLOTS];
  double triangle[SLOTS][SLOTS];
  int labels[SLOTS];  // The caller's name for each constraint.
  double multipliers[SLOTS];
  double work[SLOTS];
} active_set;

// Adds, with an exact zero where only rounding error would be left.
static inline double clean_sum(double a, double b) {
  const double total = a + b;
  return fabs(total) < ROUNDING * fabs(a) ? 0 : total;
}

// Empties the set. Moving variable j by reach[j] is a distance of one.
static inline void active_clear(active_set *s, int variables, const double *reach) {
  s->variables = variables;
  s->size = 0;
  for (int k = 0; k < variables; k++) {
    for (int j = 0; j < variables; j++) s->axes[k][j] = j == k ? reach[k] : 0;
  }
}

static inline void turn(double cosine, double sine, double *x, double *y) {
  const double first = clean_sum(cosine * *x, sine * *y);
  *y = clean_sum(cosine * *y, -sine * *x);
  *x = first;
}

// Turns axes k and k + 1 to zero entry k + 1 of column first; updates columns up to end.
static void active_rotate(active_set *s, int k, int first, int end) {
  const double a = s->triangle[first][k];
  const double b = s->triangle[first][k + 1];
  if (b == 0) return;
  const double square = a * a + b * b;
  const double length = square > 1e-280 && square < 1e280 ? sqrt(square) : hypot(a, b);
  const double cosine = a / length;
  const double sine = b / length;
  s->triangle[first][k] = length;
  s->triangle[first][k + 1] = 0;
  for (int i = first + 1; i < end; i++) {
    turn(cosine, sine, &s->triangle[i][k], &s->triangle[i][k + 1]);
  }
  for (int j = 0; j < s->variables; j++) turn(cosine, sine, &s->axes[k][j], &s->axes[k + 1][j]);
}

// Finds a normal's coordinates, turning the free axes so that only the first has any.
static void active_express(active_set *s, const double *constraint) {
  for (int k = 0; k < s->variables; k++) {
    double sum = 0;
    double terms = 0;
    for (int j = 0; j < s->variables; j++) {
      const double term = constraint[1 + j] * s->axes[k][j];
      sum += term;
      terms += fabs(term);
    }
    s->triangle[s->size][k] = fabs(sum) > CANCELLED * terms ? sum : 0;
  }
  for (int k = s->variables - 1; k > s->size; k--) active_rotate(s, k - 1, s->size, s->size + 1);
}

static void active_drop(active_set *s, int index) {
  s->size--;
  for (int k = index; k < s->size; k++) {
    copy(s->constraints[k], s->constraints[k + 1], 1 + s->variables);
    copy(s->triangle[k], s->triangle[k + 1], s->variables);
    s->labels[k] = s->labels[k + 1];
    s->multipliers[k] = s->multipliers[k + 1];
  }
  for (int k = index; k < s->size; k++) active_rotate(s, k, k, s->size);
}

static inline void active_advance(const active_set *s, double *u, int axis, double distance) {
  for (int j = 0; j < s->variables; j++) u[j] = clean_sum(u[j], distance * s->axes[axis][j]);
}

// Puts u back on the active constraints, which a long step misses by its rounding error.
static void active_refine(active_set *s, double *u) {
  for (int pass = 0; pass < REFINEMENTS; pass++) {
    bool met = true;
    for (int k = 0; k < s->size; k++) {
      s->work[k] = -row_value(s->constraints[k], s->variables, u);
      met = met && fabs(s->work[k]) <= row_noise(s->constraints[k], s->variables, u) / 8;
    }
    if (met) return;
    for (int k = 0; k < s->size; k++) {
      for (int i = 0; i < k; i++) s->work[k] -= s->triangle[k][i] * s->work[i];
      s->work[k] /= s->triangle[k][k];
      active_advance(s, u, k, s->work[k]);
    }
  }
}

// Moves u onto a violated constraint, dropping those that stop pushing on the way. Returns false
// if it contradicts the active ones.
static bool active_add(active_set *s, int label, const double *constraint, double *u) {
  double multiplier = 0;
  // Every round but the last drops a constraint.
  for (;;) {
    active_express(s, constraint);
    const double *column = s->triangle[s->size];
    const double height = s->size < s->variables ? column[s->size] : 0;
    double move = height == 0 ? 0 : -row_value(constraint, s->variables, u) / height;
    double step = height == 0 ? HUGE_VAL : move / height;
    int blocking = -1;
    for (int k = s->size - 1; k >= 0; k--) {
      double sum = column[k];
      for (int i = k + 1; i < s->size; i++) sum = clean_sum(sum, -s->triangle[i][k] * s->work[i]);
      s->work[k] = sum / s->triangle[k][k];
      if (s->work[k] > 0 && s->multipliers[k] < step * s->work[k]) {
        step = s->multipliers[k] / s->work[k];
        move = step * height;
        blocking = k;
      }
    }
    if (blocking < 0 && height == 0) return false;
    if (height != 0) active_advance(s, u, s->size, move);
    for (int k = 0; k < s->size; k++) {
      s->multipliers[k] = clamp(s->multipliers[k] - step * s->work[k], 0, DBL_MAX);
    }
    multiplier += step;
    if (blocking < 0) {
      copy(s->constraints[s->size], constraint, 1 + s->variables);
      s->labels[s->size] = label;
      s->multipliers[s->size++] = multiplier;
      active_refine(s, u);
      return true;
    }
    active_drop(s, blocking);
  }
}

// Like active_add, for a limit on one variable. Its label is -1 - variable.
static bool active_add_limit(active_set *s, int variable, double limit, double *u) {
  const double side = u[variable] > limit ? -1 : 1;
  double bound[SLOTS] = {0};
  bound[0] = -side * limit;
  bound[1 + variable] = side;
  return active_add(s, -1 - variable, bound, u);
}

#endif
