// One piece h = A x + b >= 0: how deep a state lies in it, and its condition there. Every
// function here takes the state in the piece's own coordinates.
#ifndef POLYCBF_PIECE_H
#define POLYCBF_PIECE_H

#include <stddef.h>

#include "polycbf_coordinates.h"
#include "polycbf_recovery.h"

// A steep alpha may overflow deep inside the set, where the row is simply met.
#define LARGEST_PULL 1e200
// Widens a bound by far more than its rounding error.
#define SPARE (1 + 1e-9)
// Keeps the joint limits from vanishing where nothing moves and nothing is forgiven.
#define FAINT 1e-100
// In place of how far a corrected input falls short: the wanted one needs no correction.
#define PASSES (-1.0)
// Where the spreads begin in the model's terms.
#define FIRST_SPREAD ((CORNERS * STATES + QUANTITIES) * STRIDE)

// What follows a in a facet: b; b moved out by the error of the state that the filter is given;
// and the scale that gives a unit length in the state box scaled to [-1, 1].
#define OFFSET STATES
#define OUTER_OFFSET (STATES + 1)
#define SCALE (STATES + 2)
#define FACET_LENGTH (STATES + 3)
#define STEP_LENGTH (2 * STATES + 1)

typedef struct {
  const double *facets;
  int facet_count;
  // The corners of a box, beyond which the piece holds no state.
  double from[MOST_STATES];
  double to[MOST_STATES];
  // Rows w, p, q of the step condition w.F + p.x + q >= 0, or NULL if there is no period.
  const double *steps;
  int condition_count;
  // The input limits in this piece.
  double low[SLOTS];
  double high[SLOTS];
  // How far below zero a scaled row of the condition may be, in half-widths per second.
  double tolerance;
  // The angles that the rows name, each about the middle of the piece's own range in it.
  const angle *angles;
  int angle_count;
  // NULL in a plain piece. In a curved one the facets are its hull's, and the conditions its guards.
  const struct curved *curved;
  // NULL unless it is lifted. The facets are then its rows that name no extra variable.
  const struct lifted *lifted;
  // Where its heights begin in the workspace.
  int first_height;
} piece;

// The filter's .c file defines it. It is odd and increasing.
static double alpha(double h);

static inline const double *facet_at(const piece *p, int r) { return p->facets + r * FACET_LENGTH; }

// Loops over many rows read the number of states once, in case it is no constant.
static inline double affine_in(int states, const double *slopes, double offset, const double *x) {
  for (int i = 0; i < states; i++) offset += slopes[i] * x[i];
  return offset;
}

static inline double affine(const double *slopes, double offset, const double *x) {
  return affine_in(STATES, slopes, offset, x);
}

static inline const double *piece_coordinates(const piece *p, const double *x, double *turned) {
  return coordinates(p->angles, p->angle_count, x, turned);
}

static inline bool is_near(const piece *p, const double *x) {
  for (int i = 0; i < STATES; i++) {
    if (x[i] < p->from[i] || x[i] > p->to[i]) return false;
  }
  return true;
}

// Returns the least scaled row at a finite state, with its OFFSET or its OUTER_OFFSET.
static double piece_depth(const piece *p, const double *x, int offset) {
  double least = HUGE_VAL;
  for (int r = 0; r < p->facet_count; r++) {
    const double *facet = facet_at(p, r);
    const double depth = affine(facet, facet[offset], x) * facet[SCALE];
    // Only a state so far out that the sum overflows gives NaN.
    if (!(depth >= least)) least = isnan(depth) ? -HUGE_VAL : depth;
  }
  return least;
}

// Tells whether a state in the piece could have been read as this one. If so, it writes h.
static inline bool may_hold(const piece *p, const double *x, double *heights) {
  if (!is_near(p, x)) return false;
  const int states = STATES, outer = OUTER_OFFSET, scale = SCALE, length = FACET_LENGTH;
  const double *facet = p->facets;
  for (int r = 0; r < p->facet_count; r++, facet += length) {
    heights[r] = affine_in(states, facet, facet[outer], x);
    if (!(heights[r] * facet[scale] >= -FORGIVEN)) return false;
  }
  return true;
}

// Writes h, and returns how far outside a state is: per axis, the most that one facet asks it to
// move, added up. So one that is far out on one axis is nearest the piece that fits the others.
static double piece_distance(const piece *p, const double *half_widths, const double *x,
                             double *heights) {
  double gaps[MOST_STATES] = {0};
  for (int r = 0; r < p->facet_count; r++) {
    const double *facet = facet_at(p, r);
    heights[r] = affine(facet, facet[OUTER_OFFSET], x);
    for (int i = 0; i < STATES && heights[r] < 0; i++) {
      const double share = fabs(facet[i]) * half_widths[i] * facet[SCALE];
      const double gap = -heights[r] * facet[SCALE] * share;
      if (gap > gaps[i]) gaps[i] = gap;
    }
  }
  double sum = 0;
  for (int i = 0; i < STATES; i++) sum += gaps[i];
  return sum;
}

// Bounds the size of each state's rate, over all of a piece's inputs and the disturbances.
static inline void find_speeds(const piece *p, const double *terms, double *speeds) {
  for (int i = 0; i < STATES; i++) {
    speeds[i] = 0;
    for (int corner = 0; corner < CORNERS; corner++) {
      const double *rate = terms + (corner * STATES + i) * STRIDE;
      double speed = fabs(rate[0]);
      for (int j = 0; j < INPUTS; j++) speed += fabs(rate[1 + j]) * maximum(-p->low[j], p->high[j]);
      speeds[i] = maximum(speeds[i], SPARE * speed);
    }
    for (int k = 0; k < SPREADS; k++) {
      speeds[i] += SPARE * fabs(terms[FIRST_SPREAD + k * STATES + i]);
    }
  }
}

// Lists the rows of the condition that some input within the limits might break, and returns how
// many there are. Each one's pull goes where the first of its rows will begin.
static int find_pulls(const piece *p, const double *x, const double *heights, workspace *work) {
  double speeds[MOST_STATES];
  find_speeds(p, work->terms, speeds);
  const int states = STATES, spacing = CORNERS * STRIDE, count = p->condition_count;
  const int length = p->steps ? STEP_LENGTH : FACET_LENGTH;
  const double *weights = p->steps ? p->steps : p->facets;
  const double gain = ALPHA_GAIN;
  int kept = 0;
  for (int r = 0; r < count; r++, weights += length) {
    const double pull =
        p->steps ? affine_in(states, weights + states, weights[2 * states], x)
                 : minimum(gain > 0 ? gain * heights[r] : alpha(heights[r]), LARGEST_PULL);
    double push = fabs(weights[0]) * speeds[0];
    for (int i = 1; i < states; i++) push += fabs(weights[i]) * speeds[i];
    // An infinite limit or an undefined model keeps every row.
    if (pull > push) continue;
    work->rows[kept * spacing] = pull;
    work->sources[kept++] = r;
  }
  return kept;
}

// Writes a piece's condition as scaled rows c + G u, leaving out those that every input within the
// limits meets. Returns how many it wrote, or -1 if some number in them is not finite.
static int write_condition(const piece *p, const double *x, const double *heights,
                           workspace *work) {
  const int kept = find_pulls(p, x, heights, work);
  const int states = STATES, stride = STRIDE, corners = CORNERS, spreads = SPREADS;
  const int length = p->steps ? STEP_LENGTH : FACET_LENGTH, scale_at = SCALE;
  const double *spread = work->terms + FIRST_SPREAD;
  double *row = work->rows;
  for (int k = 0; k < kept; k++) {
    const double *weights = (p->steps ? p->steps : p->facets) + work->sources[k] * length;
    const double scale = p->steps ? 1 : weights[scale_at];
    double pull = row[0];
    for (int d = 0; d < spreads; d++) {
      pull -= fabs(affine_in(states, weights, 0, spread + d * states));
    }
    for (int corner = 0; corner < corners; corner++, row += stride) {
      const double *terms = work->terms + corner * states * stride;
      for (int j = 0; j < stride; j++) {
        double sum = j == 0 ? pull : 0;
        for (int i = 0; i < states; i++) sum += weights[i] * terms[i * stride + j];
        row[j] = sum * scale;
        if (!isfinite(row[j])) return -1;
      }
    }
  }
  return kept * corners;
}

// Gives each row that write_condition wrote the rank of its facet.
static void rank_rows(const piece *p, const double *heights, int count, workspace *work) {
  for (int r = 0; r < p->facet_count; r++) {
    work->facet_ranks[r] = heights[r] * facet_at(p, r)[SCALE] >= -FORGIVEN ? KEEPABLE : BROKEN;
  }
  for (int k = 0; k < count; k++) {
    unsigned char *rank = &work->facet_ranks[work->sources[k / CORNERS] % p->facet_count];
    const double best = highest(work->rows + k * STRIDE, p->low, p->high);
    if (*rank == KEEPABLE && best < -p->tolerance) *rank = SLIPPING;
  }
  for (int k = 0; k < count; k++) {
    work->ranks[k] = work->facet_ranks[work->sources[k / CORNERS] % p->facet_count];
  }
}

// Returns the greatest speed in half-widths a second, up to one.
static double greatest_speed(const piece *p, const double *half_widths, const double *terms) {
  double speeds[MOST_STATES];
  double greatest = 0;
  find_speeds(p, terms, speeds);
  for (int i = 0; i < STATES; i++) {
    const double speed = speeds[i] / half_widths[i];
    greatest = maximum(greatest, speed < 1 ? speed : 1);
  }
  return greatest;
}

// Returns the size that joint limits take beside a condition, given the greatest speed. What it
// forgives is then at most 1e-9 of them, whatever the unit of time.
static inline double limit_scale(const piece *p, double fastest) {
  return maximum(maximum(fastest, p->tolerance / FORGIVEN), FAINT);
}

#endif
