// Finds the input that meets a condition best:
//
//   max t  such that  c + G u >= t for every row,  low <= u <= high,  t <= CAP
//
// It projects a point of very large t onto these constraints, which solves the linear program and
// picks its optimum of least norm (Mangasarian, 1984). The margin is measured at the input that is
// returned, so the iteration limit can make it too low but not too high.
#ifndef POLYCBF_MARGIN_H
#define POLYCBF_MARGIN_H

#include "polycbf_active_set.h"

// A margin that is good enough. It is positive, so that the safest input has some to lend.
#define CAP 1.0
// How high the projected point lies, in units of the problem's size.
#define HEIGHT 1e13
// How often it may be raised for an optimum that lies far out.
#define ATTEMPTS 4

typedef struct {
  const condition *c;
  active_set active;
  double reach[SLOTS];  // The move of each input, and last of t, that changes no row by over one.
  double origin[SLOTS];
  double point[SLOTS];
  int worst_row;
  double best;
  double best_noise;
} margin_search;

// Returns the least row at u, and notes which it is.
static double margin_scan(margin_search *s, const double *u) {
  double least = HUGE_VAL;
  for (int r = 0; r < s->c->count; r++) {
    const double value = row_value(s->c->rows + r * STRIDE, INPUTS, u);
    if (!(value >= least)) {
      if (isnan(value)) return value;
      least = value;
      s->worst_row = r;
    }
  }
  return least;
}

// Keeps the current point in u if it is the best so far, and returns whether it is final.
static bool margin_measure(margin_search *s, double *u) {
  double trial[SLOTS] = {0};
  for (int j = 0; j < INPUTS; j++) trial[j] = clamp(s->point[j], s->c->low[j], s->c->high[j]);
  const double margin = margin_scan(s, trial);
  const double noise = row_noise(s->c->rows + s->worst_row * STRIDE, INPUTS, trial) +
                       ROUNDING * fabs(s->point[INPUTS]);
  const bool done = margin >= CAP || margin >= s->point[INPUTS] - noise;
  // The final point wins a tie, since an earlier one may lie needlessly far out.
  if (margin > s->best || (done && margin >= s->best - s->best_noise - noise)) {
    s->best = margin;
    s->best_noise = noise;
    copy(u, trial, INPUTS);
  }
  return done || isnan(margin);
}

static bool margin_add_row(margin_search *s, int row) {
  double violated[SLOTS];
  copy(violated, s->c->rows + row * STRIDE, STRIDE);
  violated[STRIDE] = -1;
  return active_add(&s->active, violated, s->point);
}

// Projects the origin, raised to this height, and keeps in u the best input seen.
static void margin_project(margin_search *s, int first_row, double height, double *u) {
  double *point = s->point;
  copy(point, s->origin, INPUTS);
  point[INPUTS] = height;
  active_clear(&s->active, INPUTS + 1, s->reach);
  // Aiming a hair above the cap lets the result reach it despite rounding.
  const double top = CAP + 64 * ROUNDING * (CAP + fabs(s->best));
  bool moved = height <= top || active_add_limit(&s->active, INPUTS, top, point);
  moved = moved && margin_add_row(s, first_row);
  for (int left = 50 + 40 * INPUTS; moved && left > 0 && all_finite(point, INPUTS + 1); left--) {
    const int j = farthest_out(s->c, point, s->reach);
    if (j >= 0) {
      moved = active_add_limit(&s->active, j, clamp(point[j], s->c->low[j], s->c->high[j]), point);
    } else if (margin_measure(s, u)) {
      return;
    } else {
      moved = margin_add_row(s, s->worst_row);
    }
  }
  if (all_finite(point, INPUTS + 1)) margin_measure(s, u);
}

static double margin_squared_distance(const margin_search *s) {
  double sum = 0;
  for (int j = 0; j < INPUTS; j++) {
    const double distance = s->reach[j] > 0 ? (s->point[j] - s->origin[j]) / s->reach[j] : 0;
    sum += distance * distance;
  }
  return sum;
}

// Writes to u an input that is finite and within the limits. Returns the lesser of CAP and the
// least row there, or NaN if the rows cannot be evaluated.
static double widest_margin(const condition *c, double *u) {
  margin_search s;
  s.c = c;
  s.worst_row = 0;
  s.best_noise = 0;
  for (int j = 0; j < INPUTS; j++) u[j] = s.origin[j] = clamp(0, c->low[j], c->high[j]);
  s.best = margin_scan(&s, u);
  if (!(s.best < CAP) || s.best == -HUGE_VAL) return minimum(CAP, s.best);
  for (int j = 0; j < INPUTS; j++) {
    const double gain = c->low[j] < c->high[j] ? largest_gain(c, j) : 0;
    s.reach[j] = gain < DBL_MIN ? 0 : 1 / gain;
  }
  s.reach[INPUTS] = 1;
  const int first_row = s.worst_row;
  const double size = fabs(s.best) + minimum(CAP - s.best, 1);
  double height = HEIGHT * size;
  for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
    margin_project(&s, first_row, s.best + height, u);
    // The pull toward the origin costs at most about distance^2 / height of margin.
    const double needed = HEIGHT * margin_squared_distance(&s) / size;
    if (s.best >= CAP || !(needed > 1e3 * height)) break;
    height = needed;
  }
  return minimum(CAP, s.best);
}

#endif
