// A lifted piece, which finds its own input. Its rows that name no extra variable are a plain
// polytope around it, its hull, whose condition serves only where no input meets its own.
#ifndef POLYCBF_LIFTED_H
#define POLYCBF_LIFTED_H

#include "polycbf_lifted_solver.h"
#include "polycbf_limits.h"
#include "polycbf_piece.h"

// The scale of a variable that counts so much that z has next to no weight beside it.
#define HEAVY 1e-6
// Likewise for the depth, where less will do.
#define DEEP 1e-4
// How far short a correction may leave a row, as a share of the piece's size.
#define CORRECTING 5e-12
// And a nominal input that passes.
#define PASSING 5e-11
// And a state that counts as inside, beyond what is forgiven.
#define HOLDING 1e-10
// With no margin, no input wins back what a state was forgiven. The best may miss by so much.
#define OWED (8 * FORGIVEN)
// A correction this short may have been made only to keep z near its start.
#define SLIGHT_MOVE 300.0
// A state that is more sizes of the piece away is taken to be only so far.
#define FAR_AWAY 1e3
// Likewise for a wanted input.
#define FARTHEST 1e7

// Each input is target + scale unit w, and a unit of w moves y by at most one.
typedef struct {
  const piece *p;
  const condition *limits;
  double target[SLOTS];
  double units[SLOTS];
  double aim[SLOTS];    // The wanted input as a w, for the scale HEAVY.
  double gains[SLOTS];  // How far each input moves y.
} lifted_call;

// Starts afresh at a state. Returns the size of its largest coordinate in the frame.
static double lifted_locate(const struct lifted *l, const double *x, workspace *work) {
  lifted_reset(l, work);
  double size = 0;
  double offset[MOST_STATES];
  for (int k = 0; k < STATES; k++) offset[k] = x[k] - l->frame[k * (STATES + 1) + STATES];
  for (int i = 0; i < STATES; i++) {
    double y = 0;
    for (int k = 0; k < STATES; k++) y += l->frame[i * (STATES + 1) + k] * offset[k];
    work->lifted.here[i] = y;
    size = maximum(size, fabs(y));
  }
  return size;
}

static void write_state(int unknowns, double depth, workspace *work) {
  double *map = work->lifted.maps[0];
  for (int k = 0; k < (STATES + 1) * (1 + unknowns); k++) map[k] = 0;
  for (int i = 0; i < STATES; i++) map[i * (1 + unknowns)] = work->lifted.here[i];
  map[STATES * (1 + unknowns)] = depth;
}

// Returns the least scaled row, for the best z.
static double lifted_depth(const piece *p, const double *x, workspace *work) {
  const double most = piece_depth(p, x, OFFSET);
  const double size = lifted_locate(p->lifted, x, work);
  if (!(size < FAR_AWAY)) return minimum(most, -1);
  write_state(1, minimum(most, FAR_AWAY) + 1, work);
  double *depth = work->lifted.maps[0] + 2 * STATES;
  depth[1] = DEEP;
  const projection q = {p->lifted, 0, 1, 1, 0, CORRECTING * maximum(size, 1)};
  if (!lifted_solve(&q, NULL, work)) return -HUGE_VAL;
  return minimum(most, row_value(depth, 1, work->lifted.point));
}

// Tells whether the piece holds a state that its hull holds.
static bool lifted_holds(const piece *p, const double *x, workspace *work) {
  if (!isfinite(lifted_locate(p->lifted, x, work))) return false;
  write_state(0, -FORGIVEN, work);
  const projection q = {p->lifted, 0, 1, 0, 0, HOLDING};
  return lifted_solve(&q, NULL, work);
}

// Returns what the other rows add to a state's distance from the hull.
static inline double beyond_hull(const piece *p, const double *x, workspace *work) {
  const double beyond = minimum(piece_depth(p, x, OFFSET), 0) - lifted_depth(p, x, work);
  return beyond > 0 ? beyond : 0;
}

// Finds the columns of each stage's y: with no input, and then for each input. The first and the
// last corner lie opposite each other. Returns whether they are finite.
static bool look_ahead(const struct lifted *l, workspace *work) {
  const double *last = work->terms + (CORNERS - 1) * STATES * STRIDE;
  bool finite = true;
  for (int s = 0; s < l->stages; s++) {
    for (int j = 0; j < STRIDE; j++) {
      double *column = work->lifted.ahead[s][j];
      for (int i = 0; i < STATES; i++) column[i] = j == 0 ? work->lifted.here[i] : 0;
      for (int k = 0; k < STATES; k++) {
        const double rate = work->terms[k * STRIDE + j] / 2 + last[k * STRIDE + j] / 2;
        if (rate == 0) continue;
        for (int i = 0; i < STATES; i++) column[i] += l->maps[(s * STATES + i) * STATES + k] * rate;
      }
      finite = finite && all_finite(column, STATES);
    }
  }
  return finite;
}

// Chooses the inputs' units, a target that is near enough for rounding, and the aim.
static void aim(lifted_call *c, const double *reach, const double *wanted, const workspace *work) {
  const double *low = c->p->low;
  const double *high = c->p->high;
  double strongest = FAINT;
  double share = 1;
  for (int j = 0; j < INPUTS; j++) {
    const double *column = work->lifted.ahead[c->p->lifted->stages - 1][1 + j];
    c->gains[j] = sqrt(dot_product(column, column, STATES));
    c->target[j] = low[j];
    if (low[j] == high[j]) continue;
    c->gains[j] = maximum(c->gains[j], 1 / FAR_AWAY / (high[j] - low[j]));
    strongest = maximum(strongest, c->gains[j] * reach[j]);
    const double rest = clamp(0, low[j], high[j]);
    const double most = FAR_AWAY / c->gains[j];
    c->target[j] = clamp(clamp(wanted[j], low[j], high[j]), rest - most, rest + most);
    const double excess = fabs(wanted[j] - c->target[j]);
    if (excess * share * c->gains[j] > FARTHEST) share = FARTHEST / c->gains[j] / excess;
  }
  for (int j = 0; j < INPUTS; j++) {
    c->units[j] = low[j] < high[j] ? reach[j] / strongest : 0;
    if (c->units[j] == 0) continue;
    c->aim[j] = (share * wanted[j] - share * c->target[j]) / c->units[j] / HEAVY;
  }
}

// Writes the y and depth of a projection's stages, about an input. The first of its free variables,
// if it has any, move that input.
static void write_stages(const lifted_call *c, const projection *q, const double *u, double scale,
                         double depth, workspace *work) {
  for (int s = 0; s < q->stages; s++) {
    const int stage = q->first - 1 + s;
    double *row = work->lifted.maps[s];
    for (int k = 0; k < (STATES + 1) * (1 + q->unknowns); k++) row[k] = 0;
    for (int i = 0; i < STATES; i++, row += 1 + q->unknowns) {
      row[0] = work->lifted.ahead[stage][0][i];
      for (int j = 0; j < INPUTS; j++) {
        const double gain = work->lifted.ahead[stage][1 + j][i];
        row[0] += gain * u[j];
        if (q->unknowns > 0) row[1 + j] = gain * c->units[j] * scale;
      }
    }
    row[0] = depth;
  }
}

// Writes the inputs' finite limits and the joint ones, and returns how many there are.
static int write_input_rows(const lifted_call *c, int unknowns, double scale, workspace *work) {
  double *row = work->lifted.limits;
  int count = 0;
  for (int k = 0; k < 2 * INPUTS; k++) {
    const int j = k / 2;
    const double limit = k % 2 == 0 ? c->p->low[j] : c->p->high[j];
    if (!isfinite(limit) || c->p->low[j] == c->p->high[j]) continue;
    const double slope = (k % 2 == 0 ? 1 : -1) * (c->gains[j] > 0 ? c->gains[j] : 1);
    for (int i = 0; i <= unknowns; i++) row[i] = 0;
    row[0] = slope * (c->target[j] - limit);
    row[1 + j] = slope * c->units[j] * scale;
    row += 1 + unknowns;
    count++;
  }
  for (int r = 0; r < c->limits->count; r++, row += 1 + unknowns) {
    const double *joint = c->limits->rows + r * STRIDE;
    for (int i = 0; i <= unknowns; i++) row[i] = 0;
    row[0] = row_value(joint, INPUTS, c->target);
    for (int j = 0; j < INPUTS; j++) row[1 + j] = joint[1 + j] * c->units[j] * scale;
  }
  return count + c->limits->count;
}

// An input that only rounding keeps off a limit is put on it.
static void read_input(const lifted_call *c, double scale, const workspace *work, double *u) {
  for (int j = 0; j < INPUTS; j++) {
    const double move = scale * c->units[j] * work->lifted.point[j];
    const double value = c->target[j] + (isfinite(move) ? move : 0);
    const double noise = c->gains[j] > 0 ? 16 * ROUNDING / c->gains[j] : 0;
    const double low = c->p->low[j];
    const double high = c->p->high[j];
    u[j] = value - noise <= low ? low : value + noise >= high ? high : value;
  }
}

// Finds the nearest input that brings the stages from the first on to a depth, if there is one.
static bool project_input(const lifted_call *c, int first, double depth, double tolerance,
                          workspace *work, double *u) {
  const struct lifted *l = c->p->lifted;
  const int limits = write_input_rows(c, INPUTS, HEAVY, work);
  const projection q = {l, first, l->stages + 1 - first, INPUTS, limits, tolerance};
  write_stages(c, &q, c->target, HEAVY, depth, work);
  if (!lifted_solve(&q, c->aim, work)) return false;
  read_input(c, HEAVY, work, u);
  return true;
}

// Tells whether an input is within its limits, and brings every stage to a depth.
static bool meets_stages(const lifted_call *c, const double *u, double depth, workspace *work) {
  for (int j = 0; j < INPUTS; j++) {
    if (u[j] < c->p->low[j] || u[j] > c->p->high[j]) return false;
  }
  const projection q = {c->p->lifted, 1, c->p->lifted->stages, 0, 0, PASSING};
  write_stages(c, &q, u, 0, depth, work);
  return lifted_solve(&q, NULL, work);
}

// Finds the least move that, with some input, brings the last stage into the piece. Then finds the
// nearest input for which that move is enough. Returns its size, and leaves it added to the stage.
static double steer(const lifted_call *c, workspace *work, double *u) {
  const struct lifted *l = c->p->lifted;
  double *drift = work->lifted.ahead[l->stages - 1][0];
  double size = 1;
  for (int i = 0; i < STATES; i++) {
    drift[i] = clamp(drift[i], -FAR_AWAY, FAR_AWAY);
    size = maximum(size, fabs(drift[i]));
  }
  const int unknowns = INPUTS + STATES;
  const int limits = write_input_rows(c, unknowns, 1, work);
  const projection q = {l, l->stages, 1, unknowns, limits, CORRECTING * size};
  write_stages(c, &q, c->target, 1, 0, work);
  for (int i = 0; i < STATES; i++) work->lifted.maps[0][i * (1 + unknowns) + STRIDE + i] = HEAVY;
  const bool solved = lifted_solve(&q, NULL, work);
  read_input(c, 1, work, u);
  if (!solved) return FAR_AWAY;
  double shortfall = FAINT;
  for (int i = 0; i < STATES; i++) {
    const double move = HEAVY * work->lifted.point[INPUTS + i];
    drift[i] += move;
    shortfall = maximum(shortfall, fabs(move));
  }
  project_input(c, l->stages, -2 * q.tolerance, 2 * q.tolerance, work, u);
  return shortfall;
}

// Writes to u the nearest input that meets the condition, or else the one that steers back best.
// Returns PASSES; zero for a correction; how far a steered input misses the piece, which is
// positive; or NaN if the condition is not finite.
static double lifted_correct(const piece *p, const double *x, bool held, const double *reach,
                             const condition *limits, const double *wanted, workspace *work,
                             double *u) {
  // Several pieces take turns with the workspace.
  if (!held || LIFTED_PIECES > 1) lifted_locate(p->lifted, x, work);
  if (!look_ahead(p->lifted, work)) return (double)NAN;
  lifted_call c = {p, limits, {0}, {0}, {0}, {0}};
  aim(&c, reach, wanted, work);
  // With one stage, steering finds an input that meets the condition if there is one.
  if ((held || p->lifted->stages > 1) && project_input(&c, 1, 0, CORRECTING, work, u)) {
    bool slight = true;
    for (int j = 0; j < INPUTS; j++) {
      slight = slight && fabs(work->lifted.point[j] - c.aim[j]) <= SLIGHT_MOVE;
    }
    return slight && meets_limits(limits, wanted) && meets_stages(&c, wanted, 0, work) ? PASSES : 0;
  }
  const double shortfall = steer(&c, work, u);
  const bool owed = held && shortfall < FAR_AWAY && look_ahead(p->lifted, work) &&
                    meets_stages(&c, u, -OWED, work);
  return owed ? 0 : shortfall;
}

// Of the hull's condition, keeps the facets that the state meets and an input can keep.
static int keep_keepable(const piece *p, const double *heights, int count, workspace *work) {
  rank_rows(p, heights, count, work);
  int kept = 0;
  for (int r = 0; r < count; r++) {
    if (work->ranks[r] != KEEPABLE) continue;
    copy(work->rows + kept++ * STRIDE, work->rows + r * STRIDE, STRIDE);
  }
  return kept;
}

#endif
