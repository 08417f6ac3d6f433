// Makes the scratch memory of one thread, with the sizes that CTarget gives an export's.
#ifndef WORKSPACE_H
#define WORKSPACE_H

#include "load.h"

static void add_lifted_memory(const filter_data *data, struct arena *a, workspace *work) {
  int extra = 0, stages = 0, rows = 0;
  for (const piece *p = data->pieces; p < data->pieces + data->piece_count; p++) {
    if (p->lifted == NULL) continue;
    extra = greater(extra, p->lifted->extra);
    stages = greater(stages, p->lifted->stages);
    rows = greater(rows, p->lifted->row_count);
  }
  const int unknowns = INPUTS + STATES;
  const int variables = unknowns + stages * extra;
  const int width = STATES + extra;
  work->lifted.here = NEW(a, double, STATES);
  work->lifted.ahead = NEW(a, double **, stages);
  work->lifted.shortlists = NEW(a, int *, stages);
  for (int s = 0; s < stages; s++) {
    work->lifted.ahead[s] = matrix(a, STRIDE, STATES);
    work->lifted.shortlists[s] = NEW(a, int, width);
  }
  work->lifted.maps = matrix(a, stages, (STATES + 1) * (1 + unknowns));
  work->lifted.limits = NEW(a, double, (2 * INPUTS + LIMIT_ROWS) * (1 + unknowns));
  work->lifted.point = NEW(a, double, variables);
  work->lifted.starts = matrix(a, stages, extra);
  work->lifted.places = matrix(a, stages, width + 1);
  work->lifted.last_swept = NEW(a, double, width + 1);
  work->lifted.due = NEW(a, double, rows);
  work->lifted.axes = matrix(a, variables + 1, variables);
  work->lifted.triangle = matrix(a, variables + 1, variables + 1);
  work->lifted.listed = NEW(a, int, stages);
}

static workspace *new_workspace(const struct model *m, struct arena *a) {
  running = m->sizes;
  const filter_data *data = &m->data;
  int heights = 0, most_heights = 0, conditions = 0, rows = 0, curved_terms = 0;
  for (const piece *p = data->pieces; p < data->pieces + data->piece_count; p++) {
    heights += height_count(p);
    most_heights = greater(most_heights, height_count(p));
    conditions = greater(conditions, p->condition_count);
    rows = greater(rows, LIMIT_ROWS + p->condition_count * (p->curved ? 1 : CORNERS));
    if (p->curved == NULL) continue;
    curved_terms = greater(curved_terms, p->curved->heights->output_count);
    curved_terms = greater(curved_terms, p->curved->guard_terms->output_count);
  }
  workspace *work = NEW(a, workspace, 1);
  work->distances = NEW(a, double, data->piece_count);
  work->heights = NEW(a, double, heights);
  work->terms = NEW(a, double, running.dynamics->output_count);
  work->curved_terms = NEW(a, double, curved_terms);
  work->rows = NEW(a, double, (size_t)rows * (size_t)STRIDE);
  work->limits = NEW(a, double, LIMIT_ROWS * STRIDE);
  work->sources = NEW(a, int, conditions);
  work->ranks = NEW(a, unsigned char, rows);
  work->facet_ranks = NEW(a, unsigned char, most_heights);
  if (LIFTED_PIECES > 0) add_lifted_memory(data, a, work);
  work->pending = NEW(a, double *, PENDING);
  work->slots = NEW(a, double, m->constant_count + STATES + m->most_steps) + m->constant_count;
  for (int k = 0; k < m->constant_count; k++) work->slots[-1 - k] = m->constants[k];
  work->model = m;
  return work;
}

#endif
