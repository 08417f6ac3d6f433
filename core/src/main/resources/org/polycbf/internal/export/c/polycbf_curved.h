// A curved piece: the states of a polytope, its hull, at which no curved row is negative. Its
// condition is the guards of those rows. The hull only says which states are inside. Every
// function here takes the state in the piece's own coordinates.
#ifndef POLYCBF_CURVED_H
#define POLYCBF_CURVED_H

#include "polycbf_piece.h"

// The share of the tolerance that a correction may use. With a margin of zero no input wins back
// what a correction gives away, so that must be no more than rounding.
#define FINE 1e-3

struct curved {
  // For each curved row, it gives the height and how wrong noise can make that.
  formula heights;
  // For each guard c + G u >= 0, it gives c and then G for the inputs that it names.
  formula guard_terms;
  // What brings each curved row to about its distance from zero, in half-widths.
  const double *scales;
  int row_count;
  // For each guard in turn: its curved row, how many inputs it names, and those.
  const int *guards;
};

static inline bool is_curved(const piece *p) { return CURVED_PIECES > 0 && p->curved != NULL; }

// Writes the heights, as they are or with their doubts added. Returns the least scaled one.
static inline double locate(const piece *p, const double *x, bool outer, workspace *work,
                            double *heights) {
  run_formula(p->curved->heights, x, work->curved_terms);
  double least = HUGE_VAL;
  for (int r = 0; r < p->curved->row_count; r++) {
    heights[r] = work->curved_terms[2 * r] + (outer ? work->curved_terms[2 * r + 1] : 0);
    const double depth = isfinite(heights[r]) ? heights[r] * p->curved->scales[r] : -HUGE_VAL;
    if (depth < least) least = depth;
  }
  return least;
}

// Writes the curved rows' heights, and returns how far outside a state is: the distance from the
// hull, and what the worst curved row adds to the hull's worst.
static inline double curved_distance(const piece *p, const double *half_widths, const double *x,
                                     workspace *work, double *heights) {
  const double distance = piece_distance(p, half_widths, x, heights);
  const double hull = minimum(piece_depth(p, x, OUTER_OFFSET), 0);
  const double beyond = hull - locate(p, x, true, work, heights);
  return distance + (beyond > 0 ? beyond : 0);
}

// Writes the guards as scaled rows c + G u, leaving out those that every input within the limits
// meets. Returns how many it wrote, or -1 if some number in them is not finite. To `fastest` it
// writes the most that any guard comes to in size, up to one.
static inline int write_guards(const piece *p, const double *x, const double *heights,
                               workspace *work, double *fastest) {
  if (!all_finite(heights, p->curved->row_count)) return -1;
  run_formula(p->curved->guard_terms, x, work->curved_terms);
  const int *guard = p->curved->guards;
  const double *terms = work->curved_terms;
  int kept = 0;
  *fastest = 0;
  for (int r = 0; r < p->condition_count; r++, terms += 1 + guard[1], guard += 2 + guard[1]) {
    const double scale = p->curved->scales[guard[0]];
    const int *inputs = guard + 2;
    double least = terms[0];
    double most = least;
    for (int k = 0; k < guard[1]; k++) {
      const double slope = terms[1 + k];
      if (slope == 0) continue;
      least += slope * (slope > 0 ? p->low : p->high)[inputs[k]];
      most += slope * (slope > 0 ? p->high : p->low)[inputs[k]];
    }
    const double size = (most > -least ? most : -least) * scale;
    if (size > *fastest) *fastest = size > 1 ? 1 : size;
    if (least > 0) continue;
    double *row = work->rows + kept * STRIDE;
    row[0] = minimum(terms[0] * scale, LARGEST_PULL);
    for (int j = 0; j < INPUTS; j++) row[1 + j] = 0;
    for (int k = 0; k < guard[1]; k++) row[1 + inputs[k]] = terms[1 + k] * scale;
    if (!all_finite(row, STRIDE)) return -1;
    work->sources[kept++] = guard[0];
  }
  return kept;
}

// Returns how far short the guards may fall by rounding alone. With a margin of zero, no input can
// make up for a height that rounding took below zero.
static inline double guard_rounding(const piece *p, const double *heights, double fastest) {
  double owed = 0;
  for (int r = 0; r < p->curved->row_count; r++) {
    const double scale = p->curved->scales[r];
    if (heights[r] < 0 && heights[r] * scale >= -FORGIVEN) {
      owed = maximum(owed, scale * alpha(-heights[r]));
    }
  }
  return maximum(p->tolerance, FORGIVEN * fastest) + 2 * owed;
}

// Gives each row that write_guards wrote the rank of its curved row.
static inline void rank_guards(const piece *p, const double *heights, int count, double rounding,
                               workspace *work) {
  for (int r = 0; r < p->curved->row_count; r++) {
    work->facet_ranks[r] = heights[r] * p->curved->scales[r] >= -FORGIVEN ? KEEPABLE : BROKEN;
  }
  for (int k = 0; k < count; k++) {
    unsigned char *rank = &work->facet_ranks[work->sources[k]];
    const double best = highest(work->rows + k * STRIDE, p->low, p->high);
    if (*rank == KEEPABLE && best < -rounding) *rank = SLIPPING;
  }
  for (int k = 0; k < count; k++) work->ranks[k] = work->facet_ranks[work->sources[k]];
}

#endif
