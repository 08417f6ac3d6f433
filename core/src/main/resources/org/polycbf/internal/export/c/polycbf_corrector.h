// Finds the input nearest a wanted one that meets a condition, relaxing all its rows by the least
// common amount if none does. It takes no solver's word: every answer is checked against the rows.
// Distance is sum ((u - wanted) / reach)^2, so a reach is one over the root of a weight.
#ifndef POLYCBF_CORRECTOR_H
#define POLYCBF_CORRECTOR_H

#include "polycbf_margin.h"

// How far below zero a scaled row may be and still count as met.
#define FORGIVEN 1e-9
// The room that gives the relaxed rows an interior, relative to their level.
#define ROOM 1e-12
#define MORE_ROOM 256
// How far an input may move a row before rounding could use up what is forgiven.
#define TRUSTED 1e4

static bool meets(const condition *c, const double *u, double level) {
  for (int r = 0; r < c->count; r++) {
    if (!(sure_value(c->rows + r * STRIDE, u) >= level)) return false;
  }
  return all_finite(u, INPUTS);
}

// Returns whether an input is within the limits and meets the rows.
static bool accepts(const condition *c, const double *u) {
  for (int j = 0; j < INPUTS; j++) {
    if (!(u[j] >= c->low[j] && u[j] <= c->high[j])) return false;
  }
  return meets(c, u, -FORGIVEN);
}

// Returns about the farthest row that is below the level, or -1. With one input, that is the only
// one needed.
static int violated_row(const condition *c, const double *reach, double level, double tolerance,
                        const double *u) {
  int worst = -1;
  double farthest = 0;
  for (int r = 0; r < c->count; r++) {
    const double *row = c->rows + r * STRIDE;
    const double shortfall = level - row_value(row, INPUTS, u);
    if (shortfall > tolerance) {
      double slope = 0;
      for (int j = 0; j < INPUTS; j++) slope += fabs(row[1 + j]) * reach[j];
      if (shortfall > farthest * slope && shortfall > tolerance + row_noise(row, INPUTS, u)) {
        farthest = shortfall / slope;
        worst = r;
      }
    }
  }
  return worst;
}

// Projects the wanted input onto c + G u >= level and the limits, by the dual active-set method
// of Goldfarb and Idnani. Returns false if the rows contradict each other, or the iterations or
// the precision ran out. Either way u is finite and within the limits.
static bool project(const condition *c, const double *reach, const double *wanted, double level,
                    double tolerance, double *u) {
  active_set active;
  double violated[SLOTS] = {0};
  bool solved = false;
  copy(u, wanted, INPUTS);
  active_clear(&active, INPUTS, reach);
  for (int left = 20 + 20 * INPUTS; left > 0; left--) {
    // Limits go first, since they cost so little to check.
    const int j = farthest_out(c, u, reach);
    if (j >= 0) {
      if (!active_add_limit(&active, j, clamp(u[j], c->low[j], c->high[j]), u)) break;
      continue;
    }
    const int r = violated_row(c, reach, level, tolerance, u);
    solved = r < 0;
    if (solved) break;
    copy(violated, c->rows + r * STRIDE, STRIDE);
    violated[0] -= level;
    if (!active_add(&active, violated, u)) break;
  }
  solved = solved && all_finite(u, INPUTS);
  for (int j = 0; j < INPUTS; j++) u[j] = clamp(isfinite(u[j]) ? u[j] : 0, c->low[j], c->high[j]);
  return solved;
}

// Finds the input that meets the rows best, and returns its margin.
static double find_safest(const condition *c, double *safest) {
  const double margin = widest_margin(c, safest);
  if (isnan(margin) || meets(c, safest, minimum(margin, 0) - FORGIVEN / 2)) return margin;
  // That margin is made of rounding errors, so look only where they are small.
  double low[SLOTS] = {0};
  double high[SLOTS] = {0};
  for (int j = 0; j < INPUTS; j++) {
    const double span = TRUSTED / largest_gain(c, j);
    low[j] = clamp(-span, c->low[j], c->high[j]);
    high[j] = clamp(span, c->low[j], c->high[j]);
  }
  const condition trusted = {c->rows, c->count, low, high};
  return widest_margin(&trusted, safest);
}

// Where rounding leaves u short of the level, moves it toward the safest input until it is not.
static void retreat(const condition *c, const double *safest, double level, double *u) {
  for (double share = DBL_EPSILON; !meets(c, u, level); share *= 4) {
    if (share >= 1) {
      copy(u, safest, INPUTS);
      return;
    }
    for (int j = 0; j < INPUTS; j++) {
      u[j] = clamp((1 - share) * u[j] + share * safest[j], c->low[j], c->high[j]);
    }
  }
}

// Writes the nearest input to u, finite and within the limits. Returns the relaxation: zero if u
// meets the rows, and infinity if they cannot be evaluated.
static double correct(const condition *c, const double *reach, const double *wanted, double *u) {
  if (project(c, reach, wanted, 0, FORGIVEN / 2, u) && accepts(c, u)) return 0;
  double safest[SLOTS] = {0};
  const double margin = find_safest(c, safest);
  const double level = minimum(margin, 0);
  const bool feasible = margin >= -FORGIVEN;
  double room = ROOM * (1 - level);
  if (!project(c, reach, wanted, level - room, room / 2, u)) {
    room *= MORE_ROOM;
    project(c, reach, wanted, level - room, room / 2, u);
  }
  retreat(c, safest, feasible ? -FORGIVEN : level - FORGIVEN - 2 * room, u);
  return feasible ? 0 : isnan(margin) ? HUGE_VAL : -margin;
}

// Returns whether a is nearer to the wanted input than b is.
static bool nearer(const double *reach, const double *a, const double *b, const double *wanted) {
  // The difference of squares, factored, keeps its sign when the wanted input is far away.
  double difference = 0;
  for (int j = 0; j < INPUTS; j++) {
    difference += (a[j] - b[j]) / reach[j] * (((a[j] + b[j]) / 2 - wanted[j]) / reach[j]);
  }
  return difference < 0;
}

#endif
