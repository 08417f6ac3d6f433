// The filter for a union of polytopes h = A x + b >= 0. Of the pieces that hold the state, it uses
// the one that allows the nearest input with A F(x, u, d) + alpha(h) >= 0 at every corner of the
// disturbance box, or with its step condition if it has one. Where no input does,
// polycbf_recovery.h decides what to give up.
#ifndef POLYCBF_BARRIER_H
#define POLYCBF_BARRIER_H

#include "polycbf_corrector.h"
#include "polycbf_piece.h"
#include "polycbf_status.h"

typedef struct {
  const piece *pieces;
  int piece_count;
  double half_widths[STATES];
  double reach[SLOTS];
  double fallback[SLOTS];
} filter_data;

// The filter's .c file defines it. For each corner and each state i, it gives f_i and then row i
// of g, where x' = f + g u.
static void dynamics(const double *x, double *terms);

static inline bool is_readable(const double *x) { return x != NULL && all_finite(x, STATES); }

// Returns the depth of the state in the best piece, or NaN if the state cannot be read.
static double filter_margin(const filter_data *data, const double *x) {
  if (!is_readable(x)) return (double)NAN;
  double margin = -HUGE_VAL;
  for (int k = 0; k < data->piece_count; k++) {
    const piece *p = &data->pieces[k];
    if (is_near(p, x)) margin = maximum(margin, piece_depth(p, x));
  }
  if (margin >= -FORGIVEN) return margin;
  // Outside the set, the nearest piece may be any.
  for (int k = 0; k < data->piece_count; k++) {
    const piece *p = &data->pieces[k];
    if (!is_near(p, x)) margin = maximum(margin, piece_depth(p, x));
  }
  return margin;
}

static double least_distance(const filter_data *data, workspace *work, const double *x) {
  double least = HUGE_VAL;
  double *heights = work->heights;
  for (int k = 0; k < data->piece_count; heights += data->pieces[k++].facet_count) {
    work->distances[k] = piece_distance(&data->pieces[k], data->half_widths, x, heights);
    least = minimum(least, work->distances[k]);
  }
  return least;
}

// Of the pieces at this distance, takes the answer that falls least short, then the nearest.
static polycbf_status choose(const filter_data *data, workspace *work, const double *x,
                             double distance, const double *wanted, double *safe) {
  double least = HUGE_VAL;
  double candidate[SLOTS] = {0};
  const double *heights = work->heights;
  for (int k = 0; k < data->piece_count; heights += data->pieces[k++].facet_count) {
    const piece *p = &data->pieces[k];
    const int count = work->distances[k] > distance ? -1 : write_condition(p, x, heights, work);
    if (count < 0) continue;
    const condition c = {work->rows, count, p->low, p->high, p->tolerance};
    if (accepts(&c, wanted)) {
      copy(safe, wanted, INPUTS);
      return POLYCBF_PASSED;
    }
    double shortfall = correct(&c, data->reach, wanted, candidate);
    if (!isfinite(shortfall)) continue;
    if (shortfall > 0) {
      rank_rows(p, heights, count, work);
      recover(&c, work->ranks, data->reach, wanted, candidate);
      if (is_rounding(p, data->half_widths, work->terms, shortfall)) shortfall = 0;
    }
    if (shortfall < least || (shortfall == least && nearer(data->reach, candidate, safe, wanted))) {
      least = shortfall;
      copy(safe, candidate, INPUTS);
    }
  }
  return least == 0 ? POLYCBF_CORRECTED : isfinite(least) ? POLYCBF_INFEASIBLE : POLYCBF_INVALID;
}

static polycbf_status filter_apply(const filter_data *data, workspace *work, const double *x,
                                   const double *nominal, double *safe) {
  const bool readable = INPUTS == 0 || (nominal != NULL && all_finite(nominal, INPUTS));
  double wanted[SLOTS] = {0};
  copy(wanted, readable ? nominal : data->fallback, INPUTS);
  copy(safe, data->fallback, INPUTS);
  if (!is_readable(x)) return POLYCBF_INVALID;
  bool inside = false;
  double *heights = work->heights;
  for (int k = 0; k < data->piece_count; heights += data->pieces[k++].facet_count) {
    const bool held = may_hold(&data->pieces[k], x, heights);
    work->distances[k] = held ? 0 : 1;
    inside = inside || held;
  }
  dynamics(x, work->terms);
  const double distance = inside ? 0 : least_distance(data, work, x);
  const polycbf_status status = choose(data, work, x, distance, wanted, safe);
  if (!readable || status == POLYCBF_INVALID) return POLYCBF_INVALID;
  // Beside an edge, facets that are moved out by the error let in a little more than was proved.
  const bool beyond = status == POLYCBF_INFEASIBLE && filter_margin(data, x) < -FORGIVEN;
  return inside && !beyond ? status : POLYCBF_RECOVERING;
}

#endif
