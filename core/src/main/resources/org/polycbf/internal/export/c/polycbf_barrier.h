// The filter for a union of polytopes h = A x + b >= 0. Of the pieces that hold the state, it uses
// the one that allows the nearest input with A F(x, u, d) + alpha(h) >= 0 at every corner of the
// disturbance box, or with its step condition if it has one.
#ifndef POLYCBF_BARRIER_H
#define POLYCBF_BARRIER_H

#include <stddef.h>

#include "polycbf_corrector.h"
#include "polycbf_status.h"

// A steep alpha may overflow deep inside the set, where the row is simply met.
#define LARGEST_PULL 1e200
// Widens a bound by far more than its rounding error.
#define SPARE (1 + 1e-9)

typedef struct {
  // Rows a, b and the scale that gives a unit length in the state box scaled to [-1, 1].
  const double (*facets)[STATES + 2];
  int facet_count;
  // The corners of a box, beyond which the piece holds no state.
  double from[STATES];
  double to[STATES];
  // Rows w, p, q of the step condition w.F + p.x + q >= 0, or NULL if there is no period.
  const double (*steps)[2 * STATES + 1];
  int condition_count;
  // The input limits in this piece.
  double low[SLOTS];
  double high[SLOTS];
} piece;

typedef struct {
  const piece *pieces;
  int piece_count;
  double reach[SLOTS];
  double fallback[SLOTS];
} filter_data;

// The filter's .c file defines these. For each corner and each state i, dynamics gives f_i and
// then row i of g, where x' = f + g u. Alpha is odd and increasing.
static void dynamics(const double *x, double *terms);
static double alpha(double h);

static inline double affine(const double *slopes, double offset, const double *x) {
  for (int i = 0; i < STATES; i++) offset += slopes[i] * x[i];
  return offset;
}

static bool is_near(const piece *p, const double *x) {
  for (int i = 0; i < STATES; i++) {
    if (x[i] < p->from[i] || x[i] > p->to[i]) return false;
  }
  return true;
}

// Returns the least scaled row of a piece at a finite state, and writes h.
static double locate(const piece *p, const double *x, double *heights) {
  double least = HUGE_VAL;
  for (int r = 0; r < p->facet_count; r++) {
    heights[r] = affine(p->facets[r], p->facets[r][STATES], x);
    const double depth = heights[r] * p->facets[r][STATES + 1];
    // Only a state so far out that the sum overflows gives NaN.
    if (!(depth >= least)) least = isnan(depth) ? -HUGE_VAL : depth;
  }
  return least;
}

// Returns the depth of the state in the best piece, or NaN if the state cannot be read.
static double filter_margin(const filter_data *data, workspace *work, const double *x) {
  if (x == NULL || !all_finite(x, STATES)) return (double)NAN;
  double margin = -HUGE_VAL;
  double *heights = work->heights;
  for (int k = 0; k < data->piece_count; heights += data->pieces[k++].facet_count) {
    const piece *p = &data->pieces[k];
    work->depths[k] = is_near(p, x) ? locate(p, x, heights) : -HUGE_VAL;
    margin = maximum(margin, work->depths[k]);
  }
  if (margin >= -FORGIVEN) return margin;
  // Outside the set, the nearest piece may be any.
  heights = work->heights;
  for (int k = 0; k < data->piece_count; heights += data->pieces[k++].facet_count) {
    if (is_near(&data->pieces[k], x)) continue;
    work->depths[k] = locate(&data->pieces[k], x, heights);
    margin = maximum(margin, work->depths[k]);
  }
  return margin;
}

// Bounds the size of each state's rate, over all of a piece's inputs and the disturbances.
static void find_speeds(const piece *p, const double *terms, double *speeds) {
  for (int i = 0; i < STATES; i++) {
    speeds[i] = 0;
    for (int corner = 0; corner < CORNERS; corner++) {
      const double *rate = terms + (corner * STATES + i) * STRIDE;
      double speed = fabs(rate[0]);
      for (int j = 0; j < INPUTS; j++) speed += fabs(rate[1 + j]) * maximum(-p->low[j], p->high[j]);
      speeds[i] = maximum(speeds[i], SPARE * speed);
    }
  }
}

// Writes a piece's condition as scaled rows c + G u, leaving out those that every input within the
// limits meets. Returns how many it wrote, or -1 if some number in them is not finite.
static int write_condition(const piece *p, const double *x, const double *heights,
                           workspace *work) {
  double speeds[STATES];
  find_speeds(p, work->terms, speeds);
  int count = 0;
  for (int r = 0; r < p->condition_count; r++) {
    const double *weights = p->steps ? p->steps[r] : p->facets[r];
    const double scale = p->steps ? 1 : p->facets[r][STATES + 1];
    const double pull = p->steps ? affine(p->steps[r] + STATES, p->steps[r][2 * STATES], x)
                                 : minimum(alpha(heights[r]), LARGEST_PULL);
    double push = 0;
    for (int i = 0; i < STATES; i++) push += fabs(weights[i]) * speeds[i];
    // An infinite limit or an undefined model keeps every row.
    if (pull > push) continue;
    for (int corner = 0; corner < CORNERS; corner++) {
      const double *terms = work->terms + corner * STATES * STRIDE;
      double *row = work->rows + count++ * STRIDE;
      for (int j = 0; j < STRIDE; j++) {
        double sum = j == 0 ? pull : 0;
        for (int i = 0; i < STATES; i++) sum += weights[i] * terms[i * STRIDE + j];
        row[j] = sum * scale;
        if (!isfinite(row[j])) return -1;
      }
    }
  }
  return count;
}

// Of the pieces with this depth or more, takes the least relaxed answer, then the nearest.
static polycbf_status choose(const filter_data *data, workspace *work, const double *x,
                             double depth, const double *wanted, double *safe) {
  double least = HUGE_VAL;
  double candidate[SLOTS] = {0};
  const double *heights = work->heights;
  for (int k = 0; k < data->piece_count; heights += data->pieces[k++].facet_count) {
    const piece *p = &data->pieces[k];
    const int count = work->depths[k] < depth ? -1 : write_condition(p, x, heights, work);
    if (count < 0) continue;
    const condition c = {work->rows, count, p->low, p->high};
    if (accepts(&c, wanted)) {
      copy(safe, wanted, INPUTS);
      return POLYCBF_PASSED;
    }
    const double relaxation = correct(&c, data->reach, wanted, candidate);
    if (isfinite(relaxation) &&
        (relaxation < least ||
         (relaxation == least && nearer(data->reach, candidate, safe, wanted)))) {
      least = relaxation;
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
  const double margin = filter_margin(data, work, x);
  if (isnan(margin)) return POLYCBF_INVALID;
  dynamics(x, work->terms);
  const bool inside = margin >= -FORGIVEN;
  const polycbf_status status = choose(data, work, x, inside ? -FORGIVEN : margin, wanted, safe);
  if (!readable || status == POLYCBF_INVALID) return POLYCBF_INVALID;
  return inside ? status : POLYCBF_RECOVERING;
}

#endif
