// The filter for a union of pieces h(x) >= 0, of any shape. Of those that hold the state, it
// uses the one that allows the nearest input with h' + alpha(h) >= 0 for every disturbance, or with
// its condition for a period if it has one, within the joint limits. Where no input does,
// polycbf_recovery.h decides what to give up.
#ifndef POLYCBF_BARRIER_H
#define POLYCBF_BARRIER_H

#include "polycbf_curved.h"
#include "polycbf_limits.h"
#include "polycbf_status.h"
#if LIFTED_VARIABLES > 0
#include "polycbf_lifted.h"
#endif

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
  double half_widths[MOST_STATES];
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
static double best_depth(const filter_data *data, workspace *work, const double *x, bool nearby) {
  double turned[MOST_STATES];
  double depth = -HUGE_VAL;
  for (int k = 0; k < data->piece_count; k++) {
    const piece *p = &data->pieces[k];
    const double *y = piece_coordinates(p, x, turned);
    if (is_near(p, y) != nearby) continue;
    double least = piece_depth(p, y, OFFSET);
    if (is_curved(p)) least = minimum(least, locate(p, y, false, work, work->heights));
#if LIFTED_VARIABLES > 0
    if (p->lifted) least = lifted_depth(p, y, work);
#endif
    depth = maximum(depth, least);
  }
  return depth;
}

// Returns the depth of the state in the set, or NaN if the state cannot be read.
static double filter_margin(const filter_data *data, workspace *work, const double *x) {
  if (!is_readable(x)) return (double)NAN;
  double margin = best_depth(data, work, x, true);
  // Outside the set, the nearest piece may be any.
  if (margin < -FORGIVEN) margin = maximum(margin, best_depth(data, work, x, false));
  for (int k = 0; k < OPEN_SIDES; k++) margin = minimum(margin, side_depth(&data->sides[k], x));
  return margin;
}

static double least_distance(const filter_data *data, workspace *work, const double *x) {
  double turned[MOST_STATES];
  double least = HUGE_VAL;
  for (int k = 0; k < data->piece_count; k++) {
    const piece *p = &data->pieces[k];
    const double *y = piece_coordinates(p, x, turned);
    double *heights = work->heights + p->first_height;
    work->distances[k] = is_curved(p) ? curved_distance(p, data->half_widths, y, work, heights)
                                      : piece_distance(p, data->half_widths, y, heights);
#if LIFTED_VARIABLES > 0
    if (p->lifted && data->piece_count > 1) work->distances[k] += beyond_hull(p, y, work);
#endif
    least = minimum(least, work->distances[k]);
  }
  return least;
}

// Evaluates the model, and returns the joint limits there.
static inline condition evaluate(const filter_data *data, workspace *work, const double *x) {
  double turned[MOST_STATES];
  // Guards hold all that a curved piece needs of the model.
  if (LIMIT_ROWS > 0 || CURVED_PIECES < data->piece_count) {
    dynamics(coordinates(data->angles, ANGLES, x, turned), work->terms);
  }
  const int count = write_limits(data->limits, work->terms, work->limits);
  const condition limits = {work->limits, count, data->low, data->high, LIMIT_TOLERANCE};
  return limits;
}

// With no state to go by, the limits that name none still apply.
static inline void limit_blindly(const filter_data *data, workspace *work, double *safe) {
  double unknown[MOST_STATES];
  for (int i = 0; i < STATES; i++) unknown[i] = (double)NAN;
  const condition limits = evaluate(data, work, unknown);
  enforce_limits(&limits, work->ranks, data->reach, safe);
}

// Ranks a piece's rows. Returns how far short they may fall by rounding alone, since a tolerance can
// be finer than doubles resolve the rates.
static double rank_piece(const filter_data *data, const piece *p, const double *heights,
                         int count, double fastest, workspace *work) {
  if (is_curved(p)) {
    const double rounding = guard_rounding(p, heights, fastest);
    rank_guards(p, heights, count, rounding, work);
    return rounding;
  }
  if (p->lifted) {
    for (int r = 0; r < count; r++) work->ranks[r] = KEEPABLE;
    return 0;
  }
  rank_rows(p, heights, count, work);
  return FORGIVEN * greatest_speed(p, data->half_widths, work->terms);
}

// Writes to u the input nearest a target that meets the rows that a piece writes. Returns how far
// it falls short, which is not finite if there is none; or PASSES, and writes nothing.
static double correct_rows(const filter_data *data, const piece *p, const double *y,
                           const condition *limits, const double *target, workspace *work,
                           double *u) {
  const double *heights = work->heights + p->first_height;
  double fastest = 0;
  int count = is_curved(p) ? write_guards(p, y, heights, work, &fastest)
                           : write_condition(p, y, heights, work);
  if (count < 0) return (double)NAN;
#if LIFTED_VARIABLES > 0
  if (p->lifted) count = keep_keepable(p, heights, count, work);
#endif
  condition c = {work->rows, count, p->low, p->high, p->tolerance};
  if (accepts(&c, target) && meets_limits(limits, target)) return PASSES;
  if (is_curved(p)) c.tolerance *= FINE;
  if (LIMIT_ROWS > 0) {
    if (!is_curved(p)) fastest = greatest_speed(p, data->half_widths, work->terms);
    append_limits(limits, limit_scale(p, fastest), &c);
  }
  const double shortfall = correct(&c, data->reach, target, u);
  if (!(shortfall > 0 && isfinite(shortfall))) return shortfall;
  const double rounding = rank_piece(data, p, heights, count, fastest, work);
  for (int r = count; r < c.count; r++) work->ranks[r] = LIMIT;
  recover(&c, work->ranks, data->reach, target, u);
  return shortfall <= rounding ? 0 : shortfall;
}

// The same for a piece of any shape, which holds the state or not.
static inline double answer(const filter_data *data, const piece *p, const double *y, bool held,
                            const condition *limits, const double *wanted, workspace *work,
                            double *u) {
  (void)held;
#if LIFTED_VARIABLES > 0
  if (p->lifted) {
    const double shortfall = lifted_correct(p, y, held, data->reach, limits, wanted, work, u);
    if (!(shortfall > 0)) return shortfall;
    double steered[SLOTS] = {0};
    copy(steered, u, INPUTS);
    return isfinite(correct_rows(data, p, y, limits, steered, work, u)) ? shortfall : (double)NAN;
  }
#endif
  return correct_rows(data, p, y, limits, wanted, work, u);
}

// Of the pieces that hold the state, or else the nearest, takes the answer that falls least short,
// then the nearest.
static polycbf_status choose(const filter_data *data, workspace *work, const double *x, bool inside,
                             const condition *limits, const double *wanted, double *safe) {
  const double distance = inside ? 0 : least_distance(data, work, x);
  double turned[MOST_STATES];
  double least = HUGE_VAL;
  double candidate[SLOTS] = {0};
  for (int k = 0; k < data->piece_count; k++) {
    const piece *p = &data->pieces[k];
    if (work->distances[k] > distance) continue;
    const double *y = piece_coordinates(p, x, turned);
    const double shortfall = answer(data, p, y, inside, limits, wanted, work, candidate);
    if (shortfall == PASSES) {
      copy(safe, wanted, INPUTS);
      return POLYCBF_PASSED;
    }
    if (!isfinite(shortfall)) continue;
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
  double turned[MOST_STATES];
  bool inside = false;
  for (int k = 0; k < data->piece_count; k++) {
    const piece *p = &data->pieces[k];
    const double *y = piece_coordinates(p, x, turned);
    double *heights = work->heights + p->first_height;
    bool held = may_hold(p, y, heights);
    if (held && is_curved(p)) held = locate(p, y, true, work, heights) >= -FORGIVEN;
#if LIFTED_VARIABLES > 0
    if (held && p->lifted) held = lifted_holds(p, y, work);
#endif
    work->distances[k] = held ? 0 : 1;
    inside = inside || held;
  }
  const condition limits = evaluate(data, work, x);
  if (limits.count < LIMIT_ROWS) {
    readable = false;
    copy(wanted, data->fallback, INPUTS);
  }
  const polycbf_status status = choose(data, work, x, inside, &limits, wanted, safe);
  if (status == POLYCBF_INFEASIBLE || status == POLYCBF_INVALID) {
    // A piece may have had no answer, or have narrowed the inputs to some that break a limit.
    enforce_limits(&limits, work->ranks, data->reach, safe);
  }
  if (!readable || status == POLYCBF_INVALID) return POLYCBF_INVALID;
  // Beside an edge, facets that are moved out by the error let in a little more than was proved.
  const bool beyond =
      !inside || (status == POLYCBF_INFEASIBLE && filter_margin(data, work, x) < -FORGIVEN);
  return beyond ? POLYCBF_RECOVERING : status;
}

#endif
