// Projects onto the rows of a lifted piece, by the dual active-set method of Goldfarb and Idnani:
//
//   min |w - aim|^2 + sum_j |z_j - start_j|^2  such that  c + G w >= 0  for each limit, and
//   low_j + t_j length <= a y_j + B z_j <= high_j - t_j length  for each stage j and row
//
// The caller writes y and the depth t to the workspace's maps, as rows c + G w, and weighs the free
// variables w by scaling them. The answer is the workspace's point: w, and then each stage's z.
// A sweep over the rows cuts them into as many blocks as a row has entries, and shortlists the
// worst of each. The projection then works through that list.
#ifndef POLYCBF_LIFTED_SOLVER_H
#define POLYCBF_LIFTED_SOLVER_H

#include "polycbf_thin_active_set.h"

// For each variable and one more, the most constraints that a solve adds.
#define LIFTED_ITERATIONS 100
// The piece is of about unit size, so a z that has to go this far has left it.
#define LOST 1e11
// Rounding must not swallow a short way after a long one.
#define FURTHER (1 + 1e-14)

// A row starts with one over its normal's length, and its tightest bounds in any stage. Then come a
// and B, what a depth of one half-width takes off it, and the low and high bound for each stage.
enum { ROW_REACH, TIGHTEST, NORMAL = TIGHTEST + 2 };
#define LIFTED_ROW_LENGTH(l) (NORMAL + STATES + (l)->extra + 3 + 2 * (l)->stages)

// The states at which some z meets every row, in coordinates in which that polytope is about round.
// Stage 0 is the piece itself, with y = frame (x - centre). Each later stage is a part of the
// condition, which has its own z and adds map F to y, with the disturbances at their middle.
struct lifted {
  int extra;   // How many variables z has.
  int stages;  // Those of the condition.
  int row_count;
  const double *rows;
  const double *first_due;  // The way from the origin to each row's nearest bound.
  const double *frame;      // Each row is followed by an entry of the centre.
  const double *maps;
  double steepest;  // The most that a unit of depth takes off a row, as a way along its normal.
};

typedef struct {
  const struct lifted *piece;
  int first;  // The first of the stages that it is about.
  int stages;
  int unknowns;  // How many variables w has.
  int limit_count;
  double tolerance;  // How far below zero a row or a limit may stay.
} projection;

// Forgets all that earlier solves found. Each z then starts at zero.
static void lifted_reset(const struct lifted *l, workspace *work) {
  for (int s = 0; s < l->stages; s++) {
    for (int j = 0; j < l->extra; j++) work->lifted.starts[s][j] = 0;
  }
  copy(work->lifted.due, l->first_due, l->row_count);
  for (int j = 0; j <= STATES + l->extra; j++) work->lifted.last_swept[j] = 0;
  work->lifted.travelled = 0;
}

static inline const double *lifted_row(const struct lifted *l, int r) {
  return l->rows + r * LIFTED_ROW_LENGTH(l);
}

static inline const double *stage_bounds(const projection *q, const double *row, int s) {
  return row + NORMAL + STATES + q->piece->extra + 1 + 2 * (q->first + s);
}

static inline double slack_within(const double *bounds, double value, double taken) {
  const double above = value - bounds[0];
  const double below = bounds[1] - value;
  return (above < below ? above : below) - taken;
}

// Finds each stage's y, z and t. Returns false if one is out of reach, or not a number.
static bool find_places(const projection *q, workspace *work) {
  const int extra = q->piece->extra;
  for (int s = 0; s < q->stages; s++) {
    double *place = work->lifted.places[s];
    for (int i = 0; i <= STATES; i++) {
      const double *row = work->lifted.maps[s] + i * (1 + q->unknowns);
      place[i < STATES ? i : STATES + extra] = row_value(row, q->unknowns, work->lifted.point);
    }
    copy(place + STATES, work->lifted.point + q->unknowns + s * extra, extra);
    if (!(dot_product(place, place, STATES + extra + 1) < LOST * LOST)) return false;
  }
  return true;
}

// Writes the normal of the limit that falls shortest, and returns by how much; or zero.
static double find_short_limit(const projection *q, const workspace *work, double *normal) {
  double worst = 0;
  for (int r = 0; r < q->limit_count; r++) {
    const double *row = work->lifted.limits + r * (1 + q->unknowns);
    const double shortfall = -row_value(row, q->unknowns, work->lifted.point);
    if (shortfall > worst &&
        shortfall > q->tolerance + row_noise(row, q->unknowns, work->lifted.point)) {
      worst = shortfall;
      copy(normal, row + 1, q->unknowns);
    }
  }
  return worst;
}

static void write_normal(const projection *q, int s, const double *row, double side,
                         const workspace *work, double *normal) {
  const int extra = q->piece->extra;
  for (int i = 0; i <= STATES; i++) {
    const double factor = i < STATES ? side * row[NORMAL + i] : -row[NORMAL + STATES + extra];
    add_multiple(normal, factor, work->lifted.maps[s] + i * (1 + q->unknowns) + 1, q->unknowns);
  }
  add_multiple(normal + q->unknowns + s * extra, side, row + NORMAL + STATES, extra);
}

// Likewise for the shortlisted rows. Those that are met leave the list.
static double find_short_row(const projection *q, workspace *work, double *normal) {
  const int width = STATES + q->piece->extra;
  double worst = 0;
  double side = 0;
  int worst_stage = 0;
  const double *worst_row = q->piece->rows;
  for (int s = 0; s < q->stages; s++) {
    const double *place = work->lifted.places[s];
    int *list = work->lifted.shortlists[s];
    int kept = 0;
    for (int k = 0; k < work->lifted.listed[s]; k++) {
      const double *row = lifted_row(q->piece, list[k]);
      const double *bounds = stage_bounds(q, row, s);
      const double value = dot_product(row + NORMAL, place, width);
      const double shortfall = -slack_within(bounds, value, place[width] * row[NORMAL + width]);
      if (shortfall <= q->tolerance) continue;
      list[kept++] = list[k];
      if (shortfall > worst) {
        worst = shortfall;
        worst_stage = s;
        worst_row = row;
        side = bounds[0] - value > value - bounds[1] ? 1 : -1;
      }
    }
    work->lifted.listed[s] = kept;
  }
  if (worst > 0) write_normal(q, worst_stage, worst_row, side, work, normal);
  return worst;
}

static void travel(const struct lifted *l, const double *place, workspace *work) {
  const int width = STATES + l->extra;
  double *last = work->lifted.last_swept;
  double square = 0;
  for (int j = 0; j < width; j++) square += (place[j] - last[j]) * (place[j] - last[j]);
  const double way = sqrt(square) + l->steepest * fabs(place[width] - last[width]);
  copy(last, place, width + 1);
  work->lifted.travelled = (work->lifted.travelled + way) * FURTHER;
}

// Reads a row only if the way travelled since it was last read could have used up its slack.
static int worst_of_block(const projection *q, int s, int from, int to, workspace *work) {
  const int width = STATES + q->piece->extra;
  const double *place = work->lifted.places[s];
  const double travelled = work->lifted.travelled;
  int worst = -1;
  double most = q->tolerance;
  for (int r = from; r < to; r++) {
    if (work->lifted.due[r] > travelled) continue;
    const double *row = lifted_row(q->piece, r);
    const double value = dot_product(row + NORMAL, place, width);
    const double taken = place[width] * row[NORMAL + width];
    const double slack = slack_within(row + TIGHTEST, value, taken);
    work->lifted.due[r] = travelled + slack * row[ROW_REACH];
    if (-slack <= most) continue;
    const double shortfall = -slack_within(stage_bounds(q, row, s), value, taken);
    if (shortfall > most) {
      most = shortfall;
      worst = r;
    }
  }
  return worst;
}

// Shortlists the worst row of each block. Returns whether any row falls short.
static bool sweep(const projection *q, workspace *work) {
  const int count = q->piece->row_count;
  const int block = (count - 1) / (STATES + q->piece->extra) + 1;
  bool found = false;
  for (int s = 0; s < q->stages; s++) {
    travel(q->piece, work->lifted.places[s], work);
    for (int from = 0; from < count; from += block) {
      const int to = from + block < count ? from + block : count;
      const int worst = worst_of_block(q, s, from, to, work);
      if (worst < 0) continue;
      work->lifted.shortlists[s][work->lifted.listed[s]++] = worst;
      found = true;
    }
  }
  return found;
}

// Returns false if the rows contradict each other, or the iterations or the precision ran out. If
// it succeeds, the next solve starts from its z. An aim of NULL is zero.
static bool lifted_solve(const projection *q, const double *aim, workspace *work) {
  const int extra = q->piece->extra;
  const int variables = q->unknowns + q->stages * extra;
  double *point = work->lifted.point;
  for (int j = 0; j < q->unknowns; j++) point[j] = aim ? aim[j] : 0;
  for (int s = 0; s < q->stages; s++) {
    copy(point + q->unknowns + s * extra, work->lifted.starts[s], extra);
    work->lifted.listed[s] = 0;
  }
  thin_set active;
  thin_clear(&active, variables, work);
  for (int left = LIFTED_ITERATIONS * (variables + 1); left > 0 && find_places(q, work); left--) {
    double *normal = active.axes[active.size];
    for (int j = 0; j < variables; j++) normal[j] = 0;
    // Limits go first, since they cost so little to check.
    double shortfall = find_short_limit(q, work, normal);
    if (shortfall == 0) shortfall = find_short_row(q, work, normal);
    if (shortfall == 0 && sweep(q, work)) shortfall = find_short_row(q, work, normal);
    if (shortfall == 0) {
      for (int s = 0; s < q->piece->stages; s++) {
        const int last = s < q->stages ? s : q->stages - 1;
        copy(work->lifted.starts[s], work->lifted.places[last] + STATES, extra);
      }
      return true;
    }
    if (!thin_add(&active, shortfall, point)) break;
  }
  return false;
}

#endif
