// Finds the input nearest a wanted one that meets a condition, or that gives up the least if none
// does. It takes no solver's word: every answer is checked against the rows.
// Distance is sum ((u - wanted) / reach)^2, so a reach is one over the root of a weight.
#ifndef POLYCBF_CORRECTOR_H
#define POLYCBF_CORRECTOR_H

#include "polycbf_recovery.h"

// The room that gives rows an interior, as a share of the tolerance.
#define LEAST_ROOM 1e-3
#define MORE_ROOM 256
// How far an input may move a row before rounding could use up what is forgiven.
#define TRUSTED 1e4
// A retreat by more than this share of the way changes the answer by more than rounding.
#define SLIGHT 1e-9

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
  return meets(c, u, -c->tolerance);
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
    if (!active_add(&active, r, violated, u)) break;
  }
  solved = solved && all_finite(u, INPUTS);
  for (int j = 0; j < INPUTS; j++) u[j] = clamp(isfinite(u[j]) ? u[j] : 0, c->low[j], c->high[j]);
  return solved;
}

// Writes limits within which rounding is small beside rows of this size.
static void trust(const condition *c, double size, double *low, double *high) {
  for (int j = 0; j < INPUTS; j++) {
    const double extent = TRUSTED * size / largest_gain(c, j);
    low[j] = clamp(-extent, c->low[j], c->high[j]);
    high[j] = clamp(extent, c->low[j], c->high[j]);
  }
}

// Finds the input that meets the rows best, and returns its margin.
static double find_safest(const condition *c, double *safest) {
  const double margin = widest_margin(c, safest);
  if (isnan(margin) || meets(c, safest, minimum(margin, 0) - c->tolerance / 2)) return margin;
  // That margin is made of rounding errors, so look only where they are small.
  double low[SLOTS] = {0};
  double high[SLOTS] = {0};
  trust(c, 1, low, high);
  const condition trusted = {c->rows, c->count, low, high, c->tolerance};
  return widest_margin(&trusted, safest);
}

// Projects onto the rows at a level about zero, which some input is known to reach.
static bool approach(const condition *c, const double *reach, const double *wanted, double level,
                     double *u) {
  const double room = LEAST_ROOM * c->tolerance;
  return project(c, reach, wanted, level - room, room / 2, u) ||
         project(c, reach, wanted, level - MORE_ROOM * room, MORE_ROOM * room / 2, u);
}

// Rows with no interior cannot be met to a tolerance that is finer than their rounding.
static bool meets_but_for_rounding(const condition *c, const double *u) {
  for (int r = 0; r < c->count; r++) {
    const double *row = c->rows + r * STRIDE;
    const double slack = c->tolerance + 2 * row_noise(row, INPUTS, u);
    if (!(sure_value(row, u) >= -minimum(slack, FORGIVEN))) return false;
  }
  return true;
}

// Where rounding leaves u short, moves it toward the safest input until it is not.
static void retreat(const condition *c, const double *safest, double *u) {
  for (double share = DBL_EPSILON; !meets(c, u, -c->tolerance); share *= 4) {
    if (share > SLIGHT && meets_but_for_rounding(c, u)) return;
    if (share >= 1) {
      copy(u, safest, INPUTS);
      return;
    }
    for (int j = 0; j < INPUTS; j++) {
      u[j] = clamp((1 - share) * u[j] + share * safest[j], c->low[j], c->high[j]);
    }
  }
}

// Writes the nearest input that meets the rows to u, and returns zero. If there is none, returns
// by how much the lowest row falls short at best, or infinity if the rows cannot be evaluated.
static double correct(const condition *c, const double *reach, const double *wanted, double *u) {
  if (project(c, reach, wanted, 0, c->tolerance / 2, u) && accepts(c, u)) return 0;
  double safest[SLOTS] = {0};
  const double margin = find_safest(c, safest);
  if (!(margin >= -c->tolerance)) return isnan(margin) ? HUGE_VAL : -margin;
  approach(c, reach, wanted, minimum(margin, 0), u);
  retreat(c, safest, u);
  return 0;
}

// For rows that no input meets: writes to u the nearest input among those that give up the least.
// It overwrites the rows and their ranks.
static void recover(const condition *c, unsigned char *ranks, const double *reach,
                    const double *wanted, double *u) {
  double low[SLOTS] = {0};
  double high[SLOTS] = {0};
  double safest[SLOTS] = {0};
  double size = 1;
  for (int r = 0; r < c->count; r++) size = maximum(size, -c->rows[r * STRIDE]);
  trust(c, size, low, high);
  settle(c->rows, c->count, ranks, low, high, safest);
  const condition settled = {c->rows, c->count, low, high, c->tolerance};
  // Settled rows have no margin to lend, so a retreat from mere rounding would go all the way.
  if (!approach(&settled, reach, wanted, 0, u)) retreat(c, safest, u);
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
