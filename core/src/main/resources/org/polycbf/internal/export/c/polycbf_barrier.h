// The filter for a union of polytopes h = A x + b >= 0. Of the pieces that hold the state, it uses
// the one that allows the nearest input with A F(x, u, d) + alpha(h) >= 0 for every disturbance, or
// with its step condition if it has one, within the joint limits. Where no input does,
// polycbf_recovery.h decides what to give up.
#ifndef POLYCBF_BARRIER_H
#define POLYCBF_BARRIER_H

#include "polycbf_limits.h"
#include "polycbf_piece.h"
#include "polycbf_status.h"

// An open side, where a state has the value `end`. It is no row of any piece.
typedef struct {
  int state;
  double end;
  double inward;  // One over the state's half-width; negative at the high side.
  double noise;   // How wrong a reading of the state may be, in half-widths.
} open_side;

typedef struct {
  const piece *pieces;
  int piece_count;
  double half_widths[STATES];
  double reach[SLOTS];
  double fallback[SLOTS];
  double low[SLOTS];
  double high[SLOTS];
  const joint_limit *limits;
  const angle *angles;
  const open_side *sides;
} filter_data;

// The filter's .c file defines it. For each corner and each state i, it gives f_i and then row i
// of g, where x' = f + g u. Each quantity of the joint limits follows in the same form. Then comes
// the spread of each disturbance that enters separately: what it may add to the rates, or take off.
static void dynamics(const double *x, double *terms);

static inline bool is_readable(const double *x) { return x != NULL && all_finite(x, STATES); }

static inline double side_depth(const open_side *side, const double *x) {
  return (x[side->state] - side->end) * side->inward;
}

// Returns the depth of a state in the best of the pieces that are near it, or of the others.
static double best_depth(const filter_data *data, const double *x, bool nearby) {
  double turned[STATES];
  double depth = -HUGE_VAL;
  for (int k = 0; k < data->piece_count; k++) {
    const piece *p = &data->pieces[k];
    const double *y = piece_coordinates(p, x, turned);
    if (is_near(p, y) == nearby) depth = maximum(depth, piece_depth(p, y));
  }
  return depth;
}

// Returns the depth of the state in the set, or NaN if the state cannot be read.
static double filter_margin(const filter_data *data, const double *x) {
  if (!is_readable(x)) return (double)NAN;
  double margin = best_depth(data, x, true);
  // Outside the set, the nearest piece may be any.
  if (margin < -FORGIVEN) margin = maximum(margin, best_depth(data, x, false));
  for (int k = 0; k < OPEN_SIDES; k++) margin = minimum(margin, side_depth(&data->sides[k], x));
  return margin;
}

static double least_distance(const filter_data *data, workspace *work, const double *x) {
  double turned[STATES];
  double least = HUGE_VAL;
  double *heights = work->heights;
  for (int k = 0; k < data->piece_count; heights += data->pieces[k++].facet_count) {
    const piece *p = &data->pieces[k];
    const double *y = piece_coordinates(p, x, turned);
    work->distances[k] = piece_distance(p, data->half_widths, y, heights);
    least = minimum(least, work->distances[k]);
  }
  return least;
}

// Evaluates the model, and returns the joint limits there.
static inline condition evaluate(const filter_data *data, workspace *work, const double *x) {
  double turned[STATES];
  dynamics(coordinates(data->angles, ANGLES, x, turned), work->terms);
  const int count = write_limits(data->limits, work->terms, work->limits);
  const condition limits = {work->limits, count, data->low, data->high, LIMIT_TOLERANCE};
  return limits;
}

// With no state to go by, the limits that name none still apply.
static inline void limit_blindly(const filter_data *data, workspace *work, double *safe) {
  double unknown[STATES];
  for (int i = 0; i < STATES; i++) unknown[i] = (double)NAN;
  const condition limits = evaluate(data, work, unknown);
  enforce_limits(&limits, work->ranks, data->reach, safe);
}

// Of the pieces at this distance, takes the answer that falls least short, then the nearest.
static polycbf_status choose(const filter_data *data, workspace *work, const double *x,
                             double distance, const condition *limits, const double *wanted,
                             double *safe) {
  double turned[STATES];
  double least = HUGE_VAL;
  double candidate[SLOTS] = {0};
  const double *heights = work->heights;
  for (int k = 0; k < data->piece_count; heights += data->pieces[k++].facet_count) {
    const piece *p = &data->pieces[k];
    if (work->distances[k] > distance) continue;
    const int count = write_condition(p, piece_coordinates(p, x, turned), heights, work);
    if (count < 0) continue;
    condition c = {work->rows, count, p->low, p->high, p->tolerance};
    if (accepts(&c, wanted) && meets_limits(limits, wanted)) {
      copy(safe, wanted, INPUTS);
      return POLYCBF_PASSED;
    }
    if (LIMIT_ROWS > 0) append_limits(limits, limit_scale(p, data->half_widths, work->terms), &c);
    double shortfall = correct(&c, data->reach, wanted, candidate);
    if (!isfinite(shortfall)) continue;
    if (shortfall > 0) {
      rank_rows(p, heights, count, work);
      for (int r = count; r < c.count; r++) work->ranks[r] = LIMIT;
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
  bool readable = INPUTS == 0 || (nominal != NULL && all_finite(nominal, INPUTS));
  double wanted[SLOTS] = {0};
  copy(wanted, readable ? nominal : data->fallback, INPUTS);
  copy(safe, data->fallback, INPUTS);
  if (!is_readable(x)) {
    if (LIMIT_ROWS > 0) limit_blindly(data, work, safe);
    return POLYCBF_INVALID;
  }
  double turned[STATES];
  bool inside = false;
  double *heights = work->heights;
  for (int k = 0; k < data->piece_count; heights += data->pieces[k++].facet_count) {
    const piece *p = &data->pieces[k];
    const bool held = may_hold(p, piece_coordinates(p, x, turned), heights);
    work->distances[k] = held ? 0 : 1;
    inside = inside || held;
  }
  const condition limits = evaluate(data, work, x);
  if (limits.count < LIMIT_ROWS) {
    readable = false;
    copy(wanted, data->fallback, INPUTS);
  }
  const double distance = inside ? 0 : least_distance(data, work, x);
  const polycbf_status status = choose(data, work, x, distance, &limits, wanted, safe);
  if (status == POLYCBF_INFEASIBLE || status == POLYCBF_INVALID) {
    // A piece may have had no answer, or have narrowed the inputs to some that break a limit.
    enforce_limits(&limits, work->ranks, data->reach, safe);
  }
  if (!readable || status == POLYCBF_INVALID) return POLYCBF_INVALID;
  // Beside an edge, facets that are moved out by the error let in a little more than was proved.
  const bool beyond = status == POLYCBF_INFEASIBLE && filter_margin(data, x) < -FORGIVEN;
  return inside && !beyond ? status : POLYCBF_RECOVERING;
}

#endif
