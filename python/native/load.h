// Reads the numbers that PackedFilter writes into the tables that an export has as constants.
#ifndef LOAD_H
#define LOAD_H

#include <limits.h>

#include "arena.h"
#include "runtime.h"

struct model {
  context sizes;
  filter_data data;
  const input_curve *curves;
  prediction prediction;
  const double *constants;
  int constant_count;
  int most_steps;
};

typedef struct {
  const double *next, *end;
  struct arena *arena;
  struct model *model;
  int lowest_slot;
} reader;

static void require(const reader *r, bool met, enum failure otherwise) {
  if (!met) longjmp(r->arena->escape, otherwise);
}

static const double *take_rows(reader *r, int rows, int length) {
  const size_t count = (size_t)rows * (size_t)length;
  require(r, count <= (size_t)(r->end - r->next), MALFORMED);
  r->next += count;
  return r->next - count;
}

static double take(reader *r) { return *take_rows(r, 1, 1); }

// Takes a whole number from `low` up to, but not including, `end`.
static int take_index(reader *r, int low, int end) {
  const double value = take(r);
  require(r, value >= low && value < end, MALFORMED);
  return (int)value;
}

static int take_count(reader *r) { return take_index(r, 0, INT_MAX); }

static int greater(int a, int b) { return a > b ? a : b; }

static int take_slot(reader *r, int steps_done) {
  const int slot = take_index(r, -INT_MAX, STATES + steps_done);
  if (slot < r->lowest_slot) r->lowest_slot = slot;
  return slot;
}

static const struct tape *take_tape(reader *r) {
  struct tape *t = NEW(r->arena, struct tape, 1);
  t->step_count = take_count(r);
  tape_step *steps = NEW(r->arena, tape_step, t->step_count);
  for (int k = 0; k < t->step_count; k++) {
    steps[k].operation = take_index(r, 0, OPERATIONS);
    steps[k].left = take_slot(r, k);
    steps[k].right = take_slot(r, k);
  }
  t->output_count = take_count(r);
  int *outputs = NEW(r->arena, int, t->output_count);
  for (int k = 0; k < t->output_count; k++) outputs[k] = take_slot(r, t->step_count);
  t->steps = steps;
  t->outputs = outputs;
  r->model->most_steps = greater(r->model->most_steps, t->step_count);
  return t;
}

static const struct tape *take_outputs(reader *r, int count) {
  const struct tape *t = take_tape(r);
  require(r, t->output_count == count, MALFORMED);
  return t;
}

static const joint_limit *take_limits(reader *r) {
  running.limit_rows = take_count(r);
  joint_limit *limits = NEW(r->arena, joint_limit, LIMIT_ROWS);
  for (joint_limit *l = limits; l < limits + LIMIT_ROWS; l++) {
    l->first = take_index(r, 0, QUANTITIES);
    l->count = take_index(r, 0, QUANTITIES - l->first + 1);
    l->weights = take_rows(r, 1, l->count);
  }
  return limits;
}

static const angle *take_angles(reader *r, int *count) {
  *count = take_count(r);
  angle *angles = NEW(r->arena, angle, *count);
  for (angle *a = angles; a < angles + *count; a++) {
    a->state = take_index(r, 0, STATES);
    a->turn = take(r);
    a->middle = take(r);
  }
  return angles;
}

static const open_side *take_sides(reader *r) {
  running.open_sides = take_count(r);
  open_side *sides = NEW(r->arena, open_side, OPEN_SIDES);
  for (open_side *s = sides; s < sides + OPEN_SIDES; s++) {
    s->state = take_index(r, 0, STATES);
    s->end = take(r);
    s->inward = take(r);
    s->noise = take(r);
  }
  return sides;
}

static const input_curve *take_curves(reader *r) {
  running.curves = take_count(r);
  input_curve *curves = NEW(r->arena, input_curve, CURVES);
  for (int k = 0; k < CURVES; k++) {
    const int input = take_index(r, 0, INPUTS);
    const struct tape *function = take_outputs(r, 1);
    const double *p = take_rows(r, 1, 6);
    curves[k] = (input_curve){input, function, p[0], p[1], p[2], p[3], p[4], p[5]};
  }
  return curves;
}

static void take_curved(reader *r, piece *p) {
  const int rows = take_count(r);
  if (rows == 0) return;
  struct curved *c = NEW(r->arena, struct curved, 1);
  c->row_count = rows;
  c->scales = take_rows(r, rows, 1);
  c->heights = take_outputs(r, 2 * rows);
  c->guard_terms = take_tape(r);
  p->condition_count = take_count(r);
  const int length = take_count(r);
  int *guards = NEW(r->arena, int, length);
  for (int k = 0; k < length; k++) guards[k] = take_count(r);
  c->guards = guards;
  p->curved = c;
  running.curved_pieces++;
}

static void take_lifted(reader *r, piece *p) {
  const int stages = take_count(r);
  if (stages == 0) return;
  struct lifted *l = NEW(r->arena, struct lifted, 1);
  l->stages = stages;
  l->extra = take_count(r);
  require(r, INPUTS + STATES + (double)stages * l->extra <= LIFTED_VARIABLES, TOO_LARGE);
  l->steepest = take(r);
  l->row_count = take_count(r);
  l->rows = take_rows(r, l->row_count, LIFTED_ROW_LENGTH(l));
  l->first_due = take_rows(r, l->row_count, 1);
  l->frame = take_rows(r, STATES, STATES + 1);
  l->maps = take_rows(r, stages * STATES, STATES);
  p->lifted = l;
  running.lifted_pieces++;
}

static void take_ranges(reader *r, int count, double *low, double *high) {
  for (int k = 0; k < count; k++) {
    low[k] = take(r);
    high[k] = take(r);
  }
}

// A curved piece's heights take the place of its hull's, once those are done with.
static int height_count(const piece *p) {
  return greater(p->facet_count, p->curved ? p->curved->row_count : 0);
}

static void take_piece(reader *r, piece *p) {
  p->facet_count = take_count(r);
  p->facets = take_rows(r, p->facet_count, FACET_LENGTH);
  const int steps = take_count(r);
  p->steps = steps == 0 ? NULL : take_rows(r, steps, STEP_LENGTH);
  p->condition_count = steps == 0 ? p->facet_count : steps;
  take_ranges(r, STATES, p->from, p->to);
  take_ranges(r, INPUTS, p->low, p->high);
  p->tolerance = take(r);
  p->angles = take_angles(r, &p->angle_count);
  take_curved(r, p);
  take_lifted(r, p);
}

static void take_sizes(reader *r) {
  running = (context){0};
  take_index(r, LAYOUT, LAYOUT + 1);
  running.states = take_index(r, 1, MOST_STATES + 1);
  running.inputs = take_index(r, 0, MOST_INPUTS + 1);
  require(r, running.states == STATES && running.inputs == INPUTS, MALFORMED);
  running.corners = take_count(r);
  running.spreads = take_count(r);
  running.quantities = take_count(r);
}

static void take_data(reader *r) {
  filter_data *data = &r->model->data;
  copy(data->half_widths, take_rows(r, 1, STATES), STATES);
  copy(data->reach, take_rows(r, 1, INPUTS), INPUTS);
  copy(data->fallback, take_rows(r, 1, INPUTS), INPUTS);
  copy(data->low, take_rows(r, 1, INPUTS), INPUTS);
  copy(data->high, take_rows(r, 1, INPUTS), INPUTS);
  running.dynamics = take_outputs(r, FIRST_SPREAD + SPREADS * STATES);
  if (take(r) == 0) {
    running.gain = take(r);
  } else {
    running.alpha = take_outputs(r, 1);
  }
  data->limits = take_limits(r);
  data->angles = take_angles(r, &running.angles);
  data->sides = take_sides(r);
  r->model->curves = take_curves(r);
  data->piece_count = take_index(r, 1, INT_MAX);
  piece *pieces = NEW(r->arena, piece, data->piece_count);
  for (int k = 0, heights = 0; k < data->piece_count; heights += height_count(&pieces[k++])) {
    take_piece(r, &pieces[k]);
    pieces[k].first_height = heights;
  }
  data->pieces = pieces;
}

static void take_prediction(reader *r) {
  running.pending = take_count(r);
  if (PENDING == 0) return;
  running.prediction_steps = take_count(r);
  r->model->prediction.first_map = take_rows(r, STATES, STATES);
  r->model->prediction.map = take_rows(r, STATES, STATES);
}

static const struct model *load(const double *numbers, size_t count, struct arena *arena) {
  struct model *m = NEW(arena, struct model, 1);
  reader r = {numbers, numbers + count, arena, m, 0};
  take_sizes(&r);
  take_data(&r);
  take_prediction(&r);
  m->constant_count = take_index(&r, -r.lowest_slot, INT_MAX);
  m->constants = take_rows(&r, m->constant_count, 1);
  require(&r, r.next == r.end, MALFORMED);
  m->sizes = running;
  return m;
}

#endif
