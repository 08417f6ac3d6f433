// Finds the input that meets a condition best:
//
//   max t  such that  c + G u >= t for every row,  low <= u <= high,  t <= cap
//
// It projects a point of very large t onto these constraints, which solves the linear program and
// picks its optimum of least norm (Mangasarian, 1984). The margin is measured at the input that is
// returned, so the iteration limit can make it too low but not too high.
#ifndef POLYCBF_MARGIN_H
#define POLYCBF_MARGIN_H

#include "polycbf_active_set.h"

// How high the projected point lies, in units of the problem's size.
#define HEIGHT 1e13
// How often it may be raised for an optimum that lies far out.
#define ATTEMPTS 4
// A multiplier below this share of the height may come from the pull toward the origin alone.
#define BINDING 1e-9

typedef struct {
  const condition *c;
  int hard;  // So many rows, from the first, do not involve t: they must not be negative.
  double cap;
  double height;
  active_set active;
  double reach[SLOTS];  // The move of each input, and last of t, that changes no row by over one.
  double origin[SLOTS];
  double point[SLOTS];
  int worst_row;
  double best;
  double best_noise;
} margin_search;

// Returns the least row at u, but for the hard ones, and notes which it is.
static double margin_scan(margin_search *s, const double *u) {
  double least = HUGE_VAL;
  for (int r = s->hard; r < s->c->count; r++) {
    const double value = row_value(s->c->rows + r * STRIDE, INPUTS, u);
    if (!(value >= least)) {
      if (isnan(value)) return value;
      least = value;
      s->worst_row = r;
    }
  }
  return least;
}

// Makes the point a trial input. Returns the hard row that it breaks most, or -1.
static int margin_clamp_and_check(const margin_search *s, double *trial) {
  for (int j = 0; j < INPUTS; j++) trial[j] = clamp(s->point[j], s->c->low[j], s->c->high[j]);
  int worst = -1;
  double least = 0;
  for (int r = 0; r < s->hard; r++) {
    const double *row = s->c->rows + r * STRIDE;
    const double value = row_value(row, INPUTS, trial);
    if (value < least && -value > row_noise(row, INPUTS, trial)) {
      least = value;
      worst = r;
    }
  }
  return worst;
}

// Keeps the trial input in u if it is the best so far, and returns whether it is final.
static bool margin_measure(margin_search *s, const double *trial, double *u) {
  const double margin = margin_scan(s, trial);
  const double noise = row_noise(s->c->rows + s->worst_row * STRIDE, INPUTS, trial) +
                       ROUNDING * fabs(s->point[INPUTS]);
  const bool done = margin >= s->cap || margin >= s->point[INPUTS] - noise;
  // The final point wins a tie, since an earlier one may lie needlessly far out. Hard rows can
  // leave so little room that the noise is large, so then it must do better.
  if (margin > s->best || (s->hard == 0 && done && margin >= s->best - s->best_noise - noise)) {
    s->best = margin;
    s->best_noise = noise;
    copy(u, trial, INPUTS);
  }
  return done || isnan(margin);
}

static bool margin_add_row(margin_search *s, int row) {
  double violated[SLOTS];
  copy(violated, s->c->rows + row * STRIDE, STRIDE);
  violated[STRIDE] = row < s->hard ? 0 : -1;
  return active_add(&s->active, row, violated, s->point);
}

// Projects the origin, raised by the height, and keeps in u the best input seen.
static void margin_project(margin_search *s, int first_row, double *u) {
  double *point = s->point;
  double trial[SLOTS] = {0};
  copy(point, s->origin, INPUTS);
  point[INPUTS] = s->best + s->height;
  active_clear(&s->active, INPUTS + 1, s->reach);
  // Aiming a hair above the cap lets the result reach it despite rounding.
  const double top = s->cap + 64 * ROUNDING * (s->cap + fabs(s->best));
  bool moved = point[INPUTS] <= top || active_add_limit(&s->active, INPUTS, top, point);
  moved = moved && margin_add_row(s, first_row);
  for (int left = 50 + 40 * INPUTS; moved && left > 0 && all_finite(point, INPUTS + 1); left--) {
    const int j = farthest_out(s->c, point, s->reach);
    if (j >= 0) {
      moved = active_add_limit(&s->active, j, clamp(point[j], s->c->low[j], s->c->high[j]), point);
      continue;
    }
    const int broken = margin_clamp_and_check(s, trial);
    if (broken < 0 && margin_measure(s, trial, u)) return;
    moved = margin_add_row(s, broken < 0 ? s->worst_row : broken);
  }
  if (all_finite(point, INPUTS + 1) && margin_clamp_and_check(s, trial) < 0) {
    margin_measure(s, trial, u);
  }
}

static double margin_squared_distance(const margin_search *s) {
  double sum = 0;
  for (int j = 0; j < INPUTS; j++) {
    const double distance = s->reach[j] > 0 ? (s->point[j] - s->origin[j]) / s->reach[j] : 0;
    sum += distance * distance;
  }
  return sum;
}

// Raises the rows from index `hard` on toward a cap of zero or more, while those before it stay at
// zero or more. It starts from u, which must meet those and the limits. Returns the lesser of the
// cap and the least raised row, or NaN if the rows cannot be evaluated.
static double margin_improve(margin_search *s, const condition *c, int hard, double cap,
                             double *u) {
  s->c = c;
  s->hard = hard;
  s->cap = cap;
  s->active.size = 0;
  s->worst_row = 0;
  s->best_noise = 0;
  s->best = margin_scan(s, u);
  if (!(s->best < cap) || s->best == -HUGE_VAL) return minimum(cap, s->best);
  copy(s->origin, u, INPUTS);
  find_units(c, s->reach);
  s->reach[INPUTS] = 1;
  const int first_row = s->worst_row;
  const double size = fabs(s->best) + minimum(cap - s->best, 1);
  s->height = HEIGHT * size;
  for (int attempt = 1;; attempt++) {
    margin_project(s, first_row, u);
    // The pull toward the origin costs at most about distance^2 / height of margin.
    const double needed = HEIGHT * margin_squared_distance(s) / size;
    if (s->best >= cap || attempt == ATTEMPTS || !(needed > 1e3 * s->height)) break;
    s->height = needed;
  }
  return minimum(cap, s->best);
}

// Tells whether the k-th active constraint, a row or an input's limit, holds the margin down.
static bool margin_binds(const margin_search *s, int k) {
  const int variable = -1 - s->active.labels[k];
  const double force = s->active.multipliers[k] * (variable < 0 ? 1 : s->reach[variable]);
  return variable < INPUTS && force > BINDING * s->height;
}

// Writes to u the best input, finite and within the limits, and returns its margin.
static double widest_margin(const condition *c, double *u) {
  margin_search s;
  for (int j = 0; j < INPUTS; j++) u[j] = clamp(0, c->low[j], c->high[j]);
  // A positive cap leaves that input some margin to lend.
  return margin_improve(&s, c, 0, 1, u);
}

#endif
